// Draws the arrows of a diagram. They keep to the gutters between columns and
// the gaps between levels, so that none crosses a frame.

import { svg } from "./dom.js";
import { GAP, HEADING } from "./layout.js";
import { frameName, GLOBALS } from "./trace.js";
import { colourOf } from "./values.js";

/** @import {Box, Layout} from "./layout.js" */

/** @typedef {[number, number]} Point */

const LANES = 5;
const LANE = 6;
const FOOT = 26; // how far from a frame's left edge the arrow to the frame beneath starts

export class Arrows {
  /**
   * @param {Layout} layout
   * @param {ReadonlyMap<number, number[]>} shown
   */
  constructor(layout, shown) {
    this.layout = layout;
    this.shown = shown;
    this.picture = svg("svg", { width: layout.width, height: layout.height, "aria-hidden": "true" });
    /** @type {Map<number, number>} All arrows to one frame share a lane, so sharing shows as a join. */
    this.lanes = new Map();
  }

  /**
   * Draws the arrow from a frame to the one beneath it.
   * @param {number} frame
   * @param {number} beneath
   * @param {string} look
   */
  toBeneath(frame, beneath, look) {
    const from = this.layout.box(frame);
    const x = from.x + FOOT;
    const y = from.y + from.height;
    const className = `beneath ${look}`;
    if (!this.shown.has(beneath)) {
      this.draw(className, beneath, `M${x},${y}v14`, [x, y + 18], [0, 1]);
      const label = svg("text", { x: x + 8, y: y + 18 });
      label.textContent = frameName(beneath);
      this.picture.append(label);
      return;
    }
    const to = this.layout.box(beneath);
    if (to.level !== from.level - 1) {
      this.route(className, from, from.y + from.height - 8, beneath);
      return;
    }
    const end = beneath === GLOBALS ? x : to.x + FOOT;
    const bend = y + GAP * 0.35;
    this.draw(className, beneath, `M${x},${y}C${x},${bend + 8} ${end},${bend - 8} ${end},${y + GAP - 12}V${to.y - 4}`, [end, to.y], [0, 1]);
  }

  /**
   * Draws the arrow from a function to the top of the stack that it captured.
   * @param {Box} from
   * @param {number} y
   * @param {number} frame
   */
  toCaptured(from, y, frame) {
    if (!this.shown.has(frame)) return;
    const className = `capture ${colourOf(frame)}`;
    this.route(className, from, y, frame).append(svg("circle", { cx: from.gutter, cy: y, r: 3.5 }));
  }

  /**
   * Draws an arrow from the right edge of a box to that of a frame's heading, or down to the globals.
   * @param {string} className
   * @param {Box} from
   * @param {number} y
   * @param {number} frame
   */
  route(className, from, y, frame) {
    const lane = this.lanes.get(frame) ?? this.lanes.size % LANES;
    this.lanes.set(frame, lane);
    const to = this.layout.box(frame);
    const out = from.gutter + 13 + lane * LANE;
    const back = to.gutter + 13 + lane * LANE;
    const gap = this.layout.tops[Math.min(from.level, to.level)] - GAP + 8 + lane * (LANE - 1);
    const end = to.y + HEADING / 2;
    if (frame === GLOBALS && from.level > 0 && from.level < this.layout.grid.length) {
      return this.draw(className, frame, rounded([[from.gutter, y], [out, y], [out, to.y - 4]]), [out, to.y], [0, 1]);
    }
    // Nothing stands to the right of the globals, or of the box above all frames.
    const isClear = from.level === 0 || from.level === this.layout.grid.length;

    /** @type {Point[]} */
    let corners = [[out, y], [out, gap], [back, gap], [back, end]];
    if (out === back || (isClear && back > out)) corners = [[back, y], [back, end]];
    return this.draw(className, frame, rounded([[from.gutter, y], ...corners, [to.gutter + 4, end]]), [to.gutter, end], [-1, 0]);
  }

  /**
   * @param {string} className
   * @param {number} target
   * @param {string} path
   * @param {Point} tip
   * @param {Point} direction
   */
  draw(className, target, path, [x, y], [dx, dy]) {
    const arrow = svg("g", { class: className, "data-to": frameName(target) });
    const head = `${x},${y} ${x - 8 * dx + 4.5 * dy},${y - 8 * dy + 4.5 * dx} ${x - 8 * dx - 4.5 * dy},${y - 8 * dy - 4.5 * dx}`;
    arrow.append(svg("path", { d: path }), svg("polygon", { points: head }));
    this.picture.append(arrow);
    return arrow;
  }
}

/**
 * Returns the path through points, with its corners rounded.
 * @param {Point[]} points
 */
function rounded(points) {
  /** @type {(from: Point, to: Point) => Point} */
  const near = ([x, y], [toX, toY]) => {
    const share = Math.min(0.5, 7 / (Math.hypot(toX - x, toY - y) || 1));
    return [x + (toX - x) * share, y + (toY - y) * share];
  };
  const corners = points.slice(1, -1).map((corner, i) => `L${near(corner, points[i])}Q${corner} ${near(corner, points[i + 2])}`);
  return `M${points[0]}${corners.join("")}L${points[points.length - 1]}`;
}
