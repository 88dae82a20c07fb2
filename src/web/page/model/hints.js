// The hints on offer, for the selected string and for a pattern that was pasted.

import * as api from './api.js';
import { flagsIn } from './dialects.js';
import { editPattern, editSubject, restartWith, setDialect } from './edits.js';
import { follow } from './follow.js';
import {
  currentAnalysis,
  currentOutcome,
  shownOutcome,
  state,
  subjectOf,
  update,
} from './store.js';

/** @import {Change, Hint} from './types.js' */

export function startHints() {
  follow(() => [currentAnalysis(), state.mode, subjectOf(state.selected)], askAboutParseError);
  follow(() => [currentAnalysis(), state.pasted], askAboutPaste);
}

/**
 * A pattern that parses gets its hints with each string's outcome.
 * @param {AbortSignal} signal
 */
async function askAboutParseError(signal) {
  if (state.parseErrorHints) update({ parseErrorHints: undefined });
  const analysis = currentAnalysis();
  if (!analysis?.hasParseError) return;
  const query = { ...api.patternOf(analysis), mode: state.mode, string: subjectOf(state.selected) };
  update({ parseErrorHints: await api.hintsForParseError(query, signal) });
}

/**
 * Only a paste is asked about: whoever types quotes or slashes means them.
 * @param {AbortSignal} signal
 */
async function askAboutPaste(signal) {
  if (state.pasteOffer) update({ pasteOffer: undefined });
  const analysis = currentAnalysis();
  if (!analysis || state.pasted !== state.regex) return;
  update({ pasteOffer: await api.unquote(api.patternOf(analysis), signal) });
}

/** The offer to convert a paste takes the place of the hint that says the same. */
export function shownHints() {
  const hints = state.parseErrorHints ?? shownOutcome()?.diagnosis?.hints ?? [];
  return hints.filter(({ code }) => code !== 'literal' || !state.pasteOffer);
}

/**
 * A hint stays in view until the next answer arrives, and would then undo what was typed since.
 * @param {Hint} hint
 */
export function isCurrent(hint) {
  return (state.parseErrorHints ?? currentOutcome()?.diagnosis?.hints ?? []).includes(hint);
}

/** @param {Change} change */
export function applyChange(change) {
  const { regex, flags, dialect, fragment, string } = change;
  update({ applied: change });
  if (dialect !== undefined) setDialect(dialect);
  if (regex !== undefined) editPattern(regex);
  if (string !== undefined) editSubject(string);
  restartWith({
    flags: flagsIn(state.dialect, flags ?? state.flags),
    mode: fragment ?? state.mode,
  });
}
