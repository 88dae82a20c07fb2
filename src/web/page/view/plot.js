// A plot of steps against the length of the worst string.

import { count, digits } from '../model/wording.js';
import { svg } from './dom.js';

/** @import {Sample} from '../model/growth.js' */

const [WIDTH, HEIGHT] = [300, 150];
const [LEFT, RIGHT, TOP, BOTTOM] = [44, WIDTH - 12, 22, HEIGHT - 32];

const compact = new Intl.NumberFormat('en', { notation: 'compact', maximumSignificantDigits: 2 });

/**
 * @param {Sample[]} samples From the shortest to the longest.
 * @param {boolean} isLogarithmic
 */
export function plot(samples, isLogarithmic) {
  const [first, last] = [samples[0], samples[samples.length - 1]];
  const most = Math.max(...samples.map(({ steps }) => steps));
  const decades = 2 * Math.ceil(Math.log10(most) / 2);
  const x = (/** @type {number} */ length) =>
    LEFT + ((RIGHT - LEFT) * (length - first.length)) / (last.length - first.length);
  const y = (/** @type {number} */ steps) =>
    BOTTOM - (BOTTOM - TOP) * (isLogarithmic ? Math.log10(steps) / decades : steps / most);
  /** @type {(left: number, top: number, anchor: string, words: string) => SVGElement} */
  const label = (left, top, anchor, words) =>
    svg('text', { x: left, y: top, 'text-anchor': anchor }, words);
  /** @param {Sample} sample */
  const describe = ({ length, steps }) => `${count(length, 'character')}: ${count(steps, 'step')}`;

  const levels = [0, 0.5, 1].map((part) => (isLogarithmic ? 10 ** (part * decades) : part * most));
  const points = samples.map(({ length, steps }) => `${x(length)},${y(steps)}`).join(' ');
  const summary = `Steps against length. ${describe(first)}. ${describe(last)}.`;
  return svg(
    'svg',
    { viewBox: `0 0 ${WIDTH} ${HEIGHT}`, role: 'img', 'aria-label': summary },
    ...levels.flatMap((steps) => [
      svg('path', { class: 'level', d: `M${LEFT} ${y(steps)}H${RIGHT}` }),
      label(LEFT - 6, y(steps) + 4, 'end', compact.format(steps)),
    ]),
    label(0, 10, 'start', isLogarithmic ? 'steps, on a logarithmic scale' : 'steps'),
    label(LEFT, BOTTOM + 15, 'start', digits(first.length)),
    label(RIGHT, BOTTOM + 15, 'end', digits(last.length)),
    label((LEFT + RIGHT) / 2, BOTTOM + 22, 'middle', 'characters'),
    svg('polyline', { points }),
    ...samples.map((sample) =>
      svg(
        'circle',
        { cx: x(sample.length), cy: y(sample.steps), r: 3 },
        svg('title', {}, describe(sample)),
      ),
    ),
  );
}
