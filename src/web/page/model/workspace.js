// What the user has set up: all that a link or a local copy holds.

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
