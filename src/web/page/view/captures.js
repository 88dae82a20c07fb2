// How a capture is written, in the result and in the debugger.

import { spanLength } from '../model/spans.js';
import { html } from './dom.js';
import { groupColour } from './marks.js';

/** @import {Slot} from '../model/outline.js' */
/** @import {IndexedText} from '../model/text.js' */
/** @import {Span} from '../model/types.js' */

const LONGEST_TEXT = 200;

/** @param {Slot} slot */
export function slotLabel({ numbers, name }) {
  const badge = html('span', { class: `badge ${groupColour(numbers[0])}` }, numbers.join(', '));
  return [html('span', { class: 'unseen' }, 'Group '), badge, name ? ` ${name}` : ''];
}

/**
 * @param {IndexedText} subject
 * @param {Span | undefined} span
 */
export function capturedText(subject, span) {
  if (span && spanLength(span) > 0) {
    return html('span', { class: 'text' }, subject.excerpt(span, LONGEST_TEXT));
  }
  return html('span', { class: 'absent' }, span ? 'empty' : 'not set');
}
