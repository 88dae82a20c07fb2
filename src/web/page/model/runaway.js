// Tells a runaway from a match that is merely long, and finds the part to blame.

import { isQuantifier } from './outline.js';

/** @import {Outcome} from './analysis.js' */

/** A trace shorter than this is never called a runaway. */
const HARMLESS_STEPS = 100_000;
/** Without a runaway, a pattern takes a few steps for each part at each position, at most. */
const STEPS_PER_PART_AND_POSITION = 20;
/** A quantifier shares the blame if it takes this share of the busiest one's steps. */
const BUSY_SHARE = 0.01;

/** @param {Outcome} outcome */
export function isRunaway({ profile, subject }) {
  if (!profile) return false;
  const linearBound = STEPS_PER_PART_AND_POSITION * profile.nodes.length * (subject.length + 1);
  return profile.steps > Math.max(HARMLESS_STEPS, linearBound);
}

/**
 * The busiest quantifier, or the outermost busy one around it. With `isRestarted`, it has only one
 * way to match, and the cost comes from a search that runs it from each start.
 * @param {Outcome} outcome
 */
export function blamedQuantifier({ profile, analysis, mode }) {
  const nodes = (profile?.nodes ?? []).toSorted((one, other) => other.steps - one.steps);
  const quantifiers = nodes.flatMap(({ regex_span, steps }) => {
    const part = analysis.outline?.part(regex_span);
    return part && isQuantifier(part.node) ? [{ part, steps }] : [];
  });
  if (quantifiers.length === 0) return undefined;

  const [{ part: busiest, steps: most }] = quantifiers;
  const busy = quantifiers.filter(({ steps }) => steps >= BUSY_SHARE * most);
  const busyParts = new Set(busy.map(({ part }) => part));
  let blamed = busiest;
  for (let part = busiest.parent; part; part = part.parent) if (busyParts.has(part)) blamed = part;
  const isAlone = busy.length === 1 && busiest.children[0].children.length === 0;
  return { span: blamed.span, isRestarted: isAlone && mode !== 'whole' };
}
