// Line by line, and strings that must or must not match.

import assert from 'node:assert/strict';
import test from 'node:test';
import {
  LOG_PATTERN,
  boxOf,
  eventually,
  expectText,
  isInView,
  logLines,
  open,
  press,
  startServer,
} from './harness.js';

const NUMBERS = '#lines .number';

test('line by line shows the line that a search passes over, and why', async (t) => {
  const page = await open(t, {
    regex: '^\\d+$',
    flags: 'm',
    mode: 'all',
    strings: ['12\n3x\n45\n'],
  });
  await expectText(page, '#verdict', '2 matches');
  await page.getByRole('button', { name: /^Test each line/ }).click();
  await expectText(page, '#lines-verdict', '2 of 3 lines match');
  await expectText(page, '#lines .text', ['3x']);
  await expectText(page, '#lines .reason', /found “x”/);
  await expectText(page, '#strings .fault', ['3x\n']);
  await expectText(page, '#strings .failure', 'x');
  await expectText(page, '#result-of', 'string 1, line 2');
  await expectText(page, '#step-string', '3x');

  await press(page, 'Line by line');
  await expectText(page, '#verdict', '2 matches');
  await expectText(page, '#strings .fault', []);
});

test('lines are filtered, selected and mended, and only a changed one is run again', async (t) => {
  const page = await open(t, {
    v: 2,
    regex: LOG_PATTERN,
    strings: [logLines(200).join('\n')],
    line: 1,
  });
  await expectText(page, '#strings .verdict', ['197 of 200 lines match']);
  await expectText(page, NUMBERS, ['Line 6', 'Line 73', 'Line 140']);
  await expectText(page, '#lines .reason', Array(3).fill('Expected \\d, found “:”.'));
  await page.getByRole('button', { name: /^Line 140/ }).click();
  await expectText(page, '#strings .selected', /^9:49 WARN request 140 /);
  await expectText(page, '#step-string', /^9:49 WARN request 140 /);

  const sent = [];
  page.on('request', (request) => {
    const { strings = [], dialect } = request.postDataJSON() ?? {};
    if (dialect === 'pcre2') sent.push(...strings.map(({ string }) => string));
  });
  const { x, y } = await boxOf(page.locator('#strings .selected'));
  await page.mouse.click(x + 600, y + 11);
  await page.keyboard.press('Home');
  await page.keyboard.type('0');
  await expectText(page, NUMBERS, ['Line 6', 'Line 73']);
  await expectText(page, '#verdict', 'Match');
  assert.ok(
    sent.length > 0 && sent.every((line) => line.includes('9:49 WARN request 140')),
    `${sent}`,
  );
  await page.keyboard.press('ArrowUp');
  await expectText(page, '#result-of', 'string 1, line 139');

  await page.getByLabel('All lines').check();
  await expectText(page, '#lines .more', 'Show more (175 lines left)');
  await page.click('#lines .more');
  await eventually(() => page.locator(NUMBERS).count(), 50);
});

test('a failure far along a line is in view, in the text and in the list', async (t) => {
  const start = 'word '.repeat(40);
  const lines = Array.from({ length: 60 }, (_, index) => `${start}${index % 25 === 24 ? '😀' : 7}`);
  const page = await open(t, { v: 2, regex: '^[a-z ]+\\d$', strings: [lines.join('\n')], line: 1 });
  await expectText(page, '#lines .text', Array(2).fill('…rd word word word 😀'));
  await expectText(page, '#lines mark', ['😀', '😀']);

  // The list is one stop for Tab.
  await page.getByLabel('Failing').focus();
  for (const key of ['Tab', 'ArrowDown', 'Enter', 'Tab']) await page.keyboard.press(key);
  await expectText(page, '#result-of', 'string 1, line 50');
  assert.equal(await page.locator('#lines :focus').count(), 0);
  await eventually(() => isInView(page, '#strings .selected .failure:not(.bar)'), true);
});

test('a hint mends only its line, and can be undone', async (t) => {
  const page = await open(t, { v: 2, regex: '^ok$', strings: ['no\nok \nok'], line: 2 });
  await press(page, 'Apply');
  await expectText(page, '#strings .copy', 'no\nok\nok');
  await expectText(page, '#lines-verdict', '2 of 3 lines match');
  await page.getByLabel('Test string 1').press('Control+z');
  await expectText(page, '#strings .copy', 'no\nok \nok');
  await expectText(page, '#lines-verdict', '1 of 3 lines match');
});

test('an undecided line is counted as neither', async (t) => {
  const server = await startServer({ options: ['--max-work', '20000'] });
  t.after(server.stop);
  const strings = [`aab\n${'a'.repeat(301)}cb\nc`];
  const setup = { v: 2, regex: '(a*)(a*)(a*)\\1\\2\\3b', mode: 'whole', strings, line: 1 };
  const page = await open(t, setup, { url: server.url });
  await expectText(page, '#lines-verdict', '1 of 3 lines match, 1 undecided');
  await expectText(page, '#lines .reason', /^Undecided/);
});

test('a change of the pattern shows which expectations it broke', async (t) => {
  const page = await open(t, { regex: '^\\d+$', strings: ['12\n3', '1.5', 'x'], flags: 'm' });
  await page.getByLabel('What string 1 must do').selectOption('Must match');
  await page.getByLabel('What string 2 must do').selectOption('Must not match');
  await expectText(page, '#tally', '2 expectations met');
  assert.equal(await page.getByRole('img', { name: 'As expected', exact: true }).count(), 2);
  await page.fill('#regex', '^\\d.+$');
  await expectText(page, '#tally', '1 of 2 expectations broken');
  await expectText(page, '#strings .broken .copy', ['1.5']);

  // Now every line must.
  await press(page, 'Line by line');
  await expectText(page, '#tally', '2 of 2 expectations broken');
  await expectText(page, '#strings .broken .fault', ['3', '1.5']);
  await press(page, 'Remove string 1');
  await expectText(page, '#strings .broken .copy', ['1.5']);
  await expectText(page, '#lines .reason', ['Match']);
  await eventually(() => page.url(), /must_not_match=1&line=1/);
});
