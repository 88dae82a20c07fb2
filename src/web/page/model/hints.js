// The hints on offer for the selected string, and making their changes.

import { goOffline } from './analysis.js';
import * as api from './api.js';
import { editPattern, editString, restartWith } from './edits.js';
import { currentAnalysis, currentOutcome, shownOutcome, state, update, watch } from './store.js';

/** @import {Hint} from './types.js' */

let request = new AbortController();

export function startHints() {
  watch(() => [currentAnalysis(), state.mode, state.strings[state.selected]], askAboutParseError);
}

/** A pattern that parses gets its hints with each string's outcome. */
async function askAboutParseError() {
  request.abort();
  const { signal } = (request = new AbortController());
  if (state.parseErrorHints) update({ parseErrorHints: undefined });
  const { regex, flags, mode, strings, selected } = state;
  if (!currentAnalysis()?.hasParseError) return;
  try {
    const query = { regex, flags, mode, string: strings[selected] };
    update({ parseErrorHints: await api.hintsForParseError(query, signal) });
  } catch (error) {
    // A string that the server refuses is reported once the pattern parses.
    if (signal.aborted || error instanceof api.Refused) return;
    if (!(error instanceof api.Unreachable)) throw error;
    goOffline();
  }
}

/** The page has one dialect, so it cannot follow a hint to another. */
export function shownHints() {
  const hints = state.parseErrorHints ?? shownOutcome()?.diagnosis?.hints ?? [];
  return hints.filter(({ change }) => change.dialect === undefined);
}

/**
 * A hint stays in view until the next answer arrives, and would then undo what was typed since.
 * @param {Hint} hint
 */
export function isCurrent(hint) {
  return (state.parseErrorHints ?? currentOutcome()?.diagnosis?.hints ?? []).includes(hint);
}

/** @param {Hint} hint */
export function applyHint({ change: { regex, flags, fragment, string } }) {
  if (regex !== undefined) editPattern(regex);
  if (string !== undefined) editString(state.selected, string);
  restartWith({ flags: flags ?? state.flags, mode: fragment ?? state.mode });
}
