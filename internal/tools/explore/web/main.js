// Starts the page: it unpacks the recording that the page holds, and plays it.

import { asView, connectControls } from "./controls.js";
import { element, find } from "./dom.js";
import { Editor } from "./editor.js";
import { Player } from "./player.js";

/** @import {Program} from "./editor.js" */
/** @import {Recording, Rule} from "./trace.js" */

/**
 * What page.go puts in the page. Only a served page has programs.
 * @typedef {{recording: Recording, note: string, rule: Rule, programs?: Program[]}} Content
 */

/** @returns {Promise<Content>} */
async function unpack() {
  const packed = atob(find("#content", HTMLScriptElement).text);
  const bytes = new Uint8Array(packed.length);
  for (let i = 0; i < packed.length; i++) bytes[i] = packed.charCodeAt(i);
  return new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip"))).json();
}

const content = await unpack();
const wanted = new URLSearchParams(location.hash.slice(1));
let addressTimer = 0;
let player = start(content.recording, content.note, asView(wanted.get("rule")) ?? content.rule);
connectControls(() => player);
window.addEventListener("hashchange", () => location.reload()); // The reader has followed a link to another step.

if (content.programs) {
  const editor = new Editor(content.programs, () => player, (recording, note) => {
    player = start(recording, note, player.view);
  });
  await editor.openNamed(wanted.get("program"));
}
player.now = (Number.parseInt(wanted.get("step") ?? "", 10) || 1) - 1;
player.fit();
document.body.dataset.ready = "";

/**
 * @param {Recording} recording
 * @param {string} note
 * @param {Player["view"]} view
 */
function start(recording, note, view) {
  document.title = `${recording.name} · mnml explorer`;
  find("#name", HTMLElement).textContent = recording.name;
  // A note writes code between backquotes.
  find("#note", HTMLElement).replaceChildren(...(note ? note.split("`") : []).map((text, i) => (i % 2 === 1 ? element("code", "", text) : text)));
  return new Player(recording, view, keepAddress);
}

/** Writes the present step into the address, so that a reload or a link comes back to it. Browsers limit how often. */
function keepAddress() {
  clearTimeout(addressTimer);
  addressTimer = setTimeout(() => {
    if (!("ready" in document.body.dataset)) return;
    const place = new URLSearchParams({ rule: player.view, step: String(player.now + 1) });
    if (content.programs) place.set("program", player.recording.name);
    history.replaceState(null, "", `#${place}`);
  }, 300);
}
