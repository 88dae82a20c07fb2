// The test strings, each with its matches marked and its verdict.

import { addString, editString, removeString, selectString } from '../model/edits.js';
import { currentOutcome, state, watch } from '../model/store.js';
import { count, verdict } from '../model/wording.js';
import { MAX_STRINGS } from '../model/workspace.js';
import { keepInHistory } from './address.js';
import { button, byId, find, html, icon, setText } from './dom.js';
import { Field, RETURN_NOTE } from './field.js';
import { MAX_MARKS, captureMarks, failureMarks, markIf } from './marks.js';

/** @import {Outcome} from '../model/analysis.js' */

/** @type {Row[]} */
const rows = [];

export function mountStrings() {
  const add = find('add-string', HTMLButtonElement);
  add.addEventListener('click', () => {
    addString();
    queueMicrotask(focusSelected);
  });
  watch(
    () => [state.strings, state.selected, state.outcomes, state.regex, state.flags, state.mode],
    () => {
      add.disabled = state.strings.length >= MAX_STRINGS;
      while (rows.length > state.strings.length) rows.pop()?.element.remove();
      while (rows.length < state.strings.length) rows.push(new Row(rows.length));
      for (const row of rows) row.show();
    },
  );
  watch(
    () => [state.pointedText, state.selected],
    () => {
      for (const { field, index } of rows) {
        const span = index === state.selected ? state.pointedText : undefined;
        field.mark({ pointed: markIf(span, 'pointed') });
        if (span) field.reveal('.pointed');
      }
    },
  );
}

function focusSelected() {
  rows[state.selected].field.input.focus();
}

class Row {
  /** @type {Outcome | undefined} The outcome whose marks the field has. */
  #marked;
  #unmarkedNote = '';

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
      (text) => editString(index, text),
    );
    this.select = button(
      { class: 'select', 'aria-label': `Debug string ${number}`, title: 'Debug this string' },
      () => selectString(index),
      String(number),
    );
    this.remove = button(
      { class: 'quiet remove', 'aria-label': `Remove string ${number}`, title: 'Remove' },
      () => {
        keepInHistory();
        removeString(index);
        queueMicrotask(focusSelected);
      },
      icon('close'),
    );
    this.verdict = html('span', { id: `verdict-${number}`, class: 'verdict' });
    this.note = html('p', { id: `note-${number}`, class: 'hint' });
    this.element = html(
      'li',
      {},
      this.select,
      this.field.element,
      this.verdict,
      this.remove,
      this.note,
    );
    // Not on focus: tabbing past the strings to the debugger must not change what it debugs.
    this.field.input.addEventListener('click', () => selectString(index));
    byId('strings').append(this.element);
  }

  show() {
    const { index } = this;
    const [latest, current] = [state.outcomes[index], currentOutcome(index)];
    this.field.setText(state.strings[index]);
    this.select.setAttribute('aria-pressed', String(index === state.selected));
    this.remove.disabled = state.strings.length === 1;
    this.verdict.setAttribute('aria-busy', String(Boolean(latest && !current)));
    if (!latest || (current && current !== this.#marked)) this.#mark(current);
    this.#marked = current;

    const { kind = '', words = '' } = latest ? verdict(latest) : {};
    const runsAway = latest?.diagnosis?.runaway;
    this.verdict.dataset.kind = kind;
    this.verdict.replaceChildren(
      ...(runsAway
        ? [
            html(
              'span',
              { role: 'img', 'aria-label': 'Runaway', title: 'Runaway' },
              icon('warning'),
            ),
          ]
        : []),
      words,
    );
    const notes = [
      latest?.problem?.message,
      this.#unmarkedNote,
      state.strings[index].includes('\r') && RETURN_NOTE,
    ];
    setText(this.note, notes.filter(Boolean).join(' '));
  }

  /** @param {Outcome | undefined} outcome */
  #mark(outcome) {
    const all = outcome?.matches ?? [];
    const slots = outcome?.analysis.outline?.slots.slice(0, MAX_MARKS - 1) ?? [];
    const shown = all.slice(0, Math.floor(MAX_MARKS / (slots.length + 1)));
    const { failure, runaway } = outcome?.diagnosis ?? {};

    this.field.mark({
      matches: shown.map(({ whole }, index) => ({
        span: whole,
        className: index % 2 ? 'match alternate' : 'match',
      })),
      captures: shown.flatMap((captures) => captureMarks(captures, slots)),
      failure: failure ? failureMarks(failure) : [],
      runaway: markIf(runaway?.string_span, 'runaway'),
      error: markIf(outcome?.problem?.span, 'error'),
    });
    if (!this.field.hasFocus) this.field.reveal('.failure, .match');
    const isCut = shown.length < all.length;
    this.#unmarkedNote = isCut
      ? `Highlighting stops after ${count(shown.length, 'match', 'matches')}.`
      : '';
  }
}
