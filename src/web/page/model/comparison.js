// Runs the pattern in the other dialects, to find the strings that they answer otherwise.

import * as api from './api.js';
import { currentCases, latestAnswers } from './cases.js';
import { DIALECT_NAMES, flagsIn, unitsOf } from './dialects.js';
import { follow } from './follow.js';
import { currentAnalysis, state, update } from './store.js';
import { IndexedText } from './text.js';
import { typingPause } from './timing.js';

/** @import {Analysis} from './analysis.js' */
/** @import {Answer, Pattern} from './api.js' */
/** @import {Case} from './cases.js' */
/** @import {Dialect, Mode, Span} from './types.js' */

/**
 * @typedef {object} Reading What another dialect makes of the pattern, under the flags that it has.
 * @property {Pattern} pattern
 * @property {string} [refusal]
 * @property {Map<string, Answer>} byText
 * @property {Map<Case, number>} differing Each with the index of its first match that differs.
 */

/** @typedef {{analysis: Analysis, mode: Mode, differing: Case[], others: Reading[]}} Comparison */

export function startComparison() {
  follow(() => [currentAnalysis(), state.mode, state.strings, latestAnswers()], compare);
}

/** @param {AbortSignal} signal */
async function compare(signal) {
  const [analysis, { mode, comparison: previous }] = [currentAnalysis(), state];
  if (analysis?.problem) return update({ comparison: undefined });
  await typingPause(signal);
  const cases = currentCases();
  if (!analysis || !cases) return;

  const isSameQuestion = previous?.analysis === analysis && previous.mode === mode;
  const texts = cases.map(({ answer }) => answer.text);
  /** @type {Reading[]} */
  const others = [];
  for (const dialect of DIALECT_NAMES.filter((name) => name !== analysis.dialect)) {
    const flags = flagsIn(dialect, analysis.flags);
    const pattern = { regex: analysis.pattern.text, dialect, flags };
    const parsed = await api.parse(pattern, signal);
    /** @type {Reading} */
    const reading = { pattern, byText: new Map(), differing: new Map() };
    const known = isSameQuestion ? previous.others[others.length].byText : undefined;
    if ('parse_error' in parsed) reading.refusal = parsed.parse_error.message;
    else reading.byText = await api.answerNew(pattern, mode, texts, known, signal);
    for (const own of cases) {
      const other = reading.byText.get(own.answer.text);
      const index = other && firstDifference(own.answer, analysis.dialect, other, dialect);
      if (index !== undefined) reading.differing.set(own, index);
    }
    others.push(reading);
  }
  const differing = cases.filter((own) => others.some((other) => other.differing.has(own)));
  update({ comparison: { analysis, mode, differing, others } });
}

/**
 * The first match that covers other text, or whose groups do. An undecided string shows no difference.
 * @type {(one: Answer, dialect: Dialect, other: Answer, otherDialect: Dialect) => number | undefined}
 */
function firstDifference(one, dialect, other, otherDialect) {
  if (one.limit || other.limit) return undefined;
  const [left, right] = [dialect, otherDialect].map((it) => new IndexedText(one.text, unitsOf(it)));
  /** @type {(span: Span, otherSpan: Span) => boolean} */
  const isSame = (span, otherSpan) =>
    span.every((end, side) => left.offset(end) === right.offset(otherSpan[side]));
  /** @type {(groups: Record<string, Span>, otherGroups: Record<string, Span>) => boolean} */
  const areSame = (groups, otherGroups) => {
    const keys = Object.keys(groups);
    return (
      keys.length === Object.keys(otherGroups).length &&
      keys.every((key) => Object.hasOwn(otherGroups, key) && isSame(groups[key], otherGroups[key]))
    );
  };
  const differing = one.matches.findIndex(({ whole, by_index, by_name }, index) => {
    const match = other.matches.at(index);
    if (!match || !isSame(whole, match.whole)) return true;
    return !areSame(by_index, match.by_index) || !areSame(by_name, match.by_name);
  });
  if (differing >= 0) return differing;
  return other.matches.length > one.matches.length ? one.matches.length : undefined;
}
