// Line by line: the selected string's lines, with the reason for each that fails.

import { selectLine } from '../model/edits.js';
import { reasonFor } from '../model/lines.js';
import { currentReport, state, watch } from '../model/store.js';
import { IndexedText, visible } from '../model/text.js';
import { count, digits, linesVerdict, verdict } from '../model/wording.js';
import { button, byId, hint, html, serverProse, setText } from './dom.js';
import { moveFocusByArrows, tabStopIfFirst } from './focus.js';
import { placeholderText } from './placeholder.js';

/** @import {Answer} from '../model/api.js' */
/** @import {Span} from '../model/types.js' */

const ROWS_AT_A_TIME = 25;
const LONGEST_TEXT = 80;
/** Of the characters before a failure, so many are shown if not all fit the panel. */
const [LEAD, LONGEST_LEAD] = [18, 26];

/** @type {Record<string, {keeps: (answer: Answer) => boolean, none: string}>} */
const FILTERS = {
  failing: { keeps: ({ matches }) => matches.length === 0, none: 'Every line matches.' },
  matching: { keeps: ({ matches }) => matches.length > 0, none: 'No line matches.' },
  all: { keeps: () => true, none: '' },
};

let filter = 'failing';
/** @type {{line: number, element: HTMLElement, text: HTMLElement, reason: HTMLElement}[]} */
let rows = [];

const shownReport = () => (state.line === undefined ? undefined : state.reports[state.selected]);

export function mountLines() {
  moveFocusByArrows(byId('lines'), '.line-row');
  const choices = [...byId('line-filter').querySelectorAll('input')];
  byId('line-filter').addEventListener('change', () => {
    filter = choices.find(({ checked }) => checked)?.value ?? filter;
    show();
  });
  watch(
    () => [state.expectations[state.selected]],
    () => {
      filter = state.expectations[state.selected] === 'no_match' ? 'matching' : 'failing';
      for (const choice of choices) choice.checked = choice.value === filter;
      show();
    },
  );
  watch(
    () => [state.line === undefined, shownReport(), state.analysis?.problem, state.offline],
    show,
  );
  watch(() => [state.reasons, state.line], refreshRows);
  watch(
    () => [shownReport(), currentReport()],
    () => byId('lines').setAttribute('aria-busy', String(shownReport() !== currentReport())),
  );
}

function show() {
  const [report, list] = [shownReport(), byId('lines')];
  const { kind = '', words = '' } = report ? linesVerdict(report) : {};
  byId('lines-panel').hidden = state.line === undefined;
  byId('lines-verdict').dataset.kind = kind;
  setText(byId('lines-verdict'), words);
  rows = [];
  if (!report || report.problem) {
    return list.replaceChildren(hint(report?.problem?.message ?? placeholderText()));
  }
  const { keeps, none } = FILTERS[filter];
  const kept = [...report.lines.keys()].filter((line) => keeps(report.lines[line]));
  if (kept.length === 0) return list.replaceChildren(hint(none));

  const extend = () => {
    const added = kept
      .slice(rows.length, rows.length + ROWS_AT_A_TIME)
      .map((line, index) => row(line, rows.length + index));
    rows.push(...added);
    more.before(...added.map(({ element }) => element));
    more.textContent = `Show more (${count(kept.length - rows.length, 'line')} left)`;
    more.hidden = rows.length === kept.length;
    refreshRows();
    return added[0].element;
  };
  const more = button({ class: 'more' }, () => extend().focus());
  list.style.setProperty('--digits', String(digits(report.lines.length).length));
  list.replaceChildren(more);
  extend();
}

/** @type {(line: number, index: number) => (typeof rows)[number]} */
function row(line, index) {
  const [text, reason] = [html('span', { class: 'text' }), html('span', { class: 'reason' })];
  const element = button(
    { class: 'line-row', ...tabStopIfFirst(index) },
    () => selectLine(state.selected, line),
    html('span', { class: 'number' }, html('span', { class: 'unseen' }, 'Line '), digits(line + 1)),
    text,
    reason,
  );
  return { line, element, text, reason };
}

/**
 * The lines of a log start alike, so one that fails is shown from shortly before its failure.
 * @type {(text: IndexedText, position?: number) => (Node | string)[]}
 */
function excerpt(text, position) {
  if (text.length === 0) return [html('span', { class: 'absent' }, 'empty')];
  if (position === undefined) return [text.excerpt([0, text.length], LONGEST_TEXT)];
  const from = position > LONGEST_LEAD ? position - LEAD : 0;
  const shown = (/** @type {Span} */ span) => visible(text.slice(span).toWellFormed());
  return [
    `${from > 0 ? '…' : ''}${shown([from, position])}`,
    html('mark', {}, text.excerpt([position, position + 1])),
    shown([position + 1, from + LONGEST_TEXT]),
  ];
}

function refreshRows() {
  const report = shownReport();
  if (!report) return;
  for (const { line, element, text, reason } of rows) {
    element.setAttribute('aria-current', String(line === state.line));
    const answer = report.lines[line];
    const { message, string_pos } = reasonFor(report, answer)?.failure ?? {};
    const { kind, words } = verdict({ ...answer, mode: report.mode });
    element.dataset.kind = kind;
    text.replaceChildren(
      ...excerpt(new IndexedText(answer.text, report.analysis.pattern.units), string_pos),
    );
    reason.replaceChildren(...(message ? serverProse(message) : [words]));
  }
}
