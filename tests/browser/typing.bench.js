// How long a key takes to paint in 20,000 lines, beside 2 lines in the same run.
// Exits with 1 if a median is over twice that of 2 lines.

import { setTimeout as pause } from 'node:timers/promises';
import { LOG_PATTERN, link, logLines, paste, startBrowser, startServer } from './launch.js';

const SIZES = [2, 20_000];
const MOST_RATIO = 2;
const ROUNDS = 3;
const KEYS = 20;
/** The milliseconds between keys. The page sends a long text only at the slower pace. */
const PACES = { steady: [60, 140], halting: [250, 600] };
const WAYS = { 'one string': {}, 'line by line': { v: 2, line: 1 } };

/**
 * Runs in the page. `paint` is from the key's event to the first task after its frame. `work` leaves
 * out the wait for that frame, which is alike for any text.
 */
function recordKeys() {
  let pressed;
  window.keys = [];
  addEventListener('keydown', (event) => (pressed = event.timeStamp), true);
  addEventListener('input', () => {
    const [start, handled] = [pressed, performance.now()];
    requestAnimationFrame(() => {
      const [frame, { port1, port2 }] = [performance.now(), new MessageChannel()];
      port1.onmessage = () => {
        const end = performance.now();
        window.keys.push({ paint: end - start, work: handled - start + end - frame });
      };
      port2.postMessage(0);
    });
  });
}

/** Types at the end of a line in the middle of a log. */
async function type(browser, url, way, size, [least, most]) {
  const context = await browser.newContext({
    viewport: { width: 1280, height: 900 },
    permissions: ['clipboard-read', 'clipboard-write'],
  });
  const page = await context.newPage();
  await page.goto(url + link({ regex: LOG_PATTERN, flags: 'm', mode: 'all', ...way }));
  await page.getByLabel('Test string 1').focus();
  await paste(page, logLines(size).join('\n'));
  await page.waitForSelector('#strings .match');
  await page.locator('#strings .field').evaluate((it) => (it.scrollTop = it.scrollHeight / 2));
  const middle = page.locator(`#strings .copy > [data-number="${size / 2 + 1}"]`);
  const { x, y } = await middle.boundingBox();
  await page.mouse.click(x + 460, y + 11);
  await pause(2000);

  await page.evaluate(recordKeys);
  for (let key = 0; key < KEYS; key += 1) {
    await page.keyboard.press('x');
    await pause(least + ((key * 0.618) % 1) * (most - least));
  }
  await page.waitForFunction((count) => window.keys.length === count, KEYS);
  if (!(await middle.textContent()).includes('x'.repeat(KEYS))) throw new Error('keys were lost');
  const keys = await page.evaluate(() => window.keys);
  await context.close();
  return keys;
}

const quantile = (values, part) =>
  values.toSorted((a, b) => a - b)[Math.floor(part * values.length)];

const [server, browser] = await Promise.all([startServer(), startBrowser()]);
try {
  console.log(`Chromium ${browser.version()}; milliseconds for ${SIZES.join(' and ')} lines`);
  for (const [name, way] of Object.entries(WAYS)) {
    for (const [pace, gaps] of Object.entries(PACES)) {
      const keys = SIZES.map(() => []);
      for (let round = 0; round < ROUNDS; round += 1) {
        for (const [index, size] of SIZES.entries()) {
          keys[index].push(...(await type(browser, server.url, way, size, gaps)));
        }
      }
      const figures = [
        ['paint', 0.5],
        ['paint', 0.9],
        ['work', 0.5],
      ].map(([kind, part]) => {
        const [short, long] = keys.map((all) =>
          quantile(
            all.map((key) => key[kind]),
            part,
          ),
        );
        if (kind === 'paint' && part === 0.5 && long > MOST_RATIO * short) process.exitCode = 1;
        return `${kind} p${100 * part} ${short.toFixed(1)} ${long.toFixed(1)} ×${(long / short).toFixed(2)}`;
      });
      console.log(`${name}, ${pace}: ${figures.join('; ')}`);
    }
  }
} finally {
  await Promise.all([browser.close(), server.stop()]);
}
