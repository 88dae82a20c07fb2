// Finds where a string that does not match came closest to it.
//
// The profile's `furthest` is the greatest position of any failure. In a search that is nearly
// always the last attempt, at the string's end, and it may lie in a lookaround that held. So the
// start of the trace is read for the failure that is furthest from the start of its own attempt.

import * as api from './api.js';
import { SEARCH_BOUND } from './search.js';
import { sameSpan, spanLength } from './spans.js';
import { positionAfter, restoredStep } from './steps.js';
import { OutOfReach, Trace } from './trace.js';

/** @import {Outcome} from './analysis.js' */
/** @import {Outline} from './outline.js' */
/** @import {Furthest, Span, Step} from './types.js' */

/**
 * @typedef {object} Failure
 * @property {Span} reached From the start of the attempt to the place where it failed.
 * @property {number} index The first step that failed there.
 * @property {Step[]} causes A failed step for each part that was tried there. One of type `end`
 *   means that the pattern was through, but not the string.
 * @property {number} [stepsRead] Set if a failure after so many steps may have got further.
 */

/** A trace of this length is read before the verdict is shown. */
const QUICK_STEPS = 10_000;

/** @param {Outcome} outcome */
export function isSlowToLocate({ mode, profile }) {
  return mode !== 'whole' && (profile?.steps ?? 0) > QUICK_STEPS;
}

/**
 * @param {Outcome} outcome Of a string that does not match.
 * @param {AbortSignal} signal
 * @returns {Promise<Failure | undefined>}
 */
export async function locateFailure(outcome, signal) {
  const { profile, mode, subject } = outcome;
  if (!profile) return undefined;
  const [query, isWhole] = [api.queryOf(outcome), mode === 'whole'];
  const read = new Trace(outcome, profile).reader(signal, QUICK_STEPS);
  const ranking = new Ranking(isWhole, outcome.analysis.outline);
  const bound = Math.min(profile.steps, isWhole ? QUICK_STEPS : SEARCH_BOUND);
  let index = 0;
  try {
    for (; index < bound; index += 1) {
      if (index >= QUICK_STEPS && ranking.outdoesLaterAttempts(subject.length)) break;
      ranking.take(await read(index), index);
    }
  } catch (error) {
    if (!(error instanceof OutOfReach)) throw error;
  }
  const { best } = ranking;
  if (profile.exact && index === profile.steps) return best;

  if (isWhole) {
    const { furthest } = profile;
    const isBeyond = furthest && furthest.string_pos > (best?.reached[1] ?? -1);
    return isBeyond ? failureAt(query, furthest, signal) : best;
  }
  const found = best ?? (await failureOfFirstAttempt(query, signal));
  const isSure = best?.reached[1] === subject.length;
  return found && { ...found, stepsRead: isSure ? undefined : index };
}

/**
 * A failed attempt at position 0 takes the same steps as a whole match, after `begin_attempt`.
 * @param {api.Query} query
 * @param {AbortSignal} signal
 */
async function failureOfFirstAttempt(query, signal) {
  const options = { max_steps: 0, profile: true };
  const { result } = await api.match({ ...query, mode: 'whole' }, options, signal);
  const furthest = result.profile?.furthest;
  return furthest && failureAt(query, { ...furthest, step: furthest.step + 1 }, signal);
}

/**
 * @param {api.Query} query
 * @param {Furthest} furthest Of an attempt at position 0.
 * @param {AbortSignal} signal
 * @returns {Promise<Failure>}
 */
async function failureAt(query, { string_pos, regex_span, step: index }, signal) {
  const { result } = await api.match(query, { first_step: index, max_steps: 1 }, signal);
  const step = result.steps.at(0);
  const hasOwnStep =
    step?.success === false && step.regex_span && sameSpan(step.regex_span, regex_span);
  const stepless =
    spanLength(regex_span) === 0 ? { type: 'end' } : { type: 'step_back', regex_span };
  return {
    reached: [0, string_pos],
    index,
    causes: [hasOwnStep ? step : { ...stepless, string_pos }],
  };
}

/** Keeps the best failure in the steps that it is given, from the first on. */
class Ranking {
  /** @type {Failure | undefined} */
  best;
  #start = 0;
  /** @type {number[]} Where each open lookaround began. Only its own verdict counts. */
  #lookarounds = [];
  /** @type {Step | undefined} A lookaround that just failed. As a condition, that is no fault. */
  #failedLookaround;
  /** @type {Step | undefined} */
  #previous;
  #mustEnd;
  #outline;

  /**
   * @param {boolean} mustEnd
   * @param {Outline} [outline]
   */
  constructor(mustEnd, outline) {
    this.#mustEnd = mustEnd;
    this.#outline = outline;
  }

  /** @param {number} length The string's. */
  outdoesLaterAttempts(length) {
    return this.best && spanLength(this.best.reached) >= length - this.#start - 1;
  }

  /** @type {(step: Step, index: number) => void} */
  take(step, index) {
    const [previous, lookarounds] = [this.#previous, this.#lookarounds];
    if (this.#failedLookaround && step.type !== 'check_condition') {
      this.#note(this.#failedLookaround, index - 1);
    }
    [this.#previous, this.#failedLookaround] = [step, undefined];

    // A non-atomic lookaround can finish many times, so the failures inside it count instead.
    if (step.type.endsWith('_lookaround') && this.#outline?.isNonAtomic(step.regex_span)) return;
    if (step.type === 'begin_attempt') {
      this.#start = positionAfter(step);
    } else if (step.type === 'begin_lookaround') {
      lookarounds.push(positionAfter(step));
    } else if (step.type === 'finish_lookaround') {
      const string_pos = lookarounds.pop();
      if (!step.success && lookarounds.length === 0) {
        this.#failedLookaround = { ...step, string_pos };
      }
    } else if (lookarounds.length === 0) {
      if (step.success === false && step.type.startsWith('match_')) {
        this.#note(step, index);
      } else if (this.#mustEnd && unwinds(step) && !(previous && keepsFailing(previous))) {
        this.#note({ type: 'end', string_pos: previous ? positionAfter(previous) : 0 }, index);
      }
    }
  }

  /** @type {(cause: Step, index: number) => void} */
  #note(cause, index) {
    const { best } = this;
    /** @type {Span} */
    const reached = [this.#start, positionAfter(cause)];
    const span = cause.regex_span ?? [0, 0];
    if (!best || spanLength(reached) > spanLength(best.reached)) {
      this.best = { reached, index, causes: [cause] };
    } else if (sameSpan(best.reached, reached)) {
      const isKnown = best.causes.some((other) => sameSpan(other.regex_span ?? [0, 0], span));
      if (!isKnown) best.causes.push(cause);
    }
  }
}

/** @param {Step} step */
const unwinds = (step) => restoredStep(step) !== undefined || step.success === false;

/** @param {Step} step */
const keepsFailing = (step) => unwinds(step) && step.type !== 'backtrack';
