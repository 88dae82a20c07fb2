// The marks that an answer puts on its string.

import { reasonFor } from '../model/lines.js';
import { firstIndex, touching } from '../model/spans.js';
import { IndexedText } from '../model/text.js';
import { byPosition } from './editor/highlights.js';
import { captureMarks, failureMarks, markIf } from './marks.js';

/** @import {Analysis, Outcome} from '../model/analysis.js' */
/** @import {Answer} from '../model/api.js' */
/** @import {Report} from '../model/lines.js' */
/** @import {Span} from '../model/types.js' */
/** @import {MarkSource} from './editor/highlights.js' */
/** @import {Mark} from './paint.js' */

/** @type {(analysis: Analysis, answer: Answer, range: Span) => Mark[][]} */
function layersOf({ outline }, { matches, diagnosis }, range) {
  const [first, end] = touching(matches, ({ whole }) => whole, range);
  // A group in a lookaround can lie outside its match, so the neighbours are taken too.
  const near = matches.slice(Math.max(0, first - 1), end + 1);
  const { failure, runaway } = diagnosis ?? {};
  return [
    matches.slice(first, end).map(({ whole }, index) => ({
      span: whole,
      className: (first + index) % 2 ? 'match alternate' : 'match',
    })),
    near.flatMap((captures) => captureMarks(captures, outline?.slots ?? [])),
    failure ? failureMarks(failure) : [],
    markIf(runaway?.string_span, 'runaway'),
  ];
}

/** @type {(outcome: Outcome) => MarkSource} */
export function outcomeMarks(outcome) {
  return byPosition(outcome.subject, (range) => [
    ...layersOf(outcome.analysis, outcome, range),
    markIf(outcome.problem?.span, 'error'),
  ]);
}

/** @type {WeakMap<Report, number[]>} */
const startsByReport = new WeakMap();

/**
 * The offset of each line.
 * @param {Report} report
 */
function lineStarts(report) {
  let next = 0;
  const starts =
    startsByReport.get(report) ??
    report.lines.map(({ text }) => (next += text.length + 1) - text.length - 1);
  startsByReport.set(report, starts);
  return starts;
}

/** @type {(report: Report, isFault: (answer: Answer) => boolean) => MarkSource} */
export function reportMarks(report, isFault) {
  const { analysis, lines } = report;
  const starts = lineStarts(report);
  return (range) => {
    const line = firstIndex(starts, (start) => start > range[0]) - 1;
    const [answer, start] = [lines[line], starts[line]];
    if (!answer || range[0] > start + answer.text.length) return [];
    const diagnosed = { ...answer, diagnosis: reasonFor(report, answer) };
    const text = new IndexedText(answer.text, analysis.pattern.units);
    const marks = byPosition(text, (within) => layersOf(analysis, diagnosed, within), start);
    return [...marks(range), isFault(answer) ? [lineMark(start, 'fault')] : []];
  };
}

/** @type {(start: number, className: string) => Mark} */
export const lineMark = (start, className) => ({ span: [start, start], className, isLine: true });
