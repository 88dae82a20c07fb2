// Starts `rxtrace web` and Chromium, and gives each test a page.

import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { delimiter, join, resolve } from 'node:path';
import { createInterface } from 'node:readline';
import { after, before } from 'node:test';
import { setTimeout as pause } from 'node:timers/promises';
import { chromium } from 'playwright-core';

const ROOT = resolve(import.meta.dirname, '../..');
const DEBUG_BUILD = join(process.env.CARGO_TARGET_DIR ?? 'target', 'debug/rxtrace');
const BINARY = resolve(ROOT, process.env.BINARY ?? DEBUG_BUILD);

/** Only a test that fails waits this long. */
const PATIENCE_MILLISECONDS = 30_000;

export async function startServer({ listen = '127.0.0.1:0', options = [] } = {}) {
  const child = spawn(BINARY, ['web', '--listen', listen, ...options], {
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  const exited = once(child, 'exit');
  for await (const line of createInterface(child.stdout)) {
    const stop = () => {
      child.kill('SIGKILL');
      return exited;
    };
    return { url: `${/http:\/\/[\d.:]+/.exec(line)[0]}/`, stop };
  }
  throw new Error('the server did not start');
}

export function startBrowser() {
  const onPath = process.env.PATH.split(delimiter).map((folder) => join(folder, 'chromium'));
  return chromium.launch({
    executablePath: process.env.CHROMIUM ?? onPath.find((path) => existsSync(path)),
    args: ['--disable-gpu', '--disable-quic'],
  });
}

/** A link in format 1, written without the page's help. */
export function link({ regex, strings = [''], mode = 'first', ...others }) {
  const fields = [
    ['v', 1],
    ['regex', regex],
    ...strings.map((string) => ['string', string]),
    ...Object.entries({ ...others, mode }),
  ];
  return `#${fields.map(([name, value]) => `${name}=${encodeURIComponent(value)}`).join('&')}`;
}

/**
 * Call it once in a test file. The function that it returns opens a page, and fails the test on
 * any uncaught error, breach of the Content-Security-Policy, or request to another origin.
 */
export function usePages() {
  let server, browser;
  before(async () => {
    server = await startServer();
    browser = await startBrowser();
  });
  after(() => Promise.all([browser?.close(), server?.stop()]));

  return async function open(test, setup = '', { url = server.url, ...options } = {}) {
    const context = await browser.newContext({
      viewport: { width: 1280, height: 900 },
      ...options,
    });
    context.setDefaultTimeout(PATIENCE_MILLISECONDS);
    const page = await context.newPage();
    const faults = [];
    page.on('pageerror', (error) => faults.push(error.stack));
    page.on('request', (request) => request.url().startsWith(url) || faults.push(request.url()));
    page.on('console', (message) => {
      if (/Content.Security.Policy|Trusted/i.test(message.text())) faults.push(message.text());
    });
    test.after(async () => {
      await context.close();
      assert.deepEqual(faults, []);
    });
    await page.goto(url + (typeof setup === 'string' ? setup : link(setup)));
    return page;
  };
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

/** Waits until the debugger shows the step with this number, and then checks its sentence. */
export async function expectStep(page, number, sentence) {
  await eventually(() => page.inputValue('#step-number'), number.toLocaleString('en'));
  await page.waitForSelector('#frame[aria-busy="false"]:not(.vacant)');
  if (sentence) await expectText(page, '#sentence', sentence);
}

export function press(page, name) {
  return page.getByRole('button', { name, exact: true }).click();
}

/** Moves the pointer onto an element, even one under a textarea. */
export async function pointAt(page, locator) {
  const { x, y, width, height } = await locator.boundingBox();
  await page.mouse.move(x + width / 2, y + height / 2);
}
