// Comparing spans, and finding items by theirs.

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

/**
 * The index of the first item that passes a test which all later ones pass too, or else the length.
 * @type {<Item>(items: ArrayLike<Item>, test: (item: Item) => boolean) => number}
 */
export function firstIndex(items, test) {
  return firstNumber(items.length, (index) => test(items[index]));
}

/**
 * The same for the numbers below `end`.
 * @type {(end: number, test: (number: number) => boolean) => number}
 */
export function firstNumber(end, test) {
  let [low, high] = [0, end];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (test(middle)) high = middle;
    else low = middle + 1;
  }
  return low;
}

/**
 * The indices, from and up to, of the items that touch a range. Their spans must be in order.
 * @type {<Item>(items: Item[], spanOf: (item: Item) => Span, range: Span) => Span}
 */
export function touching(items, spanOf, [from, to]) {
  return [
    firstIndex(items, (item) => spanOf(item)[1] >= from),
    firstIndex(items, (item) => spanOf(item)[0] > to),
  ];
}
