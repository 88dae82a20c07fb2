// The share link's fragment. Version 1 is set out in docs/web.md, and must open for ever.

import { MAX_STRINGS } from './edits.js';
import { spanKey } from './spans.js';

/** @import {Workspace} from './store.js' */
/** @import {Span} from './types.js' */

const FLAGS = 'imsxnJUu';
/** Browsers drop addresses of about 2 MB and more. */
const MAX_LENGTH = 1_000_000;

/** A link cannot be read or written. The message is for the user. */
export class LinkError extends Error {}

/** @param {string} cause */
const broken = (cause) => new LinkError(`This link is broken: ${cause}.`);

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
export function writeLink({ regex, flags, mode, strings, selected, step, breakpoints }) {
  const fields = [
    'v=1',
    `regex=${escape(regex)}`,
    flags && `flags=${flags}`,
    ...strings.map((string) => `string=${escape(string)}`),
    selected > 0 && `selected=${selected + 1}`,
    step > 0 && `step=${step + 1}`,
    ...breakpoints.map((span) => `break=${spanKey(span)}`),
    // Last and required, so that a link that was cut short is known for one.
    `mode=${mode}`,
  ];
  const fragment = `#${fields.filter(Boolean).join('&')}`;
  if (fragment.length > MAX_LENGTH) throw new LinkError('This is too much text for a link.');
  return fragment;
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
  if (version !== '1') {
    throw new LinkError(`This link is in format ${version}, which needs a newer rxtrace.`);
  }
  const [[regex], [flags = ''], [mode], strings] = ['regex', 'flags', 'mode', 'string'].map(all);
  if (mode !== 'whole' && mode !== 'first' && mode !== 'all') {
    throw broken('its mode is missing or unknown, so it may have been cut short');
  }
  if (regex === undefined) throw broken('it has no pattern');
  if ([...flags].some((flag) => !FLAGS.includes(flag))) throw broken('it has an unknown flag');
  if (strings.length > MAX_STRINGS) throw broken(`it has over ${MAX_STRINGS} strings`);
  if (strings.length === 0) strings.push('');
  const selected = readOrdinal(all('selected')[0]);
  if (selected >= strings.length) throw broken('it selects a string that it does not have');

  return {
    regex,
    flags: [...FLAGS].filter((flag) => flags.includes(flag)).join(''),
    mode,
    strings,
    selected,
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
