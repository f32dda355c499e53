// Opens, in a dialog, what the diagram has no space for.

import { button, count, element, find } from "./dom.js";
import { frameName, GLOBALS, NO_VALUE } from "./trace.js";
import { describe, frameTag } from "./values.js";

/** @import {Binding, Run} from "./trace.js" */

const WHOLE_WIDTH = 50_000;
const LINE_WIDTH = 70;
const PAGE = 100; // entries of a list that are shown at a time

/**
 * @param {string} title
 * @param {...Node} content
 */
function open(title, ...content) {
  const dialog = find("#details", HTMLDialogElement);
  find("h2", HTMLElement, dialog).textContent = title;
  find(".content", HTMLElement, dialog).replaceChildren(...content);
  if (dialog.open) find("form button", HTMLElement, dialog).focus();
  else dialog.showModal();
}

/**
 * @param {string} title
 * @param {string} text
 */
export function openText(title, text) {
  open(title, element("pre", "", text));
}

/**
 * Shows a whole value, and the frames that it keeps.
 * @param {Run} run
 * @param {number} value
 * @param {number} now
 */
export function openValue(run, value, now) {
  const { text, captured } = describe(run, value, now, WHOLE_WIDTH);
  const { kind, stack = 0 } = run.values[value];
  const whole = element("pre", "", text);
  if (kind === "function") {
    const frames = [...run.chain(stack).map((link) => link.frame), GLOBALS];
    open("A function", whole, element("p", "", "It captured this stack:"), frameList(run, frames, now));
  } else if (captured.length > 0) {
    open("A value", whole, element("p", "", "Its functions captured these frames:"), frameList(run, captured, now));
  } else {
    open("A value", whole);
  }
}

/**
 * Shows all names of a frame.
 * @param {Run} run
 * @param {number} frame
 * @param {number} now
 * @param {((binding: Binding) => void)|null} [choose]
 */
export function openFrame(run, frame, now, choose) {
  const made = [...run.cells(frame, now).entries()].filter(([, value]) => value !== NO_VALUE);
  const list = pagedList(made, ([index, value]) => {
    const name = run.names(frame)[index];
    const follow = () => {
      find("#details", HTMLDialogElement).close();
      choose?.({ frame, index });
    };
    const opener = button("link", () => openValue(run, value, now), describe(run, value, now, LINE_WIDTH).text);
    return [choose ? button("link", follow, name) : name, " = ", opener];
  });
  const title = frame === GLOBALS ? "The globals" : `${frameName(frame)}, ${run.frames[frame].title}`;
  open(title, made.length > 0 ? list : element("p", "", "It has no bindings."));
}

/**
 * Lists the frames that lie under another in one place of the diagram.
 * @param {Run} run
 * @param {number[]} frames
 * @param {number} now
 */
export function openPile(run, frames, now) {
  open(`${count(frames.length, "more frame")}, the latest first`, frameList(run, [...frames].reverse(), now));
}

/**
 * @param {Run} run
 * @param {number[]} frames
 * @param {number} now
 */
function frameList(run, frames, now) {
  return pagedList(frames, (frame) => {
    const cells = run.cells(frame, now);
    const bindings = run.names(frame).slice(0, frame === GLOBALS ? 0 : 4)
      .flatMap((name, i) => (cells[i] === NO_VALUE ? [] : `${name} = ${describe(run, cells[i], now, 24).text}`));
    const title = frame === GLOBALS ? [] : [" ", run.frames[frame].title];
    return [button("link", () => openFrame(run, frame, now), frameTag(frame), ...title), " ", bindings.join(", ")];
  });
}

/**
 * @template T
 * @param {T[]} entries
 * @param {(entry: T) => (Node|string)[]} draw
 */
function pagedList(entries, draw) {
  const list = element("ul", "");
  const addPage = () => {
    const start = list.children.length;
    list.append(...entries.slice(start, start + PAGE).map((entry) => element("li", "", ...draw(entry))));
    list.children[start]?.querySelector("button")?.focus();
    more.hidden = list.children.length >= entries.length;
  };
  const more = button("", addPage, "Show more");
  addPage();
  return element("div", "", list, more);
}
