// The local copy of the work.

import assert from 'node:assert/strict';
import test from 'node:test';
import { eventually, expectText, logLines, open, paste, press, serverUrl } from './harness.js';

/** Stores the records, each under its key, and returns all that are then stored. */
function stored(page, records = []) {
  return page.evaluate(async (added) => {
    const result = (request) =>
      new Promise((done) => (request.onsuccess = () => done(request.result)));
    const database = await result(indexedDB.open('rxtrace'));
    const copies = database.transaction('workspaces', 'readwrite').objectStore('workspaces');
    for (const [key, record] of added) copies.put(record, key);
    const all = await result(copies.getAll());
    database.close();
    return all;
  }, records);
}

const savedPatterns = async (page) => (await stored(page)).map((it) => it.workspace?.regex);

async function openBeside(page) {
  const other = await page.context().newPage();
  await other.goto(await serverUrl());
  return other;
}

test('work too large for a link survives a reload, Back and another tab', async (t) => {
  const page = await open(t, { regex: 'request 17000\\b' }, { isAlone: true });
  await page.getByLabel('Test string 1').focus();
  await paste(page, logLines(17_000).join('\n'));
  await eventually(() => page.url(), await serverUrl());
  await press(page, 'Copy link');
  await expectText(page, '#notice-text', 'This is too much text for a link.');
  await eventually(() => savedPatterns(page), ['request 17000\\b']);

  const other = await openBeside(page);
  await expectText(other, '#matches .text', 'request 17000');
  await other.fill('#regex', 'other');
  await eventually(() => savedPatterns(page), ['request 17000\\b', 'other']);
  await page.reload();
  await expectText(page, '#matches .text', 'request 17000');

  await page.getByLabel('Examples').selectOption('Doubled words');
  await expectText(page, '#verdict', '3 matches');
  await page.goBack();
  await expectText(page, '#matches .text', 'request 17000');
});

test('a copy in format 1 opens, a damaged one is said to be so, and they can be deleted', async (t) => {
  const page = await open(t, { regex: '' }, { isAlone: true });
  // Copies like this one are in people's browsers. It must never be changed to make the test pass.
  const workspace = {
    ...{ regex: '\\d', dialect: 'python', flags: 'a', mode: 'all', replacement: 'N' },
    ...{ strings: ['a1'], expectations: ['match'], selected: 0, line: 0, step: 1 },
    breakpoints: [[0, 2]],
  };
  await stored(page, [[1, { format: 1, workspace }]]);
  await expectText(await openBeside(page), '#replaced-field .copy', 'aN');
  await stored(page, [[2, { format: 1, workspace: { ...workspace, selected: 1 } }]]);
  await expectText(await openBeside(page), '#notice-text', /is damaged/);
  await press(page, 'Keys and settings');
  await press(page, 'Delete local copies');
  await eventually(() => stored(page), []);
});

test('a copy in a later format is neither read nor written over nor dropped', async (t) => {
  const first = await open(t, { regex: '' }, { isAlone: true });
  const later = { format: 2, workspace: { regex: 'later' } };
  const old = Array.from({ length: 25 }, (_, index) => [index + 2, { format: 1 }]);
  await stored(first, [[1, later], ...old, [30, later]]);
  const page = await openBeside(first);
  await expectText(page, '#notice-text', /needs a newer rxtrace/);
  await expectText(page, '#verdict', '2 matches');
  await page.fill('#regex', 'mine');
  await eventually(
    async () => (await savedPatterns(page)).filter(Boolean),
    ['later', 'later', 'mine'],
  );
  await eventually(async () => (await stored(page)).length, 22);
});

test('without storage the page works, and says when work would be lost', async (t) => {
  const page = await open(t, { regex: 'a', strings: ['a'] }, { isAlone: true });
  await page.addInitScript(() => {
    IDBFactory.prototype.open = () => {
      throw new DOMException('', 'SecurityError');
    };
  });
  await page.reload();
  await expectText(page, '#verdict', 'Match');
  assert.ok(await page.isHidden('#notice'));
  await page.getByLabel('Test string 1').focus();
  await paste(page, logLines(17_000).join('\n'));
  await expectText(page, '#notice-text', /cannot keep a local copy/);
});
