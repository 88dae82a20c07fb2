// A text that is being edited, indexed by line. Offsets count UTF-16 units.

import { firstIndex } from './spans.js';

/** @import {Span} from './types.js' */

/** @type {(text: string, origin: number) => number[]} */
function offsetsAfterNewlines(text, origin) {
  const offsets = [];
  for (let at = text.indexOf('\n'); at >= 0; at = text.indexOf('\n', at + 1)) {
    offsets.push(origin + at + 1);
  }
  return offsets;
}

export class TextBuffer {
  #starts;

  /** @param {string} text */
  constructor(text) {
    this.text = text;
    this.#starts = [0].concat(offsetsAfterNewlines(text, 0));
  }

  /** With the empty line after a final newline. */
  get lineCount() {
    return this.#starts.length;
  }

  /** The length of the longest line. */
  get width() {
    const starts = this.#starts;
    let width = this.text.length - starts[starts.length - 1];
    for (let line = 1; line < starts.length; line += 1) {
      width = Math.max(width, starts[line] - starts[line - 1] - 1);
    }
    return width;
  }

  /** @param {number} offset */
  lineAt(offset) {
    return firstIndex(this.#starts, (start) => start > offset) - 1;
  }

  /**
   * Without its newline.
   * @param {number} line
   * @returns {Span}
   */
  lineSpan(line) {
    return [this.#starts[line], (this.#starts[line + 1] ?? this.text.length + 1) - 1];
  }

  /** @type {(span: Span, inserted: string) => void} */
  replace([from, to], inserted) {
    const [first, last] = [this.lineAt(from), this.lineAt(to)];
    const added = offsetsAfterNewlines(inserted, from);
    if (first < last || added.length > 0) {
      this.#starts = this.#starts.slice(0, first + 1).concat(added, this.#starts.slice(last + 1));
    }
    const [starts, growth] = [this.#starts, inserted.length - (to - from)];
    for (let line = first + 1 + added.length; line < starts.length; line += 1) {
      starts[line] += growth;
    }
    this.text = this.text.slice(0, from) + inserted + this.text.slice(to);
  }
}

/**
 * The lines that are test strings: a final newline ends the last, and begins none.
 * @param {string} text
 */
export const testLines = (text) => (text.endsWith('\n') ? text.slice(0, -1) : text).split('\n');

/**
 * The span of one of the {@link testLines}, or of the last if there are not so many.
 * @type {(text: string, line: number) => Span}
 */
export function testLineSpan(text, line) {
  let [start, end] = [0, text.indexOf('\n')];
  for (let passed = 0; passed < line && end >= 0 && end < text.length - 1; passed += 1) {
    [start, end] = [end + 1, text.indexOf('\n', end + 1)];
  }
  return [start, end < 0 ? text.length : end];
}
