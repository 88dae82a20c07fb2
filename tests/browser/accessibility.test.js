// Labels, roles and contrast, as axe-core judges them.

import assert from 'node:assert/strict';
import test from 'node:test';
import axe from 'axe-core';
import { expectText, usePages } from './harness.js';

const open = usePages();

const STATES = {
  'the first example': ['', '#sentence', /takes alternative/],
  'a runaway': [
    { regex: '(a+)+(?=b)\\1', strings: ['a'.repeat(40)], step: 46, break: '1-2' },
    '#sentence',
    /backtracks/,
  ],
  'a failure with a hint': [{ regex: '^yes$', strings: ['yEs'] }, '#nearest', /Would match/],
  'a parse error with a hint': [{ regex: 'a)', strings: ['a)'] }, '#result button', 'Apply'],
};

for (const colorScheme of ['light', 'dark']) {
  for (const [name, [setup, selector, text]] of Object.entries(STATES)) {
    test(`${name} breaks no rule in the ${colorScheme} theme`, async (t) => {
      const page = await open(t, setup, { colorScheme });
      await expectText(page, selector, text);
      await page.evaluate(axe.source);
      const { violations } = await page.evaluate(() => window.axe.run());
      const found = violations.flatMap(({ id, nodes }) =>
        nodes.map(({ html }) => `${id}: ${html}`),
      );
      assert.deepEqual(found, []);
    });
  }
}
