// Joins the buttons, the slider and the keys to the player.

import { find } from "./dom.js";

/** @import {Direction, Player, View} from "./player.js" */

/** @type {Record<string, (player: Player, direction: Direction) => void>} by the data-move of a button */
const MOVES = {
  step: (player, direction) => player.go(player.now + direction),
  end: (player, direction) => player.go(direction * Infinity),
  push: (player, direction) => player.toKind("push", direction),
  capture: (player, direction) => player.toKind("capture", direction),
  assign: (player, direction) => player.toKind("assign", direction),
  lookup: (player, direction) => player.toKind("lookup", direction),
  line: (player, direction) => player.toLine(find("#line", HTMLInputElement).valueAsNumber, direction, false),
  binding: (player, direction) => player.toChange(direction),
  difference: (player, direction) => player.toDifference(direction),
};

/** @type {Record<string, string>} A letter makes its move forward, and with Shift backward. */
const LETTERS = { p: "push", c: "capture", a: "assign", n: "lookup", b: "binding", d: "difference" };

/** @type {Record<string, [string, Direction]>} */
const ARROWS = { ArrowRight: ["step", 1], ArrowLeft: ["step", -1], End: ["end", 1], Home: ["end", -1] };

/** @type {Record<string, string>} These keys press a control. */
const PRESSES = {
  1: "#view [value=lexical]", 2: "#view [value=compat]", 3: "#view [value=both]",
  h: "#hide-dead", e: "#edit", "?": "#help",
};

/**
 * @param {string|null} text
 * @returns {View|undefined}
 */
export function asView(text) {
  return text === "lexical" || text === "compat" || text === "both" ? text : undefined;
}

/** @param {() => Player} player returns the player of the present recording */
export function connectControls(player) {
  for (const button of document.querySelectorAll("button")) {
    const { move, back } = button.dataset;
    if (move) button.addEventListener("click", () => MOVES[move](player(), back === undefined ? 1 : -1));
  }
  const slider = find("#slider", HTMLInputElement);
  slider.addEventListener("input", () => player().go(slider.valueAsNumber));
  const line = find("#line", HTMLInputElement);
  line.addEventListener("keydown", (event) => {
    if (event.key === "Enter") player().toLine(line.valueAsNumber, event.shiftKey ? -1 : 1, !event.shiftKey);
    if (event.key === "Escape") slider.focus();
  });
  find("#view", HTMLElement).addEventListener("change", () => {
    player().setView(asView(find("#view :checked", HTMLInputElement).value) ?? "lexical");
  });
  find("#hide-dead", HTMLElement).addEventListener("change", () => player().go(player().now));
  find("#difference", HTMLElement).addEventListener("click", () => player().toFirstDifference());
  find("#help", HTMLElement).addEventListener("click", () => find("#keys", HTMLDialogElement).showModal());
  window.addEventListener("resize", () => player().fit());
  document.addEventListener("keydown", (event) => {
    if (!isForControl(event) && handleKey(event, player())) event.preventDefault();
  });
}

/**
 * Reports whether a key belongs to the browser, or to the control that has the focus.
 * @param {KeyboardEvent} event
 */
function isForControl({ key, target, ctrlKey, altKey, metaKey }) {
  if (ctrlKey || altKey || metaKey || !(target instanceof Element)) return true;
  return target.matches("textarea, select, [type=number], dialog, dialog *") || (target.matches("[type=radio]") && key.startsWith("Arrow"));
}

/**
 * @param {KeyboardEvent} event
 * @param {Player} player
 */
function handleKey({ key, shiftKey }, player) {
  const letter = key.toLowerCase();
  if (key in ARROWS) MOVES[ARROWS[key][0]](player, ARROWS[key][1]);
  else if (letter in LETTERS) MOVES[LETTERS[letter]](player, shiftKey ? -1 : 1);
  else if (letter in PRESSES) find(PRESSES[letter], HTMLElement).click();
  else if (letter === "l") find("#line", HTMLInputElement).select();
  else return false;
  return true;
}
