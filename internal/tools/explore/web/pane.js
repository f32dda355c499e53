// Shows one run at one step: the sentence, the crawl, the diagram, the calls in progress and the output.

import { crawlAt } from "./crawl.js";
import { openText } from "./details.js";
import { Diagram } from "./diagram.js";
import { clip, count, element, find } from "./dom.js";
import { crawlList, sentence } from "./narration.js";
import { frameTag } from "./values.js";

/** @import {Settings} from "./diagram.js" */
/** @import {Source} from "./source.js" */
/** @import {Run} from "./trace.js" */

const MAX_CALLS = 4;
/** Only the end of a long output is shown, since laying out all of it would delay every step. */
const OUTPUT_TAIL = 2000;

export class Pane {
  /**
   * @param {Run} run
   * @param {Source} source
   */
  constructor(run, source) {
    this.run = run;
    this.source = source;
    this.root = find(`#${run.rule}`, HTMLElement);
    this.outputBox = find(`#${run.rule}-output`, HTMLElement);
    this.outputShown = "";
    this.diagram = new Diagram(run, find(".diagram", HTMLElement, this.root));
  }

  /** @param {boolean} visible */
  setVisible(visible) {
    this.root.hidden = !visible;
    this.outputBox.hidden = !visible;
    this.outputShown = "";
  }

  /**
   * @param {number} now
   * @param {Settings} settings
   * @param {string} remark how this step stands to the other run's
   */
  show(now, settings, remark) {
    const crawl = crawlAt(this.run, now);
    find(".remark", HTMLElement, this.root).textContent = remark;
    find(".sentence", HTMLElement, this.root).replaceChildren(...sentence(this.run, now, this.source));
    find(".crawl", HTMLElement, this.root).replaceChildren(...(crawl ? crawlList(this.run, now, crawl) : []));
    this.showCalls(now);
    this.showOutput(now);
    this.diagram.show(now, crawl, settings);
  }

  /** @param {number} now */
  showCalls(now) {
    const calls = this.run.calls(now);
    const items = calls.slice(-MAX_CALLS).map((frame) =>
      element("li", "", frameTag(frame), " ", clip(this.run.frames[frame].title.replace("call of ", ""), 24)));
    const first = calls.length > MAX_CALLS ? count(calls.length - MAX_CALLS, "more call") : "top level";
    find(".calls ol", HTMLElement, this.root).replaceChildren(element("li", "", first), ...items);
  }

  /** @param {number} now */
  showOutput(now) {
    const { before, latest } = this.run.written(now);
    const lengths = `${before.length} ${latest.length}`;
    if (lengths === this.outputShown) return;
    this.outputShown = lengths;
    const box = find("pre", HTMLElement, this.outputBox);
    const shown = latest.slice(-OUTPUT_TAIL);
    box.replaceChildren(before.slice(Math.max(0, before.length + shown.length - OUTPUT_TAIL)), element("mark", "", shown));
    box.scrollTop = box.scrollHeight;
    const all = find("button", HTMLButtonElement, this.outputBox);
    all.hidden = before.length + latest.length <= OUTPUT_TAIL;
    all.onclick = () => openText("The output so far", before + latest);
  }
}
