// Finds the step that a command of the stepper leads to, by scanning the trace.

import { sameSpan } from './spans.js';

/** @import {StepReader} from './trace.js' */
/** @import {Span, Step} from './types.js' */

/**
 * @typedef {object} SearchResult
 * @property {'found' | 'none' | 'bound'} result `bound`: it gave up after `SEARCH_BOUND` steps.
 * @property {number} index The step found, or how far the search got.
 */

/** @typedef {{read: StepReader, from: number, last: number}} Scan */

/** @typedef {{opener: string, outer: Open} | undefined} Open Constructs, the innermost first. */

export const SEARCH_BOUND = 500_000;

const GROUP_OPENERS = new Set(['begin_group', 'begin_lookaround', 'begin_subroutine']);
const GROUP_CLOSERS = new Set(['end_group', 'finish_lookaround', 'end_subroutine']);
const CHOICES = ['optional', 'star', 'plus', 'repeat', 'alternatives'];
const CHOICE_OPENERS = new Set(CHOICES.map((choice) => `match_${choice}`));
const CHOICE_CLOSERS = new Set(CHOICES.map((choice) => `finish_${choice}`));

/**
 * 1 for a step that enters a construct, -1 for one that completes it. A failed `finish_…` of a
 * choice is neither: it may be for a construct that was complete long ago.
 * @param {Step} step
 */
function nesting({ type, success }) {
  if (GROUP_OPENERS.has(type) || CHOICE_OPENERS.has(type)) return 1;
  return GROUP_CLOSERS.has(type) || (CHOICE_CLOSERS.has(type) && success) ? -1 : 0;
}

/**
 * Whether the matcher arrives at one of the breakpoints in this step.
 * @param {Step} step
 * @param {Span[]} breakpoints
 */
export function hitsBreakpoint({ type, regex_span: span }, breakpoints) {
  if (!span || !breakpoints.some((breakpoint) => sameSpan(breakpoint, span))) return false;
  return type.startsWith('match_') || type.startsWith('begin_') || type === 'reset_match_start';
}

/**
 * The nearest step in one direction that passes a test.
 * @param {Scan} scan
 * @param {1 | -1} direction
 * @param {(step: Step, index: number) => boolean} isWanted
 * @returns {Promise<SearchResult>}
 */
export async function findStep({ read, from, last }, direction, isWanted) {
  let index = from;
  for (let scanned = 0; scanned < SEARCH_BOUND; scanned += 1) {
    if (index === (direction > 0 ? last : 0)) return { result: 'none', index };
    index += direction;
    if (isWanted(await read(index), index)) return { result: 'found', index };
  }
  return { result: 'bound', index };
}

/**
 * The end of the construct that this step enters, or else the next step.
 * @param {Scan} scan
 * @returns {Promise<SearchResult>}
 */
export async function findOver(scan) {
  const { read, from, last } = scan;
  const step = await read(from);
  if (nesting(step) <= 0) return { result: 'found', index: Math.min(from + 1, last) };
  return findExit(scan, [{ index: from, step }]);
}

/**
 * The end of the group around this step. It first walks back to the group's beginning, along the
 * steps that no backtrack has undone. Spans would not do, since a group can call itself.
 * @param {Scan} scan
 * @returns {Promise<SearchResult>}
 */
export async function findOut(scan) {
  const { read, from } = scan;
  const path = [];
  let [closed, closedLookarounds] = [0, 0];
  for (let index = from; index >= 0;) {
    if (path.length === SEARCH_BOUND) return { result: 'bound', index: from };
    const step = await read(index);
    if (endsAttempt(step)) break;
    path.push({ index, step });

    // A lookaround is passed whole: one that failed leaves its contents unbalanced.
    if (step.type === 'finish_lookaround') closedLookarounds += 1;
    else if (closedLookarounds > 0) closedLookarounds -= Number(step.type === 'begin_lookaround');
    else if (closed > 0 || nesting(step) < 0) closed -= nesting(step);
    else if (index < from && GROUP_OPENERS.has(step.type)) return findExit(scan, path.reverse());
    index = step.continue_after_step ?? index - 1;
  }
  return { result: 'none', index: from };
}

/** @param {Step} step */
const endsAttempt = ({ type }) => type === 'begin_attempt' || type === 'end';

/**
 * The step that leaves a construct: by completing it, or by going back to before it.
 * @param {Scan} scan
 * @param {{index: number, step: Step}[]} path The steps from its beginning to `scan.from`.
 */
function findExit(scan, path) {
  /** @type {Map<number, Open>} What is open after each step, for a backtrack to restore. */
  const history = new Map();
  /** @type {Open} */
  let open;
  /** @type {(step: Step, index: number) => boolean} */
  const leaves = (step, index) => {
    if (step.type === 'finish_lookaround') {
      while (open && open.opener !== 'begin_lookaround') open = open.outer;
    }
    if (step.continue_after_step !== undefined) open = history.get(step.continue_after_step);
    else if (nesting(step) > 0) open = { opener: step.type, outer: open };
    else if (nesting(step) < 0) open = open?.outer;
    history.set(index, open);
    return !open || endsAttempt(step);
  };
  for (const { step, index } of path) leaves(step, index);
  return findStep(scan, 1, leaves);
}
