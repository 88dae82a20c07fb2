// Every test string with its answer, whether strings are taken whole or line by line.

import { currentOutcome, currentReport, state } from './store.js';

/** @import {Answer} from './api.js' */

/** @typedef {{string: number, line?: number, answer: Answer}} Case Indices count from 0. */

/** They change when an answer arrives, and not when another line is selected. */
export const latestAnswers = () => (state.line === undefined ? state.outcomes : state.reports);

/**
 * Leaves out strings that were not run.
 * @returns {Case[] | undefined} Nothing until every answer is in.
 */
export function currentCases() {
  const cases = state.strings.map((_, string) => {
    if (state.line !== undefined) {
      return currentReport(string)?.lines.map((answer, line) => ({ string, line, answer }));
    }
    const outcome = currentOutcome(string);
    return outcome && (outcome.problem ? [] : [{ string, answer: outcome }]);
  });
  return cases.every((known) => known !== undefined) ? cases.flat() : undefined;
}

/**
 * Whether a string does what it is marked to do, by the latest answer. Line by line, every line must.
 * @param {number} index
 * @returns {'met' | 'broken' | undefined} Nothing if it is not marked, or not decided.
 */
export function expectationStatus(index) {
  const [expectation, latest] = [state.expectations[index], latestAnswers()[index]];
  if (expectation === 'any' || !latest || latest.problem) return undefined;
  const matches = 'matches' in latest && latest.matches.length > 0;
  const [total, matching, failing] =
    'lines' in latest
      ? [latest.lines.length, latest.matching, latest.failing]
      : [1, Number(matches), Number(!matches && !latest.limit)];
  const [right, wrong] = expectation === 'match' ? [matching, failing] : [failing, matching];
  if (wrong > 0) return 'broken';
  return right === total ? 'met' : undefined;
}
