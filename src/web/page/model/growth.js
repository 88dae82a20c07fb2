// The check of the pattern's worst case, and the steps that its witness takes.

import * as api from './api.js';
import { follow } from './follow.js';
import { currentAnalysis, state, update } from './store.js';
import { IndexedText } from './text.js';
import { typingPause } from './timing.js';

/** @import {Analysis} from './analysis.js' */
/** @import {Finding, Growth, Mode, WorstCase} from './types.js' */

/** @typedef {{length: number, steps: number}} Sample */

/**
 * @typedef {object} Check
 * @property {Analysis} analysis
 * @property {Mode} mode
 * @property {Growth} growth
 * @property {Finding[]} findings
 */

const SAMPLES = 12;

export function startGrowth() {
  follow(() => [currentAnalysis(), state.mode], check);
  follow(() => [state.check, state.details], sample);
}

/** The latest check stays in view until the next one arrives, but must not be acted on. */
export function currentCheck() {
  const { check, mode } = state;
  return check && check.analysis === currentAnalysis() && check.mode === mode ? check : undefined;
}

/** @param {AbortSignal} signal */
async function check(signal) {
  const [analysis, { mode }] = [currentAnalysis(), state];
  if (analysis?.problem) return update({ check: undefined });
  if (!analysis) return;
  await typingPause(signal);
  const { growth, findings } = await api.check(api.patternOf(analysis), mode, [], signal);
  update({ check: { analysis, mode, growth, findings }, samples: undefined });
}

/** @type {(worstCase: WorstCase, repeats?: number) => string} */
export function witnessOf(worstCase, repeats = 2 * worstCase.repeats) {
  return worstCase.witness
    .map(({ text, repeated }) => text.repeat(repeated ? repeats : 1))
    .join('');
}

/** @param {AbortSignal} signal */
async function sample(signal) {
  const { check, details, samples } = state;
  if (!check || !('witness' in check.growth) || details !== 'growth' || samples) return;
  const { analysis, mode, growth } = check;
  const sizes = Array.from({ length: SAMPLES }, (_, index) =>
    Math.ceil((2 * growth.repeats * (index + 1)) / SAMPLES),
  );
  const texts = [...new Set(sizes)].map((repeats) => witnessOf(growth, repeats));
  const answers = await api.answer(api.patternOf(analysis), mode, texts, { profile: true }, signal);
  update({
    samples: answers.flatMap(({ text, profile }) =>
      profile?.exact ? [{ length: new IndexedText(text).length, steps: profile.steps }] : [],
    ),
  });
}
