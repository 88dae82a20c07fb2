// Paints text with a block for each line, so that an edit lays out only the lines that it changes.

import { html } from './dom.js';
import { cut, draw } from './paint.js';

/** @import {CodePoints} from '../model/text.js' */
/** @import {Mark, Piece} from './paint.js' */

/** @typedef {{from: number, pieces: Piece[], element?: HTMLElement}} Line */

export class Lines {
  /** @type {Line[]} */
  #lines = [];
  #target;

  /** @param {Element} target */
  constructor(target) {
    this.#target = target;
  }

  /** @type {(text: CodePoints, layers: Mark[][], display: (text: string) => string) => void} */
  paint(text, layers, display) {
    const breaks = text.newlines().flatMap((position) => [position, position + 1]);
    const [old, lines] = [this.#lines, linesOf(cut(text, layers, { breaks, display }))];
    const most = Math.min(old.length, lines.length);
    let [head, tail] = [0, 0];
    while (head < most && reuse(old[head], lines[head])) head += 1;
    while (head + tail < most && reuse(old[old.length - 1 - tail], lines[lines.length - 1 - tail]))
      tail += 1;

    for (const { element } of old.slice(head, old.length - tail)) element?.remove();
    const fresh = document.createDocumentFragment();
    for (const line of lines.slice(head, lines.length - tail)) {
      line.element = html('div', { 'data-from': line.from }, draw(line.pieces, line.from));
      fresh.append(line.element);
    }
    this.#target.insertBefore(fresh, lines[lines.length - tail]?.element ?? null);
    this.#lines = lines;
  }
}

/** @param {Piece[]} pieces Each newline is one by itself. */
function linesOf(pieces) {
  /** @type {Line[]} */
  const lines = [{ from: 0, pieces: [] }];
  for (const piece of pieces) {
    lines[lines.length - 1].pieces.push(piece);
    if (piece.text === '\n') lines.push({ from: piece.start + 1, pieces: [] });
  }
  return lines;
}

/**
 * Hands the old line's element on, if the new line looks the same.
 * @type {(old: Line, line: Line) => boolean}
 */
function reuse({ from, pieces, element }, line) {
  /** @type {(piece: Piece, index: number) => boolean} */
  const isSame = ({ text, className, title }, index) => {
    const other = pieces[index];
    return text === other.text && className === other.className && title === other.title;
  };
  if (pieces.length !== line.pieces.length || !line.pieces.every(isSame)) return false;
  line.element = element;
  if (from !== line.from) element?.setAttribute('data-from', String(line.from));
  return true;
}
