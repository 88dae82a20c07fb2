// The text field: long texts, undo, resizing and white space.

import assert from 'node:assert/strict';
import test from 'node:test';
import { TextBuffer, testLineSpan, testLines } from '../../src/web/page/model/buffer.js';
import { UndoHistory } from '../../src/web/page/model/undo.js';
import {
  LOG_PATTERN,
  boxOf,
  eventually,
  expectText,
  logLines,
  open,
  paste,
  press,
} from './harness.js';

const FIELD = '#strings .field';
const row = (number) => `#strings .copy > [data-number="${number}"]`;

async function openLog(t, count) {
  const page = await open(t, { regex: LOG_PATTERN, flags: 'm', mode: 'all' });
  const lines = logLines(count);
  await page.getByLabel('Test string 1').focus();
  await paste(page, lines.join('\r\n'));
  return [page, lines];
}

async function keys(page, ...names) {
  for (const name of names) await page.keyboard.press(name);
}

async function copied(page) {
  await keys(page, 'Control+c');
  return page.evaluate(() => navigator.clipboard.readText());
}

async function scrollTo(page, line) {
  await page.locator(FIELD).evaluate((field, top) => (field.scrollTop = top), (line - 1) * 22);
  await page.waitForSelector(row(line + 5));
}

test('of 20,000 lines, those in view are drawn and highlighted, to the last', async (t) => {
  const [page, lines] = await openLog(t, 20_000);
  await expectText(page, '#verdict', '19,701 matches');
  await expectText(page, `${row(20_000)} .match`, lines.at(-1));
  await scrollTo(page, 10_000);
  await expectText(page, `${row(10_003)} .group-3`, 'request 10003 was served in full');
  assert.ok((await page.locator('#strings .copy > *').count()) < 50);
  assert.ok((await page.getByLabel('Test string 1').inputValue()).length < 50 * 50);

  // The caret is far out of view, and a key brings it back.
  await page.keyboard.type('!');
  await expectText(page, `${row(20_000)} .match`, `${lines.at(-1)}!`);
  await keys(page, 'Control+Home', 'Delete');
  await expectText(page, '#verdict', '19,700 matches');
  await expectText(page, `${row(1)} .match`, '');
});

test('the caret, the selection and the clipboard reach past the lines in view', async (t) => {
  const [page, lines] = await openLog(t, 300);
  await keys(page, 'Control+a');
  assert.equal(await copied(page), lines.join('\n'));
  await keys(page, 'ArrowLeft', ...Array(30).fill('Shift+ArrowDown'), 'Shift+PageDown');
  assert.equal(await copied(page), `${lines.slice(0, 42).join('\n')}\n`);

  await scrollTo(page, 200);
  const { x, y } = await boxOf(page.locator(row(203)));
  await page.keyboard.down('Shift');
  await page.mouse.click(x + 600, y + 11);
  await page.keyboard.up('Shift');
  assert.equal(await copied(page), lines.slice(0, 203).join('\n'));

  await keys(page, 'x', 'Enter', 'Control+Shift+End', 'Control+x');
  await expectText(page, '#strings .copy', 'x\n');
  await keys(page, 'Control+z', 'Control+z', 'Control+a');
  assert.equal(await copied(page), lines.join('\n'));
  await keys(page, 'Backspace');
  await expectText(page, '#strings .copy', '');
});

test('a drag selects on while the text scrolls under it', async (t) => {
  const [page, lines] = await openLog(t, 300);
  await keys(page, 'Control+Home');
  const { x, y } = await boxOf(page.locator(row(2)));
  await page.mouse.move(x + 600, y + 11);
  await page.mouse.down();
  await page.mouse.move(x + 600, y + 55);
  await scrollTo(page, 100);
  await page.mouse.move(x + 601, y + 55);
  await page.mouse.move(x + 601, y + 77);
  await page.mouse.up();
  assert.equal(await copied(page), `\n${lines.slice(2, 104).join('\n')}`);
});

test('one very long line is highlighted wherever it is in view', async (t) => {
  const words = Array.from({ length: 6000 }, (_, index) => `w${index}`);
  const page = await open(t, { regex: '\\d+', mode: 'all', strings: [words.join(' ')] });
  await expectText(page, '#verdict', '6,000 matches');
  const marked = () => page.locator('#strings .match').allTextContents();
  await page.locator(FIELD).evaluate((field) => (field.scrollTop = field.scrollHeight));
  await eventually(async () => (await marked()).at(-1), '5999');
  assert.ok((await marked()).length < 600);
});

