// The page's one state, and the means to change and watch it.

import { workspaceOf } from './workspace.js';

/** @import {Analysis, Outcome} from './analysis.js' */
/** @import {Frame} from './trace.js' */
/** @import {Hint, Span} from './types.js' */
/** @import {Workspace} from './workspace.js' */

/**
 * @typedef {object} Session
 * @property {Analysis} [analysis] The latest to arrive; it may be behind the pattern.
 * @property {Analysis} [parsed] The latest that has an outline. It stays in view through the
 *   errors that typing passes through.
 * @property {(Outcome | undefined)[]} outcomes The latest for each string.
 * @property {Hint[]} [parseErrorHints] For the pattern as it stands, tried on the selected string.
 * @property {Frame} [frame] The step that is shown; it may be behind the one that is wanted.
 * @property {Span} [pointed] The part of the pattern under the pointer or the caret.
 * @property {Span} [pointedText] The capture under the pointer, in the selected string.
 * @property {'playing' | 'searching'} [activity]
 * @property {string} [stepperNote] Why the stepper stopped, or did not move.
 * @property {string} [linkProblem]
 * @property {boolean} offline
 */

/** @type {Readonly<Workspace & Session>} */
export const state = {
  ...workspaceOf({}),
  outcomes: [],
  offline: false,
};

/** @type {{inputs: () => unknown[], react: () => void, seen?: unknown[]}[]} */
const watchers = [];
let scheduled = false;

/** @param {Partial<Workspace & Session>} changes */
export function update(changes) {
  Object.assign(state, changes);
  if (scheduled) return;
  scheduled = true;
  queueMicrotask(notify);
}

function notify() {
  scheduled = false;
  for (const watcher of watchers) {
    const [before, now] = [watcher.seen, watcher.inputs()];
    if (before && now.every((input, index) => input === before[index])) continue;
    watcher.seen = now;
    watcher.react();
  }
}

/**
 * Calls `react` after the next update, and from then on whenever one of its inputs has changed.
 * @param {() => unknown[]} inputs
 * @param {() => void} react
 */
export function watch(inputs, react) {
  watchers.push({ inputs, react });
}

/** The analysis, if it is of the pattern as it now stands. */
export function currentAnalysis() {
  const { analysis, regex, flags } = state;
  return analysis?.pattern.text === regex && analysis.flags === flags ? analysis : undefined;
}

/** A string's outcome, if it is for the pattern, the mode and the string as they now stand. */
export function currentOutcome(index = state.selected) {
  const outcome = state.outcomes[index];
  if (!outcome || outcome.analysis !== currentAnalysis()) return undefined;
  return outcome.mode === state.mode && outcome.subject.text === state.strings[index]
    ? outcome
    : undefined;
}

/** The selected string's latest outcome, which stays in view until the next one arrives. */
export function shownOutcome() {
  return state.outcomes[state.selected];
}
