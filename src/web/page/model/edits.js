// What the user can do to the workspace.

import { sameSpan } from './spans.js';
import { currentAnalysis, state, update } from './store.js';
import { CodePoints, spanMover } from './text.js';

/** @import {Workspace} from './workspace.js' */
/** @import {Span} from './types.js' */

/**
 * Makes a change after which the old step number means nothing.
 * @param {Partial<Workspace>} changes
 */
export function restartWith(changes) {
  update({ step: 0, pointed: undefined, pointedText: undefined, ...changes });
}

/** @param {string} regex */
export function editPattern(regex) {
  const move = spanMover(new CodePoints(state.regex), new CodePoints(regex));
  const breakpoints = state.breakpoints.map(move).filter((span) => span !== undefined);
  restartWith({ regex, breakpoints });
}

/** @type {(index: number, text: string) => void} */
export function editString(index, text) {
  restartWith({ strings: state.strings.with(index, text), selected: index });
}

/** @param {number} index */
export function selectString(index) {
  if (index !== state.selected) restartWith({ selected: index });
}

export function addString() {
  const { strings, expectations } = state;
  restartWith({
    strings: [...strings, ''],
    expectations: [...expectations, 'any'],
    selected: strings.length,
  });
}

/** @param {number} index */
export function removeString(index) {
  const strings = state.strings.toSpliced(index, 1);
  update({
    strings,
    expectations: state.expectations.toSpliced(index, 1),
    outcomes: state.outcomes.toSpliced(index, 1),
  });
  if (index === state.selected) restartWith({ selected: Math.min(index, strings.length - 1) });
  else if (index < state.selected) update({ selected: state.selected - 1 });
}

/** @param {Span | undefined} span */
export function toggleBreakpoint(span) {
  const part = span && currentAnalysis()?.outline?.firstPartIn(span);
  if (!part) {
    update({ stepperNote: 'A breakpoint needs a part of the pattern that takes steps.' });
    return;
  }
  const others = state.breakpoints.filter((other) => !sameSpan(other, part.span));
  const wasSet = others.length < state.breakpoints.length;
  update({ breakpoints: wasSet ? others : [...others, part.span], stepperNote: undefined });
}

/** @param {Span | undefined} span */
export function pointAt(span) {
  update({ pointed: span });
}
