// Finds the step that a command of the stepper leads to, by scanning the trace.

import { sameSpan } from './spans.js';
import { restoredStep } from './steps.js';

/** @import {Outline} from './outline.js' */
/** @import {StepReader} from './trace.js' */
/** @import {Step} from './types.js' */

/**
 * @typedef {object} SearchResult
 * @property {'found' | 'none' | 'bound'} result `bound`: it gave up after `SEARCH_BOUND` steps.
 * @property {number} index The step found, or how far the search got.
 */

/** @typedef {{read: StepReader, from: number, last: number, outline?: Outline}} Scan */

/** @typedef {{opener: Step, outer: Open} | undefined} Open Constructs, the innermost first. */

export const SEARCH_BOUND = 500_000;

const GROUP_OPENERS = new Set(['begin_group', 'begin_lookaround', 'begin_subroutine']);
const GROUP_CLOSERS = new Set(['end_group', 'finish_lookaround', 'end_subroutine']);
const CHOICES = ['optional', 'star', 'plus', 'repeat', 'alternatives'];
const CHOICE_OPENERS = new Set(CHOICES.map((choice) => `match_${choice}`));
const CHOICE_CLOSERS = new Set(CHOICES.map((choice) => `finish_${choice}`));

/**
 * 1 for a step that enters a construct, -1 for one that completes it. A failed `finish_…` of a
 * choice or of a non-atomic lookaround is neither: the construct may have been complete long ago.
 * @param {Step} step
 * @param {Outline} [outline]
 */
function nesting({ type, success, regex_span }, outline) {
  if (GROUP_OPENERS.has(type) || CHOICE_OPENERS.has(type)) return 1;
  if (success === false && (CHOICE_CLOSERS.has(type) || outline?.isNonAtomic(regex_span))) return 0;
  return GROUP_CLOSERS.has(type) || CHOICE_CLOSERS.has(type) ? -1 : 0;
}

/**
 * Whether `closer` is for the construct that `opener` began, and not for one further out. A failure
 * in a lookaround, and `(*ACCEPT)`, leave constructs that no step closes.
 * @type {(closer: Step, opener: Step) => boolean}
 */
function closes(closer, opener) {
  if (!closer.regex_span) return opener.type === 'begin_group';
  return Boolean(opener.regex_span && sameSpan(opener.regex_span, closer.regex_span));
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
  const { read, from, outline } = scan;
  const path = [];
  /** @type {Step[]} The steps that closed groups whose beginning is not yet reached. */
  const closers = [];
  for (let index = from; index >= 0;) {
    if (path.length === SEARCH_BOUND) return { result: 'bound', index: from };
    const step = await read(index);
    if (endsAttempt(step)) break;
    path.push({ index, step });

    const closer = closers.at(-1);
    if (GROUP_CLOSERS.has(step.type) && nesting(step, outline) < 0) {
      closers.push(step);
    } else if (GROUP_OPENERS.has(step.type)) {
      if (!closer && index < from) return findExit(scan, path.reverse());
      if (closer && closes(closer, step)) closers.pop();
    }
    index = restoredStep(step) ?? index - 1;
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
    const [restored, change] = [restoredStep(step), nesting(step, scan.outline)];
    if (restored !== undefined) {
      open = history.get(restored);
    } else if (change > 0) {
      open = { opener: step, outer: open };
    } else if (change < 0) {
      while (open && !closes(step, open.opener)) open = open.outer;
      open = open?.outer;
    }
    history.set(index, open);
    return !open || endsAttempt(step);
  };
  for (const { step, index } of path) leaves(step, index);
  return findStep(scan, 1, leaves);
}
