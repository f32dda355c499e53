// Makes and finds elements. A string always becomes a text node, and the page
// never parses markup, so nothing that a program says can turn into any.

/** @typedef {Node|string} Content */

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {string} className
 * @param {...Content} content
 */
export function element(tag, className, ...content) {
  const made = document.createElement(tag);
  if (className) made.className = className;
  made.append(...content);
  return made;
}

/**
 * @param {string} className
 * @param {() => void} action
 * @param {...Content} content
 */
export function button(className, action, ...content) {
  const made = element("button", className, ...content);
  made.type = "button";
  made.addEventListener("click", action);
  return made;
}

/**
 * @param {string} tag
 * @param {Record<string, string|number>} attributes
 */
export function svg(tag, attributes) {
  const made = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, String(value));
  return made;
}

/**
 * Returns an element that index.html has.
 * @template {Element} T
 * @param {string} selector
 * @param {new () => T} type
 * @param {ParentNode} [within]
 * @returns {T}
 */
export function find(selector, type, within = document) {
  const found = within.querySelector(selector);
  if (!(found instanceof type)) throw new Error(`the page has no ${selector}`);
  return found;
}

/**
 * Scrolls a box, but not the page, as little as it takes to show an element in it.
 * @param {Element} box
 * @param {Element} target
 */
export function reveal(box, target) {
  const margin = 28;
  const outer = box.getBoundingClientRect();
  const inner = target.getBoundingClientRect();
  /** @type {(before: number, after: number) => number} */
  const shift = (before, after) => (before < 0 ? before : Math.max(0, Math.min(before, after)));
  box.scrollBy(
    shift(inner.left - outer.left - margin, inner.right - outer.left - box.clientWidth + margin),
    shift(inner.top - outer.top - margin, inner.bottom - outer.top - box.clientHeight + margin),
  );
}

/**
 * @param {number} n
 * @param {string} thing
 */
export function count(n, thing) {
  return `${n.toLocaleString("en")} ${thing}${n === 1 ? "" : "s"}`;
}

/**
 * @param {string} text
 * @param {number} width
 */
export function clip(text, width) {
  return text.length <= width ? text : `${text.slice(0, width).replace(/[\ud800-\udbff]$/, "")}…`;
}
