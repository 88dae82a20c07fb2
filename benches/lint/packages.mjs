// `rxtrace lint` on npm packages: its list beside acorn's, and its time beside ESLint's.

import { spawnSync } from 'node:child_process';
import { cpSync, statSync } from 'node:fs';
import { join, relative } from 'node:path';
import { literalsIn, scripts } from '../growth/literals.mjs';

/** One readable copy of each package's code, under node_modules. */
const SETS = {
  general: [
    'axios/lib',
    'eslint/lib',
    'express/lib',
    'jquery/dist/jquery.js',
    'js-yaml/lib',
    'lodash/lodash.js',
    'markdown-it/lib',
    'marked/lib/marked.esm.js',
    'moment/moment.js',
    'validator/lib',
  ],
  // These are made of patterns.
  grammars: ['highlight.js/lib/languages', 'prismjs/components', 'showdown/dist/showdown.js'],
};
const ROUNDS = 3;
const binary = process.argv[2];

/** Runs a command, which may find problems.
 * @param {string[]} command @returns {{ output: string, seconds: number, cpu: number }} */
function run(command) {
  const script = 'TIMEFORMAT="%3R %3U %3S"; time "$@" 2>/dev/null';
  const options = { encoding: 'utf8', maxBuffer: 1 << 30 };
  const { status, stdout, stderr } = spawnSync('bash', ['-c', script, '-', ...command], options);
  if (status !== 0 && status !== 1) throw new Error(`${command[0]} ended with ${status}`);
  const [seconds, user, system] = stderr.trim().split(' ').map(Number);
  return { output: stdout, seconds, cpu: user + system };
}

/** @param {string} folder @param {string[]} files */
function compareLists(folder, files) {
  /** How often each pattern is listed. @type {Map<string, number>} */
  const listed = new Map();
  const add = (/** @type {string} */ key, /** @type {number} */ count) =>
    listed.set(key, (listed.get(key) ?? 0) + count).get(key) ?? 0;
  const lines = run([binary, 'lint', '--list', folder]).output.trimEnd().split('\n');
  for (const { file, line, regex, flags } of lines.map((text) => JSON.parse(text))) {
    add(`${file}:${line}: /${regex}/${flags}`, 1);
  }
  const wanted = files.flatMap((file) =>
    literalsIn(file).map(({ line, pattern, flags }) => `${file}:${line}: /${pattern}/${flags}`),
  );
  const missed = wanted.filter((key) => add(key, -1) < 0);
  console.log(`acorn finds ${wanted.length}. Listed: ${lines.length}. Missed: ${missed.length}`);
  for (const key of missed) console.log(`  ${key}`);
  if (missed.length > 0) process.exitCode = 1;
}

/** The tools take turns, and the best round of each counts. @param {string} folder */
function compareTimes(folder) {
  const tools = {
    rxtrace: [binary, 'lint', folder],
    ESLint: ['node_modules/.bin/eslint', '--quiet', '-c', 'lint/backtracking.config.mjs', folder],
  };
  const rounds = Array.from({ length: ROUNDS }, () => Object.values(tools).map(run));
  const [ours, theirs] = Object.keys(tools).map((name, tool) => {
    const seconds = Math.min(...rounds.map((round) => round[tool].seconds));
    const cpu = Math.min(...rounds.map((round) => round[tool].cpu));
    const verdict = /^.*\d+ errors.*$/m.exec(rounds[0][tool].output)?.[0];
    console.log(`${name}: ${seconds.toFixed(2)} s, ${cpu.toFixed(2)} s of CPU. ${verdict}`);
    return { seconds, cpu };
  });
  const ratio = (/** @type {"seconds" | "cpu"} */ key) => (theirs[key] / ours[key]).toFixed(1);
  console.log(
    `ESLint takes ${ratio('seconds')} times the time, and ${ratio('cpu')} times the CPU.`,
  );
}

for (const [folder, sources] of Object.entries(SETS)) {
  // ESLint reads nothing in node_modules.
  const originals = sources.flatMap((source) => scripts(join('node_modules', source)));
  const files = originals.map((file) => join(folder, relative('node_modules', file)));
  originals.forEach((file, index) => cpSync(file, files[index]));
  const bytes = files.reduce((sum, file) => sum + statSync(file).size, 0);
  console.log(`\n${folder}: ${files.length} files, ${(bytes / 1e6).toFixed(1)} MB`);
  compareLists(folder, files);
  compareTimes(folder);
}
