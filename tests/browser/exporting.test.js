// The pattern as source code or a command, which are run here, and the matches as files.

import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { readFile } from 'node:fs/promises';
import test from 'node:test';
import { runInNewContext } from 'node:vm';
import { snippets } from '../../src/web/page/model/literals.js';
import { workspaceOf } from '../../src/web/page/model/workspace.js';
import { eventually, expectText, open, post, press } from './harness.js';
import { BINARY, onPath } from './launch.js';

/** Each parses in every dialect. */
const PATTERNS = [
  ...['', 'a/b', '[/]\\/', '\\\\/', '\\\\', `"'`, `'a"`, '"""\n\'\'\'', '\\"', "\\'$"],
  ...['a\nb', 'a\\\nb', '\r\n?', '\t\0', '\u2028', 'é.😀', '-\\$x{1}', '/~#%@!;,`', '\\d\\\\\\\\'],
];
const STRINGS = [
  ...['', 'A/b', '//', '\\/', `"'`, `'a"`, '"""\n\'\'\'', "'", 'a\nb', '\r\n', '\t\0', '\u2028'],
  ...['Éé😀', 'é\n😀', 'éé😀', '-$x', '/~#%@!;,`', '1\\\\'],
];
const CASES = PATTERNS.flatMap((regex) => ['', 'is'].map((flags) => ({ regex, flags })));

const snippet = (title, fields) => snippets(workspaceOf(fields)).find((it) => it.title === title);

/** For each case and string: the text of the first match here, or null. */
function expectedMatches(dialect) {
  const strings = STRINGS.map((string) => ({ string, fragment: 'first' }));
  const matches = CASES.map(async (pattern) => {
    const data = await post('match', { ...pattern, dialect, strings, max_steps: 0 });
    return data.match_results.map(({ captures }, index) => {
      const units = dialect === 'javascript' ? STRINGS[index].split('') : [...STRINGS[index]];
      return captures ? units.slice(...captures.whole).join('') : null;
    });
  });
  return Promise.all(matches);
}

const literals = (title, dialect) => CASES.map((it) => snippet(title, { ...it, dialect }).text);

test("JavaScript's literal matches in Node as the pattern does here", async () => {
  const found = literals('JavaScript', 'javascript').map((literal) =>
    STRINGS.map((string) => runInNewContext(literal).exec(string)?.[0] ?? null),
  );
  assert.deepEqual(found, await expectedMatches('javascript'));
  const { text } = snippet('JavaScript', {
    regex: 'a',
    dialect: 'javascript',
    flags: 'mv',
    mode: 'all',
  });
  assert.equal(runInNewContext(text).flags, 'gmv');
});

test("Python's literal holds the same pattern and flags", () => {
  const cases = [...CASES, { regex: 'a # b\n', flags: 'mxa' }];
  const program = `import json, re
compiled = [${cases.map((it) => snippet('Python', { ...it, dialect: 'python' }).text).join(',\n')}]
letters = lambda it: "".join(flag for flag in "imsxa" if it.flags & getattr(re, flag.upper()))
print(json.dumps([{"regex": it.pattern, "flags": letters(it)} for it in compiled]))`;
  assert.deepEqual(JSON.parse(execFileSync('python3', ['-'], { input: program })), cases);
});

test(
  "PHP's literal matches in PHP as the pattern does here",
  { skip: !onPath('php') },
  async () => {
    const program = `<?php
$strings = json_decode(base64_decode('${Buffer.from(JSON.stringify(STRINGS)).toString('base64')}'));
$first = fn($pattern) => array_map(fn($it) => preg_match($pattern, $it, $m) ? $m[0] : null, $strings);
echo json_encode(array_map($first, [${literals('PHP', 'pcre2').join(',\n')}]));`;
    const found = JSON.parse(execFileSync('php', ['-n'], { input: program }));
    assert.deepEqual(found, await expectedMatches('pcre2'));
  },
);

test("PHP's literal takes a delimiter that the pattern lacks, and matches characters", () => {
  for (const [regex, flags, literal] of [
    ['\\Q/\\E\\d', 'iu', "'~\\Q/\\E\\d~iu'"],
    ["\\\\'", '', String.raw`'/(*UTF)\\\\\'/'`],
    ['$\r', 'u', String.raw`"/\$\u{d}/u"`],
  ]) {
    assert.equal(snippet('PHP', { regex, flags }).text, literal);
  }
});

test('the command runs in a shell', () => {
  const run = (fields) => {
    const line = `rxtrace() { "$BINARY" "$@"; }; ${snippet('Command', fields).text}`;
    return execFileSync('bash', ['--norc', '-c', line], { env: { BINARY }, encoding: 'utf8' });
  };
  const fields = { regex: "-'$(?P<n>x)?|`A", dialect: 'python', flags: 'i', mode: 'all' };
  assert.equal(
    run({ ...fields, replacement: '$HOME\\\\', strings: ["`a!-'"] }),
    '$HOME\\!$HOME\\\n',
  );
  const controls = { regex: 'x', replacement: '', strings: ["\x1b\t\n\x85'\\x1"] };
  assert.equal(run(controls), "\x1b\t\n\x85'\\1\n");
  assert.doesNotMatch(snippet('Command', controls).text, /\p{Cc}/u);
  assert.match(
    run({ regex: 'a', mode: 'whole', strings: ['ab\na'], line: 0 }),
    /1: no match[^]*2: match/,
  );
});

test('a literal is copied, with a word on another dialect', async (t) => {
  const page = await open(t, { regex: 'a++ /', flags: 'ix', mode: 'all' });
  await press(page, 'Export');
  await press(page, 'Copy for JavaScript');
  await eventually(() => page.evaluate(() => navigator.clipboard.readText()), '/a++ \\//gi');
  const notes = (number) => `.snippet:nth-child(${number}) p`;
  await expectText(page, notes(1), /^This is a PCRE2 pattern, which JavaScript may read otherwise/);
  await expectText(page, notes(1), /JavaScript has no flag x/);
  await expectText(page, notes(2), /^This is a PCRE2 pattern, which Python may read otherwise\.$/);
  await expectText(page, notes(3), /^\(\*UTF\) makes/);
});

test('matches are saved as JSON, and as CSV in which no cell is a formula', async (t) => {
  const strings = ['x\n😀=1+1,"a"', '@b'];
  const page = await open(t, { v: 2, regex: '(?<__proto__>[=@].*)|(y)', strings, line: 1 });
  await press(page, 'Export');
  await expectText(page, '#export-count', '2 matches in all strings.');
  const save = async (name) => {
    const [download] = await Promise.all([page.waitForEvent('download'), press(page, name)]);
    return readFile(await download.path(), 'utf8');
  };
  const groups = (text) => ({ ['__proto__']: text, 2: null });
  assert.deepEqual(JSON.parse(await save('Save as JSON')), [
    { string: 1, line: 2, start: 1, end: 9, text: '=1+1,"a"', groups: groups('=1+1,"a"') },
    { string: 2, line: 1, start: 0, end: 2, text: '@b', groups: groups('@b') },
  ]);
  assert.deepEqual((await save('Save as CSV')).split('\r\n'), [
    '\ufeff"string","line","start","end","text","group __proto__","group 2"',
    `1,2,1,9,"'=1+1,""a""","'=1+1,""a""",`,
    `2,1,0,2,"'@b","'@b",`,
    '',
  ]);
});
