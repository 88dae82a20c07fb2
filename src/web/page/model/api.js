// The calls to the server.

/** @import {Analysis, Outcome} from './analysis.js' */
/** @import {Captures, Diagnosis, Dialect, Finding, Growth, Profile, ReplaceResult, Span, TemplateFault} from './types.js' */
/** @import {ExplanationLine, Hint, Limit, MatchResult, Mode, ParseError, SyntaxNode} from './types.js' */

/** @typedef {{regex: string, dialect: Dialect, flags: string}} Pattern */
/** @typedef {Pattern & {string: string, mode: Mode}} Query */

/**
 * @typedef {object} Answer What the server says of one string.
 * @property {string} text
 * @property {Captures[]} matches
 * @property {boolean} [moreMatches] The server left some out.
 * @property {string} [mark] That of the first match, or with no match, the last that was passed.
 * @property {Profile} [profile]
 * @property {Diagnosis} [diagnosis]
 * @property {Limit} [limit] Set if the string is undecided.
 */

/** A request for many strings is kept small enough to leave the page quick while it is read. */
const BATCH_STRINGS = 2000;
const BATCH_CHARACTERS = 500_000;

/** The server gave no answer, or half of one. */
export class Unreachable extends Error {}

/** The server answered with a service error. The message is for the user. */
export class Refused extends Error {}

/** Statuses with which a proxy reports that the server behind it is gone. */
const GATEWAY_FAILURES = [502, 504];

/**
 * @param {string} route Relative, so that the page also works under a proxy's path prefix.
 * @param {object} request
 * @param {AbortSignal} signal
 */
async function post(route, request, signal) {
  let response, reply;
  try {
    response = await fetch(route, { method: 'POST', body: JSON.stringify(request), signal });
    reply = await (response.ok ? response.json() : response.json().catch(() => ({})));
  } catch (cause) {
    signal.throwIfAborted();
    throw new Unreachable('The server is not answering.', { cause });
  }
  // A reply can be complete before its abort, and is stale all the same.
  signal.throwIfAborted();
  if (response.ok) return reply;
  if (GATEWAY_FAILURES.includes(response.status)) throw new Unreachable('The server is gone.');

  const limit = reply.error?.data;
  const cause = limit?.limit
    ? `it is over the ${limit.limit.replaceAll('_', ' ')} limit of ${limit.max.toLocaleString('en')}`
    : (response.headers.get('Error-Detail') ?? `status ${response.status}`);
  throw new Refused(`The server refused the request: ${cause}.`);
}

/**
 * @param {Pattern} pattern
 * @param {AbortSignal} signal
 * @returns {Promise<{parse_tree: SyntaxNode} | {parse_error: ParseError}>}
 */
export async function parse(pattern, signal) {
  return (await post('parse', { ...pattern, narrate: true }, signal)).data;
}

/**
 * @param {Pattern} pattern
 * @param {AbortSignal} signal
 * @returns {Promise<ExplanationLine[]>} No lines if the pattern does not parse.
 */
export async function explain(pattern, signal) {
  return (await post('explain', pattern, signal)).data.explanation ?? [];
}

/** @type {(analysis: Analysis) => Pattern} */
export const patternOf = ({ pattern, dialect, flags }) => ({ regex: pattern.text, dialect, flags });

/** @type {(outcome: Outcome) => Query} */
export function queryOf({ analysis, subject, mode }) {
  return { ...patternOf(analysis), string: subject.text, mode };
}

/**
 * @typedef {object} MatchOptions
 * @property {number} max_steps
 * @property {number} [first_step]
 * @property {boolean} [profile]
 * @property {boolean} [diagnose]
 * @property {boolean} [narrate]
 */

/** @type {(query: Query, options: MatchOptions) => object} */
function matchRequest({ string, mode, ...pattern }, options) {
  return { ...pattern, strings: [{ string, fragment: mode }], ...options };
}

/**
 * @param {Query} query Its pattern must parse.
 * @param {MatchOptions} options
 * @param {AbortSignal} signal
 * @returns {Promise<MatchResult>}
 */
export async function match(query, options, signal) {
  return (await post('match', matchRequest(query, options), signal)).data.match_results[0];
}

/**
 * @param {Query} query Its pattern must have a parse error.
 * @param {AbortSignal} signal
 * @returns {Promise<Hint[]>}
 */
