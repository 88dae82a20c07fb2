// Keeps the step that is shown in line with the step that is wanted.

import { goOffline } from './analysis.js';
import { Refused, Unreachable } from './api.js';
import { currentOutcome, shownOutcome, state, update, watch } from './store.js';
import { isLong } from './timing.js';
import { Trace } from './trace.js';

/**
 * While the user scrubs, a request gets this long before a newer one replaces it. Aborting at once
 * would show nothing until the slider rests.
 */
const ABORT_DELAY_MILLISECONDS = 200;
const PREFETCHED_OFFSETS = [1, 2, -1];

/** @type {Trace | undefined} */
let trace;
/** @type {{index: number, overdue: boolean} | undefined} */
let underWay;
let requests = new AbortController();

/** The selected string's trace, once its outcome is current. */
export function currentTrace() {
  const outcome = currentOutcome();
  if (!outcome?.profile) return undefined;
  if (trace?.outcome !== outcome) trace = new Trace(outcome, outcome.profile);
  return trace;
}

export function startFrames() {
  watch(() => [currentTrace()], abortRequests);
  watch(() => [currentTrace(), state.step], load);
  watch(
    () => [shownOutcome()],
    () => shownOutcome()?.profile || update({ frame: undefined }),
  );
}

/**
 * Tells the user why a request for steps failed.
 * @param {unknown} error
 */
export function reportFailure(error) {
  if (error instanceof Unreachable) goOffline();
  else if (error instanceof Refused) update({ stepperNote: error.message, activity: undefined });
  else throw error;
}

function abortRequests() {
  requests.abort();
  requests = new AbortController();
  underWay = undefined;
}

async function load() {
  const trace = currentTrace();
  const index = state.step;
  if (!trace) return;
  if (index > trace.last) return update({ step: trace.last });
  const canWait = underWay && (underWay.index === index || !underWay.overdue);
  if (canWait && !trace.cachedFrame(index)) return;

  // Prefetches are left to finish: aborting one would cost its connection.
  if (underWay) abortRequests();
  const { signal } = requests;
  const request = { index, overdue: false };
  underWay = request;
  const timer = setTimeout(() => {
    request.overdue = true;
    if (underWay === request) load();
  }, ABORT_DELAY_MILLISECONDS);
  try {
    const frame = await trace.frame(index, signal);
    signal.throwIfAborted();
    underWay = undefined;
    update({ frame });
    if (state.step !== index) load();
    else if (!request.overdue && !isLong(trace.outcome.subject.text))
      await prefetch(trace, index, signal);
  } catch (error) {
    if (signal.aborted) return;
    if (underWay === request) underWay = undefined;
    reportFailure(error);
  } finally {
    clearTimeout(timer);
  }
}

/**
 * @param {Trace} trace
 * @param {number} around
 * @param {AbortSignal} signal
 */
async function prefetch(trace, around, signal) {
  for (const offset of PREFETCHED_OFFSETS) {
    const index = around + offset;
    if (state.step === around && index >= 0 && index <= trace.last)
      await trace.frame(index, signal);
  }
}
