// Keeps the server's answers in step with what the user has typed.

import * as api from './api.js';
import { Outline } from './outline.js';
import { currentAnalysis, currentOutcome, state, update, watch } from './store.js';
import { CodePoints, loneSurrogate } from './text.js';
import { asSentence, describeLoneSurrogate } from './wording.js';

/** @import {Captures, Diagnosis, ExplanationLine, Limit, Mode, Profile, Span} from './types.js' */

/** @typedef {{message: string, span?: Span}} Problem Why a text got no answer. */

/**
 * @typedef {object} Analysis What is known of a pattern: an outline, or else a problem.
 * @property {CodePoints} pattern
 * @property {string} flags
 * @property {ExplanationLine[]} explanation
 * @property {Outline} [outline]
 * @property {Problem} [problem]
 * @property {boolean} [hasParseError] The problem is one.
 */

/**
 * @typedef {object} Outcome What is known of a string: a profile, or else a problem.
 * @property {Analysis} analysis
 * @property {Mode} mode
 * @property {CodePoints} subject
 * @property {Captures[]} matches
 * @property {boolean} [moreMatches] The server left some out.
 * @property {string} [mark] That of the first match, or with no match, the last that was passed.
 * @property {Profile} [profile]
 * @property {Diagnosis} [diagnosis]
 * @property {Limit} [limit] Set if the string is undecided.
 * @property {Problem} [problem]
 */

const RETRY_MILLISECONDS = 1500;

let requests = new AbortController();

export function startAnalysis() {
  watch(() => [state.regex, state.flags, state.mode, state.strings], refresh);
}

/** Drops every answer, so that none passes for a fresh one, and tries until the server is back. */
export function goOffline() {
  requests.abort();
  const { signal } = (requests = new AbortController());
  update({ offline: true, analysis: undefined, outcomes: [] });
  setTimeout(() => signal.aborted || refresh(), RETRY_MILLISECONDS);
}

async function refresh() {
  requests.abort();
  const { signal } = (requests = new AbortController());
  const { regex, flags, mode, strings } = state;
  try {
    const analysis = currentAnalysis() ?? (await analyse(regex, flags, signal));
    signal.throwIfAborted();
    const { outline } = analysis;
    update({ analysis, offline: false });
    if (!outline) return update({ outcomes: [] });
    update({
      parsed: analysis,
      outcomes: strings.map((_, index) => state.outcomes[index]),
      breakpoints: state.breakpoints.filter((span) => outline.part(span)),
    });

    // A request for each string, so that a slow one neither delays the others nor uses up their
    // budget, and an unchanged one is not run again.
    const runs = strings.map(async (text, index) => {
      const outcome = currentOutcome(index) ?? (await run(analysis, mode, text, signal));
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
 * @param {string} regex
 * @param {string} flags
 * @param {AbortSignal} signal
 * @returns {Promise<Analysis>}
 */
async function analyse(regex, flags, signal) {
  const pattern = new CodePoints(regex);
  const blank = { pattern, flags, explanation: [], problem: encodingProblem(pattern) };
  if (blank.problem) return blank;
  try {
    const [parsed, explanation] = await Promise.all([
      api.parse({ regex, flags }, signal),
      api.explain({ regex, flags }, signal),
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
  const subject = new CodePoints(text);
  const blank = { analysis, mode, subject, matches: [], problem: encodingProblem(subject) };
  if (blank.problem) return blank;
  try {
    const options = { max_steps: 0, profile: true, diagnose: true };
    const { result, limit } = await api.match(api.queryOf(blank), options, signal);
    return {
      ...blank,
      matches:
        result.matches ?? (result.captures ? [{ ...result.captures, mark: result.mark }] : []),
      mark: result.mark,
      moreMatches: result.matches_truncated,
      profile: result.profile,
      diagnosis: result.diagnosis,
      limit,
    };
  } catch (error) {
    return { ...blank, problem: refusal(error) };
  }
}

/** @param {CodePoints} text */
function encodingProblem(text) {
  const position = loneSurrogate(text);
  return position === undefined ? undefined : describeLoneSurrogate(position);
}

/** @param {unknown} error */
function refusal(error) {
  if (error instanceof api.Refused) return { message: error.message };
  throw error;
}
