// Draws the frames at one step, as tables with arrows between them.

import { Arrows } from "./arrows.js";
import { openFrame, openPile, openValue } from "./details.js";
import { button, clip, count, element, reveal } from "./dom.js";
import { HEADING, Layout, MAX_GLOBAL_ROWS, MAX_ROWS, ROW } from "./layout.js";
import { frameName, GLOBALS, NO_VALUE } from "./trace.js";
import { describe, frameTag } from "./values.js";

/** @import {Crawl} from "./crawl.js" */
/** @import {Box} from "./layout.js" */
/** @import {Binding, Run, Stack} from "./trace.js" */

/**
 * @typedef {object} Settings
 * @property {boolean} withDead whether frames that nothing can reach are drawn
 * @property {Binding|null} chosen the binding whose changes are followed
 * @property {((binding: Binding) => void)|null} choose
 */

const CELL_WIDTH = 120;
const MAX_ARROWS = 8; // from one cell
const SMALLEST_ZOOM = 0.8;
const LARGEST_ZOOM = 1.35;

export class Diagram {
  /**
   * @param {Run} run
   * @param {HTMLElement} viewport
   */
  constructor(run, viewport) {
    this.layout = new Layout(run);
    this.viewport = viewport;
    this.canvas = element("div", "canvas");
    this.canvas.style.width = `${this.layout.width}px`;
    this.canvas.style.height = `${this.layout.height}px`;
    viewport.replaceChildren(this.canvas);
  }

  /** Returns the scale at which the diagram fits, as far as it stays easy to read. */
  bestZoom() {
    const { offsetWidth, offsetHeight } = this.viewport;
    // On a narrow screen the viewport takes the diagram's height, up to a limit.
    const space = Number.parseFloat(getComputedStyle(this.viewport).maxHeight) || offsetHeight;
    const zoom = Math.min((offsetWidth - 4) / this.layout.width, (space - 4) / this.layout.height);
    return Math.max(SMALLEST_ZOOM, Math.min(zoom, LARGEST_ZOOM));
  }

  /** @param {number} zoom */
  setZoom(zoom) {
    this.canvas.style.zoom = String(zoom);
  }

  /**
   * @param {number} now
   * @param {Crawl|null} crawl
   * @param {Settings} settings
   */
  show(now, crawl, settings) {
    const focused = document.activeElement;
    const focusKey = focused instanceof HTMLElement && this.canvas.contains(focused) ? focused.dataset.key : undefined;
    const drawing = new Drawing(this.layout, now, crawl, settings);
    this.canvas.replaceChildren(...drawing.parts());
    if (focusKey) {
      const same = this.canvas.querySelector(`[data-key="${focusKey}"]`);
      (same instanceof HTMLElement ? same : this.viewport).focus({ preventScroll: true });
    }
    // What is revealed last wins, if not all fits. The lookup of a global is no reason to leave the stack.
    const found = drawing.chain.length > 0 ? ".frame:not([data-frame=globals]) tr.found" : "tr.found";
    for (const selector of [".frame.top", ".hand", "tr.changed", found]) {
      const target = this.canvas.querySelector(selector);
      if (target) reveal(this.viewport, target);
    }
  }
}

/** The elements of one step. */
class Drawing {
  /**
   * @param {Layout} layout
   * @param {number} now
   * @param {Crawl|null} crawl
   * @param {Settings} settings
   */
  constructor(layout, now, crawl, settings) {
    this.layout = layout;
    this.run = layout.run;
    this.now = now;
    this.crawl = crawl;
    this.settings = settings;
    this.step = this.run.step(now);
    this.chain = this.run.chain(this.step.stack);
    this.inHand = describe(this.run, this.step.value, now, CELL_WIDTH);
    const wanted = [crawl?.found?.frame ?? GLOBALS, ...this.chain.map((link) => link.frame), ...this.inHand.captured];
    this.shown = layout.shown(now, wanted, settings.withDead);
    this.arrows = new Arrows(layout, this.shown);
  }

  parts() {
    const ground = element("div", "ground");
    ground.style.top = `${this.layout.tops[0]}px`;
    const frames = [...this.shown].map(([frame, piled]) => this.frame(frame, piled));
    return [ground, ...this.hand(), ...frames.reverse(), this.arrows.picture];
  }

