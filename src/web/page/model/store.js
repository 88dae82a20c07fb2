// The page's one state, and the means to change and watch it.

import { testLineSpan } from './buffer.js';
import { workspaceOf } from './workspace.js';

/** @import {Analysis, Outcome} from './analysis.js' */
/** @import {Comparison} from './comparison.js' */
/** @import {Check, Sample} from './growth.js' */
/** @import {Report} from './lines.js' */
/** @import {Replaced} from './replacing.js' */
/** @import {Frame} from './trace.js' */
/** @import {Change, Hint, Span} from './types.js' */
/** @import {Workspace} from './workspace.js' */

/**
 * @typedef {object} Session
 * @property {Analysis} [analysis] The latest to arrive; it may be behind the pattern.
 * @property {Analysis} [parsed] The latest that has an outline. It stays in view through the
 *   errors that typing passes through.
 * @property {(Outcome | undefined)[]} outcomes The latest for each string. Line by line, only the
 *   selected string has one, which is that of its selected line.
 * @property {(Report | undefined)[]} reports The latest for each string, line by line.
 * @property {number} reasons Grows whenever lines of the reports get their diagnoses.
 * @property {Check} [check]
 * @property {Sample[]} [samples] The steps of the check's witness at several lengths.
 * @property {Comparison} [comparison]
 * @property {'growth' | 'comparison'} [details] The badge that is open.
 * @property {Replaced} [replaced]
 * @property {string} [pasted] The pattern as it stood after the last paste.
 * @property {Hint} [pasteOffer] What that stands for, if it is a literal.
 * @property {Change} [applied] The last hint or rewrite that was applied. A field can undo its text.
 * @property {Hint[]} [parseErrorHints] For the pattern as it stands, tried on the selected string.
 * @property {Frame} [frame] The step that is shown; it may be behind the one that is wanted.
 * @property {Span} [pointed] The part of the pattern under the pointer or the caret.
 * @property {Span} [pointedText] The capture under the pointer, in the selected string.
 * @property {'playing' | 'searching'} [activity]
 * @property {string} [stepperNote] Why the stepper stopped, or did not move.
 * @property {string} [notice] What went wrong with a link, the local copy or the clipboard.
 * @property {boolean} showsSpace
 * @property {boolean} [isExporting]
 * @property {boolean} offline
 */

/** @type {Readonly<Workspace & Session>} */
export const state = {
  ...workspaceOf({}),
  outcomes: [],
  reports: [],
  reasons: 0,
  showsSpace: false,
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
  const { analysis, regex, dialect, flags } = state;
  const isCurrent = analysis?.pattern.text === regex && analysis.dialect === dialect;
  return isCurrent && analysis.flags === flags ? analysis : undefined;
}

/** Watchers ask at every update, and finding a line means reading all before it. */
let lastSubject = { string: '', line: 0, text: '' };

/**
 * The text that a string's outcome is for: the string, or line by line, its selected line.
 * @param {number} index
 */
export function subjectOf(index) {
  const [string, { line }] = [state.strings[index], state];
  if (line === undefined) return string;
  if (lastSubject.string !== string || lastSubject.line !== line) {
    lastSubject = { string, line, text: string.slice(...testLineSpan(string, line)) };
  }
  return lastSubject.text;
}

/** A string's outcome, if it is for the pattern, the mode and the string as they now stand. */
export function currentOutcome(index = state.selected) {
  const outcome = state.outcomes[index];
  if (!outcome || outcome.analysis !== currentAnalysis()) return undefined;
  return outcome.mode === state.mode && outcome.subject.text === subjectOf(index)
    ? outcome
    : undefined;
}

/** A string's report, if it is for the pattern, the mode and the string as they now stand. */
export function currentReport(index = state.selected) {
  const report = state.reports[index];
  if (!report || report.analysis !== currentAnalysis() || state.line === undefined)
    return undefined;
  return report.mode === state.mode && report.text === state.strings[index] ? report : undefined;
}

/** The selected string's latest outcome, which stays in view until the next one arrives. */
export function shownOutcome() {
  return state.outcomes[state.selected];
}
