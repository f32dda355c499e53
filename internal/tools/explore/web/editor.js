// What only a served page has: the menu of lessons, the editor, and saving a page.

import { element, find } from "./dom.js";
import { tell } from "./player.js";
import { problemButton } from "./source.js";

/** @import {Player} from "./player.js" */
/** @import {Recording} from "./trace.js" */

/** @typedef {{name: string, title: string, note: string, source: string}} Program */

const DRAFTS = "drafts"; // the key in the tab's storage

export class Editor {
  /**
   * @param {Program[]} programs the user's file, if there is one, and the lessons
   * @param {() => Player} player
   * @param {(recording: Recording, note: string) => void} play
   */
  constructor(programs, player, play) {
    this.player = player;
    this.play = play;
    this.menu = find("#programs", HTMLSelectElement);
    this.text = find("#text", HTMLTextAreaElement);
    /** @type {Program[]} */
    this.programs = [];
    this.requests = 0;
    for (const program of programs) this.add(program);
    this.current = programs[0];
    /** @type {Program[]} Edits get entries of their own in the menu, so that none is lost to a lesson or a reload. */
    this.drafts = JSON.parse(storage()?.getItem(DRAFTS) ?? "[]");
    for (const draft of this.drafts) this.add(draft);
    /** @type {Program|undefined} the one that holds the edits of the current program */
    this.draft = undefined;

    document.body.classList.add("served");
    this.menu.addEventListener("change", () => void this.open(this.programs[this.menu.selectedIndex]));
    find("#edit", HTMLElement).addEventListener("click", () => this.edit());
    find("#run", HTMLElement).addEventListener("click", () => void this.run());
    find("#cancel", HTMLElement).addEventListener("click", () => this.close());
    find("#save", HTMLElement).addEventListener("click", () => void this.save());
    this.text.addEventListener("input", () => this.keepDraft(this.text.value));
    this.text.addEventListener("keydown", (event) => {
      if (event.key === "Enter" && (event.ctrlKey || event.metaKey)) void this.run();
      if (event.key === "Escape") this.close();
    });
  }

  /** @param {Program} program */
  add(program) {
    this.programs.push(program);
    this.menu.append(element("option", "", program.title));
    return program;
  }

  /** @param {string} source */
  keepDraft(source) {
    if (!this.draft) {
      const number = this.drafts.length + 1;
      this.draft = this.add({ name: `edit-${number}.l`, title: `Your edit ${number}, of ${this.current.name}`, note: "", source });
      this.drafts.push(this.draft);
    }
    this.draft.source = source;
    try {
      storage()?.setItem(DRAFTS, JSON.stringify(this.drafts));
    } catch {
      tell("The browser does not keep these edits over a reload.");
    }
  }

  /** @param {string|null} name */
  async openNamed(name) {
    const program = this.programs.find((candidate) => candidate.name === name);
    if (program && program !== this.current) await this.open(program);
  }

  /**
   * Has the server record a program, and plays that.
   * @param {Program} program
   */
  async open(program) {
    const request = ++this.requests;
    tell("Running…");
    const reply = await post("run", program);
    /** @type {Recording|undefined} */
    const recording = reply && JSON.parse(await reply.text());
    if (request !== this.requests) return;
    if (recording) {
      this.current = program;
      this.draft = this.drafts.find((draft) => draft === program);
      if (document.body.classList.contains("editing")) this.close();
      this.play(recording, program.note);
    }
    this.menu.selectedIndex = this.programs.indexOf(this.current);
  }

  edit() {
    const { run, source } = this.player();
    this.text.value = (this.draft ?? this.current).source;
    find("#problems", HTMLElement).replaceChildren(...run.problems.map((problem) =>
      problemButton(problem, `Line ${source.lineOf(problem.at) || "?"}: `, () => this.select(problem.at))));
    document.body.classList.add("editing");
    this.select(run.problems[0]?.at ?? run.step(this.player().now).at);
  }

  /** @param {number} at */
  select(at) {
    this.text.setSelectionRange(Math.max(at, 0), Math.max(at, 0));
    this.text.focus();
  }

  run() {
    return this.open(this.draft ?? this.current);
  }

  close() {
    document.body.classList.remove("editing");
    find("#edit", HTMLElement).focus();
  }

  /** Downloads the present program as a page of its own. */
  async save() {
    const { name, source } = this.player().recording;
    const reply = await post("page", { ...this.current, source });
    if (!reply) return;
    const link = element("a", "");
    link.href = URL.createObjectURL(reply);
    link.download = `${name.replace(/\.l$/, "")}.html`;
    link.click();
    setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
  }
}

/** Returns the tab's storage, unless the browser forbids it. */
function storage() {
  try {
    return window.sessionStorage;
  } catch {
    return undefined;
  }
}

/**
 * Sends a program to the server. It tells the reader of a failure, and then returns nothing.
 * @param {string} path
 * @param {Program} program
 */
async function post(path, program) {
  try {
    const reply = await fetch(path, { method: "POST", body: JSON.stringify(program) });
    if (reply.ok) return await reply.blob();
    tell(`The server refuses: ${await reply.text()}`);
  } catch {
    tell("The server does not answer. Is mnml --explore still running?");
  }
  return undefined;
}
