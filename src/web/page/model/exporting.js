// The matches of every string as JSON or CSV.

import { captured } from './outline.js';
import { IndexedText } from './text.js';

/** @import {Analysis} from './analysis.js' */
/** @import {Case} from './cases.js' */
/** @import {Slot} from './outline.js' */

/** @param {Slot} slot */
const slotName = ({ name, numbers }) => name ?? String(numbers[0]);

/**
 * Strings and lines count from 1, and positions as the dialect does.
 * @param {Analysis} analysis
 * @param {Case[]} cases
 */
function records({ outline, pattern }, cases) {
  return cases.flatMap(({ string, line, answer }) => {
    const subject = new IndexedText(answer.text, pattern.units);
    return answer.matches.map((match) => ({
      string: string + 1,
      line: line === undefined ? undefined : line + 1,
      start: match.whole[0],
      end: match.whole[1],
      text: subject.slice(match.whole),
      groups: (outline?.slots ?? []).map((slot) => {
        const span = captured(match, slot);
        return /** @type {const} */ ([slotName(slot), span ? subject.slice(span) : null]);
      }),
    }));
  });
}

/** @type {(analysis: Analysis, cases: Case[]) => string} */
export function matchesAsJson(analysis, cases) {
  const matches = records(analysis, cases).map((record) =>
    JSON.stringify({ ...record, groups: Object.fromEntries(record.groups) }),
  );
  return matches.length > 0 ? `[\n${matches.join(',\n')}\n]\n` : '[]\n';
}

/**
 * An apostrophe keeps a spreadsheet from taking text for a formula. All text is quoted, so that a
 * semicolon or a tab starts no cell where that is the separator.
 * @param {string | number | null | undefined} value
 */
function cell(value) {
  if (typeof value !== 'string') return String(value ?? '');
  const guard = /^(?:[\t\r\n]|\s*[=+\-@＝＋－＠])/.test(value) ? "'" : '';
  return `"${guard}${value.replaceAll('"', '""')}"`;
}

/** @type {(analysis: Analysis, cases: Case[]) => string} */
export function matchesAsCsv(analysis, cases) {
  const groups = (analysis.outline?.slots ?? []).map((slot) => `group ${slotName(slot)}`);
  const rows = records(analysis, cases).map(({ groups, ...fields }) => [
    ...Object.values(fields),
    ...groups.map(([, text]) => text),
  ]);
  const head = ['string', 'line', 'start', 'end', 'text', ...groups];
  // Without the byte-order mark, Excel does not read the file as UTF-8.
  return `\ufeff${[head, ...rows].map((row) => `${row.map(cell).join(',')}\r\n`).join('')}`;
}
