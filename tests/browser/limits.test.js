// Texts that are too much, servers that give up, and windows that are small.

import assert from 'node:assert/strict';
import test from 'node:test';
import { eventually, expectStep, expectText, press, startServer, open } from './harness.js';

test('a stopped server is reported, and the page goes on when it is back', async (t) => {
  let server = await startServer();
  t.after(() => server.stop());
  const page = await open(t, { regex: 'a+', strings: ['a'] }, { url: server.url });
  await expectStep(page, 0);
  await server.stop();
  await page.getByLabel('Test string 1').fill('baa');
  await page.getByText('The server is not answering').waitFor();
  await expectText(page, '#strings .match', []);

  server = await startServer({ listen: new URL(server.url).host });
  await expectText(page, '#strings .match', ['aa']);
  assert.ok(await page.isHidden('#offline'));
});

test('an undecided string is never shown as a failure', async (t) => {
  const server = await startServer({ options: ['--max-work', '20000'] });
  t.after(server.stop);
  const setup = { regex: '(a*)(a*)(a*)\\1\\2\\3b', strings: [`${'a'.repeat(301)}cb`, 'aab'] };
  const page = await open(t, { ...setup, mode: 'whole' }, { url: server.url });
  await expectText(page, '#strings .verdict', ['Undecided', 'Match']);
  await expectText(page, '#result', /work limit of 20,000 operations.*may or may not match/);
  await expectText(page, '#step-count', /^at least/);
  await expectStep(page, 0, /opens group 1/);
  await page.fill('#regex', '(?R)');
  await expectText(page, '#result', /keeps calling itself/);
});

test('half a surrogate pair is pointed out', async (t) => {
  const page = await open(t, { regex: 'a', strings: ['a', 'a'] });
  const spoil = (field) =>
    field.evaluate((input) => {
      input.value = '😀\ud83d';
      input.dispatchEvent(new Event('input'));
    });
  await spoil(page.getByLabel('Test string 1'));
  await expectText(page, '#strings .verdict', ['Not run', 'Match']);
  await expectText(page, '#note-1', /^Position 1 holds half of a surrogate pair/);
  await press(page, 'Copy link');
  await expectText(page, '#notice-text', /cannot hold half/);
  await spoil(page.locator('#regex'));
  await expectText(page, '#pattern-problem', /^Position 1 holds half of a surrogate pair/);
});

test('the deepest pattern is shown and stepped through', async (t) => {
  const regex = `${'(a|b'.repeat(1000)}${')?'.repeat(1000)}`;
  const page = await open(t, { regex, strings: ['b'.repeat(1000)] });
  await expectText(page, '#verdict', 'Match');
  await expectText(page, '#diagram-note', /too large to draw whole/);
  await expectText(page, '#explanation-note', /^The first 1,000 of/);
  await press(page, 'Last step');
  await expectText(page, '#step-captures', /and 940 more groups$/);
});

test('the longest pattern runs, and a longer one is refused in words', async (t) => {
  const page = await open(t, { regex: 'a.'.repeat(50_000), strings: ['ab'] });
  await expectText(page, '#verdict', 'No match');
  await expectText(page, '#cost .hint', /covers the first 4,000 parts/);
  await page.locator('#regex').press('x');
  await expectText(page, '#pattern-problem', /pattern length limit of 100,000/);
});

test('more matches than can be shown are counted, and listed on demand', async (t) => {
  const page = await open(t, { regex: '.', mode: 'all', strings: ['abcd '.repeat(20_001)] });
  await expectText(page, '#verdict', 'Over 100,000 matches');
  await expectText(page, '#note-1', /^Marks end in line 1, at the server's limit/);
  await page.locator('#result .more').click();
  await eventually(() => page.locator('#matches .whole').count(), 260);
});

test('nothing sticks out of a narrow window', async (t) => {
  const setup = { regex: `(a+)+b${'(?:c|d)?'.repeat(20)}`, strings: ['a'.repeat(200)] };
  const page = await open(t, setup, { viewport: { width: 380, height: 700 } });
  await expectStep(page, 0);
  for (const control of ['#by-line', '#replace', '#open-reference', '#growth-badge'])
    await page.click(control);
  await page.waitForSelector('#plot svg');
  await press(page, 'Export');
  await page.waitForSelector('.snippet');
  assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), 380);
});

test('the theme follows the system until one is chosen, which is then kept', async (t) => {
  const page = await open(t, '', { colorScheme: 'dark' });
  const background = () => page.evaluate(() => getComputedStyle(document.body).backgroundColor);
  const dark = await background();
  await page.emulateMedia({ colorScheme: 'light' });
  assert.notEqual(await background(), dark);
  await press(page, 'Keys and settings');
  await page.getByLabel('Theme').selectOption('dark');
  await page.reload();
  await eventually(background, dark);
});
