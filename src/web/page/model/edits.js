// What the user can do to the workspace.

import { testLineSpan } from './buffer.js';
import { flagsIn, unitsOf } from './dialects.js';
import { sameSpan } from './spans.js';
import { currentAnalysis, state, update } from './store.js';
import { IndexedText, spanMover } from './text.js';

/** @import {Expectation, Workspace} from './workspace.js' */
/** @import {Dialect, Span} from './types.js' */

/**
 * Makes a change after which the old step number means nothing.
 * @param {Partial<Workspace>} changes
 */
export function restartWith(changes) {
  update({ step: 0, pointed: undefined, pointedText: undefined, ...changes });
}

/** @param {string} regex */
export function editPattern(regex) {
  const units = unitsOf(state.dialect);
  const move = spanMover(new IndexedText(state.regex, units), new IndexedText(regex, units));
  const breakpoints = state.breakpoints.map(move).filter((span) => span !== undefined);
  restartWith({ regex, breakpoints });
}

/**
 * Keeps the flags that the new dialect has too.
 * @param {Dialect} dialect
 */
export function setDialect(dialect) {
  const [before, after] = [state.dialect, dialect].map(
    (it) => new IndexedText(state.regex, unitsOf(it)),
  );
  /** @type {(span: Span) => Span} */
  const recount = ([start, end]) => [
    after.position(before.offset(start)),
    after.position(before.offset(end)),
  ];
  const breakpoints = state.breakpoints.map(recount);
  restartWith({ dialect, flags: flagsIn(dialect, state.flags), breakpoints });
}

/** @type {(index: number, line?: number) => Partial<Workspace>} */
const selecting = (index, line = 0) => ({
  selected: index,
  line: state.line === undefined ? undefined : line,
});

/** @type {(index: number, text: string, line?: number) => void} */
export function editString(index, text, line) {
  restartWith({ strings: state.strings.with(index, text), ...selecting(index, line) });
}

/**
 * Replaces what is being debugged: the selected string, or its selected line.
 * @param {string} text
 */
export function editSubject(text) {
  const [string, { selected, line }] = [state.strings[state.selected], state];
  const [start, end] = line === undefined ? [0, string.length] : testLineSpan(string, line);
  editString(selected, string.slice(0, start) + text + string.slice(end), line);
}

/** @param {number} index */
export function selectString(index) {
  if (index !== state.selected) restartWith(selecting(index));
}

/**
 * Where strings are taken whole, it selects the string.
 * @type {(index: number, line?: number) => void}
 */
export function selectLine(index, line) {
  const wanted = selecting(index, line);
  if (index !== state.selected || wanted.line !== state.line) restartWith(wanted);
}

export function addString(text = '') {
  const { strings, expectations } = state;
  restartWith({
    strings: [...strings, text],
    expectations: [...expectations, 'any'],
    ...selecting(strings.length),
  });
}

/** @type {(index: number, expectation: Expectation) => void} */
export function setExpectation(index, expectation) {
  update({ expectations: state.expectations.with(index, expectation) });
}

/** @param {number} index */
export function removeString(index) {
  const strings = state.strings.toSpliced(index, 1);
  update({
    strings,
    expectations: state.expectations.toSpliced(index, 1),
    outcomes: state.outcomes.toSpliced(index, 1),
    reports: state.reports.toSpliced(index, 1),
  });
  if (index === state.selected) restartWith(selecting(Math.min(index, strings.length - 1)));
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
