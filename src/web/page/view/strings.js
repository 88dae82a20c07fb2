// The test strings, each with its matches marked, its verdict, and what is expected of it.

import { testLineSpan } from '../model/buffer.js';
import { expectationStatus, latestAnswers } from '../model/cases.js';
import * as edits from '../model/edits.js';
import { isFault, setLineByLine } from '../model/lines.js';
import { firstIndex } from '../model/spans.js';
import { goToMatch } from '../model/stepper.js';
import { currentOutcome, currentReport, state, subjectOf, watch } from '../model/store.js';
import { IndexedText } from '../model/text.js';
import { count, digits, linesVerdict, verdict } from '../model/wording.js';
import { MAX_STRINGS } from '../model/workspace.js';
import { keepInHistory } from './address.js';
import { lineMark, outcomeMarks, reportMarks } from './answers.js';
import { button, byId, find, html, icon, setText } from './dom.js';
import { Field, RETURN_NOTE } from './editor/field.js';
import { byPosition } from './editor/highlights.js';
import { markIf } from './marks.js';
import { positionUnder } from './paint.js';

/** @import {Outcome} from '../model/analysis.js' */
/** @import {Expectation} from '../model/workspace.js' */

const EXPECTATIONS = { any: 'Expect…', match: 'Must match', no_match: 'Must not match' };

/** @type {Row[]} */
const rows = [];

const isByLine = () => state.line !== undefined;

export function mountStrings() {
  const [add, byLine] = ['add-string', 'by-line'].map((id) => find(id, HTMLButtonElement));
  add.addEventListener('click', () => {
    edits.addString();
    queueMicrotask(focusSelected);
  });
  byLine.addEventListener('click', () => setLineByLine(!isByLine()));
  watch(
    () => [
      ...[state.regex, state.dialect, state.flags, state.mode, state.strings, state.expectations],
      ...[state.selected, state.line, state.outcomes, state.reports, state.reasons],
    ],
    () => {
      add.disabled = state.strings.length >= MAX_STRINGS;
      byLine.setAttribute('aria-pressed', String(isByLine()));
      byId('strings').classList.toggle('by-line', isByLine());
      while (rows.length > state.strings.length) rows.pop()?.element.remove();
      while (rows.length < state.strings.length) rows.push(new Row(rows.length));
      for (const row of rows) row.show();
      showTally();
    },
  );
  watch(
    () => [state.showsSpace],
    () => rows.forEach(({ field }) => field.showSpace(state.showsSpace)),
  );
  watch(
    () => [state.pointedText, state.selected],
    () => rows.forEach((row) => row.showPointed()),
  );
}

function focusSelected() {
  rows[state.selected].field.input.focus();
}

function showTally() {
  const statuses = state.strings.map((_, index) => expectationStatus(index)).filter(Boolean);
  const broken = statuses.filter((status) => status === 'broken').length;
  const total = count(statuses.length, 'expectation');
  const words = broken > 0 ? `${digits(broken)} of ${total} broken` : `${total} met`;
  byId('tally').dataset.kind = broken > 0 ? 'failure' : 'match';
  setText(byId('tally'), statuses.length > 0 ? words : '');
}

class Row {
  /** @type {unknown[]} What the field's marks were made from. */
  #marked = [];
  /** @type {number | undefined} The line that is marked as selected. */
  #line;
  /** @type {Outcome | undefined} That of the line whose failure was last scrolled to. */
  #revealed;

  /** @param {number} index */
  constructor(index) {
    const number = index + 1;
    this.index = index;
    this.field = new Field(
      {
        'aria-label': `Test string ${number}`,
        'aria-describedby': `verdict-${number} note-${number}`,
        placeholder: 'Text to match',
      },
      (text) => edits.editString(index, text, this.field.caretLine),
    );
    this.field.showSpace(state.showsSpace);
    this.select = button(
      { class: 'select', 'aria-label': `Debug string ${number}`, title: 'Debug this string' },
      () => edits.selectString(index),
      String(number),
    );
    this.expectation = html(
      'select',
      { class: 'expectation', 'aria-label': `What string ${number} must do` },
      ...Object.entries(EXPECTATIONS).map(([value, words]) => html('option', { value }, words)),
    );
    this.expectation.addEventListener('change', () =>
      edits.setExpectation(index, /** @type {Expectation} */ (this.expectation.value)),
    );
    this.remove = button(
      { class: 'quiet remove', 'aria-label': `Remove string ${number}`, title: 'Remove' },
      () => {
        keepInHistory();
        edits.removeString(index);
        queueMicrotask(focusSelected);
      },
      icon('close'),
    );
    this.verdict = html('span', { id: `verdict-${number}`, class: 'verdict' });
    this.note = html('p', { id: `note-${number}`, class: 'hint' });
    const status = html('div', { class: 'status' }, this.verdict, this.expectation);
    this.element = html('li', {}, this.select, this.field.element, status, this.remove, this.note);
    // Not on focus: tabbing past the strings to the debugger must not change what it debugs.
    this.field.input.addEventListener('click', (event) => this.#click(event));
    this.field.input.addEventListener('keyup', ({ key }) => {
      const movesCaret = /^(?:Arrow|Page|Home|End)/.test(key);
      if (movesCaret && isByLine()) edits.selectLine(index, this.field.caretLine);
    });
    byId('strings').append(this.element);
  }

  /** @param {MouseEvent} event */
  #click(event) {
    const { index, field } = this;
    const [line, offset] = [field.caretLine, positionUnder(field.copy, event, '.match')];
    const answer = isByLine() ? currentReport(index)?.lines[line] : currentOutcome(index);
    edits.selectLine(index, line);
    if (!answer || offset === undefined || field.selectedText) return;
    const text = new IndexedText(answer.text, state.analysis?.pattern.units);
    const position = text.position(offset - (isByLine() ? field.buffer.lineSpan(line)[0] : 0));
    const match = firstIndex(answer.matches, ({ whole }) => whole[1] > position);
    // After the stepper has heard of the new selection, which stops whatever it is doing.
    if (match < answer.matches.length) queueMicrotask(() => goToMatch(match));
  }

