// Labels, roles and contrast, as axe-core judges them.

import assert from 'node:assert/strict';
import test from 'node:test';
import axe from 'axe-core';
import { eventually, expectText, open } from './harness.js';

const TOOLS = {
  v: 2,
  regex: '^(\\w+\\s?)*[A-z]$',
  strings: ['éb\nab!', 'ab'],
  line: 1,
  replacement: '$9',
  must_match: 1,
};

/** Each has its workspace, the controls to click, and what is then waited for. */
const STATES = {
  'the first example': ['', ['#open-keys'], '#sentence', /takes alternative/],
  'a runaway': [
    { regex: '(a+)+(?=b)\\1', strings: ['a'.repeat(40)], step: 46, break: '1-2' },
    ['#growth-badge'],
    '#plot',
    /steps/,
  ],
  'a failure with a hint': [
    { regex: '^yes$', strings: ['yEs'] },
    ['[popovertarget=export]'],
    '#snippets',
    /PHP/,
  ],
  'a parse error with a hint': [{ regex: 'a)', strings: ['a)'] }, [], '#result button', 'Apply'],
  'every tool': [TOOLS, ['#open-reference', '#comparison-badge'], '#lines', /Expected/],
};

for (const [name, [setup, controls, selector, text]] of Object.entries(STATES)) {
  test(`${name} breaks no rule in either theme`, async (t) => {
    const page = await open(t, setup);
    await page.waitForSelector('#sentence:not(:empty)');
    for (const control of controls) await page.locator(control).first().click();
    await expectText(page, selector, text);
    await eventually(() => page.locator('[aria-busy="true"]').count(), 0);
    await page.evaluate(axe.source);
    for (const colorScheme of ['light', 'dark']) {
      await page.emulateMedia({ colorScheme });
      // Only colours depend on the theme.
      const rules = colorScheme === 'dark' ? { runOnly: ['color-contrast'] } : {};
      const options = { ...rules, resultTypes: ['violations'] };
      const { violations } = await page.evaluate((chosen) => window.axe.run(chosen), options);
      const found = violations.flatMap(({ id, nodes }) =>
        nodes.map(({ html }) => `${id}: ${html}`),
      );
      assert.deepEqual(found, [], colorScheme);
    }
  });
}
