// The pattern field, and the offer to convert a literal that is pasted into it.

import { DIALECTS } from '../model/dialects.js';
import { editPattern, pointAt, toggleBreakpoint } from '../model/edits.js';
import { currentCheck } from '../model/growth.js';
import { currentAnalysis, currentOutcome, state, update, watch } from '../model/store.js';
import { applyKeepingHistory, preview } from './diagnosis.js';
import { button, byId, html, serverMessage, setText } from './dom.js';
import { Field, RETURN_NOTE } from './editor/field.js';
import { byPosition } from './editor/highlights.js';
import { markAll, markIf, syntaxMarks } from './marks.js';
import { positionUnder } from './paint.js';

/** @import {Span} from '../model/types.js' */

const field = new Field({ id: 'regex', 'aria-describedby': 'pattern-problem' }, (regex, kind) => {
  editPattern(regex);
  update({ pasted: kind === 'insertFromPaste' ? regex : undefined });
});

export function mountPattern() {
  byId('pattern-field').append(field.element);
  byId('skip').addEventListener('click', () => field.input.focus());
  watch(
    () => [state.regex, state.dialect],
    () => {
      if (state.applied?.regex === state.regex) field.changeText(state.regex);
      else field.setText(state.regex);
      field.input.placeholder = `A ${DIALECTS[state.dialect].title} pattern`;
    },
  );
  watch(
    () => [state.showsSpace],
    () => field.showSpace(state.showsSpace),
  );
  watch(() => [currentAnalysis(), state.offline], showSyntax);
  watch(
    () => [
      currentAnalysis(),
      currentOutcome(),
      currentCheck(),
      state.details,
      state.breakpoints,
      state.pointed,
    ],
    showMarks,
  );
  watch(
    () => [currentAnalysis(), currentOutcome()],
    () => {
      const blamed = currentOutcome()?.diagnosis?.failure?.regex_spans[0];
      if (!field.hasFocus) reveal(currentAnalysis()?.problem?.span ?? blamed);
    },
  );
  watch(
    () => [state.pointed],
    () => field.element.matches(':hover') || reveal(state.pointed),
  );
  watch(() => [state.pasteOffer], showOffer);
  followPointerAndCaret();
}

/** @param {{selectsAll: boolean}} options */
export function focusPattern({ selectsAll }) {
  field.setText(state.regex);
  field.input.focus();
  if (selectsAll) field.select({ anchor: 0, head: state.regex.length });
}

/** @param {Span} [span] */
function reveal(span) {
  field.reveal(span && currentAnalysis()?.pattern.offset(span[0]));
}

function showSyntax() {
  const analysis = currentAnalysis();
  if (!analysis && !state.offline) return;
  const { pattern, outline, problem } = analysis ?? {};
  // A broken pattern has no tree, and keeps the colours that it had.
  if (pattern && outline) {
    field.mark({ syntax: byPosition(pattern, (range) => syntaxMarks(outline, range)) });
  }
  field.input.setAttribute('aria-invalid', String(Boolean(problem)));
  setText(byId('pattern-problem'), problem?.message);
  setText(byId('pattern-note'), state.regex.includes('\r') ? RETURN_NOTE : '');
}

function showMarks() {
  const analysis = currentAnalysis();
  if (!analysis) return field.mark({ answer: undefined });
  const { failure, runaway } = currentOutcome()?.diagnosis ?? {};
  const growth = state.details === 'growth' ? currentCheck()?.growth : undefined;
  const competing = growth && 'regex_spans' in growth ? growth : runaway;
  const layers = [
    markIf(analysis.problem?.span, 'error'),
    markAll(failure?.regex_spans, 'failure'),
    markAll(competing?.regex_spans, 'runaway'),
    markAll(state.breakpoints, 'breakpoint'),
    markIf(state.pointed, 'pointed'),
  ];
  field.mark({ answer: byPosition(analysis.pattern, () => layers) });
}

function showOffer() {
  const offer = state.pasteOffer;
  if (!offer) return byId('paste-offer').replaceChildren();
  /** @param {boolean} converts */
  const answer = (converts) => {
    if (converts) applyKeepingHistory(offer.change);
    update({ pasted: undefined });
    field.input.focus();
  };
  byId('paste-offer').replaceChildren(
    html(
      'div',
      { class: 'callout advice offer' },
      html('div', {}, serverMessage('paste-reason', offer.message), preview(offer.change)),
      button({ class: 'primary' }, () => answer(true), 'Convert'),
      button({ class: 'quiet' }, () => answer(false), 'Keep as it is'),
    ),
  );
}

function followPointerAndCaret() {
  const { input, copy } = field;
  /** @param {number | undefined} offset */
  const spanAt = (offset) => {
    const analysis = currentAnalysis();
    if (!analysis || offset === undefined || offset < 0) return undefined;
    return analysis.outline?.partAt(analysis.pattern.position(offset))?.span;
  };
  const spanAtCaret = () => {
    const { head } = field.readSelection();
    return spanAt(head) ?? spanAt(head - 1);
  };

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
