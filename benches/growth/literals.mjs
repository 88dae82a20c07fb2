// The regex literals of the installed packages.

import { readFileSync, readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'acorn';
import { simple } from 'acorn-walk';

/** @typedef {{ regex: string, flags: string, from: string }} Literal */

/** One readable copy of each package's code, under node_modules. */
const SOURCES = [
  'highlight.js/lib/languages',
  'js-yaml/lib',
  'markdown-it/lib',
  'marked/lib/marked.esm.js',
  'moment/moment.js',
  'prismjs/components',
  'showdown/dist/showdown.js',
  'validator/lib',
];

/** The highlighters have thousands of literals, which would take recheck an hour. */
const MOST_FROM_ONE_PACKAGE = 300;

/** @param {string} path @returns {string[]} */
export function scripts(path) {
  if (!statSync(path).isDirectory()) return /(?<!\.min)\.m?js$/.test(path) ? [path] : [];
  return readdirSync(path)
    .sort()
    .flatMap((name) => scripts(join(path, name)));
}

/** @param {string} file @returns {{ pattern: string, flags: string, line: number }[]} */
export function literalsIn(file) {
  const code = readFileSync(file, 'utf8');
  const sourceType = /^(import|export) /m.test(code) ? 'module' : 'script';
  const found = [];
  simple(parse(code, { ecmaVersion: 'latest', sourceType, locations: true }), {
    Literal: (node) => node.regex && found.push({ ...node.regex, line: node.loc.start.line }),
  });
  return found;
}

/** Each distinct literal once. Of a large package, a sample at even intervals.
 * @param {string} modules @returns {Literal[]} */
export function literals(modules) {
  const seen = new Set();
  return SOURCES.flatMap((source) => {
    const from = source.split('/')[0];
    const all = scripts(join(modules, source))
      .flatMap(literalsIn)
      .filter(({ pattern, flags }) => seen.size < seen.add(`${flags}/${pattern}`).size)
      .map(({ pattern, flags }) => ({ regex: pattern, flags, from }));
    const count = Math.min(all.length, MOST_FROM_ONE_PACKAGE);
    return Array.from({ length: count }, (_, i) => all[Math.floor((i * all.length) / count)]);
  });
}
