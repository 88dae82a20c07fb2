// The choice of a dialect, the comparison with the others, and the reference.

import assert from 'node:assert/strict';
import test from 'node:test';
import { DIALECT_NAMES } from '../../src/web/page/model/dialects.js';
import { lookUp } from '../../src/web/page/model/reference.js';
import { eventually, expectText, open, post, press } from './harness.js';

test('each dialect has its flags, and its way to count positions', async (t) => {
  const setup = { regex: '😀(b)', flags: 'ix', strings: ['🎉😀B'], break: '2-3' };
  const page = await open(t, setup);
  await expectText(page, '#matches .figure', ['1–3', '2–3']);
  await page.getByLabel('Dialect').selectOption('JavaScript');
  await expectText(page, '#flags', 'imsuvy');
  await expectText(page, '#flags :has(:checked)', ['i']);
  await expectText(page, '#matches .figure', ['2–5', '4–5']);
  await expectText(page, '#strings .capture', ['B']);
  await expectText(page, '#pattern-field .breakpoint', ['b']);
  await press(page, 'Next breakpoint');
  await expectText(page, '#step-string .current', ['B']);

  // Half a pair is matched, and the whole character is marked.
  await page.fill('#regex', '^.');
  await expectText(page, '#strings .match', ['🎉']);
  await expectText(page, '#matches .text', ['\ufffd']);
  await page.getByLabel('Dialect').selectOption('Python');
  await expectText(page, '#flags', 'imsxa');
  await expectText(page, '#matches .text', ['🎉']);
});

test('where dialects answer otherwise, their answers stand side by side', async (t) => {
  const page = await open(t, { regex: '(\\d+)$', strings: ['😀12', '12\n', '٣'] });
  await expectText(page, '#comparison-badge', 'Differs in JavaScript and Python');
  await page.click('#comparison-badge');
  await expectText(page, '#comparison tbody th .text', ['12↵', '٣']);
  const verdicts = ['Match', 'No match', 'Match', 'No match', 'No match', 'Match'];
  await expectText(page, '#comparison .verdict', verdicts);
  await expectText(page, '#comparison .differs .verdict', ['No match', 'Match']);
  await press(page, 'Use Python');
  await expectText(page, '#strings .verdict', ['Match', 'Match', 'Match']);

  await page.fill('#regex', '(?:(1)|2)+');
  await expectText(page, '#comparison-badge', 'Differs in JavaScript');
  await expectText(page, '#comparison .differs', /Group 1 not set/);
  await page.fill('#regex', '1++');
  await expectText(page, '#comparison-badge', 'Refused by JavaScript');
  await expectText(page, '#comparison .refusal', /^JavaScript refuses it.*possessive/);
  await page.fill('#regex', '1+');
  await eventually(() => page.isHidden('#comparison-badge'), true);
});

test('the reference is searched, and follows the dialect', async (t) => {
  const page = await open(t, { regex: '' });
  await press(page, 'Reference');
  await page.keyboard.type('named GROUP');
  await expectText(page, '#reference dt', ['(?<name>…)']);
  await page.getByLabel('Dialect').selectOption('Python');
  await expectText(page, '#reference dt', ['(?P<name>…)']);
  await page.getByLabel('Search the reference').fill('recursion');
  await expectText(page, '#reference', /^Nothing in Python's reference/);
  await press(page, 'Close the reference');
  assert.ok(await page.isHidden('#reference'));
});

test('every example of the reference matches what it marks', async () => {
  for (const dialect of DIALECT_NAMES) {
    const items = lookUp(dialect, '').flatMap(([, found]) => found.filter((it) => it.example));
    assert.ok(items.length > 25);
    for (const { example: regex, string: marked, meaning } of items) {
      const [before, match, after] = marked.split(/[«»]/);
      const strings = [{ string: before + match + after, fragment: 'first' }];
      const flags = meaning.includes('with the u') ? 'u' : '';
      const data = await post('match', { regex, dialect, flags, strings, max_steps: 0 });
      const whole = [before, before + match].map((text) => [...text].length);
      assert.deepEqual(data.match_results?.[0].captures?.whole, whole, `${dialect}: ${regex}`);
    }
  }
});
