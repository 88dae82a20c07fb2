// Draws text with marks on it.

import { html } from './dom.js';

/** @import {IndexedText} from '../model/text.js' */
/** @import {Span} from '../model/types.js' */

/**
 * An empty one is a bar, unless it is for the whole line that it stands in.
 * @typedef {{span: Span, className: string, title?: string, isLine?: boolean}} Mark
 */

/** @typedef {{start: number, text: string, className: string, title?: string}} Piece */

/** @typedef {{range?: Span, breaks?: number[], display?: (text: string) => string}} Options */

/**
 * Cuts text wherever its marks change, and at `breaks`. Where marks of one layer overlap, the later
 * one wins. Classes of different layers add up.
 * @param {IndexedText} text
 * @param {Mark[][]} layers
 * @param {Options} options
 * @returns {Piece[]}
 */
export function cut(text, layers, options) {
  const { range: [from, to] = [0, text.length], breaks = [], display = String } = options;
  const clip = (/** @type {number} */ position) => Math.max(from, Math.min(position, to));
  const marks = layers.flat();
  const cuts = [...new Set([from, to, ...breaks, ...marks.flatMap(({ span }) => span.map(clip))])];
  cuts.sort((one, other) => one - other);
  const pieceAt = new Map(cuts.map((position, piece) => [position, piece]));

  const winners = layers.map((layer) => {
    /** @type {(Mark | undefined)[]} */
    const byPiece = new Array(cuts.length);
    for (const mark of layer) {
      byPiece.fill(mark, pieceAt.get(clip(mark.span[0])), pieceAt.get(clip(mark.span[1])));
    }
    return byPiece;
  });
  const bars = Map.groupBy(
    marks.filter(({ span }) => span[0] === span[1]),
    ({ span }) => span[0],
  );

  /** @type {Piece[]} */
  const pieces = [];
  cuts.forEach((start, index) => {
    for (const { className } of bars.get(start) ?? []) {
      pieces.push({ start, text: '', className: `bar ${className}` });
    }
    if (start === to) return;
    /** @type {Piece} */
    const piece = { start, text: display(text.slice([start, cuts[index + 1]])), className: '' };
    for (const { [index]: mark } of winners) {
      if (!mark) continue;
      piece.className += `${piece.className && ' '}${mark.className}`;
      piece.title = mark.title ?? piece.title;
    }
    pieces.push(piece);
  });
  return pieces;
}

/**
 * @param {Piece[]} pieces
 * @param {number} [origin] The `data-from` of the element that will hold them.
 */
export function draw(pieces, origin = 0) {
  const drawn = document.createDocumentFragment();
  for (const { start, text, className, title } of pieces) {
    const attributes = {
      class: text === '\n' ? `${className} newline` : className,
      ...(text && { 'data-at': start - origin }),
      ...(title && { title }),
    };
    drawn.append(className ? html('span', attributes, text) : text);
  }
  return drawn;
}

/**
 * @param {Element} target
 * @param {IndexedText} text
 * @param {Mark[][]} layers
 * @param {Options} [options]
 */
export function paint(target, text, layers, options = {}) {
  target.replaceChildren(draw(cut(text, layers, options)));
}

/**
 * Where the marked piece under the pointer starts. It looks through a textarea on top.
 * @param {Element} target
 * @param {MouseEvent} event
 * @param {string} [selector] The piece must have it.
 */
export function positionUnder(target, { clientX, clientY }, selector = '') {
  const under = document.elementsFromPoint(clientX, clientY);
  const piece = under.find(
    (element) => target.contains(element) && element.matches(`${selector}[data-at]`),
  );
  const origin = piece?.parentElement?.getAttribute('data-from');
  return piece && Number(origin) + Number(piece.getAttribute('data-at'));
}
