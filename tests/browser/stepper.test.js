// Moving through traces, short and enormous.

import assert from 'node:assert/strict';
import test from 'node:test';
import { boxOf, eventually, expectStep, expectText, pointAt, press, open } from './harness.js';

const RUNAWAY = { regex: '(a+)+b', mode: 'whole', strings: ['a'.repeat(40)] };

async function typeStep(page, text) {
  await page.fill('#step-number', String(text));
  await page.keyboard.press('Enter');
}

test('each step has its sentence and its place', async (t) => {
  const page = await open(t, { regex: 'a?b', mode: 'whole', strings: ['ac'] });
  const steps = [
    ['a? begins, and is taken if it can be.', 'a?', ''],
    ['a matches “a”.', 'a', 'a'],
    ['a? stops at 1 repetition: “a”.', 'a?', 'a'],
    ['b fails: found “c”.', 'b', 'c'],
    ['a? backtracks, and stops repeating here.', 'a?', ''],
    ['a? stops with no repetition.', 'a?', ''],
    ['b fails: found “a”.', 'b', 'a'],
    ['a? fails: no number of repetitions works.', 'a?', ''],
    ['Done: no choice is left, so there is no match.', '', ''],
  ];
  for (const [index, [sentence, inPattern, inString]] of steps.entries()) {
    await expectStep(page, index, sentence);
    await expectText(page, '#step-pattern .current', inPattern);
    await expectText(page, '#step-string .current', inString);
    await expectText(page, '#diagram .current', inPattern.slice(0, 1));
    await press(page, 'Step forward');
  }
  await press(page, 'Step back');
  await expectStep(page, 7);
});

test('the captures are those of the moment, and a backtrack undoes them', async (t) => {
  const page = await open(t, { regex: '(a+)ab', mode: 'whole', strings: ['aab'] });
  await expectText(page, '#step-captures', /open from 0$/);
  await press(page, 'Step over');
  await expectText(page, '#sentence', '(a+) closes group 1.');
  await expectText(page, '#step-captures .text', ['aa']);
  await press(page, 'Next backtrack');
  await expectText(page, '#step-captures .text', []);
  await press(page, 'Last step');
  await expectText(page, '#step-captures .text', ['a']);
  await press(page, 'Previous backtrack');
  await expectText(page, '#sentence', /^a\+ backtracks/);
  await expectText(page, '#step-string .match', 'a');
});

test('over and out tell one level of a recursion from another', async (t) => {
  const page = await open(t, { regex: '(<(?1)?>)', mode: 'whole', strings: ['<<>>'], step: 4 });
  await expectStep(page, 3, '(?1) calls group 1.');
  await press(page, 'Step over');
  await expectStep(page, 14, /^\(\?1\) returns/);
  // This backtrack undoes a third level, and is itself in the second.
  await press(page, 'Previous backtrack');
  await expectStep(page, 10);
  await press(page, 'Step out');
  await expectStep(page, 13, /closes group 1/);
  await press(page, 'Step out');
  await expectStep(page, 14);
  await press(page, 'Step out');
  await expectStep(page, 17, /closes group 1/);
  await press(page, 'Step out');
  await expectText(page, '#stepper-note', 'There is no group to step out of.');
});

test('stepping out of a group that fails stops where it is given up', async (t) => {
  const page = await open(t, { regex: '(a+x)|aa', mode: 'whole', strings: ['aa'], step: 4 });
  await expectStep(page, 3, 'a matches “a”.');
  await press(page, 'Step out');
  await expectText(page, '#sentence', '(a+x)|aa backtracks, and tries the next alternative.');
});

test('a breakpoint stops a run in either direction, and follows an edit', async (t) => {
  const page = await open(t, { regex: '\\w=\\d', mode: 'all', strings: ['a=1 b=2'] });
  await page.locator('#diagram .box', { hasText: 'digit' }).click();
  await expectText(page, '#pattern-field .breakpoint', ['\\d']);
  await press(page, 'Next breakpoint');
  await expectText(page, '#sentence', '\\d matches “1”.');
  await press(page, 'Next breakpoint');
  await expectText(page, '#sentence', '\\d matches “2”.');
  await press(page, 'Next breakpoint');
  await expectText(page, '#stepper-note', 'No breakpoint is reached after this step.');
  await press(page, 'Previous breakpoint');
  await expectText(page, '#sentence', '\\d matches “1”.');

  await page.locator('#regex').press('Home');
  await page.keyboard.type('\\b');
  await expectText(page, '#step-pattern', '\\b\\w=\\d');
  await expectText(page, '#step-pattern .breakpoint', ['\\d']);
  await page.locator('#step-pattern .breakpoint').click();
  await expectText(page, '.breakpoint', []);
});

test('play runs to a breakpoint, and then to the end', async (t) => {
  const page = await open(t, { regex: 'abcde', mode: 'whole', strings: ['abcde'], break: '2-3' });
  await expectStep(page, 0);
  await page.selectOption('#speed', '30');
  for (const stop of [2, 5]) {
    await press(page, 'Play');
    await page.getByRole('button', { name: 'Play' }).waitFor();
    await expectStep(page, stop);
  }
});

