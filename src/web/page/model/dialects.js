// The dialects, and the flags of each.

/** @import {Units} from './text.js' */
/** @import {Dialect} from './types.js' */

const COMMON = {
  i: 'ignore case',
  m: '^ and $ match at every line',
  s: 'the dot matches a newline',
};
const EXTENDED = { x: 'ignore spaces and # comments' };

/** @type {Record<Dialect, {title: string, flags: Record<string, string>, ignoredFlags: string}>} */
export const DIALECTS = {
  pcre2: {
    title: 'PCRE2',
    flags: {
      ...COMMON,
      ...EXTENDED,
      n: 'only named groups capture',
      J: 'groups may share a name',
      U: 'quantifiers are lazy',
      u: 'classes follow Unicode',
    },
    ignoredFlags: '',
  },
  javascript: {
    title: 'JavaScript',
    flags: {
      ...COMMON,
      u: 'match by code points',
      v: 'like u, with set operations in classes',
      y: 'a match starts where the search does',
    },
    ignoredFlags: 'dg',
  },
  python: {
    title: 'Python',
    flags: { ...COMMON, ...EXTENDED, a: 'classes and cases keep to ASCII' },
    ignoredFlags: 'u',
  },
};

export const DIALECT_NAMES = /** @type {Dialect[]} */ (Object.keys(DIALECTS));

/**
 * @param {string} name
 * @returns {name is Dialect}
 */
export const isDialect = (name) => Object.hasOwn(DIALECTS, name);

/** @type {(dialect: Dialect) => Units} */
export const unitsOf = (dialect) => (dialect === 'javascript' ? 'utf16' : 'code points');

/**
 * Those of `letters` that change something in a dialect, in its own order.
 * @type {(dialect: Dialect, letters: string) => string}
 */
export function flagsIn(dialect, letters) {
  return Object.keys(DIALECTS[dialect].flags)
    .filter((flag) => letters.includes(flag))
    .join('');
}

/**
 * Those of `letters` that a dialect refuses.
 * @type {(dialect: Dialect, letters: string) => string[]}
 */
export function flagsNotIn(dialect, letters) {
  const { flags, ignoredFlags } = DIALECTS[dialect];
  return [...letters].filter((flag) => !Object.hasOwn(flags, flag) && !ignoredFlags.includes(flag));
}
