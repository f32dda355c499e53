// Holds where the reader is in a recording, moves about in it, and keeps the page in step.

import { find } from "./dom.js";
import { Pane } from "./pane.js";
import { Source, SourceView } from "./source.js";
import { frameName, Run, twinOf } from "./trace.js";

/** @import {Binding, Problem, Recording, Rule} from "./trace.js" */

/** @typedef {Rule|"both"} View */
/** @typedef {1|-1} Direction */

/** @type {Record<string, string>} */
const KIND_NAMES = { push: "push", capture: "capture", assign: "assignment", lookup: "lookup" };

export class Player {
  /**
   * @param {Recording} recording
   * @param {View} view
   * @param {() => void} moved is called after every change
   */
  constructor(recording, view, moved) {
    this.recording = recording;
    this.moved = moved;
    this.matches = recording.matches ?? [];
    this.differences = new Set(recording.differences);
    this.source = new Source(recording.source);
    this.sourceView = new SourceView(this.source, find("#source", HTMLElement), (line) => this.toLine(line, 1, true));
    this.panes = {
      lexical: new Pane(new Run(recording.lexical, "lexical"), this.source),
      compat: new Pane(new Run(recording.compat, "compat"), this.source),
    };
    /** @type {View} */
    this.view = view;
    this.now = 0;
    /** @type {Binding|null} */
    this.chosen = null;
    this.showVerdict();
    this.setView(view);
  }

  /**
   * The rule whose steps are counted. When both are shown, the other follows it.
   * @returns {Rule}
   */
  get rule() {
    return this.view === "compat" ? "compat" : "lexical";
  }

  get run() {
    return this.panes[this.rule].run;
  }

  /** @param {View} view */
  setView(view) {
    const before = this.rule;
    this.view = view;
    if (this.rule !== before) {
      this.now = twinOf(this.matches, before, this.now).step;
      this.chosen = null;
    }
    document.body.dataset.view = view;
    find(`#view input[value=${view}]`, HTMLInputElement).checked = true;
    this.panes.lexical.setVisible(view !== "compat");
    this.panes.compat.setVisible(view !== "lexical");
    this.sourceView.showProblems(this.run.problems, (problem) => this.toProblem(problem));
    const end = this.run.step(this.run.lastStep);
    find("#cut", HTMLElement).textContent = end.detail === "cut" ? end.text : "";
    this.fit();
  }

  fit() {
    const diagrams = Object.values(this.panes).filter((pane) => !pane.root.hidden).map((pane) => pane.diagram);
    const zoom = Math.min(...diagrams.map((diagram) => diagram.bestZoom()));
    for (const diagram of diagrams) diagram.setZoom(zoom);
    this.go(this.now);
  }

  /** @param {number} step */
  go(step) {
    this.now = Math.max(0, Math.min(step, this.run.lastStep));
    const differs = this.view === "both" && this.differences.has(this.now);
    const withDead = !find("#hide-dead", HTMLInputElement).checked;
    document.body.classList.toggle("differs", differs);
    this.showPosition();
    this.sourceView.mark(this.run.step(this.now).at);
    const remark = differs ? "The rules differ here" : "";
    this.panes[this.rule].show(this.now, { withDead, chosen: this.chosen, choose: (binding) => this.choose(binding) }, remark);
    if (this.view === "both") {
      const twin = twinOf(this.matches, "lexical", this.now);
      this.panes.compat.show(twin.step, { withDead, chosen: null, choose: null }, twin.exact ? "" : "No such step");
    }
    this.moved();
  }

  showPosition() {
    const slider = find("#slider", HTMLInputElement);
    slider.max = String(this.run.lastStep);
    slider.value = String(this.now);
    const position = `Step ${(this.now + 1).toLocaleString("en")} of ${(this.run.lastStep + 1).toLocaleString("en")}`;
    slider.setAttribute("aria-valuetext", position);
    find("#position", HTMLElement).textContent = position;
    const { chosen } = this;
    find("#chosen", HTMLElement).textContent = chosen ? `${this.run.names(chosen.frame)[chosen.index]} in ${frameName(chosen.frame)}` : "Binding";
    tell("");
  }

