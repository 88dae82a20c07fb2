// Verbs, marks, and the groups that are written with a star.

import test from 'node:test';
import { expectStep, expectText, press, open } from './harness.js';

test('the stepper shows the choices that a verb throws away, with their captures', async (t) => {
  const workspace = { regex: '(\\d)+(*PRUNE)b', mode: 'whole', strings: ['12c'], step: 14 };
  const page = await open(t, workspace);
  await expectStep(page, 13, '(*PRUNE) is backtracked to, and discards the choices before it.');
  await expectText(page, '#step-pattern .current', '(*PRUNE)');
  await expectText(page, '#step-captures .text', ['2']);
  await press(page, 'Step forward');
  await expectStep(page, 14, '(\\d)+ loses a choice that it had left open.');
  await expectText(page, '#step-captures .text', ['1']);
  await press(page, 'Step forward');
  await expectStep(page, 15, '(\\d)+ fails: a verb discarded its other ways.');
});

test('stepping over a quantifier that (*ACCEPT) leaves stops at the end of its group', async (t) => {
  const workspace = { regex: '((?:a(*ACCEPT))+b)c', mode: 'whole', strings: ['a'], step: 2 };
  const page = await open(t, workspace);
  await expectStep(page, 1);
  await press(page, 'Step over');
  await expectStep(page, 6, '((?:a(*ACCEPT))+b) closes group 1.');
});

test('each match shows its mark, and a failure the last one passed', async (t) => {
  const regex = 'a(*:<b>)x|c(*:C)|d';
  const matched = await open(t, { regex, mode: 'all', strings: ['cdax'] });
  await expectText(matched, '#matches .whole th', [
    'Match 1, mark C',
    'Match 2',
    'Match 3, mark <b>',
  ]);
  const first = await open(t, { regex, strings: ['c'] });
  await expectText(first, '#matches .whole th', ['Match, mark C']);
  const failed = await open(t, { regex, strings: ['ab'] });
  await expectText(failed, '#last-mark', 'The last mark passed was <b>.');
});

test("backticks in a mark's name open no code span", async (t) => {
  const page = await open(t, { regex: '(*:a`b`c)', mode: 'whole' });
  await expectStep(page, 0, /sets the mark “a/);
  await expectText(page, '#sentence code', ['(*:a`b`c)']);
});

test('the newer constructs are coloured and drawn', async (t) => {
  const regex = String.raw`(*CRLF)(*asr:\X)(*napla:(.))(*scs:(1)(?[\w - [b]]))(*SKIP)`;
  const page = await open(t, { regex, strings: ['aa'] });
  await expectText(page, '#verdict', 'Match');
  await expectText(page, '#step-pattern .syntax-class', ['\\X', '.', String.raw`(?[\w - [b]])`]);
  for (const label of [
    /\(\*CRLF\)/,
    /atomic script run/,
    /grapheme cluster/,
    /followed by, non-atomic/,
    /in the text of group 1/,
    /\(\?\[\\w - \[b\]\]\)/,
    /\(\*SKIP\)/,
  ]) {
    await expectText(page, '#diagram', label);
  }
});
