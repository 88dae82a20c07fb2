// Comparing spans.

/** @import {Span} from './types.js' */

/** @param {Span} span */
export const spanKey = ([start, end]) => `${start}-${end}`;

/** @param {Span} span */
export const spanLength = ([start, end]) => end - start;

/** @type {(one: Span, other: Span) => boolean} */
export const sameSpan = (one, other) => one[0] === other[0] && one[1] === other[1];

/** @type {(outer: Span, inner: Span) => boolean} */
export const covers = (outer, inner) => outer[0] <= inner[0] && inner[1] <= outer[1];

/**
 * The items that stand for a span. The pattern, the diagram and the explanation divide a pattern
 * differently, so failing an exact fit it takes those inside the span, or the least one around it.
 * @template {{span: Span}} Item
 * @param {Item[]} items
 * @param {Span | undefined} span
 * @returns {Item[]}
 */
export function itemsAt(items, span) {
  if (!span || spanLength(span) === 0) return [];
  const exact = items.filter((item) => sameSpan(item.span, span));
  if (exact.length > 0) return exact;
  const inside = items.filter((item) => covers(span, item.span));
  if (inside.length > 0) return inside;
  const around = items.filter((item) => covers(item.span, span));
  return around.sort((one, other) => spanLength(one.span) - spanLength(other.span)).slice(0, 1);
}
