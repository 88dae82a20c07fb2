// The page's model, without a browser, at every step of real traces.

import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import test, { after, before } from 'node:test';
import { describeStep } from '../../src/web/page/model/narration.js';
import { Outline } from '../../src/web/page/model/outline.js';
import { findOut, findOver } from '../../src/web/page/model/search.js';
import { CodePoints, visible } from '../../src/web/page/model/text.js';
import { startServer } from './harness.js';

const CASES = [
  ['(a+)+b', 'aaa'],
  ['((a|ab)(c|bcd)*?)+d$', 'abcdabcd'],
  ['(<(?:[^<>]|(?1))*>)x', '<a<b><<c>>>y<>x'],
  ['(?>(a{1,2}){2})b|(a)?+\\K\\R', 'aaaa\n'],
  ['(x)?(?(1)a|b)(?(?=c)c|d)(?(?!e)f|e)\\1?', 'bde xacf'],
  ['((?<=ab|(c))(?!(d))(?=(e+)f).)+\\b', 'cd abeeg ceef'],
  ['(a(?=(b(?=c)(?=(d|c)x)))|a(?!(b(?<=(a)b))))', 'abcy abd'],
  ['(a+(b(*THEN)c|b)(*SKIP)(*F)|(a(*:m)(*PRUNE))x)', 'aabd ay'],
  ['((a(?:b|(c(*ACCEPT))x)+d)|e(?2)(?=(f(*ACCEPT)|g)+h)f)', 'eacf abc'],
  ['((*sr:\\X+)(?!(b+)(*COMMIT)c)b)', 'abbяb'],
  ['((*napla:(a|ab)(?=(.)))(*scs:(2).(b))a(c|b))', 'abd abb'],
];

let server;
before(async () => (server = await startServer()));
after(() => server.stop());

async function post(route, request) {
  const reply = await fetch(server.url + route, { method: 'POST', body: JSON.stringify(request) });
  return (await reply.json()).data;
}

async function trace(regex, string) {
  const data = await post('match', { regex, strings: [{ string, fragment: 'all' }] });
  return data.match_results[0].steps;
}

/** Each step with its part of the pattern, and its sentence with code in backticks. */
async function narrate(regex, string) {
  const outline = new Outline((await post('parse', { regex })).parse_tree);
  const analysis = { pattern: new CodePoints(regex), outline };
  const outcome = { analysis, subject: new CodePoints(string) };
  const narrated = [];
  for (const [index, step] of (await trace(regex, string)).entries()) {
    let span = step.regex_span;
    if (step.type === 'backtrack' || step.type === 'end_group') {
      const strings = [{ string, fragment: 'all' }];
      const data = await post('match', { regex, strings, first_step: index, max_steps: 1 });
      span = data.match_results[0].window.regex_span;
    }
    const pieces = describeStep({ outcome, step, span });
    const words = pieces.map((piece) => (typeof piece === 'string' ? piece : `\`${piece.code}\``));
    narrated.push({ step, span, sentence: words.join('') });
  }
  return narrated;
}

/** For each step, the steps that began the groups which are open after it: a forward replay. */
function openGroups(steps, regex) {
  const open = [];
  for (const [index, step] of steps.entries()) {
    const { type, success, regex_span } = step;
    const kept = step.continue_after_step ?? step.passed_at_step ?? step.left_after_step;
    const isNonAtomic = regex_span && /^\(\*(napl|scs)/.test(regex.slice(...regex_span));
    const before = open.at(-1) ?? [];
    if (type === 'begin_attempt' || type === 'end') open.push([]);
    else if (kept !== undefined) open.push(open[kept]);
    else if (isNonAtomic && success === false) open.push(before);
    else if (type.startsWith('begin_')) open.push([...before, index]);
    else if (type.startsWith('end_')) open.push(before.slice(0, -1));
    else if (type === 'finish_lookaround') {
      // A failure may leave groups inside the lookaround open.
      const span = String(steps[index].regex_span);
      const depth = before.findLastIndex((begin) => String(steps[begin].regex_span) === span);
      open.push(before.slice(0, depth));
    } else open.push(before);
  }
  return open;
}

for (const [regex, string] of CASES) {
  test(`over and out agree with a replay of ${regex}`, async () => {
    const steps = await trace(regex, string);
    const open = openGroups(steps, regex);
    const outline = new Outline((await post('parse', { regex })).parse_tree);
    const last = steps.length - 1;
    for (const from of steps.keys()) {
      const scan = { read: async (index) => steps[index], from, last, outline };
      const exitOf = (begin) => ({
        result: 'found',
        index: open.findIndex((groups, index) => index > from && !groups.includes(begin)),
      });
      const around = open[from].findLast((begin) => begin !== from);
      const out = around === undefined ? { result: 'none', index: from } : exitOf(around);
      assert.deepEqual(await findOut(scan), out, `out of step ${from}`);
      if (open[from].includes(from)) {
        assert.deepEqual(await findOver(scan), exitOf(from), `over step ${from}`);
      }
    }
  });

  test(`every sentence about ${regex} has its step's facts`, async () => {
    for (const { step, span, sentence } of await narrate(regex, string)) {
      const context = `${sentence} ${JSON.stringify(step)}`;
      assert.match(sentence, /^\S+( \S+)+\.$/, context);
      assert.doesNotMatch(sentence, /undefined|null|NaN|object|``/, context);

      const position = step.string_span?.[0] ?? step.string_pos;
      for (const [, named] of sentence.matchAll(/position (\d+)/g)) {
        assert.equal(Number(named), position, context);
      }
      const source = regex.slice(...(span ?? [0, 0]));
      const text = visible(string.slice(...(step.string_span ?? [position, position + 1])));
      const isExcerptOf = (whole, quoted) => {
        const [head, tail] = quoted.split('…');
        return tail === undefined ? whole === head : whole.startsWith(head) && whole.endsWith(tail);
      };
      const quotes = [...sentence.matchAll(/`([^`]*)`/g)].map(([, quoted]) => quoted);
      for (const quoted of quotes) {
        assert.ok(isExcerptOf(source, quoted) || isExcerptOf(text, quoted), context);
      }
      assert.ok(!source || quotes.some((quoted) => isExcerptOf(source, quoted)), context);
    }
  });
}

// sentences.txt has a paragraph for each case: its pattern and string, and then a line a step.
const paragraphs = readFileSync(new URL('sentences.txt', import.meta.url), 'utf8').split('\n\n');
for (const paragraph of paragraphs) {
  const [heading, ...wanted] = paragraph.trim().split('\n');
  const [regex, string] = heading.split(' on ');
  test(`the sentences about ${heading} are as listed`, async () => {
    const sentences = (await narrate(regex, string)).map(({ sentence }) => sentence);
    assert.deepEqual(sentences, wanted);
  });
}
