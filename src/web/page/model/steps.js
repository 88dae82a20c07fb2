// What a single step says.

/** @import {Step} from './types.js' */

/** @param {Step} step */
export function positionAfter(step) {
  return step.string_span?.[1] ?? step.string_pos ?? 0;
}

/** @param {Step | undefined} step */
export function stepTone(step) {
  if (step?.type === 'backtrack') return 'backtrack';
  return step?.success === false ? 'failure' : 'progress';
}
