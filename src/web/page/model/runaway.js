// Tells a runaway from a match that is merely long, and finds the part to blame.

import { isQuantifier } from './outline.js';
import { spanKey } from './spans.js';

/** @import {Outcome} from './analysis.js' */

/** Fewer steps than this trouble no engine. */
const HARMLESS_STEPS = 100_000;
/** A sound pattern takes a few steps for each part at each position, at most. */
const STEPS_PER_PART_AND_POSITION = 20;
/** An outer quantifier shares the blame if it takes this share of the inner one's steps. */
const ACCOMPLICE_SHARE = 0.01;

/** @param {Outcome} outcome */
export function isRunaway({ profile, subject }) {
  if (!profile) return false;
  const sound = STEPS_PER_PART_AND_POSITION * profile.nodes.length * (subject.length + 1);
  return profile.steps > Math.max(HARMLESS_STEPS, sound);
}

/**
 * The busiest quantifier, or the outermost busy one around it.
 * @param {Outcome} outcome
 */
export function culprit({ profile, analysis }) {
  const nodes = (profile?.nodes ?? []).toSorted((one, other) => other.steps - one.steps);
  const steps = new Map(nodes.map((node) => [spanKey(node.regex_span), node.steps]));
  const parts = nodes.map((node) => analysis.outline?.part(node.regex_span));
  const busiest = parts.find((part) => part && isQuantifier(part.node));
  if (!busiest) return undefined;

  const threshold = ACCOMPLICE_SHARE * (steps.get(spanKey(busiest.span)) ?? 0);
  let blamed = busiest;
  for (let part = busiest.parent; part; part = part.parent) {
    if (isQuantifier(part.node) && (steps.get(spanKey(part.span)) ?? 0) >= threshold) blamed = part;
  }
  return blamed;
}
