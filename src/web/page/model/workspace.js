// What the user has set up: all that a link or a local copy holds.

import { flagsIn, isDialect } from './dialects.js';

/** @import {Dialect, Mode, Span} from './types.js' */

/** @typedef {'any' | 'match' | 'no_match'} Expectation */

/**
 * @typedef {object} Workspace
 * @property {string} regex
 * @property {Dialect} dialect
 * @property {string} flags
 * @property {Mode} mode
 * @property {string | undefined} replacement Set while the replace panel is open.
 * @property {string[]} strings At least one.
 * @property {Expectation[]} expectations One for each string.
 * @property {number} selected The index of the string that is being debugged.
 * @property {number | undefined} line Set if each line is a test string: the one being debugged.
 * @property {number} step The index of the step that is wanted.
 * @property {Span[]} breakpoints
 */

export const MAX_STRINGS = 100;

/**
 * Fills in the fields that are left out, and drops any that are no part of a workspace.
 * @param {Partial<Workspace>} fields
 * @returns {Workspace}
 */
export function workspaceOf({
  regex = '',
  dialect = 'pcre2',
  flags = '',
  mode = 'first',
  replacement,
  strings = [''],
  expectations = strings.map(() => 'any'),
  selected = 0,
  line,
  step = 0,
  breakpoints = [],
}) {
  const pattern = { regex, dialect, flags, mode, replacement };
  return { ...pattern, strings, expectations, selected, line, step, breakpoints };
}

/** @type {(one: Workspace, other: Workspace) => boolean} */
export function sameWorkspace(one, other) {
  const [values, others] = [one, other].map((it) => Object.values(workspaceOf(it)).flat(2));
  return values.length === others.length && values.every((value, at) => value === others[at]);
}

/**
 * Whether stored data is a whole and valid workspace.
 * @param {any} data
 * @returns {data is Workspace}
 */
export function isWorkspace(data) {
  const { regex, dialect, flags, mode, replacement = '', strings, expectations } = data ?? {};
  const { selected, line = 0, step, breakpoints } = data ?? {};
  const isIndex = (/** @type {any} */ value) => Number.isSafeInteger(value) && value >= 0;
  return (
    [strings, expectations, breakpoints].every(Array.isArray) &&
    [regex, dialect, flags, replacement, ...strings].every((text) => typeof text === 'string') &&
    isDialect(dialect) &&
    flagsIn(dialect, flags) === flags &&
    ['whole', 'first', 'all'].includes(mode) &&
    expectations.length === strings.length &&
    [...expectations].every((kind) => ['any', 'match', 'no_match'].includes(kind)) &&
    [...breakpoints].every((span) => Array.isArray(span) && span.length === 2) &&
    [selected, line, step, ...breakpoints.flat()].every(isIndex) &&
    selected < strings.length &&
    strings.length <= MAX_STRINGS
  );
}
