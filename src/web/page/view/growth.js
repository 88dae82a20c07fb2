// The growth check: whether the pattern can hang, on what, and how to mend it.

import { addString, pointAt } from '../model/edits.js';
import { currentCheck, witnessOf } from '../model/growth.js';
import { setLineByLine } from '../model/lines.js';
import { state, update, watch } from '../model/store.js';
import { IndexedText } from '../model/text.js';
import { count, growthName } from '../model/wording.js';
import { MAX_STRINGS } from '../model/workspace.js';
import { keepInHistory } from './address.js';
import { mountBadge, showBadge } from './badge.js';
import { applyKeepingHistory } from './diagnosis.js';
import { button, byId, html, serverProse } from './dom.js';
import { plot } from './plot.js';

/** @import {Check} from '../model/growth.js' */
/** @import {Span, WorstCase} from '../model/types.js' */

const TONES = { linear: 'good', unknown: 'plain', polynomial: 'warning', exponential: 'danger' };
const LONGEST_PATTERN = 200;

export function mountGrowth() {
  mountBadge('growth');
  watch(() => [state.check, currentCheck(), state.details], show);
  watch(() => [state.check, state.samples, state.details], showPlot);
}

function show() {
  const { check } = state;
  if (!check) return showBadge('growth');
  const { growth, findings } = check;
  const slips = findings.length > 0 ? `, ${count(findings.length, 'likely mistake')}` : '';
  const tone = slips && !('witness' in growth) ? 'warning' : TONES[growth.class];
  const look = {
    words: growthName(growth) + slips,
    tone,
    sign: { good: 'check', plain: 'unknown' }[tone] ?? 'warning',
    isStale: check !== currentCheck(),
  };
  if (!showBadge('growth', look)) return;
  const mendings = [...('rewrites' in growth ? growth.rewrites : []), ...findings];
  byId('growth').replaceChildren(...summary(check), ...mendings.map((it) => mending(check, it)));
  showPlot();
}

function showPlot() {
  const { check, samples } = state;
  const isLogarithmic = check?.growth.class === 'exponential';
  document
    .getElementById('plot')
    ?.replaceChildren(samples?.[1] ? plot(samples, isLogarithmic) : '');
}

/** @param {Check} check */
function summary(check) {
  const { growth } = check;
  if (growth.class === 'linear') {
    return [
      html('p', {}, 'It cannot hang: its steps are proved to grow no faster than the string.'),
    ];
  }
  if (growth.class === 'unknown') return [html('p', {}, ...serverProse(growth.reason))];
  const parts = growth.regex_spans.flatMap((span) => [part(check, span), ' ']);
  const load = button({}, () => loadWitness(check, growth), 'Debug the worst string');
  const words = html(
    'div',
    {},
    html('p', { id: 'growth-reason' }, ...serverProse(growth.message)),
    html(
      'dl',
      { class: 'labelled' },
      html('dt', {}, 'Parts'),
      html('dd', { id: 'growth-parts' }, ...parts),
      html('dt', {}, 'Worst string'),
      html('dd', { id: 'witness' }, ...witness(growth)),
    ),
    load,
  );
  return [html('div', { class: 'worst-case' }, words, html('div', { id: 'plot' }))];
}

/** @type {(check: Check, span: Span) => HTMLElement} */
function part(check, span) {
  const source = html('code', {}, check.analysis.pattern.excerpt(span));
  pointsAt(source, check, span);
  return source;
}

/** @type {(element: HTMLElement, check: Check, span: Span) => void} */
function pointsAt(element, check, span) {
  element.addEventListener('pointerenter', () => check === currentCheck() && pointAt(span));
  element.addEventListener('pointerleave', () => pointAt(undefined));
}

/** @param {string} text */
function quoted(text, most = 40) {
  const indexed = new IndexedText(text);
  return html('code', {}, indexed.excerpt([0, indexed.length], most));
}

/** @param {WorstCase} worstCase */
function witness(worstCase) {
  return worstCase.witness.flatMap(({ text, repeated }, index) => [
    index > 0 ? ' + ' : '',
    quoted(text),
    repeated ? ' × n' : '',
  ]);
}

/** @type {(check: Check, worstCase: WorstCase) => void} */
function loadWitness(check, worstCase) {
  if (check !== currentCheck()) return;
  const text = witnessOf(worstCase);
  if (state.strings.length >= MAX_STRINGS) {
    return update({ notice: 'There is no room for another string. Remove one first.' });
  }
  keepInHistory();
  if (state.line !== undefined && text.includes('\n')) setLineByLine(false);
  addString(text);
  byId('debugger').focus();
}

/** @type {(check: Check, mending: {message: string, regex?: string, regex_span?: Span}) => HTMLElement} */
function mending(check, { message, regex, regex_span: span }) {
  const words = html('div', {}, html('p', {}, ...serverProse(message)));
  const element = html('div', { class: `callout offer ${span ? 'warning' : 'advice'}` }, words);
  if (span) pointsAt(element, check, span);
  if (regex === undefined) return element;
  const apply = () => {
    if (check !== currentCheck()) return;
    applyKeepingHistory({ regex });
    byId('growth-badge').focus();
  };
  words.append(html('p', { class: 'mended' }, quoted(regex, LONGEST_PATTERN)));
  element.append(button({}, apply, span ? 'Use this fix' : 'Use this rewrite'));
  return element;
}
