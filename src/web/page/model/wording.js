// Words for counts, limits, verdicts and the parts of a pattern, and the server's words as prose.

/** @import {Outcome, Problem} from './analysis.js' */
/** @import {Report} from './lines.js' */
/** @import {Growth, GroupReference, Limit, Profile} from './types.js' */

/** @typedef {(string | {code: string})[]} Sentence Prose, with the user's text kept apart. */

export const OUT_OF_REACH = 'The server reached a limit before it got that far in the trace.';

/** @type {Record<string, string>} */
export const ANCHORS = {
  string_start: 'start of string',
  string_end: 'very end of string',
  string_end_or_final_newline: 'end of string',
  line_start: 'start of line',
  line_end: 'end of line',
  word_boundary: 'word boundary',
  not_word_boundary: 'non-boundary',
  word_start: 'start of word',
  word_end: 'end of word',
  search_start: 'start of search',
};

/**
 * A template tag that builds a sentence.
 * @param {TemplateStringsArray} prose
 * @param {(string | number | Sentence)[]} values
 * @returns {Sentence}
 */
export function say(prose, ...values) {
  return prose.flatMap((words, index) => {
    const value = values[index] ?? [];
    return [words, typeof value === 'number' ? digits(value) : value].flat();
  });
}

/** @type {(text: string) => Sentence} */
export const code = (text) => [{ code: text }];

/**
 * Most of the server's messages are clauses.
 * @param {string} message
 */
export const asSentence = (message) =>
  message.replace(/^[a-z]/, (letter) => letter.toUpperCase()).replace(/(?<!\.)$/, '.');

const CODE_SPAN = /(?<!`)(`+)(?!`)(.+?)(?<!`)\1(?!`)/s;

/**
 * Reads the code spans in the server's words, and no other Markdown. A span that holds a backtick
 * has longer delimiters, with a space inside each.
 * @param {string} words
 * @returns {Sentence}
 */
export function readCodeSpans(words) {
  // Prose, delimiter and code come in turn.
  return words.split(CODE_SPAN).flatMap((piece, index, pieces) => {
    if (index % 3 === 0) return [piece];
    if (index % 3 === 1) return [];
    return code(pieces[index - 1].length > 1 ? piece.slice(1, -1) : piece);
  });
}

/** @param {number} number */
export const digits = (number) => number.toLocaleString('en');

/** @type {(number: number, singular: string, plural?: string) => string} */
export function count(number, singular, plural = `${singular}s`) {
  return `${digits(number)} ${number === 1 ? singular : plural}`;
}

/** @param {Profile} profile */
export function stepCount({ steps, exact }) {
  return `${exact ? '' : 'at least '}${count(steps, 'step')}`;
}

/** @param {GroupReference} group */
export function groupName(group) {
  if (group.type === 'name') return `group ${group.name}`;
  return group.index === 0 ? 'the whole pattern' : `group ${group.index}`;
}

/**
 * @param {Pick<Outcome, 'problem' | 'limit' | 'matches' | 'moreMatches' | 'mode'>} outcome
 * @returns {{kind: 'match' | 'failure' | 'unknown', words: string}}
 */
export function verdict({ problem, limit, matches, moreMatches, mode }) {
  if (problem) return { kind: 'unknown', words: 'Not run' };
  if (limit) return { kind: 'unknown', words: 'Undecided' };
  if (matches.length === 0) return { kind: 'failure', words: 'No match' };
  const many = `${moreMatches ? 'Over ' : ''}${count(matches.length, 'match', 'matches')}`;
  return { kind: 'match', words: mode === 'all' ? many : 'Match' };
}

/** @type {(report: Report) => ReturnType<typeof verdict>} */
export function linesVerdict({ problem, lines, mode, matching, failing }) {
  if (problem) return { kind: 'unknown', words: 'Not run' };
  if (lines.length === 1) return verdict({ ...lines[0], mode });
  const undecided = lines.length - matching - failing;
  const words = `${digits(matching)} of ${digits(lines.length)} lines match`;
  if (undecided > 0) return { kind: 'unknown', words: `${words}, ${digits(undecided)} undecided` };
  return { kind: failing > 0 ? 'failure' : 'match', words };
}

/** @param {Growth} growth */
export function growthName(growth) {
  if (growth.class === 'unknown') return 'Growth unknown';
  if (growth.class === 'linear') return 'Linear';
  if (growth.class === 'exponential') return 'Can hang: exponential';
  const degree = ['quadratic', 'cubic'][(growth.degree ?? 0) - 2] ?? `degree ${growth.degree}`;
  return `Can be slow: ${degree}`;
}

/** @param {Limit} limit */
export function describeLimit({ limit, max }) {
  if (limit === 'endless_recursion') {
    return 'A group keeps calling itself without consuming a character, so there is no verdict.';
  }
  const budget =
    limit === 'work'
      ? `its work limit of ${count(max, 'operation')} (--max-work)`
      : `its memory limit of ${count(max, 'byte')} (--max-matcher-memory)`;
  return `The server reached ${budget} before the verdict. The string may or may not match.`;
}

/** @type {(position: number) => Problem} */
export function describeLoneSurrogate(position) {
  return {
    span: [position, position + 1],
    message: `Position ${position} holds half of a surrogate pair, which is no character. Delete it.`,
  };
}
