// Share links.

import assert from 'node:assert/strict';
import test from 'node:test';
import { readLink, writeLink } from '../../src/web/page/model/link.js';
import { workspaceOf } from '../../src/web/page/model/workspace.js';
import { eventually, expectStep, expectText, press, open } from './harness.js';

const fragmentOf = (page) => page.evaluate(() => location.hash);

// Links like this one are in people's notes. It must never be changed to make the test pass.
const VERSION_1 =
  '#v=1&regex=%28%5Cw%2B%29%40%F0%9F%98%80&flags=iu&string=a+b%20%26%0A&string=Zo%C3%AB%40%F0%9F%98%80&selected=2&step=9&break=5-6&mode=all';

test('a link in format 1 opens', async (t) => {
  const page = await open(t, VERSION_1);
  await expectStep(page, 8, '\\w+ stops at 3 repetitions: “Zoë”.');
  const values = (selector) =>
    page.locator(selector).evaluateAll((inputs) => inputs.map((input) => input.value));
  assert.deepEqual(await values(':is(#pattern-field, #strings) textarea'), [
    '(\\w+)@😀',
    'a+b &\n',
    'Zoë@😀',
  ]);
  assert.deepEqual(await values('#pattern-panel input:checked'), ['i', 'u', 'all']);
  await expectText(page, '#pattern-field .breakpoint', ['@']);
});

// The same holds for these.
const LINKS = {
  [VERSION_1]: {
    regex: '(\\w+)@😀',
    flags: 'iu',
    mode: 'all',
    strings: ['a+b &\n', 'Zoë@😀'],
    selected: 1,
    step: 8,
    breakpoints: [[5, 6]],
  },
  '#v=1&regex=&mode=first': {},
  '#mode=whole&later=1&flags=uJx&regex=a&v=1': { regex: 'a', flags: 'xJu', mode: 'whole' },
  '#v=1&regex=a&dialect=python&replacement=b&line=2&mode=first': { regex: 'a' },
  '#v=2&regex=a&flags=gi&dialect=javascript&mode=first': {
    regex: 'a',
    flags: 'i',
    dialect: 'javascript',
  },
  '#v=2&regex=a&string=a%0Ab&string=c&replacement=&must_not_match=2&line=2&mode=first': {
    regex: 'a',
    strings: ['a\nb', 'c'],
    replacement: '',
    expectations: ['any', 'no_match'],
    line: 1,
  },
};

test('links keep their meaning, and are written in the first format that holds them', () => {
  for (const [link, fields] of Object.entries(LINKS)) {
    const workspace = workspaceOf(fields);
    assert.deepEqual(readLink(link), workspace, link);
    assert.deepEqual(readLink(writeLink(workspace)), workspace, link);
    assert.equal(writeLink(workspace).slice(1, 4), /v=\d/.exec(link)[0], link);
  }
});

test('a link in format 2 opens', async (t) => {
  const link =
    '#v=2&regex=%5Cd&string=x%0A%D9%A3&dialect=python&replacement=N&must_match=1&line=2&mode=all';
  const page = await open(t, link);
  await expectText(page, '#strings .verdict', ['1 of 2 lines match']);
  await expectText(page, '#tally', '1 of 1 expectation broken');
  await expectText(page, '#replaced-field .copy', 'x\nN');
  await expectText(page, '#result-of', 'string 1, line 2');
  assert.equal(await fragmentOf(page), link);
});

test('a copied link brings another browser to the same step', async (t) => {
  const page = await open(t, { regex: '' });
  await page.fill('#regex', '(%41+)&#😀');
  await page.getByLabel('Test string 1').fill('x %411&#😀\n');
  await page.getByLabel('s: the dot').check();
  await expectStep(page, 0);
  await page.locator('#diagram .box', { hasText: '&#' }).click();
  await press(page, 'Next breakpoint');
  await expectText(page, '#sentence', '& matches “&”.');
  await press(page, 'Copy link');
  await expectText(page, '#copy-link', 'Copied');

  const copied = new URL(await page.evaluate(() => navigator.clipboard.readText()));
  const other = await open(t, copied.hash, { isAlone: true });
  await expectText(other, '#sentence', '& matches “&”.');
  await expectText(other, '#breakpoints .chip', ['&']);
  assert.equal(await other.getByLabel('Test string 1').inputValue(), 'x %411&#😀\n');
  assert.ok(await other.getByLabel('s: the dot').isChecked());
});

test('a carriage return survives a link and an edit', async (t) => {
  const page = await open(t, { regex: 'a\\r\\nb\\rc', strings: ['a\r\nb\r'] });
  await expectText(page, '#strings .hint', /stands for a carriage return/);
  await page.getByLabel('Test string 1').press('Control+End');
  await page.keyboard.type('c');
  await expectText(page, '#verdict', 'Match');
  await eventually(() => fragmentOf(page), /&string=a%0D%0Ab%0Dc&/);
  await page.keyboard.press('Control+a');
  await page.keyboard.press('Delete');
  await expectText(page, '#verdict', 'No match');
  await page.keyboard.press('Control+z');
  await expectText(page, '#verdict', 'Match');
});

test('a broken link, or one from a later version, is said to be so', async (t) => {
  const page = await open(t);
  for (const [fragment, message] of [
    ['#v=3&anything', /format 3, which needs a newer rxtrace/],
    ['#hello', /names no format version/],
    ['#v=1&regex=a&string=b', /cut short/],
    ['#v=1&regex=%F0%9F&mode=all', /bad % escape/],
    ['#v=1&regex=a&flags=g&mode=all', /unknown flag/],
    ['#v=2&regex=a&dialect=python&flags=U&mode=all', /unknown flag/],
    ['#v=2&regex=a&dialect=toString&mode=all', /unknown dialect/],
    ['#v=2&regex=a&must_match=2&mode=all', /selects a string/],
    ['#v=1&regex=a&step=-1&mode=all', /number in it cannot be read/],
    ['#v=1&regex=a&selected=2&mode=all', /selects a string/],
  ]) {
    await page.evaluate((hash) => (location.hash = hash), fragment);
    await expectText(page, '#notice-text', message);
    await expectText(page, '#verdict', '2 matches');
    assert.equal(await fragmentOf(page), fragment);
  }
});

test('Back returns from an example to the work before it', async (t) => {
  const page = await open(t);
  await page.fill('#regex', 'mine');
  await page.getByLabel('Examples').selectOption({ label: 'Doubled words' });
  await expectText(page, '#verdict', '3 matches');
  await page.goBack();
  await eventually(() => page.inputValue('#regex'), 'mine');
});
