// Line by line: the selected string's lines, with the reason for each that fails.

import { selectLine } from '../model/edits.js';
import { reasonFor } from '../model/lines.js';
import { currentReport, state, watch } from '../model/store.js';
import { IndexedText } from '../model/text.js';
import { count, digits, linesVerdict, verdict } from '../model/wording.js';
import { button, byId, hint, html, serverProse, setText } from './dom.js';
import { placeholderText } from './placeholder.js';

/** @import {Answer} from '../model/api.js' */
/** @import {Report} from '../model/lines.js' */

const ROWS_AT_A_TIME = 25;
const LONGEST_TEXT = 80;

/** @type {Record<string, {keeps: (answer: Answer) => boolean, none: string}>} */
const FILTERS = {
  failing: { keeps: ({ matches }) => matches.length === 0, none: 'Every line matches.' },
  matching: { keeps: ({ matches }) => matches.length > 0, none: 'No line matches.' },
  all: { keeps: () => true, none: '' },
};

let filter = 'failing';
/** @type {{line: number, element: HTMLElement, reason: HTMLElement}[]} */
let rows = [];

const shownReport = () => (state.line === undefined ? undefined : state.reports[state.selected]);

export function mountLines() {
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
      .map((it) => row(report, it));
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

/** @type {(report: Report, line: number) => (typeof rows)[number]} */
function row(report, line) {
  const text = new IndexedText(report.lines[line].text);
  const excerpt = text.excerpt([0, text.length], LONGEST_TEXT);
  const reason = html('span', { class: 'reason' });
  const element = button(
    { class: 'line-row' },
    () => selectLine(state.selected, line),
    html('span', { class: 'number' }, html('span', { class: 'unseen' }, 'Line '), digits(line + 1)),
    html('span', { class: excerpt ? 'text' : 'absent' }, excerpt || 'empty'),
    reason,
  );
  return { line, element, reason };
}

function refreshRows() {
  const report = shownReport();
  if (!report) return;
  for (const { line, element, reason } of rows) {
    element.setAttribute('aria-current', String(line === state.line));
    const answer = report.lines[line];
    const message = reasonFor(report, answer)?.failure?.message;
    const { kind, words } = verdict({ ...answer, mode: report.mode });
    element.dataset.kind = kind;
    reason.replaceChildren(...(message ? serverProse(message) : [words]));
  }
}
