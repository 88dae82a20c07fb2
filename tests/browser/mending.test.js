// The growth check, and replacing.

import assert from 'node:assert/strict';
import test from 'node:test';
import { eventually, expectText, open, press } from './harness.js';

test('a pattern that can hang is flagged unasked, shown, debugged and rewritten', async (t) => {
  const page = await open(t, { regex: '^(\\w+\\s?)*$', strings: ['fine'] });
  await expectText(page, '#growth-badge', 'Can hang: exponential');
  assert.ok(await page.isHidden('#growth'));
  await page.locator('#growth-badge').press('Enter');
  await expectText(page, '#growth-parts code', ['(\\w+\\s?)*', '\\w+']);
  await expectText(page, '#pattern-field .runaway', '(\\w+\\s?)*');
  await expectText(page, '#witness', 'a × n + !');
  await expectText(page, '#plot circle:last-child', '21 characters: 16,777,254 steps');

  await press(page, 'Debug the worst string');
  await expectText(page, '#step-string', `${'a'.repeat(20)}!`);
  await expectText(page, '#step-count', '16,777,254 steps');
  await press(page, 'Use this rewrite');
  await expectText(page, '#growth-badge', 'Linear');
  assert.equal(await page.inputValue('#regex'), '^(\\w++\\s?)*$');
  await expectText(page, '#step-count', /^\d{2,3} steps/);
  await page.locator('#regex').press('Control+z');
  await expectText(page, '#growth-badge', 'Can hang: exponential');
});

test('the check follows the mode, and mends a likely mistake', async (t) => {
  const page = await open(t, { regex: '[A-z]+$' });
  await expectText(page, '#growth-badge', 'Can be slow: quadratic, 1 likely mistake');
  await page.getByLabel('Whole').check();
  await expectText(page, '#growth-badge', 'Linear, 1 likely mistake');
  await page.click('#growth-badge');
  await press(page, 'Use this fix');
  await eventually(() => page.inputValue('#regex'), '[A-Za-z]+$');
  await page.fill('#regex', '(');
  await eventually(() => page.isHidden('#growth-badge'), true);
});

test('the result of replacing follows the template, with its changes marked', async (t) => {
  const page = await open(t, { regex: '(\\w)(\\d)', mode: 'all', strings: ['😀a1 <b>b2\n'] });
  await press(page, 'Replace');
  await expectText(page, '#replaced-field .copy', '😀 <b>\n');
  assert.equal(await page.locator('#replaced-field .bar.replaced').count(), 2);
  await page.keyboard.type('$2\\U$1');
  await expectText(page, '#replaced-field .replaced', ['1A', '2B']);
  await expectText(page, '#replaced-count', '2 replacements in string 1');
  await press(page, 'Copy result');
  await eventually(() => page.evaluate(() => navigator.clipboard.readText()), '😀1A <b>2B\n');

  await page.fill('#replacement', '😀$3');
  await expectText(page, '#replacement-problem', /^There is no group 3/);
  await expectText(page, '#replacement-field .error', '$3');
  assert.ok(await page.isHidden('#replaced'));
  await page.getByLabel('Dialect').selectOption('JavaScript');
  await page.fill('#replacement', '\\1');
  await expectText(page, '#replaced-field .replaced', ['\\1', '\\1']);
  await expectText(page, '#replacement-problem.caution', /\$1/);

  await press(page, 'Replace');
  await eventually(() => /replacement=/.test(page.url()) || !/dialect=/.test(page.url()), false);
});

test('line by line, each line is replaced by itself', async (t) => {
  const setup = { v: 2, regex: '^\\w', strings: ['a😀b\n-\ncd\n'], replacement: '[$0]', line: 1 };
  const page = await open(t, setup);
  await expectText(page, '#replaced-field .copy', '[a]😀b\n-\n[c]d\n');
  await expectText(page, '#replaced-field .replaced', ['[a]', '[c]']);
});
