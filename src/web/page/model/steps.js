// What a single step says.

/** @import {Step} from './types.js' */

/** @param {Step} step */
export function positionAfter(step) {
  return step.string_span?.[1] ?? step.string_pos ?? 0;
}

/**
 * The index of the earlier step whose state this one goes back to, if it does.
 * @param {Step} step
 */
export function restoredStep(step) {
  return step.continue_after_step ?? step.passed_at_step ?? step.left_after_step;
}

/** @param {Step | undefined} step */
export function stepTone(step) {
  if (step && restoredStep(step) !== undefined) return 'backtrack';
  return step?.success === false ? 'failure' : 'progress';
}
