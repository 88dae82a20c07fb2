// Keeps the server's answers in step with what the user has typed.

import * as api from './api.js';
import { unitsOf } from './dialects.js';
import { Outline } from './outline.js';
import { currentAnalysis, currentOutcome, state, subjectOf, update, watch } from './store.js';
import { IndexedText, loneSurrogate } from './text.js';
import { isLong, typingPause } from './timing.js';
import { asSentence, describeLoneSurrogate } from './wording.js';

/** @import {Dialect, ExplanationLine, Mode, Span} from './types.js' */

/** @typedef {{message: string, span?: Span}} Problem Why a text got no answer. */

/**
 * @typedef {object} Analysis What is known of a pattern: an outline, or else a problem.
 * @property {IndexedText} pattern
 * @property {Dialect} dialect
 * @property {string} flags
 * @property {ExplanationLine[]} explanation
 * @property {Outline} [outline]
 * @property {Problem} [problem]
 * @property {boolean} [hasParseError] The problem is one.
 */

/**
 * What is known of a string: an answer with a profile, or else a problem.
 * @typedef {api.Answer & {analysis: Analysis, mode: Mode, subject: IndexedText, problem?: Problem}} Outcome
 */

const RETRY_MILLISECONDS = 1500;

let requests = new AbortController();

export function startAnalysis() {
  watch(
    () => [
      state.regex,
      state.dialect,
      state.flags,
      state.mode,
      state.strings,
      state.line,
      state.line === undefined || state.selected,
    ],
    refresh,
  );
}

/** Drops every answer, so that none passes for a fresh one, and tries until the server is back. */
export function goOffline() {
  requests.abort();
  const { signal } = (requests = new AbortController());
  update({ offline: true, analysis: undefined, outcomes: [], reports: [] });
  update({ check: undefined, comparison: undefined, replaced: undefined });
  setTimeout(() => signal.aborted || refresh(), RETRY_MILLISECONDS);
}

async function refresh() {
  requests.abort();
  const { signal } = (requests = new AbortController());
  const { regex, dialect, flags, mode, strings, line, selected } = state;
  try {
    const analysis = currentAnalysis() ?? (await analyse({ regex, dialect, flags }, signal));
    signal.throwIfAborted();
    const { outline } = analysis;
    update({ analysis, offline: false });
    if (!outline) return update({ outcomes: [] });
    const isRun = (/** @type {number} */ index) => line === undefined || index === selected;
    update({
      parsed: analysis,
      outcomes: strings.map((_, index) => (isRun(index) ? state.outcomes[index] : undefined)),
      breakpoints: state.breakpoints.filter((span) => outline.part(span)),
    });

    // A request for each string, so that a slow one neither delays the others nor uses up their
    // budget, and an unchanged one is not run again.
    const runs = strings.map(async (_, index) => {
      if (!isRun(index) || currentOutcome(index)) return;
      const outcome = await run(analysis, mode, subjectOf(index), signal);
      signal.throwIfAborted();
      update({ outcomes: state.outcomes.with(index, outcome) });
    });
    await Promise.all(runs);
  } catch (error) {
    if (signal.aborted) return;
    if (!(error instanceof api.Unreachable)) throw error;
    goOffline();
  }
}

/**
 * @param {api.Pattern} source
 * @param {AbortSignal} signal
 * @returns {Promise<Analysis>}
 */
async function analyse(source, signal) {
  const { regex, dialect, flags } = source;
  const pattern = new IndexedText(regex, unitsOf(dialect));
  const blank = { pattern, dialect, flags, explanation: [], problem: encodingProblem(pattern) };
  if (blank.problem) return blank;
  try {
    const [parsed, explanation] = await Promise.all([
      api.parse(source, signal),
      api.explain(source, signal),
    ]);
    if ('parse_error' in parsed) {
      const { message, span } = parsed.parse_error;
      return { ...blank, problem: { message: asSentence(message), span }, hasParseError: true };
    }
    return { ...blank, outline: new Outline(parsed.parse_tree), explanation };
  } catch (error) {
    return { ...blank, problem: refusal(error) };
  }
}

/**
 * @param {Analysis} analysis
 * @param {Mode} mode
 * @param {string} text
 * @param {AbortSignal} signal
 * @returns {Promise<Outcome>}
 */
async function run(analysis, mode, text, signal) {
  if (isLong(text)) await typingPause(signal);
  const subject = new IndexedText(text, analysis.pattern.units);
  const blank = { analysis, mode, text, subject, matches: [], problem: encodingProblem(subject) };
  if (blank.problem) return blank;
  try {
    const options = { profile: true, diagnose: true };
    const [answer] = await api.answer(api.patternOf(analysis), mode, [text], options, signal);
    return { ...blank, ...answer };
  } catch (error) {
    return { ...blank, problem: refusal(error) };
  }
}

/** @param {IndexedText} text */
export function encodingProblem(text) {
  const position = loneSurrogate(text);
  return position === undefined ? undefined : describeLoneSurrogate(position);
}

/**
 * The problem that an error stands for. Any other error is thrown on.
 * @param {unknown} error
 */
export function refusal(error) {
  if (error instanceof api.Refused) return { message: error.message };
  throw error;
}
