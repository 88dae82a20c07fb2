// What a panel says when it has nothing, or nothing new, to show.

import { shownOutcome, state } from '../model/store.js';

/** Why there is no answer for the selected string. */
export function placeholderText() {
  if (state.offline) return 'Waiting for the server.';
  if (state.analysis?.problem) return 'Fix the pattern first.';
  return shownOutcome()?.problem ? 'This string was not run.' : 'Matching…';
}

/** Why the diagram and the explanation are not those of the pattern, if they are not. */
export function stalenessNote() {
  if (!state.offline && !state.analysis?.problem) return undefined;
  return state.parsed && !state.offline
    ? 'This is the last pattern that parsed.'
    : placeholderText();
}
