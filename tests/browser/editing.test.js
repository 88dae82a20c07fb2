// Typing patterns and strings, and what is shown for them.

import assert from 'node:assert/strict';
import test from 'node:test';
import { eventually, expectStep, expectText, isInView, pointAt, press, open } from './harness.js';

const CAPTURED = '#matches .slot td:nth-child(2)';

test('it opens on an example, and every example runs', async (t) => {
  const page = await open(t);
  await expectText(page, '#strings .verdict', ['2 matches', 'No match']);
  await expectStep(page, 26, 'INFO|WARN|ERROR takes alternative 2: “WARN”.');
  const verdicts = {
    'A log, line by line': ['3 of 6 lines match'],
    'Replace: reorder dates, in Python': ['2 matches'],
    'Where an address fails': ['Match', 'No match'],
    'Runaway: 12 trillion steps': ['No match', 'Match'],
    'Runaway: words and spaces': ['No match', 'Match'],
    'Doubled words': ['3 matches'],
    'Password rules, by lookahead': ['Match', 'No match'],
    'Nested brackets, by recursion': ['1 match'],
    Blank: ['Match'],
  };
  for (const [label, expected] of Object.entries(verdicts)) {
    await page.getByLabel('Examples').selectOption({ label });
    await page.waitForSelector('#result[aria-busy="false"]');
    await expectText(page, '#strings .verdict', expected);
    assert.equal(await page.locator('#runaway').count(), Number(label.startsWith('Runaway')));
  }
});

test('results follow the pattern, the flags and the mode', async (t) => {
  const page = await open(t, { regex: '', strings: ['a1 B22 c333'] });
  await page.getByRole('textbox', { name: 'Pattern' }).pressSequentially('([a-z])(?<n>\\d+)');
  await expectText(page, CAPTURED, ['a', '1']);
  await expectText(page, '#pattern-field .syntax-class', ['[a-z]', '\\d']);
  await page.getByLabel('All', { exact: true }).check();
  await expectText(page, '#strings .capture.group-2', ['1', '333']);
  await page.getByLabel('i: ignore case').check();
  await expectText(page, CAPTURED, ['a', '1', 'B', '22', 'c', '333']);
  await page.getByLabel('Whole').check();
  await expectText(page, '#verdict', 'No match');
});

test("the default flags are PCRE2's, under which the dot refuses a newline", async (t) => {
  const page = await open(t, { regex: 'a.b', strings: ['a\nb'] });
  await expectText(page, '#failure-reason', /^Expected \., found a (newline|line feed)/);
  await expectText(page, '#diagram .syntax-class', 'any character but a newline');
  await page.fill('#regex', '(?s)a.b');
  await expectText(page, '#diagram .syntax-class', 'any character, even a newline');
});

test('strings are added, selected and removed', async (t) => {
  const page = await open(t, { regex: '(\\d+)', strings: ['a1'] });
  await press(page, 'Add string');
  await page.keyboard.type('b22');
  await expectText(page, CAPTURED, ['22']);
  await press(page, 'Debug string 1');
  await expectText(page, CAPTURED, ['1']);
  await press(page, 'Remove string 1');
  await expectText(page, CAPTURED, ['22']);
  await expectText(page, '#strings .match', ['22']);
  await eventually(() => page.url().includes('a1'), false);
  await page.goBack();
  await expectText(page, '#strings .copy', ['a1', 'b22']);
});

test('a matched newline is shown', async (t) => {
  const page = await open(t, { regex: '\\n+', mode: 'all', strings: ['a\n\nb\nc'] });
  await expectText(page, '#strings .match', ['\n', '\n', '\n']);
  const sign = (element) => getComputedStyle(element, '::before').content;
  assert.equal(await page.locator('#strings .match').first().evaluate(sign), '"↵"');
});

test('the painted copy keeps to the text through edits, and spares other lines', async (t) => {
  const page = await open(t, { regex: '\\d+', mode: 'all', strings: ['😀1\n\nb22\nc3\n'] });
  await expectText(page, '#strings .match', ['1', '22', '3']);
  const untouched = await page.locator('#strings .match').last().elementHandle();
  const field = page.getByLabel('Test string 1');
  await field.press('Control+Home');
  await field.press('x');
  await expectText(page, '#matches .figure', ['2–3', '6–8', '10–11']);
  assert.ok(await untouched.evaluate((element) => element.isConnected));
  for (const key of ['4', 'Enter', 'ArrowDown', 'Delete', 'Enter', 'Enter', 'Backspace', '5']) {
    await field.press(key);
    assert.equal(await page.textContent('#strings .copy'), await field.inputValue());
    assert.ok(await field.evaluate((input) => input.scrollHeight === input.clientHeight));
  }
  await expectText(page, '#strings .match', ['4', '1', '5', '22', '3']);
});

test('a long pattern scrolls to its marks, and is pointed at on any line', async (t) => {
  const regex = [...'abcdefghijz'].map((letter) => `(${letter})`).join('\n');
  const page = await open(t, { regex, flags: 'x', strings: ['abcdefghijk'] });
  await page.locator('#regex').blur();
  await page.getByLabel('i: ignore case').check();
  await eventually(() => isInView(page, '#pattern-field .failure'), true);
  await pointAt(page, page.locator('#pattern-field .failure'));
  await expectText(page, '#explanation .pointed code', ['z']);
  await page.locator('#diagram .box').first().hover();
  await expectText(page, '#pattern-field .pointed', ['a']);
  await eventually(() => isInView(page, '#pattern-field .pointed'), true);
});

