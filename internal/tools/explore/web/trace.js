// A recording, as package trace writes it, and the questions that the page asks of it.
// trace/trace.go describes every field. Nothing here evaluates anything.

/**
 * @typedef {object} Step
 * @property {"start"|"enter"|"lookup"|"push"|"bind"|"capture"|"assign"|"result"|"unwind"|"end"} kind
 * @property {""|"later"|"itself"|"library"|"unbound"|"tail"|"global"|"fluid"|"restore"|"error"|"cut"} detail
 * @property {number} at
 * @property {number} stack
 * @property {number} value
 * @property {string} text
 * @property {number} frame
 * @property {number} index
 * @property {boolean} hidesLibrary
 */

/**
 * @typedef {object} Value
 * @property {"atom"|"omitted"|"string"|"pair"|"function"|"partial"|"opaque"|"keyed"|"indexed"} kind
 * @property {string} [text]
 * @property {number[]} [items]
 * @property {{step: number, index: number, drop: number, items: number[]}[]} [edits]
 * @property {number} [stack]
 */

/**
 * @typedef {object} Frame
 * @property {string} title
 * @property {number} at
 * @property {string[]} [names]
 * @property {number[]} [values]
 * @property {{step: number, index: number, value: number}[]} [changes]
 * @property {number} [beneath]
 * @property {number} first
 * @property {number} lastActive
 * @property {number} last
 */

/** @typedef {{frame: number, visible: number, beneath: number}} Stack */
/** @typedef {{frame: number, index: number}} Binding */
/** @typedef {{at: number, isError: boolean, message: string, hints?: string[], step: number}} Problem */
/** @typedef {{lexical: number, compat: number, length: number}} Match */
/** @typedef {"lexical"|"compat"} Rule */

/**
 * @typedef {object} RunData
 * @property {(Partial<Step> & Pick<Step, "kind"|"at">)[]} steps
 * @property {Value[]} values
 * @property {Frame[]} frames
 * @property {Stack[]} stacks
 * @property {{step: number, text: string}[]} [output]
 * @property {Problem[]} [problems]
 */

/**
 * @typedef {object} Recording
 * @property {string} name
 * @property {string} source
 * @property {RunData} lexical
 * @property {RunData} compat
 * @property {Match[]} [matches]
 * @property {number[]} [differences]
 */

export const NO_VALUE = 0;
export const GLOBALS = 0;
export const NOWHERE = -1;

/** @param {number} frame */
export function frameName(frame) {
  return frame === GLOBALS ? "globals" : `F${frame}`;
}

/** What a program did under one rule. */
export class Run {
  /**
   * @param {RunData} data
   * @param {Rule} rule
   */
  constructor(data, rule) {
    this.rule = rule;
    this.steps = data.steps;
    this.values = data.values;
    this.frames = data.frames;
    this.stacks = data.stacks;
    this.output = data.output ?? [];
    this.problems = data.problems ?? [];
    this.lastStep = data.steps.length - 1;
  }

  /**
   * Returns a step with the fields that its JSON leaves out.
   * @param {number} now
   * @returns {Step}
   */
  step(now) {
    return { detail: "", stack: 0, value: NO_VALUE, text: "", frame: GLOBALS, index: 0, hidesLibrary: false, ...this.steps[now] };
  }

  /** @param {number} frame */
  names(frame) {
    return this.frames[frame].names ?? [];
  }

  /**
   * Returns a frame's values at a step.
   * @param {number} frame
   * @param {number} now
   */
  cells(frame, now) {
    const cells = [...(this.frames[frame].values ?? [])];
    for (const change of this.frames[frame].changes ?? []) {
      if (change.step > now) break;
      cells[change.index] = change.value;
    }
    return cells;
  }

  /**
   * Returns a value's items at a step.
   * @param {number} value
   * @param {number} now
   */
  items(value, now) {
    const { items = [], edits } = this.values[value];
    if (!edits) return items;
    const edited = [...items];
    for (const edit of edits) {
      if (edit.step > now) break;
      edited.splice(edit.index, edit.drop, ...edit.items);
    }
    return edited;
  }

  /**
   * Returns the frames of a stack from the top, without the globals. Under
   * --compat a frame can be on a stack twice, and only its first place counts.
   * @param {number} stack
   */
  chain(stack) {
    /** @type {Map<number, Stack>} */
    const links = new Map();
    for (; stack !== 0; stack = this.stacks[stack].beneath) {
      const link = this.stacks[stack];
      if (!links.has(link.frame)) links.set(link.frame, link);
    }
    return [...links.values()];
  }

  /**
   * Returns the top frame of a stack.
   * @param {number} [stack]
   */
  top(stack = 0) {
    return this.stacks[stack].frame;
  }

  /**
   * Returns the frame on which a frame was pushed.
   * @param {number} frame
   */
  parent(frame) {
    return this.top(this.frames[frame].beneath);
  }

  /**
   * Returns the frames of the calls in progress, the outermost first.
   * @param {number} now
   */
  calls(now) {
    const calls = [];
    for (let id = 1; id < this.frames.length && this.frames[id].first <= now; id++) {
      if (now <= this.frames[id].lastActive && this.frames[id].title.startsWith("call of ")) calls.push(id);
    }
    return calls;
  }

  /**
   * Returns what has been written up to a step, and what that step itself wrote.
   * @param {number} now
   */
  written(now) {
    let before = "";
    let latest = "";
    for (const { step, text } of this.output) {
      if (step > now) break;
      if (step === now) latest += text;
      else before += text;
    }
    return { before, latest };
  }
}

/**
 * Returns the other run's step for a step of one run. If it has none, that is
 * the other's step for the latest step that does.
 * @param {Match[]} matches
 * @param {Rule} rule the rule of the given step
 * @param {number} now
 */
export function twinOf(matches, rule, now) {
  let best = matches[0];
  for (const match of matches) {
    if (match[rule] <= now && match[rule] > best[rule]) best = match;
  }
  const offset = now - best[rule];
  const start = rule === "lexical" ? best.compat : best.lexical;
  return { step: start + Math.min(offset, best.length - 1), exact: offset < best.length };
}