  /** Says on the button whether the rules differ at all. */
  showVerdict() {
    const button = find("#difference", HTMLButtonElement);
    button.textContent = this.differences.size > 0 ? "First difference" : "No lookup differs";
    button.classList.toggle("primary", this.differences.size > 0);
  }

  /**
   * Goes to the nearest step in a direction that passes a test, or says that there is none.
   * @param {Direction} direction
   * @param {string} what
   * @param {(step: number) => boolean} test
   */
  seek(direction, what, test) {
    for (let step = this.now + direction; step >= 0 && step <= this.run.lastStep; step += direction) {
      if (test(step)) {
        this.go(step);
        return true;
      }
    }
    tell(`There is no ${direction > 0 ? "later" : "earlier"} ${what}.`);
    return false;
  }

  /**
   * @param {string} kind
   * @param {Direction} direction
   */
  toKind(kind, direction) {
    const { steps } = this.run;
    this.seek(direction, KIND_NAMES[kind], (step) => steps[step].kind === kind);
  }

  /**
   * Goes to where the run next comes to a line from another, or to a new call on it.
   * @param {number} line
   * @param {Direction} direction
   * @param {boolean} orFirst whether to start again from the beginning if there is no such step
   */
  toLine(line, direction, orFirst) {
    const field = find("#line", HTMLInputElement);
    if (!Number.isInteger(line) || line < 1 || line > this.source.lineStarts.length) {
      tell(`Give a line from 1 to ${this.source.lineStarts.length}.`);
      field.focus();
      return;
    }
    field.value = String(line);
    const { steps } = this.run;
    /** @type {(step: number) => boolean} */
    const isOnLine = (step) => step >= 0 && this.source.lineOf(steps[step].at) === line;
    /** @type {(step: number) => boolean} */
    const arrives = (step) => isOnLine(step) && (!isOnLine(step - 1) || steps[step].kind === "push");
    if (this.seek(direction, `step on line ${line}`, arrives) || !orFirst) return;
    const first = steps.findIndex((_, step) => arrives(step));
    if (first >= 0) this.go(first);
    else tell(`No step is on line ${line}.`);
  }

  /** @param {Binding} binding */
  choose(binding) {
    this.chosen = this.chosen?.frame === binding.frame && this.chosen.index === binding.index ? null : binding;
    this.go(this.now);
  }

  /** @param {Direction} direction */
  toChange(direction) {
    if (!this.chosen) {
      tell("First choose a binding: press its name in a frame.");
      return;
    }
    const { frame, index } = this.chosen;
    const { changes = [], values = [], first } = this.run.frames[frame];
    const steps = new Set(changes.filter((change) => change.index === index).map((change) => change.step));
    if (values[index]) steps.add(first);
    this.seek(direction, `change of ${this.run.names(frame)[index]}`, (step) => steps.has(step));
  }

  toFirstDifference() {
    const [first] = this.differences;
    this.setView("both");
    if (first !== undefined) {
      this.go(first);
      return;
    }
    const [lexical, compat] = Object.values(this.panes).map(({ run }) => Object.values(run.written(run.lastStep)).join(""));
    const but = lexical === compat ? "" : " The output differs all the same: --compat changes more than scope.";
    tell(`Every lookup that both runs make finds the same binding.${but}`);
  }

  /** @param {Direction} direction */
  toDifference(direction) {
    this.setView("both");
    this.seek(direction, "lookup on which the rules differ", (step) => this.differences.has(step));
  }

  /** @param {Problem} problem */
  toProblem(problem) {
    const step = problem.step || this.run.steps.findIndex(({ at }) => at === problem.at);
    if (step > 0) this.go(step);
    else this.toLine(this.source.lineOf(problem.at), 1, true);
  }
}

/**
 * Shows a short message, until the next step.
 * @param {string} message
 */
export function tell(message) {
  find("#status", HTMLElement).textContent = message;
}
