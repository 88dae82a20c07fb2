// The step count, the heat map, and the warning for a runaway.

import { spanKey } from '../model/spans.js';
import { shownOutcome, state, watch } from '../model/store.js';
import { count, digits, stepCount } from '../model/wording.js';
import { placeholderText } from './placeholder.js';
import { byId, hint, html, serverMessage, setText } from './dom.js';
import { paint } from './paint.js';

/** @import {Outcome} from '../model/analysis.js' */
/** @import {Profile, Runaway} from '../model/types.js' */

/** More marks than this would make typing lag. */
const MAX_MARKS = 4000;
const HEAT_LEVELS = 5;
const BUSIEST_LISTED = 3;

export function mountCost() {
  watch(() => [shownOutcome(), state.analysis?.problem, state.offline], show);
}

function show() {
  const outcome = shownOutcome();
  const profile = outcome?.profile;
  setText(byId('step-count'), profile && stepCount(profile));
  if (!outcome || !profile) return byId('cost').replaceChildren(hint(placeholderText()));
  if (profile.nodes.length === 0) {
    return byId('cost').replaceChildren(hint('No part of the pattern takes a step.'));
  }
  const runaway = outcome.diagnosis?.runaway;
  byId('cost').replaceChildren(
    ...(runaway ? [warning(runaway)] : []),
    ...heatMap(outcome, profile),
    busiest(outcome, profile),
  );
}

/** @param {Runaway} runaway */
function warning({ message }) {
  return html(
    'div',
    { id: 'runaway', class: 'callout warning' },
    html('h3', {}, 'This pattern runs away'),
    serverMessage('runaway-reason', message),
  );
}

/** @type {(steps: number, most: number) => string} */
const heatClass = (steps, most) => `heat-${Math.ceil((HEAT_LEVELS * steps) / most)}`;

/** @type {(outcome: Outcome, profile: Profile) => HTMLElement[]} */
function heatMap({ analysis: { pattern, outline } }, { nodes, exact }) {
  const stepsOf = new Map(nodes.map((node) => [spanKey(node.regex_span), node.steps]));
  const most = nodes.reduce((most, node) => Math.max(most, node.steps), 1);
  const tokens = outline?.tokens ?? [];
  const marks = tokens.slice(0, MAX_MARKS).map(({ span, part }) => {
    const steps = stepsOf.get(spanKey(part.span)) ?? 0;
    const title = stepCount({ steps, exact, nodes });
    return { span, className: heatClass(steps, most), title };
  });
  const map = html('div', { id: 'heat', role: 'img', 'aria-label': 'Heat map of the pattern' });
  paint(map, pattern, [marks]);
  const cut = `The heat map covers the first ${digits(MAX_MARKS)} parts.`;
  return [map, ...(tokens.length > MAX_MARKS ? [hint(cut)] : [])];
}

/** @type {(outcome: Outcome, profile: Profile) => HTMLElement} */
function busiest({ analysis }, { nodes, exact }) {
  const listed = nodes.toSorted((one, other) => other.steps - one.steps).slice(0, BUSIEST_LISTED);
  const sources = listed.map((node) => analysis.pattern.excerpt(node.regex_span, 28));
  const rows = listed.map(({ regex_span: span, steps }, index) => {
    const swatch = html('span', { class: `swatch ${heatClass(steps, listed[0].steps)}` });
    const source = html('span', { class: 'text' }, sources[index]);
    const hasTwin = sources.indexOf(sources[index]) !== sources.lastIndexOf(sources[index]);
    const place = hasTwin ? html('span', { class: 'absent' }, ` at ${digits(span[0])}`) : '';
    return html(
      'tr',
      {},
      html('th', { scope: 'row' }, swatch, source, place),
      html('td', { class: 'figure' }, `${exact ? '' : '≥ '}${count(steps, 'step')}`),
    );
  });
  return html(
    'table',
    { id: 'busiest', 'aria-label': 'The busiest parts' },
    html('tbody', {}, ...rows),
  );
}
