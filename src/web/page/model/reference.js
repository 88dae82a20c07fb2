// The quick reference. A test runs each entry's example in each of its dialects.

/** @import {Dialect} from './types.js' */

/**
 * How it is written, what it means, an example, a string in which that first matches the part
 * between « and », and the dialects if not all have it.
 * @typedef {[string, string, string, string, Dialect[]?]} Entry
 */

const r = String.raw;
/** @type {Dialect[][]} */
const [PCRE2, JAVASCRIPT, PYTHON] = [['pcre2'], ['javascript'], ['python']];
const [NOT_PCRE2, NOT_JAVASCRIPT, NOT_PYTHON] = [
  [...JAVASCRIPT, ...PYTHON],
  [...PCRE2, ...PYTHON],
  [...PCRE2, ...JAVASCRIPT],
];

/** @type {Record<string, Entry[]>} */
const REFERENCE = {
  Characters: [
    ['.', 'Any character but a newline; with the s flag, any', 'a.c', '«a-c»'],
    [r`\d`, 'A digit, 0 to 9', r`\d+`, 'no. «42»', NOT_PYTHON],
    [r`\d`, 'A digit of any script; with the a flag, 0 to 9', r`\d+`, 'no. «4٢»', PYTHON],
    [r`\w`, 'A word character: ASCII letter, digit or underscore', r`\w+`, '«caf»é', NOT_PYTHON],
    [r`\w`, 'A word character: any letter, digit or underscore', r`\w+`, '«café»!', PYTHON],
    [r`\s`, 'White space: a space, tab or newline', r`a\sb`, '«a b»'],
    [r`\D`, r`Not a digit. \W and \S are the opposites of \w and \s`, r`\D+`, '3«px»'],
    [r`\h`, 'Horizontal white space', r`a\hb`, '«a b»', PCRE2],
    [r`\.`, 'A literal dot. Escape any of . * + ? ( ) [ ] { } | ^ $ \\', r`1\.5`, '105 «1.5»'],
    [r`\Q…\E`, 'Literal text, with nothing to escape', r`\Q1+1\E`, '«1+1»', PCRE2],
    [r`\n`, r`A newline. \r is a carriage return, and \t a tab`, r`a\nb`, '«a\nb»'],
    [r`\R`, 'Any line break, CRLF included', r`a\Rb`, '«a\r\nb»', PCRE2],
    ['\\x{…}', 'A character by its Unicode number, in hex', r`\x{e9}`, 'caf«é»', PCRE2],
    [
      '\\u…',
      'A character by its Unicode number, in four hex digits',
      '\\u00e9',
      'caf«é»',
      NOT_PCRE2,
    ],
    [r`\N{…}`, 'A character by its Unicode name', r`\N{DEGREE SIGN}`, '20«°»', PYTHON],
    [r`\X`, 'A grapheme: what a reader takes for one character', r`\X`, '«👍🏽»!', PCRE2],
  ],
  Classes: [
    ['[…]', 'One of these characters', '[aeiou]+', 'q«ueue»'],
    ['[^…]', 'Any character but these', '[^,]+', '«one»,two'],
    ['[a-z]', 'A character in a range', '[a-f]+', 'x«cafe»'],
    ['[[:alpha:]]', 'A POSIX class: alpha, digit, punct, space…', '[[:upper:]]+', 'a«BC»', PCRE2],
    [r`\p{L}`, 'A Unicode property, such as any letter', r`\p{L}+`, '1«été»', PCRE2],
    [r`\p{L}`, 'A Unicode property, with the u or v flag', r`\p{L}+`, '1«été»', JAVASCRIPT],
    [r`\p{Greek}`, 'A character of a script', r`\p{Greek}+`, 'a«βγ»', PCRE2],
  ],
  Quantifiers: [
    ['?', 'Optional: once, or not at all', 'colou?r', '«color»'],
    ['*', 'Repeat zero or more times', 'ab*', '«abbb»'],
    ['+', 'Repeat one or more times', 'ab+', 'a «abb»'],
    ['{3}', 'Repeat exactly so many times', r`\d{3}`, '«123»4'],
    ['{2,4}', 'Repeat within a range; {2,} has no maximum', 'a{2,4}', '«aaaa»a'],
    ['*?', 'Lazy, not greedy: as few as possible. Also +? and ??', '<.*?>', '«<a>»<b>'],
    ['*+', 'Possessive: gives nothing back. Also ++ and ?+', r`\d*+px`, '«12px»', NOT_JAVASCRIPT],
  ],
  Anchors: [
    ['^', 'The start of the string; with the m flag, of a line', '^a', '«a»a'],
    ['$', 'The end, or before a final newline; with m, of a line', 'a$', 'a«a»\n', NOT_JAVASCRIPT],
    ['$', 'The end of the string; with the m flag, of a line', 'a$', 'a«a»', JAVASCRIPT],
    [r`\A`, 'The start of the string, whatever the flags', r`\Aa`, '«a»a', NOT_JAVASCRIPT],
    [r`\z`, 'The very end of the string', r`a\z`, 'a«a»', PCRE2],
    [r`\Z`, 'The very end of the string', r`a\Z`, 'a«a»', PYTHON],
    [r`\b`, r`A word boundary. \B is anywhere else`, r`\bcat\b`, 'cats «cat»'],
    [r`\K`, 'Drop the text so far from the match', r`id=\K\d+`, 'id=«7»', PCRE2],
  ],
  Groups: [
    ['|', 'Or: the first alternative that works', 'cat|dog', 'hot«dog»'],
    ['(…)', 'A group that captures', '(ab)+', '«abab»'],
    ['(?:…)', 'A group that does not capture', '(?:ab)+', '«abab»'],
    ['(?<name>…)', 'A named group', r`(?<year>\d{4})`, 'in «2031»', NOT_PYTHON],
    ['(?P<name>…)', 'A named group', r`(?P<year>\d{4})`, 'in «2031»', PYTHON],
    [r`\1`, 'A backreference: the text of a group again', r`(\w)\1`, 'he«ll»o'],
    [r`\k<name>`, 'A backreference by name', r`(?<c>\w)\k<c>`, 'he«ll»o', NOT_PYTHON],
    ['(?P=name)', 'A backreference by name', r`(?P<c>\w)(?P=c)`, 'he«ll»o', PYTHON],
    ['(?>…)', 'An atomic group: never backtracked into', '(?>a|ab)c', 'abc «ac»', NOT_JAVASCRIPT],
    ['(?i:…)', 'Flags for one part, such as ignore case', '(?i:a)b', 'AB «Ab»'],
    [
      '(?(1)…|…)',
      'A conditional: if group 1 is set, or else',
      '(<)?a(?(1)>)',
      '«<a>»',
      NOT_JAVASCRIPT,
    ],
    ['(?R)', 'Recursion. (?1) and (?&name) call one group', '<(?R)?>', '«<<>>»', PCRE2],
    ['(?#…)', 'A comment', 'a(?#note)b', '«ab»', NOT_JAVASCRIPT],
    ['(*SKIP)(*F)', 'Pass over what has just matched', r`".*"(*SKIP)(*F)|\w`, '"a" «b»', PCRE2],
  ],
  Lookaround: [
    ['(?=…)', 'Lookahead: followed by', r`\d+(?=px)`, '1em «2»px'],
    ['(?!…)', 'Negative lookahead: not followed by', r`\d(?!px)`, '1px «2»em'],
    ['(?<=…)', 'Lookbehind: preceded by, of bounded length', r`(?<=#)\d`, '1 #«2»', PCRE2],
    ['(?<=…)', 'Lookbehind: preceded by, of any length', r`(?<=# *)\d`, '1 # «2»', JAVASCRIPT],
    ['(?<=…)', 'Lookbehind: preceded by, of one fixed length', r`(?<=#)\d`, '1 #«2»', PYTHON],
    ['(?<!…)', 'Negative lookbehind: not preceded by', r`(?<!-)\d`, '-1 «2»'],
  ],
};

