// The page's model, without a browser, at every step of real traces.

import assert from 'node:assert/strict';
import test from 'node:test';
import { Outline } from '../../src/web/page/model/outline.js';
import { findOut, findOver } from '../../src/web/page/model/search.js';
import { post } from './harness.js';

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

async function trace(regex, string) {
  const data = await post('match', { regex, strings: [{ string, fragment: 'all' }] });
  return data.match_results[0].steps;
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
}
