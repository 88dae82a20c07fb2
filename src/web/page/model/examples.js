// The examples on offer. The page opens on the first.

import { workspaceOf } from './workspace.js';

/** @import {Workspace} from './workspace.js' */

/** @type {(title: string, fields: Partial<Workspace>) => {title: string, workspace: Workspace}} */
const example = (title, fields) => ({ title, workspace: workspaceOf(fields) });

export const EXAMPLES = [
  example('Log lines', {
    regex: String.raw`^(?<time>\d+:\d+) (?<level>INFO|WARN|ERROR) (?<text>.+)$`,
    flags: 'm',
    mode: 'all',
    strings: ['09:41 WARN disk is 91% full\n09:42 ERROR backup failed', '09:43 WARNING low memory'],
    step: 26,
  }),
  example('A log, line by line', {
    regex: String.raw`^(\d\d:\d\d) (GET|POST) (/\S*) (\d{3})$`,
    strings: [
      [
        '09:41 GET /index.html 200',
        '09:41 GET /logo.svg 304',
        '9:42 POST /login 302',
        '09:42 GET /account 200',
        '09:43 PUT /account 204',
        '09:44 GET /logout 200 ',
      ].join('\n'),
    ],
    line: 2,
  }),
  example('Replace: reorder dates, in Python', {
    regex: String.raw`(?P<day>\d\d)/(?P<month>\d\d)/(?P<year>\d{4})`,
    dialect: 'python',
    mode: 'all',
    replacement: String.raw`\g<year>-\g<month>-\g<day>`,
    strings: ['Ordered 28/02/2031, delivered 03/03/2031.'],
  }),
  example('Where an address fails', {
    regex: String.raw`([\w.+-]+)@((?:[a-z\d-]+\.)+[a-z]{2,})`,
    flags: 'i',
    mode: 'whole',
    strings: ['ann.lee@mail.example.org', 'ann.lee@mail_box.example.org'],
    selected: 1,
  }),
  example('Runaway: 12 trillion steps', {
    regex: '(a+)+b',
    mode: 'whole',
    strings: ['a'.repeat(40), 'aaab'],
  }),
  example('Runaway: words and spaces', {
    regex: String.raw`^(\w+\s?)*$`,
    strings: ['It hangs on the mark at the very end!', 'It is quick without one'],
  }),
  example('Doubled words', {
    regex: String.raw`\b(\p{L}+)\s+\1\b`,
    flags: 'iu',
    mode: 'all',
    strings: ['The the café café ☕ opens at at noon 🌞'],
  }),
  example('Password rules, by lookahead', {
    regex: '(?=.*\\d)     # a digit\n(?=.*[A-Z])  # a capital\n(?!.*\\s)     # no space\n.{8,}',
    flags: 'x',
    mode: 'whole',
    strings: ['Tr1cky-one', 'Sh0rt'],
  }),
  example('Nested brackets, by recursion', {
    regex: String.raw`\((?:[^()]++|(?R))*\)`,
    mode: 'all',
    strings: ['f(a, g(b, (c))) + h(d'],
  }),
  example('Words outside quotes, by verbs', {
    regex: String.raw`"[^"]*"(*SKIP)(*F)|\w+`,
    mode: 'all',
    strings: ['say "not these" but those'],
  }),
  example('Blank', {}),
];