/** @type {Record<Dialect, [string, string][]>} */
const TEMPLATES = {
  pcre2: [
    ['$0', 'The whole match'],
    ['$1', 'A group by number. Before a digit, write ${1}'],
    ['${name}', 'A group by name'],
    [r`\U…\E`, r`Upper case. \L is lower case`],
    ['$$', 'A dollar sign'],
  ],
  javascript: [
    ['$&', 'The whole match'],
    ['$1', 'A group by number'],
    ['$<name>', 'A group by name'],
    ['$$', 'A dollar sign'],
  ],
  python: [
    [r`\g<0>`, 'The whole match'],
    [r`\1`, r`A group by number. Before a digit, write \g<1>`],
    [r`\g<name>`, 'A group by name'],
    [r`\\`, 'A backslash'],
  ],
};

/** @typedef {{written: string, meaning: string, example?: string, string?: string}} Item */

/**
 * The entries of a dialect that hold every word of a query, under their headings.
 * @type {(dialect: Dialect, query: string) => [string, Item[]][]}
 */
export function lookUp(dialect, query) {
  /** @type {[string, Item[]][]} */
  const sections = Object.entries(REFERENCE).map(([heading, entries]) => [
    heading,
    entries
      .filter(([, , , , dialects]) => dialects?.includes(dialect) ?? true)
      .map(([written, meaning, example, string]) => ({ written, meaning, example, string })),
  ]);
  sections.push([
    'In a replacement',
    TEMPLATES[dialect].map(([written, meaning]) => ({ written, meaning })),
  ]);
  const words = query.toLowerCase().split(/\s+/);
  return sections.flatMap(([heading, items]) => {
    const found = items.filter(({ written, meaning }) =>
      words.every((word) => `${heading} ${written} ${meaning}`.toLowerCase().includes(word)),
    );
    return found.length > 0 ? [[heading, found]] : [];
  });
}
