// The server's diagnosis as the page shows it: failures, nearest strings, runaways and hints.

import assert from 'node:assert/strict';
import test from 'node:test';
import { eventually, expectStep, expectText, open, paste, press } from './harness.js';

const HINTS = '.advice .message';

/** Has `edit` change the diagnosis in each reply. */
function editDiagnoses(page, edit) {
  return page.route('**/match', async (route) => {
    if (!route.request().postDataJSON().diagnose) return route.continue();
    const json = await (await route.fetch()).json();
    edit(json.data.match_results[0].diagnosis);
    return route.fulfill({ json });
  });
}

const FAILURES = [
  // pattern, mode, string; the marks in the pattern and in the string; the reason
  ['\\d+(?:\\s|-)x', 'whole', '12_x', '\\s-', '_', 'Expected \\s or “-”, found “_”.'],
  ['ab', 'whole', 'abc', '', 'c', 'Expected the end of the string, found “c”.'],
  ['cats', 'first', 'a cat, c', 's', ',', 'Expected “s”, found “,”.'],
  ['(?!.*z)ab', 'whole', 'axyy', 'b', 'x', 'Expected “b”, found “x”.'],
  ['(?<!😀)b', 'first', 'a😀b', '(?<!😀)', 'b', '(?<!😀) forbids “😀”, which is at position 1.'],
  ['a*+b', 'whole', `${'a'.repeat(12_000)}c`, 'b', 'c', 'Expected “b”, found “c”.'],
  ['\\w+@\\w+\\.com', 'first', `${'lorem ipsum '.repeat(500)}ann@mail.org`, 'c', 'o', /“o”/],
];
for (const [regex, mode, string, inPattern, inString, reason] of FAILURES) {
  test(`the failure of ${regex} is marked and explained`, async (t) => {
    const page = await open(t, { regex, mode, strings: [string] });
    await expectText(page, '#failure-reason', reason);
    await expectText(page, '#pattern-field .failure', inPattern);
    await expectText(page, '#strings .failure', inString);
    await page.getByRole('button', { name: /^Go to step/ }).click();
    await page.waitForSelector('#frame[data-tone="failure"]');
  });
}

test('a failure names its place and its attempt, and F goes to its step', async (t) => {
  const page = await open(t, { regex: 'cats', strings: ['a cat, c'] });
  await expectText(page, '#failure h3', 'Fails at position 5, in the attempt from 2');
  await expectText(page, '#strings .reached', 'cat');
  await page.locator('#slider').press('f');
  await expectText(page, '#sentence', 's fails: found “,”.');
});

test('a diagnosis that ran out of budget is shown as far as it goes', async (t) => {
  const page = await open(t, { regex: 'x', strings: ['x'] });
  await expectStep(page, 0);
  await editDiagnoses(page, (diagnosis) => delete diagnosis.failure.step);
  await page.fill('#regex', 'xy');
  await expectText(page, '#failure-reason', /^Expected “y”/);
  await expectText(page, '#failure button', []);
  await page.locator('#slider').press('f');
  await expectText(page, '#stepper-note', 'No step is known for this failure.');

  await editDiagnoses(page, (diagnosis) => delete diagnosis.failure);
  await page.fill('#regex', 'xz');
  await expectText(page, '#result', /^The server reached a limit before it found where/);
  await expectText(page, '#verdict', 'No match');
});

test('the nearest string is shown as a difference', async (t) => {
  const [long, cut] = ['😀'.repeat(30), '😀'.repeat(14)];
  for (const [regex, string, lines, removed, added] of [
    ['^v\\d\\.\\d$', 'v1,2', ['v1,2', 'v1.2'], ',', '.'],
    ['^one two$', 'onetwo', ['onetwo', 'one␣two'], '', '␣'],
    ['^one$', 'on\te', ['on⇥e', 'one'], '⇥', ''],
    ['^😀{30}=😀{30}$', `${long}:${long}`, [`…${cut}:${cut}…`, `…${cut}=${cut}…`], ':', '='],
  ]) {
    const page = await open(t, { regex, strings: [string] });
    await expectText(page, '#nearest dd', lines);
    await expectText(page, '#nearest del', [removed]);
    await expectText(page, '#nearest ins', [added]);
  }
});

test('a runaway marks the quantifiers that compete, and their text', async (t) => {
  const run = 'a'.repeat(30);
  const page = await open(t, { regex: '^\\d+-(a+)+!', strings: [`12-${run}?`, '1-a!'] });
  await expectText(page, '#runaway-reason', /^\(a\+\)\+ and a\+ compete for “a+”/);
  await expectText(page, '#pattern-field .runaway', '(a+)+');
  await expectText(page, '#strings .runaway', run);
  assert.equal(await page.getByRole('img', { name: 'Runaway' }).count(), 1);
  await press(page, 'Debug string 2');
  await expectText(page, '#runaway', []);
  await expectText(page, '#pattern-field .runaway', []);

  await page.fill('#regex', '\\s++$');
  await page.getByLabel('Test string 2').fill(`${' '.repeat(1000)}x`);
  await expectText(page, '#runaway-reason', /^The search runs \\s\+\+ over .* anchor the pattern/);
});

