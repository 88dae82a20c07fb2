// The pattern field, its flags and the mode.

import { editPattern, pointAt, restartWith, toggleBreakpoint } from '../model/edits.js';
import { currentAnalysis, currentOutcome, state, watch } from '../model/store.js';
import { digits } from '../model/wording.js';
import { byId, setText } from './dom.js';
import { Field, RETURN_NOTE } from './field.js';
import { MAX_MARKS, markAll, markIf, syntaxMarks } from './marks.js';
import { positionUnder } from './paint.js';

/** @import {Mode} from '../model/types.js' */

export function mountPattern() {
  const field = new Field(
    { id: 'regex', placeholder: 'A PCRE2 pattern', 'aria-describedby': 'pattern-problem' },
    editPattern,
  );
  byId('pattern-field').append(field.element);

  watch(
    () => [state.regex],
    () => field.setText(state.regex),
  );
  watch(
    () => [currentAnalysis(), state.offline],
    () => showSyntax(field),
  );
  watch(
    () => [currentAnalysis(), currentOutcome(), state.breakpoints, state.pointed],
    () => {
      const { failure, runaway } = currentOutcome()?.diagnosis ?? {};
      field.mark({
        failure: markAll(failure?.regex_spans, 'failure'),
        runaway: markAll(runaway?.regex_spans, 'runaway'),
        breakpoints: state.breakpoints.flatMap((span) => markIf(span, 'breakpoint')),
        pointed: markIf(state.pointed, 'pointed'),
      });
    },
  );
  watch(
    () => [currentAnalysis(), currentOutcome()],
    () => field.hasFocus || field.reveal('.error, .failure'),
  );
  watch(
    () => [state.pointed],
    () => field.element.matches(':hover') || field.reveal('.pointed'),
  );
  followPointerAndCaret(field);
  mountOptions();
}

/** @param {Field} field */
function showSyntax(field) {
  const analysis = currentAnalysis();
  if (!analysis && !state.offline) return;
  const { outline, problem } = analysis ?? {};
  // A broken pattern has no tree, and keeps the colours that it had.
  field.mark({ ...(outline && syntaxMarks(outline)), error: markIf(problem?.span, 'error') });
  field.input.setAttribute('aria-invalid', String(Boolean(problem)));
  setText(byId('pattern-problem'), problem?.message);

  const isLong = outline && outline.tokens.length > MAX_MARKS;
  const notes = [
    isLong && `Only the first ${digits(MAX_MARKS)} parts are coloured.`,
    state.regex.includes('\r') && RETURN_NOTE,
  ];
  setText(byId('pattern-note'), notes.filter(Boolean).join(' '));
}

/** @param {Field} field */
function followPointerAndCaret(field) {
  const { input, copy } = field;
  /** @param {number | undefined} position */
  const spanAt = (position) =>
    position === undefined ? undefined : currentAnalysis()?.outline?.partAt(position)?.span;
  const spanAtCaret = () => spanAt(field.caret) ?? spanAt(field.caret - 1);

  input.addEventListener('pointermove', (event) => pointAt(spanAt(positionUnder(copy, event))));
  input.addEventListener('pointerleave', () => pointAt(undefined));
  input.addEventListener('blur', () => pointAt(undefined));
  input.addEventListener('keyup', ({ key }) => {
    if (key.startsWith('Arrow') || key === 'Home' || key === 'End') pointAt(spanAtCaret());
  });
  input.addEventListener('keydown', (event) => {
    if (event.key !== 'F9') return;
    event.preventDefault();
    toggleBreakpoint(spanAtCaret());
  });
}

function mountOptions() {
  const flags = [...byId('flags').querySelectorAll('input')];
  const modes = [...byId('modes').querySelectorAll('input')];
  const checked = (/** @type {HTMLInputElement[]} */ inputs) =>
    inputs.map((input) => (input.checked ? input.value : '')).join('');

  byId('flags').addEventListener('change', () => restartWith({ flags: checked(flags) }));
  byId('modes').addEventListener('change', () =>
    restartWith({ mode: /** @type {Mode} */ (checked(modes)) }),
  );
  watch(
    () => [state.flags, state.mode],
    () => {
      for (const input of flags) input.checked = state.flags.includes(input.value);
      for (const input of modes) input.checked = input.value === state.mode;
    },
  );
}
