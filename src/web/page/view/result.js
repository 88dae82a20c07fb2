// The selected string's verdict, with its matches or the reason that there are none.

import { setLineByLine } from '../model/lines.js';
import { captured } from '../model/outline.js';
import { goToMatch } from '../model/stepper.js';
import { currentOutcome, shownOutcome, state, update, watch } from '../model/store.js';
import { visible } from '../model/text.js';
import { code, count, describeLimit, digits, say, verdict } from '../model/wording.js';
import { placeholderText } from './placeholder.js';
import { capturedText, slotLabel } from './captures.js';
import { explainNoMatch, hintCallouts } from './diagnosis.js';
import { button, byId, hint, html, prose, setText } from './dom.js';
import { moveFocusByArrows, tabStopIfFirst } from './focus.js';

/** @import {Outcome} from '../model/analysis.js' */
/** @import {Span} from '../model/types.js' */

/** These are built anew at each keystroke. */
const FIRST_ROWS = 60;
const ROWS_AT_A_TIME = 200;

export function mountResult() {
  moveFocusByArrows(byId('result'), '#matches button');
  watch(
    () => [
      shownOutcome(),
      state.parseErrorHints,
      state.pasteOffer,
      state.selected,
      state.analysis?.problem,
      state.offline,
    ],
    show,
  );
  watch(
    () => [state.selected, state.line, state.reports],
    () => {
      const { selected, line, reports } = state;
      const last = (reports[selected]?.lines.length || Infinity) - 1;
      const place = line === undefined ? '' : `, line ${digits(Math.min(line, last) + 1)}`;
      setText(byId('result-of'), `string ${selected + 1}${place}`);
    },
  );
  watch(
    () => [currentOutcome(), state.analysis?.problem, state.offline],
    () => {
      const isWaiting = !currentOutcome() && !state.analysis?.problem && !state.offline;
      for (const id of ['result', 'cost']) byId(id).setAttribute('aria-busy', String(isWaiting));
    },
  );
}

function show() {
  const outcome = shownOutcome();
  const { kind = '', words = '' } = outcome ? verdict(outcome) : {};
  byId('verdict').dataset.kind = kind;
  setText(byId('verdict'), words);
  byId('result').replaceChildren(
    ...(outcome ? [...details(outcome), ...lastMark(outcome)] : [hint(placeholderText())]),
    ...hintCallouts(),
    ...(outcome && /\n[^]/.test(outcome.text) ? [lineByLineOffer()] : []),
  );
}

function lineByLineOffer() {
  const accept = () => {
    setLineByLine(true);
    byId('by-line').focus();
  };
  return button({ class: 'quiet link' }, accept, 'Test each line by itself, to see which fail');
}

/** @param {Outcome} outcome A match shows its mark in its own row. */
function lastMark({ matches, mark }) {
  if (matches.length > 0 || mark === undefined) return [];
  return [
    html('p', { id: 'last-mark' }, ...prose(say`The last mark passed was ${code(visible(mark))}.`)),
  ];
}

/** @param {Outcome} outcome */
function details(outcome) {
  const { problem, limit, matches, moreMatches } = outcome;
  if (problem) return [html('p', {}, problem.message)];
  if (limit) return [html('p', { class: 'callout warning' }, describeLimit(limit))];
  if (matches.length > 0) {
    const cut = `The server lists only the first ${count(matches.length, 'match', 'matches')}.`;
    return [...(moreMatches ? [hint(cut)] : []), matchList(outcome)];
  }
  return explainNoMatch(outcome);
}

/** @param {Outcome} outcome */
function matchList(outcome) {
  const total = outcome.matches.length * (1 + (outcome.analysis.outline?.slots.length ?? 0));
  const body = html('tbody');
  const extend = (/** @type {number} */ rows) => {
    const end = Math.min(total, body.rows.length + rows);
    for (let index = body.rows.length; index < end; index += 1) body.append(row(outcome, index));
    more.textContent = `Show more (${count(total - end, 'row')} left)`;
    more.hidden = end === total;
  };
  const more = button({ class: 'more' }, () => extend(ROWS_AT_A_TIME));
  extend(FIRST_ROWS);

  const titles = ['Group', 'Text', 'Span'].map((title) => html('th', { scope: 'col' }, title));
  const head = html('thead', { class: 'unseen' }, html('tr', {}, ...titles));
  const table = html('table', { id: 'matches', 'aria-label': 'Matches and groups' }, head, body);
  table.addEventListener('pointerleave', () =>
    update({ pointed: undefined, pointedText: undefined }),
  );
  return html('div', { class: 'scroller' }, table, more);
}

/**
 * @param {Outcome} outcome
 * @param {number} index Each match has a row for itself, and then one for each slot.
 */
function row(outcome, index) {
  const slots = outcome.analysis.outline?.slots ?? [];
  const matchIndex = Math.floor(index / (slots.length + 1));
  const match = outcome.matches[matchIndex];
  const slot = index % (slots.length + 1) ? slots[(index % (slots.length + 1)) - 1] : undefined;
  /** @type {Span | undefined} */
  const span = slot ? captured(match, slot) : match.whole;
  const title = outcome.mode === 'all' ? `Match ${digits(matchIndex + 1)}` : 'Match';
  const mark = match.mark === undefined ? [] : say`, mark ${code(visible(match.mark))}`;
  const attributes = { type: 'button', class: 'quiet link', title: 'Go to its first step' };
  const debug = html('button', { ...attributes, ...tabStopIfFirst(matchIndex) }, title);

  const built = html(
    'tr',
    { class: slot ? 'slot' : 'whole' },
    html('th', { scope: 'row' }, ...(slot ? slotLabel(slot) : [debug, ...prose(mark)])),
    html('td', {}, capturedText(outcome.subject, span)),
    html('td', { class: 'figure' }, span?.join('–') ?? ''),
  );
  built.addEventListener('pointerenter', () => {
    if (outcome === currentOutcome()) update({ pointed: slot?.span, pointedText: span });
  });
  built.addEventListener('click', () => {
    if (
      outcome !== currentOutcome() ||
      (getSelection()?.type === 'Range' && built.contains(getSelection()?.anchorNode ?? null))
    )
      return;
    goToMatch(matchIndex);
    byId('slider').focus();
  });
  return built;
}
