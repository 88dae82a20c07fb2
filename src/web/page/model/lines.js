// Line by line: the verdict of every line, and the reasons of those that are looked at.

import { encodingProblem, refusal } from './analysis.js';
import * as api from './api.js';
import { testLines } from './buffer.js';
import { restartWith, selectLine } from './edits.js';
import { follow, handleFailure } from './follow.js';
import { currentAnalysis, currentReport, state, update } from './store.js';
import { IndexedText } from './text.js';
import { isLong, typingPause } from './timing.js';

/** @import {Analysis, Problem} from './analysis.js' */
/** @import {Answer} from './api.js' */
/** @import {Mode} from './types.js' */
/** @import {Expectation} from './workspace.js' */

/**
 * @typedef {object} Report What is known of the lines of one string.
 * @property {Analysis} analysis
 * @property {Mode} mode
 * @property {string} text
 * @property {Answer[]} lines None if there is a problem. Lines with the same text share one.
 * @property {Map<string, Answer>} byText
 * @property {number} matching
 * @property {number} failing The lines that are neither are undecided.
 * @property {Problem} [problem]
 */

/** They share one budget for diagnoses. */
const REASONS_AT_A_TIME = 25;
/** Lines that were scrolled past longer ago than this many are asked for when they are seen again. */
const MAX_WAITING = 300;

/** @type {Map<Answer, Report>} The lines whose reasons are wanted, the latest last. */
const waiting = new Map();
let isAsking = false;
let selectsFirstFault = false;

export function startLines() {
  follow(() => [currentAnalysis(), state.mode, state.strings, state.line === undefined], refresh);
}

/** @param {boolean} isOn */
export function setLineByLine(isOn) {
  selectsFirstFault = isOn;
  update({ outcomes: [] });
  restartWith({ line: isOn ? 0 : undefined });
}

/**
 * Whether a line is one to look into: it fails, or under "must not match", it matches.
 * @type {(answer: Answer, expectation: Expectation) => boolean}
 */
export function isFault({ matches, limit }, expectation) {
  return Boolean(limit) || matches.length > 0 === (expectation === 'no_match');
}

/** @param {AbortSignal} signal */
async function refresh(signal) {
  const [analysis, { mode, strings }] = [currentAnalysis(), state];
  if (state.line === undefined || analysis?.problem) return update({ reports: [] });
  if (!analysis) return;
  update({ reports: strings.map((_, index) => state.reports[index]) });
  const runs = strings.map(async (text, index) => {
    if (currentReport(index)) return;
    if (isLong(text)) await typingPause(signal);
    const report = await run({ analysis, mode, text }, state.reports[index], signal);
    signal.throwIfAborted();
    update({ reports: state.reports.with(index, report) });
    if (!selectsFirstFault || index !== state.selected) return;
    selectsFirstFault = false;
    const line = report.lines.findIndex((answer) => isFault(answer, state.expectations[index]));
    if (line > 0 && state.line === 0) selectLine(index, line);
  });
  await Promise.all(runs);
}

/**
 * @param {Pick<Report, 'analysis' | 'mode' | 'text'>} question
 * @param {Report | undefined} previous The lines that it has are not run again.
 * @param {AbortSignal} signal
 * @returns {Promise<Report>}
 */
async function run(question, previous, signal) {
  const { analysis, mode, text } = question;
  const problem = encodingProblem(new IndexedText(text, analysis.pattern.units));
  const blank = { ...question, lines: [], byText: new Map(), matching: 0, failing: 0, problem };
  if (problem) return blank;
  try {
    const texts = testLines(text);
    const known = previous?.analysis === analysis && previous.mode === mode ? previous : undefined;
    const byText = await api.answerNew(api.patternOf(analysis), mode, texts, known?.byText, signal);
    const lines = texts.flatMap((line) => byText.get(line) ?? []);
    const matching = lines.filter(({ matches }) => matches.length > 0).length;
    const failing = lines.filter(({ limit }) => !limit).length - matching;
    return { ...blank, lines, byText, matching, failing };
  } catch (error) {
    return { ...blank, problem: refusal(error) };
  }
}

/**
 * The diagnosis of a line that fails. If it is not known yet, it is asked for, and `state.reasons`
 * changes when it has come.
 * @param {Report} report
 * @param {Answer} answer
 */
export function reasonFor(report, answer) {
  if (answer.diagnosis || answer.limit || answer.matches.length > 0) return answer.diagnosis;
  waiting.delete(answer);
  waiting.set(answer, report);
  const [oldest] = waiting.keys();
  if (waiting.size > MAX_WAITING) waiting.delete(oldest);
  if (!isAsking) {
    isAsking = true;
    setTimeout(() => askForReasons().catch(handleFailure));
  }
  return undefined;
}

async function askForReasons() {
  try {
    for (;;) {
      const [analysis, { mode }] = [currentAnalysis(), state];
      for (const [answer, report] of waiting) {
        const isStale = report.analysis !== analysis || report.mode !== mode;
        if (isStale || answer.diagnosis) waiting.delete(answer);
      }
      const batch = [...waiting.keys()].slice(-REASONS_AT_A_TIME);
      if (!analysis || batch.length === 0) return;
      const [pattern, texts] = [api.patternOf(analysis), batch.map(({ text }) => text)];
      const { signal } = new AbortController();
      const answers = await api.answer(pattern, mode, texts, { diagnose: true }, signal);
      batch.forEach(
        (answer, index) => (answer.diagnosis = answers[index].diagnosis ?? { hints: [] }),
      );
      update({ reasons: state.reasons + 1 });
    }
  } finally {
    waiting.clear();
    isAsking = false;
  }
}
