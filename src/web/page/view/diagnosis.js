// The server's diagnosis of the selected string: its failure, the nearest string, and hints.

import { DIALECTS } from '../model/dialects.js';
import { applyChange, isCurrent, shownHints } from '../model/hints.js';
import { goToFailure } from '../model/stepper.js';
import { IndexedText, visible } from '../model/text.js';
import { digits } from '../model/wording.js';
import { keepInHistory } from './address.js';
import { button, byId, hint, html, serverMessage } from './dom.js';

/** @import {Outcome} from '../model/analysis.js' */
/** @import {Change, Failure, Span} from '../model/types.js' */

/** The characters that are shown on each side of a difference. */
const CONTEXT = 14;
/** The characters that are shown of a hint's new pattern or string. */
const PREVIEW = 120;

/** @param {Outcome} outcome Of a string that does not match. */
export function explainNoMatch({ diagnosis, subject }) {
  const { failure, nearest, nearest_change: change } = diagnosis ?? {};
  if (!failure) return [hint('The server reached a limit before it found where the string fails.')];
  // The nearest string may be empty.
  if (nearest === undefined || !change) return [failureCallout(failure)];
  const comparison = labelled({ id: 'nearest' }, [
    ['Your string', inContext(subject, change.from, 'del')],
    ['Would match', inContext(new IndexedText(nearest, subject.units), change.to, 'ins')],
  ]);
  return [failureCallout(failure), comparison];
}

/** @param {Failure} failure */
function failureCallout({ string_pos, attempt_pos, step, message }) {
  const isLater = attempt_pos > 0 && attempt_pos !== string_pos;
  const attempt = isLater ? `, in the attempt from ${digits(attempt_pos)}` : '';
  return html(
    'div',
    { id: 'failure', class: 'callout danger' },
    html('h3', {}, `Fails at position ${digits(string_pos)}${attempt}`),
    serverMessage('failure-reason', message),
    ...(step === undefined ? [] : [button({}, debugFailure, `Go to step ${digits(step)}`)]),
  );
}

function debugFailure() {
  goToFailure();
  byId('slider').focus();
}

/** @type {(text: IndexedText, span: Span, tag: 'del' | 'ins') => (Node | string)[]} */
function inContext(text, [start, end], tag) {
  const [from, to] = [Math.max(0, start - CONTEXT), Math.min(text.length, end + CONTEXT)];
  return [
    `${from > 0 ? '…' : ''}${visible(text.slice([from, start]))}`,
    html(tag, {}, text.excerpt([start, end])),
    `${visible(text.slice([end, to]))}${to < text.length ? '…' : ''}`,
  ];
}

/** @type {(attributes: Record<string, string>, rows: [string, (Node | string)[]][]) => HTMLElement} */
function labelled(attributes, rows) {
  const items = rows.map(([label, content]) =>
    html('div', {}, html('dt', {}, label), html('dd', { class: 'text' }, ...content)),
  );
  return html('dl', { class: 'labelled', ...attributes }, ...items);
}

/** @param {Change} change */
export function applyKeepingHistory(change) {
  keepInHistory();
  applyChange(change);
}

export function hintCallouts() {
  return shownHints().map((offered, index) => {
    const id = `hint-${index + 1}`;
    const apply = () => {
      if (!isCurrent(offered)) return;
      applyKeepingHistory(offered.change);
      // The button is about to go.
      byId('result-panel').focus();
    };
    return html(
      'div',
      { class: 'callout advice' },
      html('h3', {}, 'Hint'),
      serverMessage(id, offered.message),
      preview(offered.change),
      button({ 'aria-describedby': id }, apply, 'Apply'),
    );
  });
}

/** @param {Change} change */
export function preview({ regex, dialect, flags, fragment, string }) {
  const values = {
    Pattern: regex,
    Dialect: dialect && DIALECTS[dialect].title,
    Flags: flags,
    Mode: fragment,
    String: string,
  };
  return labelled(
    {},
    Object.entries(values).flatMap(([label, value]) => {
      if (value === undefined) return [];
      const text = new IndexedText(value);
      const shown = text.excerpt([0, text.length], PREVIEW);
      return [[label, [shown || html('span', { class: 'absent' }, 'none')]]];
    }),
  );
}
