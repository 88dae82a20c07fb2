// Finds where a string that does not match came closest to it.
//
// The profile's `furthest` is the greatest position of any failure. In a search that is nearly
// always the last attempt, at the string's end, and it may lie in a lookaround that held. So the
// start of the trace is read for the failure that is furthest from the start of its own attempt.

import * as api from './api.js';
import { sameSpan, spanLength } from './spans.js';
import { positionAfter } from './steps.js';

/** @import {Furthest, Profile, Span, Step} from './types.js' */

/**
 * @typedef {object} Failure
 * @property {Span} reached From the start of the attempt to the place where it failed.
 * @property {number} index The first step that failed there.
 * @property {Step[]} causes A failed step for each part that was tried there. One of type `end`
 *   means that the pattern was through, but not the string.
 * @property {boolean} [isPartial] A later attempt may have got further.
 */

export const STEPS_READ = 10_000;

/**
 * @param {api.Query} query
 * @param {Profile} profile
 * @param {AbortSignal} signal
 * @returns {Promise<Failure | undefined>}
 */
export async function locateFailure(query, profile, signal) {
  const { steps } = (await api.match(query, { max_steps: STEPS_READ }, signal)).result;
  const isWholeTrace = profile.exact && steps.length === profile.steps;
  if (!isWholeTrace) steps.pop();
  const best = furthestIn(steps, query.mode === 'whole');
  if (isWholeTrace) return best;

  if (query.mode === 'whole') {
    const { furthest } = profile;
    const isBeyond = furthest && furthest.string_pos > (best?.reached[1] ?? -1);
    return isBeyond ? failureAt(query, furthest, signal) : best;
  }
  const found = best ?? (await failureOfFirstAttempt(query, signal));
  return found && { ...found, isPartial: true };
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

/**
 * @param {Step[]} steps The start of a trace.
 * @param {boolean} mustEnd
 */
function furthestIn(steps, mustEnd) {
  /** @type {Failure | undefined} */
  let best;
  let start = 0;
  /** @type {number[]} Where each open lookaround began. Only its own verdict counts. */
  const lookarounds = [];

  /** @type {(cause: Step, index: number) => void} */
  const note = (cause, index) => {
    const position = positionAfter(cause);
    const span = cause.regex_span ?? [0, 0];
    if (!best || position - start > spanLength(best.reached)) {
      best = { reached: [start, position], index, causes: [cause] };
    } else if (sameSpan(best.reached, [start, position])) {
      const isKnown = best.causes.some((other) => sameSpan(other.regex_span ?? [0, 0], span));
      if (!isKnown) best.causes.push(cause);
    }
  };

  steps.forEach((step, index) => {
    const previous = index > 0 ? steps[index - 1] : undefined;
    if (step.type === 'begin_attempt') {
      start = positionAfter(step);
    } else if (step.type === 'begin_lookaround') {
      lookarounds.push(positionAfter(step));
    } else if (step.type === 'finish_lookaround') {
      const string_pos = lookarounds.pop();
      const isCondition = steps[index + 1]?.type === 'check_condition';
      if (!step.success && !isCondition && lookarounds.length === 0) {
        note({ ...step, string_pos }, index);
      }
    } else if (lookarounds.length === 0) {
      if (step.success === false && step.type.startsWith('match_')) {
        note(step, index);
      } else if (mustEnd && unwinds(step) && previous?.success !== false) {
        note({ type: 'end', string_pos: previous ? positionAfter(previous) : 0 }, index);
      }
    }
  });
  return best;
}

/** @param {Step} step */
const unwinds = (step) => step.type === 'backtrack' || step.success === false;
