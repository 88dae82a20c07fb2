// Reads any part of a trace, however long, through the API's windows.

import * as api from './api.js';
import { positionAfter } from './steps.js';

/** @import {Outcome} from './analysis.js' */
/** @import {Captures, OpenGroup, Profile, Span, Step} from './types.js' */

/**
 * @typedef {object} Frame A step, and the state after it.
 * @property {Outcome} outcome
 * @property {number} index
 * @property {Step} [step] Missing if the server reached a limit before it.
 * @property {string} [sentence] The server's, for the step.
 * @property {Span} [span] The part of the pattern that took the step.
 * @property {Captures} [captures]
 * @property {OpenGroup[]} openGroups
 */

/** @typedef {(index: number) => Promise<Step>} StepReader */

const CACHED_FRAMES = 1000;
const SMALLEST_BLOCK = 256;
const LARGEST_BLOCK = 32_768;

/** The server reached a limit before the step that was asked for. */
export class OutOfReach extends Error {}

export class Trace {
  /** @type {Map<number, Frame>} */
  #frames = new Map();

  /**
   * @param {Outcome} outcome
   * @param {Profile} profile
   */
  constructor(outcome, profile) {
    this.outcome = outcome;
    this.profile = profile;
    /** The last index that is known. An inexact profile's trace goes on past it. */
    this.last = Math.max(0, profile.steps - 1);
  }

  /**
   * @param {number} first
   * @param {number} count
   * @param {AbortSignal} signal
   */
  async #window(first, count, signal, { narrate = false } = {}) {
    const options = { first_step: first, max_steps: count, narrate };
    const { steps, window, narration } = await api.match(
      api.queryOf(this.outcome),
      options,
      signal,
    );
    // Every reply closes with `end`, but only the last window has it in its true place.
    const reachesEnd = this.profile.exact && first + steps.length - 1 === this.last;
    if (steps.at(-1)?.type === 'end' && !reachesEnd) steps.pop();
    return { steps, window, narration };
  }

  /** @param {number} index */
  cachedFrame(index) {
    return this.#frames.get(index);
  }

  /**
   * @param {number} index
   * @param {AbortSignal} signal
   */
  async frame(index, signal) {
    const cached = this.#frames.get(index);
    if (cached) return cached;

    const { steps, window, narration } = await this.#window(index, 1, signal, { narrate: true });
    const { outcome } = this;
    const step = steps.at(0);
    const sentence = step && narration?.[0];
    /** @type {Frame} */
    const frame = { outcome, index, step, sentence, span: step?.regex_span, openGroups: [] };
    if (step?.type === 'end') {
      frame.captures = outcome.moreMatches ? undefined : outcome.matches.at(-1);
    } else if (window) {
      frame.span ??= window.regex_span;
      frame.captures = window.captures;
      frame.openGroups = window.open_groups;
    } else if (step) {
      // The first step comes without a state, which is then plain from the step itself.
      const number = frame.span && outcome.analysis.outline?.part(frame.span)?.number;
      frame.captures = { whole: [0, positionAfter(step)], by_index: {}, by_name: {} };
      frame.openGroups = number ? [{ index: number, string_pos: 0 }] : [];
    }

    const [oldest] = this.#frames.keys();
    if (this.#frames.size >= CACHED_FRAMES) this.#frames.delete(oldest);
    this.#frames.set(index, frame);
    return frame;
  }

  /**
   * Returns a reader for scans in either direction. It holds one block of steps, and takes larger
   * ones as long as it reads on from the last.
   * @param {AbortSignal} signal
   * @returns {StepReader}
   */
  reader(signal) {
    let [first, size] = [-Infinity, SMALLEST_BLOCK];
    /** @type {Step[]} */
    let steps = [];
    const holds = (/** @type {number} */ index) => first <= index && index < first + steps.length;

    return async (index) => {
      if (!holds(index)) {
        const isNear = Math.abs(index - first) <= 2 * size;
        size = isNear ? Math.min(4 * size, LARGEST_BLOCK) : SMALLEST_BLOCK;
        first = index < first ? Math.max(0, index - size + 1) : index;
        ({ steps } = await this.#window(first, size, signal));
      }
      if (!holds(index) && first < index) {
        // A server with a low limit on listed steps cut the block short.
        first = index;
        ({ steps } = await this.#window(first, 1, signal));
      }
      if (!holds(index)) throw new OutOfReach();
      return steps[index - first];
    };
  }
}
