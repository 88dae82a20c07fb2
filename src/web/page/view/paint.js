// Draws text with marks on it.

import { html } from './dom.js';

/** @import {CodePoints} from '../model/text.js' */
/** @import {Span} from '../model/types.js' */

/** @typedef {{span: Span, className: string, title?: string}} Mark An empty one is a bar. */

/**
 * Where marks of one layer overlap, the later one wins. Classes of different layers add up.
 * @param {Element} target
 * @param {CodePoints} text
 * @param {Mark[][]} layers
 * @param {{range?: Span, display?: (text: string) => string}} [options]
 */
export function paint(target, text, layers, options = {}) {
  const { range: [from, to] = [0, text.length], display = String } = options;
  const clip = (/** @type {number} */ position) => Math.max(from, Math.min(position, to));
  const marks = layers.flat();
  const cuts = [...new Set([from, to, ...marks.flatMap(({ span }) => span.map(clip))])];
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

  const painted = document.createDocumentFragment();
  cuts.forEach((start, piece) => {
    for (const { className } of bars.get(start) ?? []) {
      painted.append(html('span', { class: `bar ${className}` }));
    }
    if (start === to) return;
    const covering = winners.flatMap((byPiece) => byPiece[piece] ?? []);
    const element = html(
      'span',
      { 'data-at': start },
      display(text.slice([start, cuts[piece + 1]])),
    );
    element.className = covering.map((mark) => mark.className).join(' ');
    for (const { title } of covering) if (title) element.title = title;
    painted.append(element);
  });
  target.replaceChildren(painted);
}

/**
 * Where the painted piece under the pointer starts. It looks through a textarea on top.
 * @param {Element} target
 * @param {MouseEvent} event
 */
export function positionUnder(target, { clientX, clientY }) {
  const under = document.elementsFromPoint(clientX, clientY);
  const start = under.find((element) => element.parentElement === target)?.getAttribute('data-at');
  return start ? Number(start) : undefined;
}
