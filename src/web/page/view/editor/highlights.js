// A field's marks. They are asked for by range, and so cost nothing where the text is not in view.

import { moverAcross } from '../../model/text.js';

/** @import {TextBuffer} from '../../model/buffer.js' */
/** @import {IndexedText} from '../../model/text.js' */
/** @import {Span} from '../../model/types.js' */
/** @import {Mark} from '../paint.js' */

/**
 * Gives layers of marks in UTF-16 offsets: at least those that touch a range.
 * @typedef {(range: Span) => Mark[][]} MarkSource
 */

/**
 * @typedef {object} Entry A source, and how the text has changed since it was set.
 * @property {MarkSource} source
 * @property {number} length The text's, then.
 * @property {number} head So much of its start is unchanged,
 * @property {number} tail and so much of its end.
 */

/** @type {Record<string, string>} */
const SPACES = { ' ': 'space', '\t': 'tab', '\n': 'line-end' };

/**
 * A source for marks that count positions in a text, which starts at offset `origin`.
 * @type {(text: IndexedText, marksIn: (range: Span) => Mark[][], origin?: number) => MarkSource}
 */
export function byPosition(text, marksIn, origin = 0) {
  return ([from, to]) => {
    const layers = marksIn([text.position(Math.max(0, from - origin)), text.position(to - origin)]);
    return layers.map((marks) =>
      marks
        .filter(({ span }) => span[1] <= text.length)
        .map((mark) => ({ ...mark, span: text.offsets(mark.span, origin) })),
    );
  };
}

export class Highlights {
  /** @type {Map<string, Entry>} */
  #entries = new Map();
  showsSpace = false;

  clear() {
    this.#entries.clear();
  }

  /**
   * Returns whether that can change anything.
   * @param {Record<string, MarkSource | undefined>} sources
   * @param {TextBuffer} buffer
   */
  set(sources, { text: { length } }) {
    let hasChanged = false;
    for (const [name, source] of Object.entries(sources)) {
      if (source) this.#entries.set(name, { source, length, head: Infinity, tail: Infinity });
      if (source || this.#entries.delete(name)) hasChanged = true;
    }
    return hasChanged;
  }

  /**
   * The old marks move with the text until new ones arrive, so that colours do not flicker.
   * @param {Span} replaced
   * @param {number} length The text's, before the edit.
   */
  noteEdit([from, to], length) {
    for (const entry of this.#entries.values()) {
      entry.head = Math.min(entry.head, from);
      entry.tail = Math.min(entry.tail, length - to);
    }
  }

  /** @type {(text: string, range: Span) => Mark[][]} */
  layers(text, range) {
    const layers = [...this.#entries.values()].flatMap((entry) => moved(entry, text.length, range));
    if (this.showsSpace) layers.push(spaceMarks(text, range));
    const splitsPair = (/** @type {number} */ at) => (text.codePointAt(at - 1) ?? 0) > 0xffff;
    // JavaScript can match half a surrogate pair, but the two halves must be drawn as one.
    /** @type {(mark: Mark) => Mark} */
    const whole = ({ span: [start, end], ...mark }) => {
      const from = splitsPair(start) ? start - 1 : start;
      return { ...mark, span: [from, start === end ? from : end + Number(splitsPair(end))] };
    };
    return layers.map((marks) =>
      marks.filter(({ span }) => span[0] <= range[1] && span[1] >= range[0]).map(whole),
    );
  }
}

/** @type {(entry: Entry, length: number, range: Span) => Mark[][]} */
function moved({ source, length, head, tail }, newLength, [from, to]) {
  if (head === Infinity) return source([from, to]);
  const growth = newLength - length;
  const move = moverAcross([head, length - tail], growth);
  const layers = [
    ...(from <= head ? source([from, Math.min(to, head)]) : []),
    ...(to >= newLength - tail
      ? source([Math.max(from - growth, length - tail), to - growth])
      : []),
  ];
  return layers.map((marks) =>
    marks.flatMap((mark) => {
      const span = move(mark.span);
      return span ? [{ ...mark, span }] : [];
    }),
  );
}

/** @type {(text: string, range: Span) => Mark[]} */
function spaceMarks(text, [from, to]) {
  const blanks = text.slice(from, to + 1).matchAll(/[^\S\r]|[\u00ad\u200b\u2060]/g);
  return Array.from(blanks, ({ 0: blank, index }) => ({
    span: [from + index, from + index + 1],
    className: SPACES[blank] ?? 'odd-space',
  }));
}
