// Finds the step that a command of the stepper leads to, by scanning the trace.

import { sameSpan } from './spans.js';

/** @import {StepReader} from './trace.js' */
/** @import {Span, Step} from './types.js' */

/**
 * @typedef {object} Finding
 * @property {'found' | 'none' | 'bound'} result `bound`: it gave up after `SEARCH_BOUND` steps.
 * @property {number} index The step found, or how far the search got.
 */

/** @typedef {{read: StepReader, from: number, last: number}} Scan */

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
 * @returns {Promise<Finding>}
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
 * @returns {Promise<Finding>}
 */
export async function findOver(scan) {
  const { read, from, last } = scan;
  if (nesting(await read(from)) <= 0) return { result: 'found', index: Math.min(from + 1, last) };
  return findExit(scan, new Map([[from, 0]]), -1);
}

/**
 * The end of the group around this step. It first walks back to the group's beginning, along the
 * steps that no backtrack has undone. Spans would not do, since a group can call itself.
 * @param {Scan} scan
 * @returns {Promise<Finding>}
 */
export async function findOut(scan) {
  const { read, from } = scan;
  const depths = new Map();
  let [index, depth, lowest] = [from, 0, 0];
  while (index >= 0) {
    if (depths.size === SEARCH_BOUND) return { result: 'bound', index: from };
    const step = await read(index);
    if (step.type === 'begin_attempt' || step.type === 'end') break;
    depths.set(index, depth);
    depth -= nesting(step);
    if (depth < lowest) {
      if (index < from && GROUP_OPENERS.has(step.type)) return findExit(scan, depths, depth);
      lowest = depth;
    }
    index = step.continue_after_step ?? index - 1;
  }
  return { result: 'none', index: from };
}

/**
 * The step that leaves a construct: by completing it, or by going back to before it.
 * @param {Scan} scan
 * @param {Map<number, number>} depths The nesting after each step inside it, 0 at `scan.from`.
 * @param {number} outside The nesting around the construct.
 */
function findExit(scan, depths, outside) {
  let depth = 0;
  return findStep(scan, 1, (step, index) => {
    if (step.type === 'begin_attempt' || step.type === 'end') return true;
    const kept = step.continue_after_step;
    depth = kept === undefined ? depth + nesting(step) : (depths.get(kept) ?? outside);
    depths.set(index, depth);
    return depth <= outside;
  });
}