test('a parse error is marked in place, and goes when it is mended', async (t) => {
  const page = await open(t, { regex: 'ab', strings: ['ab'] });
  await expectText(page, '#verdict', 'Match');
  await page.fill('#regex', '😀[z-a]');
  await expectText(page, '#pattern-field .error', ['z-a']);
  await expectText(
    page,
    '#pattern-problem',
    /^The range from 'z' to 'a' at position 2 runs backwards/,
  );
  await expectText(page, '#strings .match', []);
  await expectText(page, '#diagram-note', 'This is the last pattern that parsed.');
  assert.equal(await page.getAttribute('#regex', 'aria-invalid'), 'true');
  await page.fill('#regex', '(a');
  await expectText(page, '#pattern-problem', /ends early, inside the \( at position 0/);
  await expectText(page, '#pattern-field .error', ['(']);
  await page.keyboard.type(')');
  await expectText(page, CAPTURED, ['a']);
  await expectText(page, '#pattern-problem', '');
});

test('a reply that is overtaken is dropped', async (t) => {
  const page = await open(t, { regex: 'x', strings: ['old new'] });
  await expectText(page, '#verdict', 'No match');
  const held = new Promise((hold) => {
    page.route('**/match', (route) =>
      route.request().postDataJSON().regex === 'old' ? hold(route) : route.continue(),
    );
  });
  await page.fill('#regex', 'old');
  const route = await held;
  const aborted = page.waitForEvent('requestfailed', (request) => request === route.request());
  await page.fill('#regex', 'new');
  await expectText(page, '#strings .match', ['new']);
  await route.continue();
  await aborted;
  await expectText(page, '#matches .whole .text', ['new']);
});

test('positions are right after emoji', async (t) => {
  const page = await open(t, { regex: '😀+(.)(?<end>é)', strings: ['👍🏽😀😀🎉é!'] });
  await expectText(page, '#strings .match', '😀😀🎉é');
  await expectText(page, '#strings .capture', ['🎉', 'é']);
  await expectText(page, '#matches .figure', ['2–6', '4–5', '5–6']);
  await expectText(page, '#pattern-field .group-1', '(.)');

  await page.locator('#regex').press('Home');
  for (let presses = 0; presses < 3; presses += 1) await page.keyboard.press('ArrowRight');
  await page.keyboard.press('F9');
  await press(page, 'Next breakpoint');
  await expectText(page, '#sentence', '. matches “🎉”.');
  await expectText(page, '#step-string .current', ['🎉']);
});

test('markup is only ever text', async (t) => {
  const markup = '<img src=x onerror=alert(1)><b>&amp;</b>';
  const page = await open(t, { regex: `(\\Q${markup}\\E)`, strings: [markup], step: 99 });
  await expectText(page, CAPTURED, [markup]);
  await expectText(page, '#strings .copy', markup);
  await expectText(page, '#step-captures .text', markup);
  await expectText(page, '#diagram .box', /^<img␣src/);
  await expectText(page, '#explanation', /<img src/);
  assert.equal(await page.locator('main :is(img, b)').count(), 0);
});

test('groups are numbered as the server numbers them', async (t) => {
  const regex = '(?|(a)|(b)(c))(?<constructor>x)?(d)(?J)(?:(?<n>y)|(?<n>e))';
  const page = await open(t, { regex, strings: ['bcde'] });
  await expectText(page, '#matches .badge', ['1', '2', '3', '4', '5, 6']);
  await expectText(page, CAPTURED, ['b', 'c', 'not set', 'd', 'e']);
  await expectText(page, '#pattern-field .group-1', '(a)(b)');
});

test('pointing at the pattern, the explanation or the diagram lights the others', async (t) => {
  const page = await open(t, { regex: 'cat\\d\\s', strings: [''] });
  await expectStep(page, 0);
  const lit = () =>
    Promise.all(
      ['#pattern-field .pointed', '#explanation .pointed code', '#diagram .pointed'].map(
        async (selector) => (await page.locator(selector).allTextContents()).join(''),
      ),
    );
  await pointAt(page, page.locator('#pattern-field .syntax-class').first());
  await eventually(lit, ['\\d', '\\d', 'digit']);
  await page.locator('#explanation li').first().hover();
  await eventually(lit, ['cat', 'cat', 'cat']);
  await page.locator('#diagram .box').last().hover();
  await eventually(lit, ['\\s', '\\s', 'white space']);
  await page.mouse.move(0, 0);
  await eventually(lit, ['', '', '']);

  await page.locator('#explanation li').first().press('ArrowDown');
  await eventually(lit, ['\\d', '\\d', 'digit']);
  await page.locator('#regex').press('Home');
  await eventually(lit, ['c', 'cat', 'cat']);
});

test('the pattern has the focus, and the keyboard gets back to it and among the flags', async (t) => {
  const page = await open(t, { regex: 'a', strings: ['A\nb'] });
  await expectText(page, '#verdict', 'No match');
  await page.keyboard.type('.b');
  for (const key of ['Shift+Tab', 'Shift+Tab', 'Space', 'ArrowRight', 'ArrowRight', 'Space']) {
    await page.keyboard.press(key);
  }
  await expectText(page, '#strings .match', 'A\nb');
  await page.locator('#skip').press('Enter');
  assert.equal(await page.evaluate(() => document.activeElement.id), 'regex');
});
