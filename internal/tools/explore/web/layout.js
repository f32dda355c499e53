// Gives every frame of a run its place, once, so that none moves from step to step.
//
// The places are a grid. The globals are level 0, at the bottom, and a frame is
// one level above the frame it was pushed on. A place is used again once nothing
// can reach its frame. When a level is full, its last place becomes a pile.

import { GLOBALS } from "./trace.js";
import { describe } from "./values.js";

/** @import {Run} from "./trace.js" */

/** @typedef {{level: number, column: number, frames: number[], takenUntil: number}} Place */
/** @typedef {{x: number, y: number, width: number, height: number, level: number, gutter: number}} Box */

const MAX_LEVELS = 10;
const MAX_COLUMNS = 5;
/** If a run pushes no more frames than this on the globals, each keeps its place to the end. */
const FEW_FRAMES = 3;

export const MAX_ROWS = 8;
export const MAX_GLOBAL_ROWS = 24;

// Sizes in pixels. style.css has the same for a row and a heading.
export const ROW = 24;
export const HEADING = 26;
export const GAP = 46;
const GUTTER = 42;
const MARGIN = 14;
const BORDERS = 4;
const CHARACTER = 7.3;
const NARROWEST = 140;
const WIDEST = 230;
const WIDEST_GLOBALS = 290;

export class Layout {
  /** @param {Run} run */
  constructor(run) {
    this.run = run;
    /** @type {Place[][]} the places by level and column */
    this.grid = [[{ level: 0, column: 0, frames: [GLOBALS], takenUntil: Infinity }]];
    /** @type {Place[]} the places by frame */
    this.places = [this.grid[0][0]];
    /** @type {Set<number>} the frames that found no free place */
    this.piled = new Set();
    this.hasFew = run.frames.filter((frame, id) => id !== GLOBALS && !frame.beneath).length <= FEW_FRAMES;
    for (let frame = 1; frame < run.frames.length; frame++) this.places.push(this.choosePlace(frame));

    /** @type {number[]} */
    this.widths = [];
    const rows = this.grid.map(() => 1);
    for (const place of this.grid.slice(1).flat()) {
      const widths = place.frames.slice(0, 20).map((frame) => this.widthOf(frame, WIDEST));
      this.widths[place.column] = Math.max(this.widths[place.column] ?? 0, ...widths);
      for (const frame of place.frames) rows[place.level] = Math.max(rows[place.level], this.rowsOf(frame));
    }
    this.globalsWidth = Math.max(200, this.widthOf(GLOBALS, WIDEST_GLOBALS));

    this.lefts = [MARGIN];
    for (const width of this.widths) this.lefts.push(this.lefts[this.lefts.length - 1] + width + GUTTER);
    this.width = Math.max(this.lefts[this.widths.length], MARGIN + this.globalsWidth + GUTTER);

    /** @type {number[]} */
    this.tops = [];
    this.hasHand = run.steps.some(({ kind }) => kind === "capture");
    let y = GAP + (this.hasHand ? MARGIN + ROW : 0);
    for (let level = this.grid.length - 1; level >= 0; level--) {
      this.tops[level] = y;
      y += BORDERS + HEADING + rows[level] * ROW + GAP;
    }
    this.height = this.tops[0] + this.box(GLOBALS).height + MARGIN;
  }

  /** @param {number} frame */
  choosePlace(frame) {
    const { first, last } = this.run.frames[frame];
    const parent = this.places[this.run.parent(frame)];
    const level = Math.min(parent.level + 1, MAX_LEVELS);
    this.grid[level] ??= Array.from({ length: MAX_COLUMNS }, (_, column) => ({ level, column, frames: [], takenUntil: -1 }));
    const row = this.grid[level];

    // A frame stands as near as it can to its parent, and rather to the right. What stands on a pile is piled too.
    const limit = level === 1 && this.hasFew ? 0 : first;
    const free = this.piled.has(this.run.parent(frame)) ? [] : row.filter((place) => place.takenUntil < limit);
    /** @type {(place: Place) => number} */
    const distance = (place) => Math.abs(place.column - parent.column - 0.25);
    const place = free.sort((a, b) => distance(a) - distance(b))[0] ?? row[MAX_COLUMNS - 1];
    if (free.length === 0) this.piled.add(frame);
    place.frames.push(frame);
    place.takenUntil = Math.max(place.takenUntil, last);
    return place;
  }

  /** @param {number} frame */
  rowsOf(frame) {
    return Math.min(Math.max(this.run.names(frame).length, 1), frame === GLOBALS ? MAX_GLOBAL_ROWS : MAX_ROWS);
  }

  /**
   * Returns the width that suits what a frame holds at the end of its life.
   * @param {number} frame
   * @param {number} widest
   */
  widthOf(frame, widest) {
    const { title, last } = this.run.frames[frame];
    const names = this.run.names(frame).slice(0, MAX_GLOBAL_ROWS);
    const cells = this.run.cells(frame, last);
    const name = Math.max(0, ...names.map((text) => text.length));
    const value = Math.max(6, ...names.map((_, i) => {
      const { text, captured } = describe(this.run, cells[i], last, 40);
      return text.length + (captured.length > 0 ? 4 : 0);
    }));
    return Math.round(Math.min(widest, Math.max(NARROWEST, 62 + title.length * 6.8, 36 + (name + value) * CHARACTER)));
  }

  /**
   * Returns where a frame is drawn. Arrows run up and down from its gutter on.
   * @param {number} frame
   * @returns {Box}
   */
  box(frame) {
    const { level, column } = this.places[frame];
    const x = this.lefts[column];
    const width = frame === GLOBALS ? this.globalsWidth : this.widths[column];
    const height = BORDERS + HEADING + this.rowsOf(frame) * ROW;
    const y = frame === GLOBALS ? this.tops[0] : this.tops[level - 1] - GAP - height;
    return { x, y, width, height, level, gutter: x + width };
  }

  /**
   * Returns the box, above all frames, for a function that no name holds yet.
   * @returns {Box}
   */
  handBox() {
    const width = this.globalsWidth;
    return { x: MARGIN, y: MARGIN, width, height: ROW + BORDERS, level: this.grid.length, gutter: MARGIN + width };
  }

  /**
   * Chooses the frame to draw in each place at a step, and lists the living frames under it.
   * @param {number} now
   * @param {number[]} wanted the frames to bring to the top of their piles, the most wanted first
   * @param {boolean} withDead
   */
  shown(now, wanted, withDead) {
    const { frames } = this.run;
    /** @type {Map<number, number[]>} */
    const shown = new Map([[GLOBALS, []]]);
    for (const place of this.grid.slice(1).flat()) {
      const living = [];
      let latest = GLOBALS;
      for (const frame of place.frames) {
        if (frames[frame].first > now) break;
        if (now <= frames[frame].last) living.push(frame);
        latest = frame;
      }
      if (living.length > 0) {
        const top = wanted.find((frame) => this.places[frame] === place) ?? living[living.length - 1];
        shown.set(top, living.filter((frame) => frame !== top));
      } else if (withDead && latest !== GLOBALS && shown.has(this.run.parent(latest))) {
        shown.set(latest, []);
      }
    }
    return shown;
  }
}