  show() {
    const { index, field } = this;
    const isNewText = field.buffer.text !== state.strings[index];
    const isApplied = index === state.selected && state.applied?.string === subjectOf(index);
    if (isNewText && isApplied) field.changeText(state.strings[index]);
    else field.setText(state.strings[index]);
    this.select.setAttribute('aria-pressed', String(index === state.selected));
    this.remove.disabled = state.strings.length === 1;
    this.expectation.value = this.expectation.dataset.value = state.expectations[index];
    this.#markAnswer(isNewText);
    this.#markLine(isNewText);
    this.#revealLineFailure();
    this.#showVerdict();
  }

  #showVerdict() {
    const { index } = this;
    const latest = latestAnswers()[index];
    const current = isByLine() ? currentReport(index) : currentOutcome(index);
    const shown = latest && ('lines' in latest ? linesVerdict(latest) : verdict(latest));
    const status = expectationStatus(index);
    const runsAway = latest && 'diagnosis' in latest && latest.diagnosis?.runaway;
    /** @type {(name: string, label: string) => HTMLElement} */
    const sign = (name, label) =>
      html('span', { role: 'img', class: name, 'aria-label': label, title: label }, icon(name));

    this.element.classList.toggle('broken', status === 'broken');
    this.verdict.setAttribute('aria-busy', String(Boolean(latest && !current)));
    this.verdict.dataset.kind = status
      ? { met: 'match', broken: 'failure' }[status]
      : (shown?.kind ?? '');
    this.verdict.replaceChildren(
      ...(runsAway ? [sign('warning', 'Runaway')] : []),
      ...(status === 'met' ? [sign('check', 'As expected')] : []),
      ...(status === 'broken' ? [sign('differs', 'Not as expected')] : []),
      shown?.words ?? '',
    );
    const notes = [
      latest?.problem?.message,
      latest?.text.includes('\r') && RETURN_NOTE,
      current && 'subject' in current && this.#unmarkedNote(current),
    ];
    setText(this.note, notes.filter(Boolean).join(' '));
  }

  /**
   * Text after the last match that the server lists must not pass for text that fails.
   * @param {Outcome} outcome
   */
  #unmarkedNote({ matches, moreMatches, subject }) {
    if (!moreMatches) return '';
    const line = this.field.buffer.lineAt(subject.offset(matches.at(-1)?.whole[1] ?? 0));
    return `Marks end in line ${digits(line + 1)}, at the server's limit on matches (--max-matches).`;
  }

  /** @param {boolean} isNewText */
  #markAnswer(isNewText) {
    const { index, field } = this;
    const [report, outcome] = [
      currentReport(index),
      isByLine() ? undefined : currentOutcome(index),
    ];
    const expectation = state.expectations[index];
    const inputs = [report ?? outcome, expectation, report && state.reasons];
    if (!latestAnswers()[index]) field.mark({ answer: undefined });
    else if (!isNewText && inputs.every((input, at) => input === this.#marked[at])) return;
    this.#marked = inputs;

    if (report) field.mark({ answer: reportMarks(report, (line) => isFault(line, expectation)) });
    if (!outcome) return;
    field.mark({ answer: outcomeMarks(outcome) });
    const place = outcome.diagnosis?.failure?.string_pos ?? outcome.matches.at(0)?.whole[0];
    // Whoever has scrolled a text that matches all over is reading that part of it.
    const isBeingRead =
      field.hasFocus || (outcome.matches.length > 1 && field.element.scrollTop > 0);
    if (place !== undefined && !isBeingRead) field.reveal(outcome.subject.offset(place));
  }

  /** @param {boolean} isNewText */
  #markLine(isNewText) {
    const { index, field } = this;
    const line = index === state.selected ? state.line : undefined;
    if (line === this.#line && !isNewText) return;
    this.#line = line;
    if (line === undefined) return field.mark({ line: undefined });
    const [start] = testLineSpan(state.strings[index], line);
    field.mark({ line: () => [[lineMark(start, 'selected')]] });
    if (!field.hasFocus) field.reveal(start);
  }

  /** The lines of a log are often wider than the field. */
  #revealLineFailure() {
    const { index, field } = this;
    const outcome = index === state.selected ? currentOutcome(index) : undefined;
    if (state.line === undefined || !outcome || outcome === this.#revealed) return;
    this.#revealed = outcome;
    const place = outcome.diagnosis?.failure?.string_pos;
    if (place === undefined || field.hasFocus) return;
    const [start] = testLineSpan(state.strings[index], state.line);
    field.reveal(start + outcome.subject.offset(place));
  }

  showPointed() {
    const { index, field } = this;
    const [outcome, span] = [currentOutcome(index), state.pointedText];
    if (!outcome || !span || index !== state.selected) return field.mark({ pointed: undefined });
    const [origin] =
      state.line === undefined ? [0] : testLineSpan(state.strings[index], state.line);
    field.mark({ pointed: byPosition(outcome.subject, () => [markIf(span, 'pointed')], origin) });
    field.reveal(origin + outcome.subject.offset(span[0]));
  }
}
