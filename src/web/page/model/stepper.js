// The stepper's commands.

import * as api from './api.js';
import { currentTrace, reportFailure } from './frames.js';
import { SEARCH_BOUND, findOut, findOver, findStep } from './search.js';
import { sameSpan } from './spans.js';
import { state, update, watch } from './store.js';
import { OutOfReach } from './trace.js';
import { OUT_OF_REACH, count } from './wording.js';

/** @import {SearchResult, Scan} from './search.js' */

/** @import {Trace} from './trace.js' */

/** The playing or the search that is under way. */
let activity = new AbortController();
/** @type {{index: number, line?: number} | undefined} The match to go to once its trace is known. */
let wantedMatch;

export function startStepper() {
  watch(
    () => [state.regex, state.dialect, state.flags, state.mode, state.strings],
    () => (wantedMatch = undefined),
  );
  watch(
    () => [currentTrace()],
    () => {
      stop();
      if (wantedMatch && wantedMatch.line === state.line) goToMatch(wantedMatch.index);
    },
  );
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

/** @param {number} index Of a match in the selected string or line. */
export async function goToMatch(index) {
  const trace = currentTrace();
  wantedMatch = trace ? undefined : { index, line: state.line };
  if (trace) await seek(trace, { match: index }, 'the match', cutShort('the match'));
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
    let breakpoints, nextStop;
    while (state.step < trace.last) {
      if (breakpoints !== state.breakpoints) {
        ({ breakpoints } = state);
        const goal = { breakpoints, from_step: state.step + 1 };
        const query = api.queryOf(trace.outcome);
        nextStop = breakpoints.length > 0 && (await api.seek(query, goal, signal)).step;
      }
      const pause = new Promise((resume) => setTimeout(resume, 1000 / stepsPerSecond()));
      const [{ index, step }] = await Promise.all([trace.frame(state.step + 1, signal), pause]);
      signal.throwIfAborted();
      update({ step: index });
      if (!step || index === nextStop) break;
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
  const [trace, { breakpoints, step }] = [currentTrace(), state];
  if (!trace) return;
  const { profile } = trace;
  const isReached = profile.nodes.some((node) =>
    breakpoints.some((span) => sameSpan(span, node.regex_span)),
  );
  if (breakpoints.length === 0) {
    stopWithMessage('Set a breakpoint first: click a part of the pattern here or in the diagram.');
  } else if (profile.exact && !isReached) {
    stopWithMessage('The matcher never reaches a breakpoint on this string.');
  } else {
    const notFound = notFoundMessage(direction, 'a breakpoint', 'No breakpoint is reached');
    const goal = { breakpoints, from_step: step + direction, backward: direction < 0 };
    if (goal.from_step < 0) stopWithMessage(notFound);
    else await seek(trace, goal, 'a breakpoint', notFound);
  }
}

/**
 * Has the server find a step.
 * @param {Trace} trace
 * @param {api.Goal} goal
 * @param {string} words The goal, in words.
 * @param {string} notFound What to say if there is none.
 */
async function seek(trace, goal, words, notFound) {
  stop();
  const { signal } = activity;
  update({ activity: 'searching' });
  try {
    const { step, limit } = await api.seek(api.queryOf(trace.outcome), goal, signal);
    if (limit) stopWithMessage(`The server reached a limit before it found ${words}.`);
    else if (step === undefined) stopWithMessage(notFound);
    else if (step > trace.last) stopWithMessage(cutShort(words));
    else goTo(step);
  } catch (error) {
    if (!signal.aborted) reportFailure(error);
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
