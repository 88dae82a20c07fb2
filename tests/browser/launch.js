// Starts `rxtrace web` and Chromium, for the tests and the typing benchmark.

import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { delimiter, join, resolve } from 'node:path';
import { createInterface } from 'node:readline';
import { chromium } from 'playwright-core';

const ROOT = resolve(import.meta.dirname, '../..');
const DEBUG_BUILD = join(process.env.CARGO_TARGET_DIR ?? 'target', 'debug/rxtrace');
export const BINARY = resolve(ROOT, process.env.BINARY ?? DEBUG_BUILD);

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

/** The first of these programs that is on the PATH. */
export function onPath(...names) {
  const folders = process.env.PATH.split(delimiter);
  return names.flatMap((name) => folders.map((folder) => join(folder, name))).find(existsSync);
}

export function startBrowser() {
  return chromium.launch({
    executablePath: process.env.CHROMIUM ?? onPath('chromium'),
    args: ['--disable-gpu', '--disable-quic'],
  });
}

/** A link, in format 1 unless `v` is given, written without the page's help. */
export function link({ v = 1, regex, strings = [''], mode = 'first', ...others }) {
  const fields = [
    ['v', v],
    ['regex', regex],
    ...strings.map((string) => ['string', string]),
    ...Object.entries({ ...others, mode }),
  ];
  return `#${fields.map(([name, value]) => `${name}=${encodeURIComponent(value)}`).join('&')}`;
}

/** Pastes into whatever has the focus, through the clipboard. */
export async function paste(page, text) {
  await page.evaluate((copied) => navigator.clipboard.writeText(copied), text);
  await page.keyboard.press('Control+v');
}

/** The lines of a log. Every 67th, from the sixth on, has an hour of one digit. */
export function logLines(count) {
  return Array.from({ length: count }, (_, index) => {
    const time = `${index % 67 === 5 ? '9' : '09'}:${10 + (index % 50)}`;
    return `${time} ${['INFO', 'WARN', 'ERROR'][index % 3]} request ${index + 1} was served in full`;
  });
}

export const LOG_PATTERN = String.raw`^(\d\d:\d\d) (INFO|WARN|ERROR) (.+)$`;
