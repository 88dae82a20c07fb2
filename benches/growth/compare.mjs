// node compare.mjs BINARY: checks the literals in peer.jsonl with rxtrace, and prints the figures
// as a Markdown table. Each answer goes to ours.jsonl. Exits with 1 if a target is missed.

import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { setTimeout } from 'node:timers/promises';
import { childSeconds } from './cpu.mjs';

/** @typedef {{ pumps: { prefix: string, pump: string, bias: number }[], suffix: string }} Attack */
/** @typedef {{ regex: string, flags: string, status: string, checker: string, witness?: Attack, seconds: number }} Answer */

/** @returns {Promise<number>} */
async function freePort() {
  const probe = createServer().listen(0, '127.0.0.1');
  await once(probe, 'listening');
  const { port } = probe.address();
  probe.close();
  return port;
}

const address = `127.0.0.1:${await freePort()}`;
const server = spawn(process.argv[2], ['serve', '--listen', address], { stdio: 'ignore' });
process.on('exit', () => server.kill());

/** @param {string} path @param {{ regex: string, flags: string }} literal @param {object} [more] */
async function post(path, { regex, flags }, more) {
  const body = JSON.stringify({ dialect: 'javascript', regex, flags, ...more });
  const reply = await fetch(`http://${address}${path}`, { method: 'POST', body });
  return (await reply.json()).data;
}

for (let tries = 0; !(await post('/parse', { regex: '', flags: '' }).catch(() => null)); tries++) {
  if (tries === 100) throw new Error('the server did not start');
  await setTimeout(50);
}

/** Whether our steps on recheck's witness grow faster than its length, at any of three sizes.
 * @param {Answer} answer @returns {Promise<boolean>} */
async function growsFaster(answer) {
  const { pumps, suffix } = answer.witness;
  const text = (n) => pumps.map((one) => one.prefix + one.pump.repeat(n + one.bias)).join('');
  const strings = [1000, 2000, 4000].map((n) => ({
    string: (text(n) + suffix).toWellFormed(),
    fragment: 'first',
  }));
  const { match_results } = await post('/match', answer, { strings, profile: true, max_steps: 0 });
  const counts = match_results.map((result) => result.profile);
  const ratios = counts.slice(1).map((long, index) => long.steps / counts[index].steps);
  return counts.some((count) => !count.exact) || ratios.some((ratio) => ratio >= 2 ** 1.5);
}

/** @type {Answer[]} */
const answers = readFileSync('peer.jsonl', 'utf8').trim().split('\n').map(JSON.parse);
const before = childSeconds();
const rows = [];
for (const peer of answers) rows.push({ peer, ...(await post('/check', peer)) });
const seconds = childSeconds() - before;
for (const row of rows) {
  const isDisputed = row.growth?.class === 'linear' && row.peer.witness;
  row.isWrong = Boolean(isDisputed) && (await growsFaster(row.peer));
}
writeFileSync('ours.jsonl', rows.map((row) => `${JSON.stringify(row)}\n`).join(''));

/** @param {(row: any) => unknown} holds @returns {number} */
const count = (holds) => rows.filter(holds).length;
/** @param {number} part @param {number} whole @returns {string} */
const share = (part, whole) => `${part} (${((100 * part) / whole).toFixed(1)}%)`;

const linear = count((row) => row.growth?.class === 'linear');
const slow = count((row) => row.growth?.witness);
const mended = count((row) => row.growth?.rewrites?.length);
const wrong = count((row) => row.isWrong);
const peerSeconds = answers.reduce((sum, answer) => sum + answer.seconds, 0);
const peerSlow = count(({ peer }) => peer.status === 'vulnerable');
const peerProved = count(({ peer }) => peer.status === 'safe' && peer.checker === 'automaton');
const onlyOurs = count((row) => row.growth?.witness && row.peer.status === 'safe');
const onlyTheirs = count((row) => !row.growth?.witness && row.peer.status === 'vulnerable');

console.log(`| of ${rows.length} literals | rxtrace | recheck |
| --- | ---: | ---: |
| proved linear | ${linear} | ${peerProved} |
| shown to be slower | ${slow} | ${peerSlow} |
| decided | ${share(linear + slow, rows.length)} | ${share(peerProved + peerSlow, rows.length)} |
| slow, and the other does not say so | ${onlyOurs} | ${onlyTheirs} |
| called linear, though recheck's witness grows faster | ${wrong} | |
| slow, with a rewrite | ${share(mended, slow)} | |
| CPU time | ${seconds.toFixed(2)} s (1/${(peerSeconds / seconds).toFixed(0)}) | ${peerSeconds.toFixed(0)} s |`);

const isMet =
  linear + slow >= 0.98 * rows.length &&
  !wrong &&
  3 * mended >= slow &&
  20 * seconds <= peerSeconds;
process.exit(isMet ? 0 : 1);