const SLIPS = [
  // the workspace; the hint; its new values; the link after it is applied
  [{ regex: '/^[a-f]+$/i', strings: ['FF'] }, /pasted/, ['^[a-f]+$', 'i'], /%24&flags=i&string=FF/],
  [{ regex: 'a b', flags: 'x', strings: ['a b'] }, /x flag/, ['none'], /a%20b&string=a%20b&mode/],
  [{ regex: '\\d+', mode: 'whole', strings: ['12 px'] }, /not the whole/, ['first'], /mode=first/],
  [
    { regex: '^ok$', strings: ['no', 'ok\r'], selected: 2 },
    /carriage return/,
    ['ok'],
    /string=no&string=ok&/,
  ],
  [
    { regex: 'caf\\u00e9', strings: ['tea', 'café'], selected: 2 },
    /\\x\{e9\}/,
    ['caf\\x{e9}'],
    /regex=caf%5Cx%7Be9%7D&/,
  ],
];
for (const [setup, message, values, link] of SLIPS) {
  test(`the hint for ${setup.regex} is applied by key, and Back undoes it`, async (t) => {
    const page = await open(t, setup);
    await expectText(page, HINTS, message);
    await expectText(page, '.advice dd', values);
    await page.getByRole('button', { name: 'Apply' }).press('Enter');
    await expectText(page, '#verdict', 'Match');
    await expectText(page, HINTS, []);
    assert.equal(await page.evaluate(() => document.activeElement.id), 'result-panel');
    await eventually(() => page.url(), link);
    await page.goBack();
    await expectText(page, HINTS, message);
  });
}

test('the hints for a refused pattern follow the string', async (t) => {
  const page = await open(t, { regex: 'smile :)', strings: ['smile :)'] });
  await expectText(page, '.advice dd', ['smile :\\)']);
  await page.getByLabel('Test string 1').fill('frown');
  await expectText(page, '#result', 'Fix the pattern first.');
  await page.getByLabel('Test string 1').fill('a smile :)');
  await expectText(page, '.advice dd', ['smile :\\)']);
});

test('an unbounded lookbehind is marked, and its hint changes the dialect', async (t) => {
  const page = await open(t, { regex: '(?<=xa+)b', strings: ['xaab'] });
  await expectText(page, '#pattern-field .error', 'a+');
  await expectText(page, '.advice dd', /^JavaScript/);
  await press(page, 'Apply');
  await expectText(page, '#verdict', 'Match');
  assert.equal(await page.inputValue('#dialect'), 'javascript');
});

test('a hint that typing has overtaken changes nothing', async (t) => {
  const page = await open(t, { regex: '/a+/i', strings: ['A'] });
  await expectText(page, HINTS, /pasted/);
  await page.route('**/match', () => {});
  await page.fill('#regex', 'mine');
  await press(page, 'Apply');
  assert.equal(await page.inputValue('#regex'), 'mine');
});

test('markup and backticks in a diagnosis are only ever text', async (t) => {
  const markup = '<img src=x>`<b>``';
  const page = await open(t, { regex: `(?!${markup})<img.*`, mode: 'whole', strings: [markup] });
  await expectText(page, '#failure-reason code', [`(?!${markup})`]);
  await expectText(page, '#failure-reason', /forbids “<img src=x>/);
  await expectText(page, '#sentence code', [`(?!${markup})`]);
  await expectText(page, '#nearest', /<b>/);
  assert.equal(await page.locator('main :is(img, b)').count(), 0);

  await page.fill('#regex', `/${markup}/`);
  await expectText(page, '.advice dd', [markup]);
  assert.equal(await page.locator('main :is(img, b)').count(), 0);
  await press(page, 'Apply');
  await expectText(page, '#verdict', 'Match');
});

test('a string is diagnosed once, and only single steps are narrated', async (t) => {
  const page = await open(t, { regex: 'x', strings: ['aaac', 'ab'] });
  await expectStep(page, 0);
  await expectText(page, '#strings .verdict', ['No match', 'No match']);
  const requests = [];
  page.on('request', (request) => {
    if (request.url().endsWith('/match')) requests.push(request.postDataJSON());
  });
  await page.fill('#regex', 'a+b');
  await expectText(page, '#strings .verdict', ['No match', 'Match']);
  await press(page, 'Next backtrack');
  await expectText(page, '#sentence', /backtracks/);
  await press(page, 'Debug string 2');
  await press(page, 'Last step');
  await expectText(page, '#sentence', 'Done: the string matches.');
  const diagnosed = requests.filter(({ diagnose }) => diagnose);
  assert.deepEqual(diagnosed.map(({ strings }) => strings[0].string).sort(), ['aaac', 'ab']);
  assert.ok(requests.every(({ narrate, max_steps }) => Boolean(narrate) === (max_steps === 1)));
});

test('a pasted literal is converted on request, though no string matches it', async (t) => {
  const page = await open(t);
  await expectText(page, '#verdict', '2 matches');
  // The example's pattern has the focus and is selected.
  await paste(page, '/^\\d+$/gi');
  await expectText(page, '#paste-offer dd', ['^\\d+$', 'JavaScript', 'i', 'all']);
  await press(page, 'Convert');
  await eventually(
    () => page.url(),
    /#v=2&regex=%5E%5Cd%2B%24&flags=i&.*dialect=javascript&mode=all/,
  );
  await expectText(page, '#paste-offer', '');

  await page.keyboard.press('Control+a');
  await paste(page, '"\\\\d+"');
  await expectText(page, '#paste-offer dd', ['\\d+', 'i']);
  await expectText(page, '#verdict', 'No match');
  await expectText(page, '#result .advice', []);
  await press(page, 'Keep as it is');
  await expectText(page, '#paste-offer', '');
  await expectText(page, '#result .advice dd', ['\\d+']);
});
