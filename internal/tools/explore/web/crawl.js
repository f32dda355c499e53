// Retells a recorded lookup: which frames it passed on the way to the binding
// that the evaluator found, and which bindings that one hides.

import { GLOBALS, NO_VALUE } from "./trace.js";

/** @import {Binding, Run, Step} from "./trace.js" */

/**
 * @typedef {object} Crawl
 * @property {{frame: number, outcome: string}[]} tried the frames that did not answer, in order
 * @property {Binding|null} found null if the library answered, or nothing did
 * @property {(Binding & {value: number})[]} shadowed
 */

/**
 * Returns the crawl of a step, or null if it makes none. A <- makes one too.
 * @param {Run} run
 * @param {number} now
 * @returns {Crawl|null}
 */
export function crawlAt(run, now) {
  const step = run.step(now);
  if (step.kind !== "lookup" && (step.kind !== "assign" || (step.detail !== "" && step.detail !== "later"))) return null;
  const found = step.detail === "library" || step.detail === "unbound" ? null : { frame: step.frame, index: step.index };
  const frames = [...run.chain(step.stack).map((link) => link.frame), GLOBALS];

  // Later bindings are tried after every frame, and before the globals.
  let passed = found ? frames.indexOf(found.frame) : frames.length;
  if (step.detail === "later") passed = frames.length - 1;
  if (step.detail === "itself") passed = 0;
  const tried = frames.slice(0, passed).map((frame) => ({ frame, outcome: whyPassed(run, frame, step, now) }));

  const shadowed = [];
  for (const frame of found ? frames : []) {
    const names = run.names(frame);
    for (let index = names.lastIndexOf(step.text); index >= 0; index = index > 0 ? names.lastIndexOf(step.text, index - 1) : -1) {
      const value = run.cells(frame, now)[index];
      if (value !== NO_VALUE && (frame !== step.frame || index !== step.index)) shadowed.push({ frame, index, value });
    }
  }
  return { tried, found, shadowed };
}

/**
 * @param {Run} run
 * @param {number} frame
 * @param {Step} step
 * @param {number} now
 */
function whyPassed(run, frame, step, now) {
  const index = run.names(frame).indexOf(step.text);
  if (index < 0 || frame === GLOBALS) return "not here";
  return run.cells(frame, now)[index] === NO_VALUE ? "not made yet" : "only later";
}
