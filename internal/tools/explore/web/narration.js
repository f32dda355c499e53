// Says in words what happens at a step.

import { clip, count, element } from "./dom.js";
import { GLOBALS, NO_VALUE, NOWHERE } from "./trace.js";
import { describe, frameTag } from "./values.js";

/** @import {Crawl} from "./crawl.js" */
/** @import {Content} from "./dom.js" */
/** @import {Source} from "./source.js" */
/** @import {Run} from "./trace.js" */

const WIDTH = 44; // of a form or a value in a sentence
const MAX_LISTED = 5;

/** @param {string} text */
function code(text) {
  return element("code", "", clip(text, WIDTH));
}

/**
 * Joins a template into content, so that its holes can be elements.
 * @param {TemplateStringsArray} words
 * @param {...(Content|Content[])} holes
 * @returns {Content[]}
 */
function say(words, ...holes) {
  return words.flatMap((text, i) => [text, holes[i] ?? ""].flat());
}

/** @param {number} frame */
function where(frame) {
  return frame === GLOBALS ? say`the ${frameTag(frame)}` : [frameTag(frame)];
}

/**
 * @param {Run} run
 * @param {number} now
 * @param {Source} source
 * @returns {Content[]}
 */
export function sentence(run, now, source) {
  const step = run.step(now);
  const form = code(step.at === NOWHERE ? step.text : source.formAt(step.at));
  const value = code(describe(run, step.value, now, WIDTH).text);
  switch (step.kind) {
    case "start":
      return say`Nothing has run yet. Step forward with the → key, or the Next button.`;
    case "enter":
      return say`Evaluate ${form}${step.at === NOWHERE ? ", which the program built" : ""}.`;
    case "lookup":
      return lookup(run, now, value);
    case "push":
      return push(run, now);
    case "bind":
      return bind(run, now);
    case "capture":
      if (step.stack === 0) return say`The lambda makes a function. It captures no frame, and sees the globals alone.`;
      return say`The lambda makes a function, which captures the stack from ${frameTag(run.top(step.stack))} down.`;
    case "assign":
      return assign(run, now, value);
    case "result":
      if (step.frame === GLOBALS) return say`${form} gives ${value}.`;
      return say`${form} returns ${value}. ${fate(run, step.frame, now)}`;
    case "unwind":
      return say`${form} is left early, by an error, a throw or an escape.`;
    case "end":
      if (step.detail === "error") return say`The program stops: ${element("strong", "failure", clip(step.text, 300))}`;
      return step.text ? [element("strong", "", step.text)] : say`The program ends. Its last value is ${value}.`;
  }
}

/**
 * @param {Run} run
 * @param {number} frame
 * @param {number} now
 */
function fate(run, frame, now) {
  if (run.frames[frame].last < now) return say`Nothing can reach ${frameTag(frame)} any more.`;
  return say`The call is over, but a function keeps ${frameTag(frame)} alive.`;
}

/**
 * @param {Run} run
 * @param {number} now
 * @param {Content} value
 */
function lookup(run, now, value) {
  const { text, detail, frame } = run.step(now);
  const name = code(text);
  switch (detail) {
    case "unbound":
      return say`${name} is bound nowhere.`;
    case "library":
      return say`${name} is ${value}, from the library.`;
    case "later":
      return say`${name} is ${value}, from the later bindings of ${frameTag(frame)}.`;
    case "itself":
      return say`${name} is the running function itself, from ${frameTag(frame)}: a tail call keeps to it.`;
    default:
      return say`${name} is ${value}, from ${where(frame)}.`;
  }
}

/**
 * @param {Run} run
 * @param {number} now
 */
function push(run, now) {
  const { frame, detail } = run.step(now);
  const { title } = run.frames[frame];
  const pushes = say`pushes ${frameTag(frame)} on ${where(run.parent(frame))}`;
  if (!title.startsWith("call of ")) return say`${title === "round of a loop" ? "This round of the loop" : code(title)} ${pushes}.`;
  const onto = run.rule === "lexical" ? "the stack that the function captured" : "what the function captured, with the caller's stack under it";
  return say`The ${detail === "tail" ? "tail " : ""}${clip(title, WIDTH)} ${pushes}: ${onto}.`;
}

/**
 * @param {Run} run
 * @param {number} now
 */
function bind(run, now) {
  const { frame } = run.step(now);
  const made = (run.frames[frame].changes ?? []).filter((change) => change.step === now).sort((a, b) => a.index - b.index);
  if (made.length === 0) return say`The pattern binds no name in ${frameTag(frame)}.`;
  const bindings = made.slice(0, MAX_LISTED).flatMap(({ index, value }, i) =>
    say`${i > 0 ? ", " : ""}${code(run.names(frame)[index])} to ${code(describe(run, value, now, WIDTH).text)}`);
  return say`${frameTag(frame)} binds ${bindings}${made.length > MAX_LISTED ? " and more" : ""}.`;
}

/**
 * @param {Run} run
 * @param {number} now
 * @param {Content} value
 */
function assign(run, now, value) {
  const step = run.step(now);
  const name = code(step.text);
  const old = run.cells(step.frame, now - 1)[step.index];
  if (step.detail === "fluid") return say`Until ${code("fluid")} is left, the global ${name} is ${value}.`;
  if (step.detail === "restore") return say`${code("fluid")} is left, and the global ${name} is ${step.value === NO_VALUE ? "unbound" : value} again.`;
  if (old === NO_VALUE) return say`The global ${name} is set to ${value}.`;
  return say`${name} in ${where(step.frame)} changes from ${code(describe(run, old, now - 1, WIDTH).text)} to ${value}.`;
}

/**
 * Lists a crawl: the frames tried, the one that answered, and what it shadows.
 * @param {Run} run
 * @param {number} now
 * @param {Crawl} crawl
 */
export function crawlList(run, now, { tried, found, shadowed }) {
  const step = run.step(now);
  /** @type {(className: string, content: Content[]) => HTMLElement} */
  const item = (className, content) => element("li", className, ...content);
  const items = tried.slice(0, MAX_LISTED).map(({ frame, outcome }) => item("tried", say`${frameTag(frame)} ${outcome}`));
  if (tried.length > MAX_LISTED) items.push(item("tried", [count(tried.length - MAX_LISTED, "more frame")]));
  if (found) items.push(item("found", say`${frameTag(found.frame)} found${step.detail === "later" ? ", as a later binding" : ""}`));
  if (step.detail === "library") items.push(item("found", ["found in the library"]));
  for (const { frame, value } of shadowed.slice(0, MAX_LISTED)) {
    items.push(item("shadowed", say`shadows ${code(describe(run, value, now, 16).text)} in ${frameTag(frame)}`));
  }
  if (shadowed.length > MAX_LISTED) items.push(item("shadowed", [`and ${count(shadowed.length - MAX_LISTED, "more binding")}`]));
  if (step.hidesLibrary) items.push(item("shadowed", ["shadows the library's"]));
  return items;
}
