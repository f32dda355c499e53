// Writes recorded values as text.

import { clip, element } from "./dom.js";
import { frameName, GLOBALS } from "./trace.js";

/** @import {Run} from "./trace.js" */

const MAX_DEPTH = 100;
const COLOURS = 5;

/**
 * Returns a value as it is at a step, cut to a width, and the frames that the
 * functions in that much of it captured. A function inside another value is
 * written λ→F1, and a value inside itself as three dots.
 * @param {Run} run
 * @param {number} value
 * @param {number} now
 * @param {number} width
 */
export function describe(run, value, now, width) {
  let text = "";
  /** @type {Set<number>} */
  const captured = new Set();
  /** @type {Set<number>} */
  const open = new Set();

  /** @type {(start: string, items: number[], end: string, depth: number, keyed?: boolean) => void} */
  const writeAll = (start, items, end, depth, keyed = false) => {
    text += start;
    for (let i = 0; i < items.length && text.length <= width; i++) {
      if (!keyed) text += " ";
      else text += i % 2 === 1 ? ": " : i === 0 ? " " : ", ";
      write(items[i], depth + 1);
    }
    text += end;
  };

  /** @type {(first: number, depth: number) => void} */
  const writeList = (first, depth) => {
    const cells = [];
    let rest = first;
    do {
      const [car, cdr] = run.items(rest, now);
      text += cells.length === 0 ? "(" : " ";
      cells.push(rest);
      open.add(rest);
      write(car, depth + 1);
      rest = cdr;
    } while (run.values[rest].kind === "pair" && !open.has(rest) && text.length <= width);
    const end = run.values[rest];
    if (end.kind !== "atom" || end.text !== "NIL") {
      text += end.kind === "omitted" ? " " : " . ";
      write(rest, depth + 1);
    }
    text += ")";
    for (const cell of cells) open.delete(cell);
  };

  /** @type {(id: number, depth: number) => void} */
  const write = (id, depth) => {
    if (text.length > width) return;
    if (open.has(id)) {
      text += "...";
      return;
    }
    const { kind, text: name = "", stack } = run.values[id];
    const items = run.items(id, now);
    open.add(id);
    switch (depth > MAX_DEPTH ? "omitted" : kind) {
      case "atom":
        text += name;
        break;
      case "omitted":
        text += "…";
        break;
      case "string":
        write(items[0], depth);
        break;
      case "function":
        captured.add(run.top(stack));
        if (depth === 0) write(items[0], depth);
        else text += `λ→${frameName(run.top(stack))}`;
        break;
      case "opaque":
        writeAll(`<library ${name}`, items.filter((item) => run.values[item].kind === "function"), ">", depth);
        break;
      case "partial":
        writeAll(`(${name}`, items, ")", depth);
        break;
      case "keyed":
      case "indexed":
        writeAll(`<${name}`, items, ">", depth, kind === "keyed");
        break;
      case "pair":
        writeList(id, depth);
    }
    open.delete(id);
  };

  write(value, 0);
  return { text: clip(text, width), captured: [...captured] };
}

/**
 * Returns the class that gives a frame's name, and the arrows to it, their colour.
 * @param {number} frame
 */
export function colourOf(frame) {
  return frame === GLOBALS ? "colour-globals" : `colour-${frame % COLOURS}`;
}

/** @param {number} frame */
export function frameTag(frame) {
  return element("span", `tag ${colourOf(frame)}`, frameName(frame));
}
