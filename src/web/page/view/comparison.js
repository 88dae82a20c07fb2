// The answers of the three dialects side by side, where they differ.

import { DIALECTS, unitsOf } from '../model/dialects.js';
import { captured } from '../model/outline.js';
import { currentAnalysis, state, watch } from '../model/store.js';
import { IndexedText } from '../model/text.js';
import { count, digits, verdict } from '../model/wording.js';
import { mountBadge, showBadge } from './badge.js';
import { capturedText, slotLabel } from './captures.js';
import { applyKeepingHistory } from './diagnosis.js';
import { button, byId, hint, html, serverProse } from './dom.js';

/** @import {Answer} from '../model/api.js' */
/** @import {Case} from '../model/cases.js' */
/** @import {Comparison} from '../model/comparison.js' */
/** @import {Dialect} from '../model/types.js' */

const MAX_ROWS = 20;
const MAX_MATCHES = 3;
const MAX_GROUPS = 6;

const isStale = () => state.comparison?.analysis !== currentAnalysis();

export function mountComparison() {
  mountBadge('comparison');
  watch(() => [state.comparison, isStale(), state.details], show);
}

function show() {
  const { comparison } = state;
  const odd = comparison?.others.filter(({ refusal, differing }) => refusal || differing.size > 0);
  if (!comparison || !odd?.length) return showBadge('comparison');
  const names = odd.map(({ pattern }) => DIALECTS[pattern.dialect].title).join(' and ');
  const differs = comparison.differing.length > 0;
  const look = {
    words: `${differs ? 'Differs in' : 'Refused by'} ${names}`,
    tone: differs ? 'warning' : 'plain',
    sign: 'differs',
    isStale: isStale(),
  };
  if (!showBadge('comparison', look)) return;

  const refusals = comparison.others.flatMap(({ pattern, refusal }) => {
    const who = html('strong', {}, `${DIALECTS[pattern.dialect].title} refuses it. `);
    return refusal ? [html('p', { class: 'refusal' }, who, ...serverProse(refusal))] : [];
  });
  const left = comparison.differing.length - MAX_ROWS;
  byId('comparison').replaceChildren(
    ...(differs ? [table(comparison)] : []),
    ...(left > 0 ? [hint(`And ${digits(left)} more.`)] : []),
    ...refusals,
  );
}

/** @param {Comparison} comparison */
function table(comparison) {
  const { analysis, differing } = comparison;
  const others = comparison.others.filter(({ refusal }) => !refusal);
  /** @type {(dialect: Dialect, flags: string) => HTMLElement} */
  const heading = (dialect, flags) => {
    const { title } = DIALECTS[dialect];
    const lost = [...analysis.flags].filter((flag) => !flags.includes(flag)).join(', ');
    const use = () => {
      applyKeepingHistory({ dialect });
      byId('dialect').focus();
    };
    return html(
      'th',
      { scope: 'col' },
      html('strong', {}, title),
      html('span', { class: 'absent' }, lost && ` has no ${lost} flag`),
      dialect === analysis.dialect
        ? ''
        : button({ class: 'quiet', 'aria-label': `Use ${title}` }, use, 'Use'),
    );
  };
  const head = html(
    'tr',
    {},
    html('th', { scope: 'col' }, html('span', { class: 'unseen' }, 'String')),
    heading(analysis.dialect, analysis.flags),
    ...others.map(({ pattern }) => heading(pattern.dialect, pattern.flags)),
  );
  const rows = differing.slice(0, MAX_ROWS).map((own) => {
    const answers = others.map(({ pattern, byText, differing }) => ({
      dialect: pattern.dialect,
      answer: byText.get(own.answer.text) ?? own.answer,
      differs: differing.has(own),
    }));
    // All columns start at the first match in which one of them differs.
    const from = Math.min(...others.map(({ differing }) => differing.get(own) ?? Infinity));
    const cells = [
      { dialect: analysis.dialect, answer: own.answer, differs: false },
      ...answers,
    ].map(({ dialect, answer, differs }) =>
      html(
        'td',
        { class: differs ? 'differs' : '' },
        ...describe(comparison, dialect, answer, from),
      ),
    );
    return html('tr', {}, caseHeading(own), ...cells);
  });
  return html('table', {}, html('thead', {}, head), html('tbody', {}, ...rows));
}

/** @param {Case} own */
function caseHeading({ string, line, answer }) {
  const text = new IndexedText(answer.text);
  const place = `String ${string + 1}${line === undefined ? '' : `, line ${digits(line + 1)}`}`;
  return html(
    'th',
    { scope: 'row' },
    html('div', { class: 'absent' }, place),
    html('div', { class: 'text' }, text.excerpt([0, text.length])),
  );
}

/** @type {(comparison: Comparison, dialect: Dialect, answer: Answer, from: number) => Node[]} */
function describe({ analysis, mode }, dialect, answer, from) {
  const { kind, words } = verdict({ ...answer, mode });
  const subject = new IndexedText(answer.text, unitsOf(dialect));
  const slots = analysis.outline?.slots.slice(0, MAX_GROUPS) ?? [];
  const matches = answer.matches.slice(from, from + MAX_MATCHES).map((match) => {
    const groups = slots.map((slot) =>
      html('div', {}, ...slotLabel(slot), ' ', capturedText(subject, captured(match, slot))),
    );
    const place = html('span', { class: 'absent' }, ` at ${digits(match.whole[0])}`);
    return html('div', {}, capturedText(subject, match.whole), place, ...groups);
  });
  const skipped = from > 0 ? [hint(`After ${count(from, 'equal match', 'equal matches')}:`)] : [];
  return [html('span', { class: 'verdict', 'data-kind': kind }, words), ...skipped, ...matches];
}
