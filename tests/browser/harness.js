// Gives each test a page. The tests of one process share a server, a browser and a window.

import assert from 'node:assert/strict';
import { after } from 'node:test';
import { setTimeout as pause } from 'node:timers/promises';
import { link, startBrowser, startServer } from './launch.js';

export { LOG_PATTERN, logLines, paste, startServer } from './launch.js';

/** Only a test that fails waits this long. */
const PATIENCE_MILLISECONDS = 30_000;

let server, browser, sharedPage;
after(() => Promise.all([browser?.then((it) => it.close()), server?.then((it) => it.stop())]));

export async function serverUrl() {
  return (await (server ??= startServer())).url;
}

/** Asks the API directly. */
export async function post(route, request) {
  const options = { method: 'POST', body: JSON.stringify(request) };
  return (await (await fetch((await serverUrl()) + route, options)).json()).data;
}

async function newPage() {
  const context = await (
    await (browser ??= startBrowser())
  ).newContext({
    permissions: ['clipboard-read', 'clipboard-write'],
  });
  context.setDefaultTimeout(PATIENCE_MILLISECONDS);
  return context.newPage();
}

/** Leaves the last test's page for a file of the same origin, and deletes what it stored. */
async function reset(page, url) {
  await page.goto(`${url}icon.svg`);
  await page.unrouteAll({ behavior: 'ignoreErrors' });
  page.removeAllListeners('request');
  await page.mouse.move(0, 0);
  await page.evaluate(() => {
    localStorage.clear();
    return new Promise((done) => (indexedDB.deleteDatabase('rxtrace').onsuccess = () => done()));
  });
}

/**
 * Opens the page with empty storage, and fails the test on any uncaught error, breach of the
 * Content-Security-Policy, or request to another origin.
 *
 * A new window costs more than most tests, so they all use one. A test that opens tabs, installs a
 * script or a clock, or has a server of its own gets a window to itself.
 */
export async function open(test, setup = '', options = {}) {
  const { url = await serverUrl(), isAlone = 'url' in options } = options;
  const page = await (isAlone ? newPage() : (sharedPage ??= newPage()));
  if (!isAlone) await reset(page, url);
  await page.setViewportSize(options.viewport ?? { width: 1280, height: 900 });
  await page.emulateMedia({ colorScheme: options.colorScheme ?? 'light' });

  const faults = [];
  page.on('pageerror', (error) => faults.push(error.stack));
  page.on('request', (request) => request.url().startsWith(url) || faults.push(request.url()));
  page.on('console', (message) => {
    if (/Content.Security.Policy|Trusted/i.test(message.text())) faults.push(message.text());
  });
  test.after(async () => {
    for (const event of ['pageerror', 'console']) page.removeAllListeners(event);
    if (isAlone) await page.context().close();
    assert.deepEqual(faults, []);
  });
  await page.goto(url + (typeof setup === 'string' ? setup : link(setup)));
  await page.waitForSelector('#strings li');
  return page;
}

/** Waits until what `read` returns equals a value, or matches a RegExp. */
export async function eventually(read, expected) {
  const deadline = Date.now() + PATIENCE_MILLISECONDS;
  const check = expected instanceof RegExp ? assert.match : assert.deepEqual;
  for (;;) {
    const actual = await read();
    try {
      return check(actual, expected);
    } catch (error) {
      if (Date.now() > deadline) throw error;
    }
    await pause(15);
  }
}

/** Waits for the elements' texts: an array of each, or else all of them joined. */
export function expectText(page, selector, expected) {
  return eventually(async () => {
    const texts = await page.locator(selector).allTextContents();
    return Array.isArray(expected) ? texts : texts.join('');
  }, expected);
}

/** Waits until the debugger shows the step with this index, and then checks its sentence. */
export async function expectStep(page, number, sentence) {
  await eventually(() => page.inputValue('#step-number'), number.toLocaleString('en'));
  await page.waitForSelector('#frame[aria-busy="false"]:not(.vacant)');
  if (sentence) await expectText(page, '#sentence', sentence);
}

export function press(page, name) {
  return page.getByRole('button', { name, exact: true }).click();
}

/** Where an element is. A repaint may replace it while it is being measured. */
export async function boxOf(locator) {
  let box;
  await eventually(async () => Boolean((box = await locator.boundingBox())), true);
  return box;
}

/** Whether a mark lies in the part of its field that is scrolled into view. */
export function isInView(page, selector) {
  return page.locator(selector).evaluate((mark) => {
    const field = mark.closest('.field');
    if (!field) return false;
    const [inner, outer] = [mark, field].map((it) => it.getBoundingClientRect());
    const isAcross = outer.left <= inner.left && inner.right <= outer.right;
    return isAcross && outer.top <= inner.top && inner.bottom <= outer.bottom;
  });
}

/** Moves the pointer onto an element, even one under a textarea. */
export async function pointAt(page, locator) {
  const { x, y, width, height } = await boxOf(locator);
  await page.mouse.move(x + width / 2, y + height / 2);
}
