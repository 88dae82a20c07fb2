// The calls to the server.

/** @import {Outcome} from './analysis.js' */
/** @import {ExplanationLine, Hint, Limit, MatchResult, Mode, ParseError, SyntaxNode} from './types.js' */

/** @typedef {{regex: string, flags: string}} Pattern */
/** @typedef {Pattern & {string: string, mode: Mode}} Query */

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
export async function parse({ regex, flags }, signal) {
  return (await post('parse', { regex, flags, narrate: true }, signal)).data;
}

/**
 * @param {Pattern} pattern
 * @param {AbortSignal} signal
 * @returns {Promise<ExplanationLine[]>} No lines if the pattern does not parse.
 */
export async function explain({ regex, flags }, signal) {
  return (await post('explain', { regex, flags }, signal)).data.explanation ?? [];
}

/** @type {(outcome: Outcome) => Query} */
export function queryOf({ analysis, subject, mode }) {
  return { regex: analysis.pattern.text, flags: analysis.flags, string: subject.text, mode };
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
function matchRequest({ regex, flags, string, mode }, options) {
  return { regex, flags, strings: [{ string, fragment: mode }], ...options };
}

/**
 * @param {Query} query Its pattern must parse.
 * @param {MatchOptions} options
 * @param {AbortSignal} signal
 * @returns {Promise<{result: MatchResult, limit?: Limit}>} With `limit` if it is undecided.
 */
export async function match(query, options, signal) {
  const reply = await post('match', matchRequest(query, options), signal);
  return { result: reply.data.match_results[0], limit: reply.error?.data };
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
