// The pattern as source code, and as a command.

import { testLines } from './buffer.js';
import { DIALECTS, flagsIn } from './dialects.js';

/** @import {Dialect} from './types.js' */
/** @import {Workspace} from './workspace.js' */

/** @typedef {{title: string, dialect?: Dialect, text: string, notes: string[]}} Snippet */

/** @type {Record<string, string>} A literal cannot hold these as they are, nor a clipboard a NUL. */
const JAVASCRIPT_ESCAPES = {
  '/': '\\/',
  '\0': '\\x00',
  '\n': '\\n',
  '\r': '\\r',
  '\u2028': '\\u2028',
  '\u2029': '\\u2029',
};
const PHP_DELIMITERS = [...'/~#%@!;,`'];
/** Any control character but a tab or a newline. */
const UNPRINTABLE = /[^\P{Cc}\t\n]/u;
const SEARCHES = 'It searches: to match a whole string, anchor it.';
const MAX_ARGUMENT_CHARACTERS = 1000;

/** @param {Workspace} workspace */
function javascript({ regex, flags, mode }) {
  const source = regex.replace(/\\?./gs, (token) => JAVASCRIPT_ESCAPES[token.slice(-1)] ?? token);
  return {
    text: `/${source || '(?:)'}/${mode === 'all' ? 'g' : ''}${flagsIn('javascript', flags)}`,
    notes: mode === 'whole' ? [SEARCHES] : [],
  };
}

/** @param {Workspace} workspace */
function python({ regex, flags, mode }) {
  const quotes = regex.includes('\n') ? ['"""', "'''"] : ['"', "'"];
  const quote = quotes.find((it) => !regex.includes(it) && !regex.endsWith(it[0]));
  const canBeRaw = quote && !UNPRINTABLE.test(regex) && !regex.endsWith('\\');
  // Python reads every escape that JSON writes, in the same way.
  const string = canBeRaw ? `r${quote}${regex}${quote}` : JSON.stringify(regex);
  const names = [...flagsIn('python', flags)].map((flag) => `re.${flag.toUpperCase()}`).join(' | ');
  return {
    text: `re.compile(${string}${names && `, ${names}`})`,
    notes: mode === 'whole' ? ['Use its fullmatch.'] : [],
  };
}

/** @param {Workspace} workspace */
function php({ regex, flags, mode }) {
  // Escaping the delimiter would change a pattern that holds it between \Q and \E.
  const controls = Array.from({ length: 8 }, (_, code) => String.fromCharCode(code + 1));
  const prefix = flags.includes('u') ? '' : '(*UTF)';
  const mark = [...PHP_DELIMITERS, ...controls].find((it) => !regex.includes(it));
  const body = mark ? regex : regex.replace(/\\?./gs, (token) => (token === '/' ? '\\/' : token));
  const text = [mark ?? '/', prefix, body, mark ?? '/', flagsIn('pcre2', flags)].join('');
  /** @param {string} character */
  const escape = (character) =>
    '\\"$'.includes(character) ? `\\${character}` : `\\u{${character.charCodeAt(0).toString(16)}}`;
  return {
    text: UNPRINTABLE.test(text)
      ? `"${text.replace(/[\\"$\p{Cc}]/gu, escape)}"`
      : `'${text.replace(/\\(?=[\\'])|'/g, '\\$&')}'`,
    notes: [
      ...(prefix ? ['(*UTF) makes it match characters, as here, and not bytes.'] : []),
      ...(mode === 'whole' ? [SEARCHES] : []),
    ],
  };
}

/**
 * A terminal would act on a control character that is pasted into it, so each is spelt out.
 * @param {string} word
 */
function quoteForShell(word) {
  if (!/\p{Cc}/u.test(word)) return `'${word.replaceAll("'", `'\\''`)}'`;
  /** @param {string} character */
  const escape = (character) =>
    ({ '\n': '\\n', '\t': '\\t', '\\': '\\\\', "'": "\\'" })[character] ??
    encodeURIComponent(character).replaceAll('%', '\\x');
  return `$'${word.replace(/[\\'\p{Cc}]/gu, escape)}'`;
}

/**
 * @param {Workspace} workspace
 * @returns {Snippet}
 */
function command({ regex, dialect, flags, mode, replacement, strings, line }) {
  const length = strings.reduce((sum, string) => sum + string.length, 0);
  const fits = length <= MAX_ARGUMENT_CHARACTERS && !strings.some((it) => it.includes('\0'));
  const subjects = !fits ? [] : line === undefined ? strings : strings.flatMap(testLines);
  const operands = [regex, ...(replacement === undefined ? [] : [replacement]), ...subjects];
  const words = [
    replacement === undefined ? 'rxtrace match' : 'rxtrace replace',
    dialect !== 'pcre2' && `--dialect ${dialect}`,
    flags && `--flags ${flags}`,
    mode !== 'first' && `--${mode}`,
    operands.some((operand) => operand.startsWith('-')) && '--',
    ...operands.map(quoteForShell),
  ];
  const notes = [];
  if (!fits) notes.push('The strings are left out: it reads the lines of its input.');
  if (operands.some((it) => it.includes('\0'))) notes.push('A shell cannot pass on its NUL.');
  return { title: 'Command', text: words.filter(Boolean).join(' '), notes };
}

/** @type {[string, Dialect, (workspace: Workspace) => {text: string, notes: string[]}][]} */
const LANGUAGES = [
  ['JavaScript', 'javascript', javascript],
  ['Python', 'python', python],
  ['PHP', 'pcre2', php],
];

/**
 * Each literal holds the pattern as it is written: nothing is translated between dialects.
 * @param {Workspace} workspace Its pattern parses.
 * @returns {Snippet[]}
 */
export function snippets(workspace) {
  const literals = LANGUAGES.map(([title, dialect, write]) => {
    const { text, notes } = write(workspace);
    const own = DIALECTS[workspace.dialect].title;
    const caution = `This is a ${own} pattern, which ${title} may read otherwise.`;
    return {
      title,
      dialect,
      text,
      notes: dialect === workspace.dialect ? notes : [caution, ...notes],
    };
  });
  return [...literals, command(workspace)];
}