test('it works by keyboard alone', async (t) => {
  const page = await open(t, { regex: '(a|b)+c', mode: 'whole', strings: ['abc', 'x'] });
  await expectStep(page, 0);
  const focused = () => page.evaluate(() => document.activeElement.id);
  for (let tabs = 0; tabs < 20 && (await focused()) !== 'slider'; tabs += 1) {
    await page.keyboard.press('Tab');
  }
  for (const [key, sentence] of [
    ['ArrowRight', /opens group 1/],
    ['b', /opens group 1/],
    ['o', /closes group 1/],
    ['t', /backtracks/],
    ['u', /closes group 1/],
    ['End', 'Done: the string matches.'],
    ['Shift+C', /opens group 1/],
    ['Home', /^\(a\|b\)\+ begins/],
  ]) {
    await page.keyboard.press(key);
    await expectText(page, '#sentence', sentence);
  }
});

test('a runaway is counted, blamed, and open at any step', async (t) => {
  const page = await open(t, RUNAWAY);
  await expectText(page, '#step-count', '12,094,627,905,532 steps');
  await expectText(page, '#runaway code', ['(a+)+', 'a+']);
  await expectText(page, '#heat .heat-5', ['+']);
  await typeStep(page, '6,000,000,000,000');
  await expectStep(page, 6_000_000_000_000, 'a+ stops at 1 repetition: “a”.');
  await expectText(page, '#step-captures', /a open from 36$/);
  await page.locator('#slider').press('ArrowRight');
  await expectStep(page, 6_000_000_000_001, '(a+) closes group 1.');
  await page.fill('#slider', '100000');
  await expectStep(page, 12_094_627_905_531, /^Done/);
});

test('the keys work after a jump from elsewhere', async (t) => {
  const page = await open(t, { regex: 'abc\\d', mode: 'whole', strings: ['abcd'] });
  await press(page, 'Go to step 3');
  await page.keyboard.press('ArrowLeft');
  await expectStep(page, 2);
  await typeStep(page, 0);
  await page.keyboard.press('ArrowRight');
  await expectStep(page, 1);
  await page.locator('#diagram .box', { hasText: 'digit' }).click();
  await page.keyboard.press('c');
  await expectStep(page, 3);
});

test('play stops for a step number to be typed', async (t) => {
  const page = await open(t, RUNAWAY);
  await expectStep(page, 0);
  await press(page, 'Play');
  await page.getByRole('button', { name: 'Pause' }).waitFor();
  await page.focus('#step-number');
  await page.getByRole('button', { name: 'Play' }).waitFor();
  await typeStep(page, 99);
  await expectStep(page, 99);
});

test('scrubbing ends on the step under the slider, without asking for every one', async (t) => {
  const page = await open(t, RUNAWAY);
  await expectStep(page, 0);
  let requests = 0;
  page.on(
    'request',
    (request) => (requests += Number(Boolean(request.postDataJSON()?.first_step))),
  );
  await page.locator('#slider').evaluate(async (slider) => {
    for (let stop = 1; stop <= 500; stop += 1) {
      slider.value = String(stop * 100);
      slider.dispatchEvent(new Event('input'));
      await Promise.resolve();
    }
  });
  await expectStep(page, 6_047_313_952_766);
  assert.ok(requests < 10, `${requests} requests`);
});

test('a trace past 2^53 steps is given as a lower bound', async (t) => {
  const page = await open(t, { ...RUNAWAY, strings: ['a'.repeat(80)] });
  await expectText(page, '#step-total', '0–9,007,199,254,740,990+');
  await typeStep(page, '9'.repeat(30));
  await expectStep(page, Number.MAX_SAFE_INTEGER - 1);
  await press(page, 'Next backtrack');
  await expectText(page, '#stepper-note', 'The known part of the trace ends before a backtrack.');
  await press(page, 'Step back');
  await expectStep(page, Number.MAX_SAFE_INTEGER - 2);
});

test('a search says when it is hopeless, passes trillions of steps, and can be cancelled', async (t) => {
  const page = await open(t, { ...RUNAWAY, regex: '(a+)+bc|x', break: '6-7' });
  await expectStep(page, 0);
  await press(page, 'Next breakpoint');
  await expectText(page, '#stepper-note', /never reaches a breakpoint/);

  await page.locator('#step-pattern span', { hasText: 'x' }).click();
  await press(page, 'Next breakpoint');
  await expectStep(page, 12_094_627_905_533, 'x fails: found “a”.');

  await page.route('**/seek', () => {});
  await press(page, 'Previous breakpoint');
  await press(page, 'Cancel');
  await eventually(() => page.isHidden('#searching'), true);
  await expectStep(page, 12_094_627_905_533);
});

test('a click on a match, in the text or in the result, goes to its first step', async (t) => {
  const page = await open(t, { regex: '(\\d)+', mode: 'all', strings: ['1', '😀 12 a 345'] });
  await expectText(page, '#strings .match', ['1', '1', '2', '34', '5']);
  await pointAt(page, page.locator('#strings .match').nth(3));
  await page.mouse.down();
  await page.mouse.up();
  await expectText(page, '#sentence', 'The search tries position 7.');
  await page.getByRole('button', { name: 'Match 1' }).press('Enter');
  await expectText(page, '#sentence', 'The search tries position 2.');
  await page.keyboard.press('ArrowRight');
  await expectText(page, '#sentence', /^\(\\d\)\+ begins/);
});

test('a pattern keeps its lines in the debugger', async (t) => {
  const page = await open(t, {
    regex: 'a  # one\n\tb  # two',
    flags: 'x',
    strings: ['ab'],
    step: 3,
  });
  await expectText(page, '#step-pattern .current', 'b');
  const top = async (selector) => (await boxOf(page.locator(selector).first())).y;
  assert.ok((await top('#step-pattern .current')) > (await top('#step-pattern span')) + 20);
});
