// The share link's fragment. Formats 1 and 2 are set out in docs/web.md, and must open for ever.

import { flagsIn, flagsNotIn, isDialect } from './dialects.js';
import { spanKey } from './spans.js';
import { MAX_STRINGS } from './workspace.js';

/** @import {Expectation, Workspace} from './workspace.js' */
/** @import {Span} from './types.js' */

const EXPECTATIONS = { match: 'must_match', no_match: 'must_not_match' };
/** Browsers drop addresses of about 2 MB and more. */
const MAX_LENGTH = 1_000_000;

/** A link cannot be read or written. The message is for the user. */
export class LinkError extends Error {}

/** @param {string} cause */
const broken = (cause) => new LinkError(`This link is broken: ${cause}.`);
const tooLong = () => new LinkError('This is too much text for a link.');

/**
 * Also escapes the punctuation at which mail and Markdown would end a link.
 * @param {string} text
 */
function escape(text) {
  if (!text.isWellFormed()) throw new LinkError('A link cannot hold half of a surrogate pair.');
  const percent = (/** @type {string} */ mark) =>
    `%${mark.charCodeAt(0).toString(16).toUpperCase()}`;
  return encodeURIComponent(text).replace(/[!'()*]/g, percent);
}

/** @param {Workspace} workspace */
export function writeLink(workspace) {
  const { regex, flags, mode, strings, selected, step, breakpoints } = workspace;
  // Escaping only lengthens a text, and takes a while for a long one.
  if (strings.reduce((sum, { length }) => sum + length, 0) > MAX_LENGTH) throw tooLong();
  const additions = fieldsOfFormat2(workspace);
  const fields = [
    `v=${additions.length > 0 ? 2 : 1}`,
    `regex=${escape(regex)}`,
    flags && `flags=${flags}`,
    ...strings.map((string) => `string=${escape(string)}`),
    ...additions,
    selected > 0 && `selected=${selected + 1}`,
    step > 0 && `step=${step + 1}`,
    ...breakpoints.map((span) => `break=${spanKey(span)}`),
    // Last and required, so that a link that was cut short is known for one.
    `mode=${mode}`,
  ];
  const fragment = `#${fields.filter(Boolean).join('&')}`;
  if (fragment.length > MAX_LENGTH) throw tooLong();
  return fragment;
}

/** @param {Workspace} workspace */
function fieldsOfFormat2({ dialect, replacement, expectations, line }) {
  return [
    dialect !== 'pcre2' && `dialect=${dialect}`,
    replacement !== undefined && `replacement=${escape(replacement)}`,
    ...expectations.map((kind, index) => kind !== 'any' && `${EXPECTATIONS[kind]}=${index + 1}`),
    line !== undefined && `line=${line + 1}`,
  ].filter(Boolean);
}

/**
 * @param {string} fragment With its `#`.
 * @returns {Workspace}
 */
export function readLink(fragment) {
  const fields = fragment.slice(1).split('&');
  /** @param {string} name */
  const all = (name) =>
    fields
      .filter((field) => field.startsWith(`${name}=`))
      .map((field) => unescape(field.slice(name.length + 1)));

  const [version = ''] = all('v');
  if (!/^[1-9]\d{0,5}$/.test(version)) throw broken('it names no format version');
  if (Number(version) > 2) {
    throw new LinkError(`This link is in format ${version}, which needs a newer rxtrace.`);
  }
  /** Format 1 ignores the later fields, as it does any unknown one. */
  const added = (/** @type {string} */ name) => (version === '1' ? [] : all(name));
  const [[dialect = 'pcre2'], [replacement], [line]] = ['dialect', 'replacement', 'line'].map(
    added,
  );
  const [[regex], [flags = ''], [mode], strings] = ['regex', 'flags', 'mode', 'string'].map(all);
  if (mode !== 'whole' && mode !== 'first' && mode !== 'all') {
    throw broken('its mode is missing or unknown, so it may have been cut short');
  }
  if (regex === undefined) throw broken('it has no pattern');
  if (!isDialect(dialect)) throw broken('it has an unknown dialect');
  if (flagsNotIn(dialect, flags).length > 0) throw broken('it has an unknown flag');
  if (strings.length > MAX_STRINGS) throw broken(`it has over ${MAX_STRINGS} strings`);
  if (strings.length === 0) strings.push('');
  /** @param {string | undefined} number */
  const readString = (number) => {
    const index = readOrdinal(number);
    if (index >= strings.length) throw broken('it selects a string that it does not have');
    return index;
  };
  /** @type {Expectation[]} */
  const expectations = strings.map(() => 'any');
  for (const kind of /** @type {const} */ (['match', 'no_match'])) {
    for (const number of added(EXPECTATIONS[kind])) expectations[readString(number)] = kind;
  }

  return {
    regex,
    dialect,
    flags: flagsIn(dialect, flags),
    mode,
    replacement,
    strings,
    expectations,
    selected: readString(all('selected')[0]),
    line: line === undefined ? undefined : readOrdinal(line),
    step: readOrdinal(all('step')[0]),
    breakpoints: [...new Set(all('break'))].map(readSpan),
  };
}

/**
 * Unlike `URLSearchParams`, this keeps `+` and refuses bad UTF-8, rather than change the text.
 * @param {string} value
 */
function unescape(value) {
  try {
    return decodeURIComponent(value);
  } catch {
    throw broken('it has a bad % escape, so it may have been cut short');
  }
}

/** Turns a number that counts from 1 into an index. */
function readOrdinal(text = '1') {
  if (!/^[1-9]\d*$/.test(text) || !Number.isSafeInteger(Number(text))) {
    throw broken('a number in it cannot be read');
  }
  return Number(text) - 1;
}

/** @type {(text: string) => Span} */
function readSpan(text) {
  const ends = /^(\d+)-(\d+)$/.exec(text);
  if (!ends) throw broken('a breakpoint in it cannot be read');
  return [Number(ends[1]), Number(ends[2])];
}