  /** Draws a function that a form has just made or returned, which no name may hold yet. */
  hand() {
    const { kind, value } = this.step;
    if ((kind !== "capture" && kind !== "result") || this.inHand.captured.length === 0 || !this.layout.hasHand) return [];
    const box = this.layout.handBox();
    for (const frame of this.inHand.captured.slice(0, MAX_ARROWS)) this.arrows.toCaptured(box, box.y + box.height / 2, frame);
    return [place(element("div", "hand", element("span", "label", "value"), this.valueButton(value, this.inHand.text, "hand")), box)];
  }

  /**
   * @param {number} frame
   * @param {number[]} piled
   */
  frame(frame, piled) {
    const depth = this.chain.findIndex((link) => link.frame === frame);
    const state = this.stateOf(frame, depth);
    const box = this.layout.box(frame);
    const { title } = this.run.frames[frame];
    const caption = element("caption", "", ...(frame === GLOBALS ? [] : [frameTag(frame), " "]), clip(title, CELL_WIDTH));
    const table = element("table", "", caption, element("tbody", "", ...this.rows(frame, box, this.chain[depth], state)));
    const drawn = place(element("div", `frame ${state}`, table, ...this.badge(frame, state)), box);
    drawn.dataset.frame = frameName(frame);
    drawn.classList.toggle("top", frame === this.run.top(this.step.stack));
    if (frame === GLOBALS) {
      drawn.style.height = "";
      return drawn;
    }

    const beneath = depth >= 0 ? (this.chain[depth + 1]?.frame ?? GLOBALS) : this.run.parent(frame);
    this.arrows.toBeneath(frame, beneath, state);
    drawn.append(element("span", "unseen", `It stands on ${frameName(beneath)}.`));
    if (piled.length > 0) {
      const more = button("pile", () => openPile(this.run, piled, this.now), `+ ${count(piled.length, "frame")}`);
      more.dataset.key = `pile-${box.level}`;
      drawn.classList.add("piled");
      drawn.append(more);
    }
    return drawn;
  }

  /**
   * @param {number} frame
   * @param {number} depth its place on the current stack, or -1
   */
  stateOf(frame, depth) {
    const { last, lastActive } = this.run.frames[frame];
    if (depth >= 0 || frame === GLOBALS) return "current";
    if (this.now <= lastActive) return "waiting";
    return this.now <= last ? "kept" : "dead";
  }

  /**
   * Returns the label on a frame's edge: its part in the crawl, or else its state.
   * @param {number} frame
   * @param {"current"|"waiting"|"kept"|"dead"} state
   */
  badge(frame, state) {
    const tried = this.crawl?.tried ?? [];
    const turn = tried.findIndex((entry) => entry.frame === frame);
    if (this.crawl?.found?.frame === frame) return [element("span", "badge found", `${tried.length + 1}. found`)];
    if (turn >= 0) return [element("span", "badge tried", `${turn + 1}. ${tried[turn].outcome}`)];
    const isShadowed = this.crawl?.shadowed.some((binding) => binding.frame === frame);
    if (isShadowed) return [element("span", "badge hidden", `${clip(this.step.text, 6)} shadowed`)];
    if (frame === GLOBALS) return [];
    const top = frame === this.run.top(this.step.stack);
    const words = { current: top ? "top of the stack" : "on the stack", waiting: "waiting", kept: "kept alive", dead: "unreachable" };
    return [element("span", "badge", words[state])];
  }

