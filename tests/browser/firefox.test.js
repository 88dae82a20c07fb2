// One walk through the page in Firefox. Playwright drives only a build of its own, so Puppeteer does.

import assert from 'node:assert/strict';
import test from 'node:test';
import puppeteer from 'puppeteer-core';
import { LOG_PATTERN, eventually, logLines, serverUrl } from './harness.js';
import { link, onPath } from './launch.js';

/** With no DNS and no proxy it can reach only a bare address, and the page has just our server's. */
const OFFLINE = {
  'network.dns.disabled': true,
  'network.trr.mode': 5,
  'network.proxy.type': 0,
  'network.captive-portal-service.enabled': false,
  'network.connectivity-service.enabled': false,
  'services.settings.server': 'data:,#remote-settings-dummy/v1',
};

/** It refuses any connection that would leave the machine, and leaves the desktop's services alone. */
const ISOLATED = {
  MOZ_DISABLE_NONLOCAL_CONNECTIONS: '1',
  DBUS_SESSION_BUS_ADDRESS: 'disabled:',
  DBUS_SYSTEM_BUS_ADDRESS: 'disabled:',
};

const row = (number) => `#strings .copy > [data-number="${number}"]`;

test('in Firefox, a log is edited, checked line by line, debugged and kept', async (t) => {
  const browser = await puppeteer.launch({
    browser: 'firefox',
    executablePath: process.env.FIREFOX ?? onPath('firefox-esr', 'firefox'),
    extraPrefsFirefox: OFFLINE,
    env: { ...process.env, ...ISOLATED },
    defaultViewport: { width: 1280, height: 900 },
  });
  t.after(() => browser.close());
  const [page, faults] = [await browser.newPage(), []];
  page.on('pageerror', (error) => faults.push(error.message));
  const joined = (found) =>
    document
      .querySelectorAll(found)
      .values()
      .map((it) => it.textContent)
      .toArray()
      .join('');
  const expectText = (selector, text) => eventually(() => page.evaluate(joined, selector), text);
  const control = async (key) => {
    await page.keyboard.down('Control');
    await page.keyboard.press(key);
    await page.keyboard.up('Control');
  };

  const lines = logLines(200);
  await page.goto((await serverUrl()) + link({ regex: LOG_PATTERN, strings: [lines.join('\n')] }));
  await expectText('#growth-badge', 'Linear');
  await page.click('#by-line');
  await expectText('#lines .reason', 'Expected \\d, found “:”.'.repeat(3));

  await page.focus('#strings textarea');
  await control('End');
  await page.keyboard.type('!?');
  await expectText(`${row(200)} .match`, `${lines[199]}!?`);
  await page.$eval('#strings .field', (field) => (field.scrollTop = 68 * 22));
  await expectText(`${row(73)}.fault .failure`, ':');
  const { x, y } = await page.evaluate(
    (found) => document.querySelector(found).getBoundingClientRect().toJSON(),
    row(73),
  );
  await page.mouse.click(x + 600, y + 11);
  await page.keyboard.press('Home');
  await page.keyboard.type('0');
  await expectText('#lines-verdict', '198 of 200 lines match');
  await control('z');
  await expectText('#lines-verdict', '197 of 200 lines match');

  await page.locator('#failure button').click();
  await expectText('#sentence', '\\d fails: found “:”.');
  await eventually(() => page.evaluate(() => location.hash), /line=73&step=/);
  await page.reload();
  await expectText('#sentence', '\\d fails: found “:”.');
  assert.deepEqual(faults, []);
});