test('undo takes back a word, a run of deletions or a paste, and redo restores it', async (t) => {
  const page = await open(t, { regex: '' }, { isAlone: true });
  // A pause would end a run.
  await page.clock.setFixedTime(0);
  const field = page.getByLabel('Test string 1');
  await field.pressSequentially('one two three');
  await keys(page, 'Backspace', 'Backspace');
  await paste(page, 'ow');
  await eventually(() => field.inputValue(), 'one two throw');
  for (const text of ['one two thr', 'one two three', 'one two ', 'one ', '', '']) {
    await keys(page, 'Control+z');
    assert.equal(await field.inputValue(), text);
  }
  await keys(page, 'Control+Shift+z', 'Control+y', '!');
  await expectText(page, '#strings .copy', 'one two !');
});

test('a composed character is one edit', async (t) => {
  const page = await open(t, { regex: '日本' });
  await page.getByLabel('Test string 1').focus();
  const session = await page.context().newCDPSession(page);
  for (const text of ['n', 'に', 'にほん']) {
    await session.send('Input.imeSetComposition', { text, selectionStart: 1, selectionEnd: 1 });
  }
  await session.send('Input.insertText', { text: '日本' });
  await expectText(page, '#strings .match', '日本');
  await expectText(page, '#strings .copy', '日本');
  await keys(page, 'Control+z');
  await expectText(page, '#strings .copy', '');
});

test('a pause or a jump ends a run of typing', () => {
  const history = new UndoHistory();
  for (const [from, inserted, time] of [
    [0, 'a', 0],
    [1, 'b', 900],
    [2, 'c', 5000],
    [0, 'd', 5001],
  ]) {
    history.record({ from, removed: '', inserted, kind: 'insertText', time });
  }
  assert.deepEqual(
    [1, 2, 3].map(() => history.undo().inserted),
    ['d', 'c', 'ab'],
  );
});

test('the index of lines follows any edit', () => {
  let seed = 1;
  const below = (end) => (seed = (seed * 48_271) % 2_147_483_647) % end;
  const buffer = new TextBuffer('');
  for (let round = 0; round < 2000; round += 1) {
    const from = below(buffer.text.length + 1);
    const to = Math.min(from + below(5), buffer.text.length);
    buffer.replace([from, to], ['', 'a', '\n', 'b\n\nc', 'de'][below(5)]);
    const { text, lineCount, width } = buffer;
    const lines = Array.from({ length: lineCount }, (_, at) => text.slice(...buffer.lineSpan(at)));
    assert.deepEqual(lines, text.split('\n'));
    assert.equal(width, Math.max(...lines.map(({ length }) => length)));
    const [tested, line] = [testLines(text), below(lineCount + 1)];
    assert.equal(text.slice(...testLineSpan(text, line)), tested[line] ?? tested.at(-1));
  }
});

test('a field that is dragged taller fills with lines', async (t) => {
  const [page] = await openLog(t, 300);
  await keys(page, 'Control+Home');
  const { x, y, width, height } = await boxOf(page.locator(FIELD));
  await page.mouse.move(x + width - 4, y + height - 4);
  await page.mouse.down();
  await page.mouse.move(x + width - 4, y + height + 396, { steps: 2 });
  await page.mouse.up();
  assert.equal((await boxOf(page.locator(FIELD))).height, height + 400);
  await expectText(page, `${row(30)} .group-3`, /^request 30 /);
});

test('white space is shown on request, and the choice is kept', async (t) => {
  const page = await open(t, { regex: 'x', strings: ['a b\tc\u00a0d\u200b\n'] });
  const shown = '#strings :is(.space, .tab, .odd-space, .line-end)';
  await expectText(page, '#verdict', 'No match');
  await expectText(page, shown, []);
  await press(page, 'Show white space');
  await page.reload();
  await expectText(page, shown, [' ', '\t', '\u00a0', '\u200b', '\n']);
  await expectText(page, '#strings .odd-space', ['\u00a0', '\u200b']);
});
