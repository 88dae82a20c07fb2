// The browser counts UTF-16 units, and so does the API for JavaScript; for the other dialects it
// counts code points. Only this module converts.

import { firstIndex } from './spans.js';

/** @import {Span} from './types.js' */

/** @typedef {'code points' | 'utf16'} Units */

/** A string, indexed by position. An offset always counts UTF-16 units. */
export class IndexedText {
  /** The UTF-16 offset of each position, unless the two are the same throughout. */
  #offsets;

  /**
   * @param {string} text
   * @param {Units} [units] What positions count.
   */
  constructor(text, units = 'code points') {
    this.text = text;
    this.units = units;
    this.length = text.length;
    if (units === 'utf16' || !/[\u{10000}-\u{10ffff}]/u.test(text)) return;

    const offsets = new Uint32Array(text.length + 1);
    let position = 0;
    for (const character of text) {
      offsets[position + 1] = offsets[position] + character.length;
      position += 1;
    }
    this.length = position;
    this.#offsets = offsets.subarray(0, position + 1);
  }

  /** @param {number} position */
  offset(position) {
    const within = Math.min(position, this.length);
    return this.#offsets ? this.#offsets[within] : within;
  }

  /**
   * The position that holds a UTF-16 offset.
   * @param {number} offset
   */
  position(offset) {
    if (!this.#offsets) return Math.min(offset, this.length);
    return firstIndex(this.#offsets, (start) => start > offset) - 1;
  }

  /**
   * The offsets of a span, in a longer text in which this one starts at `origin`.
   * @param {Span} span
   * @returns {Span}
   */
  offsets([start, end], origin = 0) {
    return [origin + this.offset(start), origin + this.offset(end)];
  }

  /** @param {Span} span */
  slice([start, end]) {
    return this.text.slice(this.offset(start), this.offset(end));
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
    return visible(text.toWellFormed()).replace(/^ | $/g, '␣');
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
 * @param {IndexedText} points
 */
export function loneSurrogate(points) {
  const offset = points.text.search(/\p{Surrogate}/u);
  return offset < 0 ? undefined : points.position(offset);
}

/**
 * How many UTF-16 units two texts share at their start, and after that at their end.
 * @param {string} before
 * @param {string} after
 * @param {number} [mostHead]
 */
export function commonEnds(before, after, mostHead = Infinity) {
  const most = Math.min(before.length, after.length);
  let [head, tail] = [0, 0];
  while (head < Math.min(most, mostHead) && before[head] === after[head]) head += 1;
  while (head + tail < most && before.at(-1 - tail) === after.at(-1 - tail)) tail += 1;
  return { head, tail };
}

/**
 * Returns a function that carries a span across an edit, or drops it if the edit cuts into it.
 * @param {IndexedText} before
 * @param {IndexedText} after
 * @returns {(span: Span) => Span | undefined}
 */
export function spanMover(before, after) {
  const { head, tail } = commonEnds(before.text, after.text);
  const replaced = [head, before.text.length - tail].map((offset) => before.position(offset));
  return moverAcross([replaced[0], replaced[1]], after.length - before.length);
}

/**
 * The same, for an edit that replaces a span and makes the text longer by `growth`.
 * @type {(replaced: Span, growth: number) => (span: Span) => Span | undefined}
 */
export function moverAcross([from, to], growth) {
  return ([start, end]) => {
    if (end <= from) return [start, end];
    if (start >= to) return [start + growth, end + growth];
    return start < from && to < end ? [start, end + growth] : undefined;
  };
}
