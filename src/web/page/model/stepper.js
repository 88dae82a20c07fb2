// The stepper's commands.

import { currentTrace, reportFailure } from './frames.js';
import { SEARCH_BOUND, findOut, findOver, findStep, hitsBreakpoint } from './search.js';
import { sameSpan } from './spans.js';
import { state, update, watch } from './store.js';
import { OutOfReach } from './trace.js';
import { OUT_OF_REACH, count } from './wording.js';

/** @import {SearchResult, Scan} from './search.js' */

/** The playing or the search that is under way. */
let activity = new AbortController();

export function startStepper() {
  watch(() => [currentTrace()], stop);
}

export function stop() {
  activity.abort();
  activity = new AbortController();
  update({ activity: undefined, stepperNote: undefined });
}

/** @param {number} index It is brought within the trace. */
export function goTo(index) {
  const trace = currentTrace();
  if (!trace) return;
  stop();
  update({ step: Math.max(0, Math.min(index, trace.last)) });
}

/** @param {number} steps */
export function moveBy(steps) {
  goTo(state.step + steps);
}

export function goToFailure() {
  const trace = currentTrace();
  const failure = trace?.outcome.diagnosis?.failure;
  if (!trace || !failure) return;
  if (failure.step === undefined) stopWithMessage('No step is known for this failure.');
  else if (failure.step > trace.last) stopWithMessage(cutShort('the failure'));
  else goTo(failure.step);
}

/** @param {() => number} stepsPerSecond Read at each step, so that it can change during play. */
export async function togglePlay(stepsPerSecond) {
  const trace = currentTrace();
  const wasPlaying = state.activity === 'playing';
  stop();
  if (!trace || wasPlaying) return;

  const { signal } = activity;
  update({ activity: 'playing', step: state.step === trace.last ? 0 : state.step });
  try {
    while (state.step < trace.last) {
      const pause = new Promise((resume) => setTimeout(resume, 1000 / stepsPerSecond()));
      const [{ index, step }] = await Promise.all([trace.frame(state.step + 1, signal), pause]);
      signal.throwIfAborted();
      update({ step: index });
      if (!step || hitsBreakpoint(step, state.breakpoints)) break;
    }
    stop();
  } catch (error) {
    if (!signal.aborted) reportFailure(error);
  }
}

export function stepOver() {
  return search(findOver, 'the end of this part', 'The known trace ends inside this part.');
}

export function stepOut() {
  return search(findOut, 'the end of this group', 'There is no group to step out of.');
}

/** @param {1 | -1} direction */
export function runToBacktrack(direction) {
  return search(
    (scan) => findStep(scan, direction, (step) => step.type === 'backtrack'),
    'a backtrack',
    notFoundMessage(direction, 'a backtrack', 'There is no backtrack'),
  );
}

/** @param {1 | -1} direction */
export async function runToBreakpoint(direction) {
  const profile = currentTrace()?.profile;
  const { breakpoints } = state;
  if (!profile) return;
  const isReached = profile.nodes.some((node) =>
    breakpoints.some((span) => sameSpan(span, node.regex_span)),
  );
  if (breakpoints.length === 0) {
    stopWithMessage('Set a breakpoint first: click a part of the pattern here or in the diagram.');
  } else if (profile.exact && !isReached) {
    stopWithMessage('The matcher never reaches a breakpoint on this string.');
  } else {
    await search(
      (scan) => findStep(scan, direction, (step) => hitsBreakpoint(step, breakpoints)),
      'a breakpoint',
      notFoundMessage(direction, 'a breakpoint', 'No breakpoint is reached'),
    );
  }
}

/** @type {(direction: 1 | -1, goal: string, denial: string) => string} */
function notFoundMessage(direction, goal, denial) {
  if (direction < 0) return `${denial} before this step.`;
  return currentTrace()?.profile.exact ? `${denial} after this step.` : cutShort(goal);
}

/** @param {string} goal */
const cutShort = (goal) => `The known part of the trace ends before ${goal}.`;

/** @param {string} reason */
function stopWithMessage(reason) {
  stop();
  update({ stepperNote: reason });
}

/**
 * @param {(scan: Scan) => Promise<SearchResult>} find
 * @param {string} goal What is looked for, in words.
 * @param {string} notFound What to say if there is none.
 */
async function search(find, goal, notFound) {
  const trace = currentTrace();
  if (!trace) return;
  stop();
  const { signal } = activity;
  const from = state.step;
  update({ activity: 'searching' });
  try {
    const [read, { outline }] = [trace.reader(signal), trace.outcome.analysis];
    const { result, index } = await find({ read, from, last: trace.last, outline });
    signal.throwIfAborted();
    if (result === 'none') {
      const isCutShort = !trace.profile.exact && index === trace.last && index > from;
      return stopWithMessage(isCutShort ? cutShort(goal) : notFound);
    }
    goTo(index);
    if (result === 'bound') {
      const place = index === from ? '' : ' Go on from here, or from the other end.';
      stopWithMessage(`Searched ${count(SEARCH_BOUND, 'step')} without finding ${goal}.${place}`);
    }
  } catch (error) {
    if (signal.aborted) return;
    if (error instanceof OutOfReach) stopWithMessage(OUT_OF_REACH);
    else reportFailure(error);
  }
}
