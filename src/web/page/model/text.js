// The API counts code points, and the browser UTF-16 units. Only this module converts.

/** @import {Span} from './types.js' */

/** A string, indexed by code point. */
export class CodePoints {
  /** The UTF-16 offset of each position, unless the two are the same throughout. */
  #offsets;

  /** @param {string} text */
  constructor(text) {
    this.text = text;
    this.length = text.length;
    if (!/[\u{10000}-\u{10ffff}]/u.test(text)) return;

    const offsets = new Uint32Array(text.length + 1);
    let position = 0;
    for (const character of text) {
      offsets[position + 1] = offsets[position] + character.length;
      position += 1;
    }
    this.length = position;
    this.#offsets = offsets;
  }

  /** @param {number} position */
  #offset(position) {
    const within = Math.min(position, this.length);
    return this.#offsets ? this.#offsets[within] : within;
  }

  /**
   * The position of the code point that holds a UTF-16 offset.
   * @param {number} offset
   */
  position(offset) {
    if (!this.#offsets) return Math.min(offset, this.length);
    let [low, high] = [0, this.length];
    while (low < high) {
      const middle = Math.ceil((low + high) / 2);
      if (this.#offset(middle) <= offset) low = middle;
      else high = middle - 1;
    }
    return low;
  }

  /** The position of each newline. */
  newlines() {
    return Array.from(this.text.matchAll(/\n/g), ({ index }) => this.position(index));
  }

  /** @param {Span} span */
  slice([start, end]) {
    return this.text.slice(this.#offset(start), this.#offset(end));
  }

  /**
   * The span's text on one line, with its middle left out if it is long, and a sign for a space at
   * either end.
   * @param {Span} span
   * @param {number} [most]
   */
  excerpt([start, end], most = 40) {
    const tail = Math.floor(most / 8);
    const text =
      end - start <= most
        ? this.slice([start, end])
        : `${this.slice([start, start + most - tail - 1])}…${this.slice([end - tail, end])}`;
    return visible(text).replace(/^ | $/g, '␣');
  }
}

export const RETURN_SIGN = '⇤';
const CONTROL_PICTURES = 0x2400;

/**
 * Puts a sign in place of each character that would be unseen or reorder its neighbours.
 * Positions stay as they are.
 * @param {string} text
 */
export function visible(text) {
  return text.replace(/[\p{Cc}\p{Bidi_Control}\p{Zl}\p{Zp}\u200b\ufeff]/gu, (character) => {
    if (character === '\n') return '↵';
    if (character === '\r') return RETURN_SIGN;
    if (character === '\t') return '⇥';
    const code = character.charCodeAt(0);
    return code < 0x20 ? String.fromCharCode(CONTROL_PICTURES + code) : '▯';
  });
}

/**
 * The position of the first half of a surrogate pair that stands alone. UTF-8 cannot carry one.
 * @param {CodePoints} points
 */
export function loneSurrogate(points) {
  const offset = points.text.search(/\p{Surrogate}/u);
  return offset < 0 ? undefined : points.position(offset);
}

/**
 * How many UTF-16 units two texts share at their start, and after that at their end.
 * @param {string} before
 * @param {string} after
 */
export function commonEnds(before, after) {
  const most = Math.min(before.length, after.length);
  let [head, tail] = [0, 0];
  while (head < most && before[head] === after[head]) head += 1;
  while (head + tail < most && before.at(-1 - tail) === after.at(-1 - tail)) tail += 1;
  return { head, tail };
}

/**
 * Returns a function that carries a span across an edit, or drops it if the edit cuts into it.
 * @param {CodePoints} before
 * @param {CodePoints} after
 * @returns {(span: Span) => Span | undefined}
 */
export function spanMover(before, after) {
  const { head, tail } = commonEnds(before.text, after.text);
  const from = before.position(head);
  const to = before.position(before.text.length - tail);
  const growth = after.length - before.length;
  return ([start, end]) => {
    if (end <= from) return [start, end];
    if (start >= to) return [start + growth, end + growth];
    return start < from && to < end ? [start, end + growth] : undefined;
  };
}