export async function hintsForParseError(query, signal) {
  const request = matchRequest(query, { max_steps: 0, diagnose: true });
  return (await post('match', request, signal)).data.hints;
}

/** @type {(texts: string[], mode: Mode) => {string: string, fragment: Mode}[][]} */
function batches(texts, mode) {
  /** @type {{string: string, fragment: Mode}[][]} */
  const all = [];
  let room = 0;
  for (const string of texts) {
    if ((room -= string.length) < 0 || all.length === 0 || all.at(-1)?.length === BATCH_STRINGS) {
      all.push([]);
      room = BATCH_CHARACTERS - string.length;
    }
    all.at(-1)?.push({ string, fragment: mode });
  }
  return all;
}

/**
 * @param {Pattern} pattern It must parse.
 * @param {Mode} mode
 * @param {string[]} texts
 * @param {{profile?: boolean, diagnose?: boolean}} options
 * @param {AbortSignal} signal
 * @returns {Promise<Answer[]>}
 */
export async function answer(pattern, mode, texts, options, signal) {
  const answers = [];
  for (const strings of batches(texts, mode)) {
    const reply = await post('match', { ...pattern, strings, max_steps: 0, ...options }, signal);
    /** @type {MatchResult[]} */
    const results = reply.data.match_results;
    for (const [index, result] of results.entries()) {
      const { matched, matches, captures, mark, profile, diagnosis } = result;
      answers.push({
        text: strings[index].string,
        matches: matches ?? (captures ? [{ ...captures, mark }] : []),
        moreMatches: result.matches_truncated,
        mark,
        profile,
        diagnosis,
        limit: matched === undefined ? reply.error.data : undefined,
      });
    }
  }
  return answers;
}

/**
 * The answer for each text, by text. It asks only for those that are not known, and for each once.
 * @param {Pattern} pattern
 * @param {Mode} mode
 * @param {string[]} texts
 * @param {Map<string, Answer> | undefined} known
 * @param {AbortSignal} signal
 */
export async function answerNew(pattern, mode, texts, known, signal) {
  /** @type {Map<string, Answer>} */
  const byText = new Map();
  const unknown = new Set(/** @type {string[]} */ ([]));
  for (const text of texts) {
    const found = known?.get(text);
    if (found) byText.set(text, found);
    else unknown.add(text);
  }
  for (const found of await answer(pattern, mode, [...unknown], {}, signal)) {
    byText.set(found.text, found);
  }
  return byText;
}

/**
 * @param {Pattern} pattern It must parse.
 * @param {string} replacement
 * @param {Mode} mode
 * @param {string[]} texts
 * @param {AbortSignal} signal
 * @returns {Promise<{results: ReplaceResult[], error?: TemplateFault, warning?: TemplateFault}>}
 */
export async function replace(pattern, replacement, mode, texts, signal) {
  const results = [];
  let warning;
  for (const strings of batches(texts, mode)) {
    const { data } = await post('replace', { ...pattern, replacement, strings }, signal);
    if (data.replacement_error) return { results: [], error: data.replacement_error };
    results.push(...data.replace_results);
    warning = data.replacement_warning;
  }
  return { results, warning };
}

/**
 * @param {Pattern} pattern It must parse.
 * @param {Mode} fragment
 * @param {Dialect[]} portableTo
 * @param {AbortSignal} signal
 * @returns {Promise<{growth: Growth, findings: Finding[]}>}
 */
export async function check(pattern, fragment, portableTo, signal) {
  return (await post('check', { ...pattern, fragment, portable_to: portableTo }, signal)).data;
}

/** @typedef {{match: number} | {breakpoints: Span[], from_step: number, backward?: boolean}} Goal */

/**
 * @param {Query} query Its pattern must parse.
 * @param {Goal} goal
 * @param {AbortSignal} signal
 * @returns {Promise<{step?: number, limit?: Limit}>} With `limit` if one ended the search.
 */
export async function seek({ mode, ...query }, goal, signal) {
  const reply = await post('seek', { ...query, fragment: mode, ...goal }, signal);
  return { step: reply.data.step, limit: reply.error?.data };
}

/**
 * @param {Pattern} pattern
 * @param {AbortSignal} signal
 * @returns {Promise<Hint | undefined>}
 */
export async function unquote(pattern, signal) {
  return (await post('unquote', pattern, signal)).data.hints[0];
}