  /**
   * @param {number} frame
   * @param {Box} box
   * @param {Stack|undefined} link the frame as the current stack sees it
   * @param {string} state
   */
  rows(frame, box, link, state) {
    const cells = this.run.cells(frame, this.now);
    const before = this.run.cells(frame, this.now - 1);
    let indexes = [...cells.keys()];
    if (frame === GLOBALS) indexes = indexes.slice(0, this.globalsSoFar());
    if (indexes.length === 0) return [wideRow(frame === GLOBALS ? "none of yours yet" : "no names")];

    const limit = frame === GLOBALS ? MAX_GLOBAL_ROWS : MAX_ROWS;
    const total = indexes.length;
    if (total > limit) {
      const needed = indexes.find((index) => this.marksOf(frame, index, before[index] !== cells[index]).length > 0) ?? 0;
      indexes = [...indexes.slice(0, limit - 2), Math.max(needed, limit - 2)];
    }
    const rows = indexes.map((index, position) => {
      const row = this.row({ frame, index }, cells[index], before[index]);
      if (link && index >= link.visible && cells[index] !== NO_VALUE) row.cells[0].append(element("span", "remark", "later"));
      const y = box.y + 2 + HEADING + (position + 0.5) * ROW;
      const { captured } = describe(this.run, cells[index], this.now, CELL_WIDTH);
      if (state !== "dead") for (const target of captured.slice(0, MAX_ARROWS)) this.arrows.toCaptured(box, y, target);
      return row;
    });
    if (total > limit) {
      const more = button("more", () => openFrame(this.run, frame, this.now, this.settings.choose), count(total - rows.length, "more name"));
      more.dataset.key = `more-${frame}`;
      rows.push(wideRow(more));
    }
    return rows;
  }

  /** Counts the globals that have had a value by now. One that a fluid has unbound again keeps its row. */
  globalsSoFar() {
    let total = 0;
    for (const { step, index } of this.run.frames[GLOBALS].changes ?? []) {
      if (step <= this.now) total = Math.max(total, index + 1);
    }
    return total;
  }

  /**
   * @param {number} frame
   * @param {number} index
   * @param {boolean} differs whether the binding had another value one step ago
   */
  marksOf(frame, index, differs) {
    /** @type {(binding: Binding|null|undefined) => boolean} */
    const isThis = (binding) => binding?.frame === frame && binding.index === index;
    const marks = [];
    if (this.step.kind === "assign" ? isThis(this.step) : differs && this.step.kind === "bind") marks.push("changed");
    else if (isThis(this.crawl?.found)) marks.push("found");
    if (this.crawl?.shadowed.some(isThis)) marks.push("shadowed");
    return marks;
  }

  /**
   * @param {Binding} binding
   * @param {number} value
   * @param {number} before
   */
  row(binding, value, before) {
    const { frame, index } = binding;
    const marks = this.marksOf(frame, index, value !== before);
    const cell = element("td", "");
    if (marks.includes("changed") && before !== NO_VALUE) {
      cell.append(element("del", "", describe(this.run, before, this.now - 1, 8).text));
    }
    if (value === NO_VALUE) cell.append(element("span", "absent", frame === GLOBALS ? "not bound" : "not made yet"));
    else cell.append(this.valueButton(value, describe(this.run, value, this.now, CELL_WIDTH).text, `value-${frame}-${index}`));
    if (marks.includes("shadowed")) cell.append(element("span", "unseen", "shadowed"));
    const heading = element("th", "", this.nameButton(binding));
    heading.scope = "row";
    return element("tr", marks.join(" "), heading, cell);
  }

  /** @param {Binding} binding */
  nameButton(binding) {
    const { chosen, choose } = this.settings;
    const name = clip(this.run.names(binding.frame)[binding.index], CELL_WIDTH);
    if (!choose) return element("span", "name", name);
    const made = button("name", () => choose(binding), name);
    made.title = "Follow the changes of this binding";
    made.dataset.key = `name-${binding.frame}-${binding.index}`;
    made.setAttribute("aria-pressed", String(chosen?.frame === binding.frame && chosen.index === binding.index));
    return made;
  }

  /**
   * @param {number} value
   * @param {string} text
   * @param {string} key
   */
  valueButton(value, text, key) {
    const made = button("value", () => openValue(this.run, value, this.now), element("span", "text", text));
    const { kind, stack } = this.run.values[value];
    if (kind === "function" && this.run.top(stack) !== GLOBALS) made.append(element("span", "unseen", " captures "), frameTag(this.run.top(stack)));
    made.title = "Open this value";
    made.dataset.key = key;
    return made;
  }
}

/** @param {Node|string} content */
function wideRow(content) {
  return element("tr", "", element("td", "wide absent", content));
}

/**
 * @param {HTMLElement} drawn
 * @param {Box} box
 */
function place(drawn, { x, y, width, height }) {
  Object.assign(drawn.style, { left: `${x}px`, top: `${y}px`, width: `${width}px`, height: `${height}px` });
  return drawn;
}
