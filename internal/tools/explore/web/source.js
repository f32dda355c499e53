// Shows the program's text, with the current form marked and problems under their lines.

import { button, element, reveal } from "./dom.js";
import { NOWHERE } from "./trace.js";

/** @import {Problem} from "./trace.js" */

/** @typedef {{start: number, end: number, kind: string}} Token */

// The text is cut into tokens only to colour it, and to find where a form ends.
const TOKEN = /(?<space>\s+)|(?<comment>#.*)|(?<literal>"(?:\\[^]|[^"\\])*"?|\^(?:\\[ntre\\]|[^])?)|(?<open>\()|(?<close>\))|(?<prefix>['`~])|(?<word>[^\s()"'`~#^]+)/gu;
const LITERAL = /^(?:-?\d+(?:\.\d+)?(?:[eE][-+]?\d+)?|NIL|T)$/;
const SCOPE_FORMS = new Set(["let", "\\", "def", "setq", "<-", "with", "eval", "fluid", "for", "collect", "fn", "defn"]);

export class Source {
  /** @param {string} text */
  constructor(text) {
    this.text = text;
    /** @type {Token[]} */
    this.tokens = [];
    for (const match of text.matchAll(TOKEN)) {
      let kind = Object.entries(match.groups ?? {}).find(([, found]) => found !== undefined)?.[0] ?? "word";
      if (kind === "word" && LITERAL.test(match[0])) kind = "literal";
      if (SCOPE_FORMS.has(match[0]) && this.tokens.at(-1)?.kind === "open") kind = "keyword";
      this.tokens.push({ start: match.index, end: match.index + match[0].length, kind });
    }
    this.lineStarts = [0, ...[...text.matchAll(/\n(?!$)/g)].map((match) => match.index + 1)];
  }

  /**
   * Returns the line of a place, counted from 1, or 0 for no place.
   * @param {number} at
   */
  lineOf(at) {
    return countUpTo(this.lineStarts.length, (i) => this.lineStarts[i] <= at);
  }

  /**
   * Returns where the form that starts at a place ends.
   * @param {number} at
   */
  endOf(at) {
    let depth = 0;
    for (let i = Math.max(0, countUpTo(this.tokens.length, (n) => this.tokens[n].start <= at) - 1); i < this.tokens.length; i++) {
      const { kind, end } = this.tokens[i];
      if (kind === "open") depth++;
      if (kind === "close") depth--;
      if (depth <= 0 && kind !== "prefix" && kind !== "space" && kind !== "comment") return end;
    }
    return at + 1; // The form is never closed.
  }

  /**
   * Returns the start of the form at a place, on one line.
   * @param {number} at
   */
  formAt(at) {
    return this.text.slice(at, Math.min(this.endOf(at), at + 400)).replace(/\s*\n\s*/g, " ");
  }
}

/**
 * Counts the indexes for which a test holds, given that they come first.
 * @param {number} length
 * @param {(index: number) => boolean} holds
 */
function countUpTo(length, holds) {
  let low = 0;
  for (let high = length; low < high;) {
    const middle = (low + high) >> 1;
    if (holds(middle)) low = middle + 1;
    else high = middle;
  }
  return low;
}

export class SourceView {
  /**
   * @param {Source} source
   * @param {HTMLElement} box
   * @param {(line: number) => void} goToLine
   */
  constructor(source, box, goToLine) {
    this.source = source;
    this.box = box;
    this.lines = source.lineStarts.map((_, i) => {
      const number = button("number", () => goToLine(i + 1), String(i + 1));
      number.tabIndex = -1; // The keyboard has the Line field, and need not pass every line.
      number.title = "Go to the next step on this line";
      return element("div", "line", number, element("span", "code"));
    });
    /** @type {{start: number, span: HTMLElement}[]} the tokens, cut at the ends of lines */
    this.pieces = [];
    for (const { start, end, kind } of source.tokens) {
      for (const piece of source.text.slice(start, end).matchAll(/[^\n]+/g)) {
        const span = element("span", kind, piece[0]);
        this.pieces.push({ start: start + piece.index, span });
        this.lines[source.lineOf(start + piece.index) - 1].lastElementChild?.append(span);
      }
    }
    /** @type {HTMLElement[]} */
    this.marked = [];
    box.replaceChildren();
    for (const line of this.lines) box.append(line);
  }

  /** @param {number} at */
  spansAt(at) {
    if (at === NOWHERE) return [];
    /** @type {(place: number) => number} */
    const before = (place) => countUpTo(this.pieces.length, (i) => this.pieces[i].start < place);
    return this.pieces.slice(Math.max(0, before(at + 1) - 1), before(this.source.endOf(at))).map((piece) => piece.span);
  }

  /**
   * Marks the form at a place.
   * @param {number} at
   */
  mark(at) {
    for (const span of this.marked) span.classList.remove("marked");
    this.marked = this.spansAt(at);
    if (at !== NOWHERE) this.marked.push(this.lines[this.source.lineOf(at) - 1]);
    for (const span of this.marked) span.classList.add("marked");
    if (this.marked.length > 0) reveal(this.box, this.marked[0]);
  }

  /**
   * Writes problems under their lines, in place of those that are there.
   * @param {Problem[]} problems
   * @param {(problem: Problem) => void} goTo
   */
  showProblems(problems, goTo) {
    for (const old of this.box.querySelectorAll(".problem")) old.remove();
    for (const old of this.box.querySelectorAll(".faulty")) old.classList.remove("faulty");
    for (const problem of [...problems].reverse()) {
      const line = this.lines[problem.at === NOWHERE ? this.lines.length - 1 : this.source.lineOf(problem.at) - 1];
      for (const span of this.spansAt(problem.at).slice(0, 200)) span.classList.add("faulty");
      line.after(problemButton(problem, "", () => goTo(problem)));
    }
    const error = this.box.querySelector(".problem.error");
    if (error) reveal(this.box, error);
  }
}

/**
 * @param {Problem} problem
 * @param {string} place
 * @param {() => void} action
 */
export function problemButton(problem, place, action) {
  const hints = (problem.hints ?? []).map((hint) => element("span", "hint", `hint: ${hint}`));
  return button(`problem ${problem.isError ? "error" : "warning"}`, action, place + problem.message, ...hints);
}
