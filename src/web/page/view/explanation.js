// The explanation, a list that the pointer and the arrow keys move through.

import { pointAt, toggleBreakpoint } from '../model/edits.js';
import { itemsAt } from '../model/spans.js';
import { currentAnalysis, state, watch } from '../model/store.js';
import { digits } from '../model/wording.js';
import { stalenessNote } from './placeholder.js';
import { byId, html, markOnly, reveal, setText } from './dom.js';
import { groupColour, syntaxClass } from './marks.js';

/** @import {Analysis} from '../model/analysis.js' */
/** @import {ExplanationLine, Span} from '../model/types.js' */

const MAX_LINES = 1000;
const MAX_INDENT = 10;

/** @type {{span: Span, element: HTMLElement}[]} */
let lines = [];

export function mountExplanation() {
  const list = byId('explanation');
  watch(() => [state.parsed], show);
  watch(
    () => [state.parsed, stalenessNote()],
    () => {
      list.inert = Boolean(stalenessNote());
      const total = state.parsed?.explanation.length ?? 0;
      const cut =
        total > MAX_LINES ? `The first ${digits(MAX_LINES)} of ${digits(total)} lines.` : '';
      setText(byId('explanation-note'), stalenessNote() ?? cut);
    },
  );
  watch(
    () => [state.analysis, state.pointed],
    () => {
      const lit = itemsAt(lines, state.pointed);
      markOnly(lines, 'pointed', lit);
      if (!list.matches(':hover')) reveal(list, lit.at(0)?.element);
    },
  );
  list.addEventListener('pointerleave', () => pointAt(undefined));
  list.addEventListener('focusout', () => pointAt(undefined));
  list.addEventListener('keydown', onKey);
}

function show() {
  const { parsed } = state;
  lines = parsed?.explanation.slice(0, MAX_LINES).map((line) => build(parsed, line)) ?? [];
  if (lines.length > 0) lines[0].element.tabIndex = 0;
  byId('explanation').replaceChildren(...lines.map((line) => line.element));
}

/**
 * @param {Analysis} analysis
 * @param {ExplanationLine} line
 */
function build(analysis, { explanation, depth, bold, span }) {
  const part = analysis.outline?.part(span);
  const colour = part?.number ? `in-group ${groupColour(part.number)}` : part && syntaxClass(part);
  const source = html('code', { class: colour ?? '' }, analysis.pattern.excerpt(span, 12));
  const words = html('span', {}, explanation);
  const element = html('li', { tabindex: -1, class: bold ? 'opens' : '' }, words, ' ', source);
  element.style.setProperty('--depth', String(Math.min(depth, MAX_INDENT)));
  const point = () => analysis === currentAnalysis() && pointAt(span);
  element.addEventListener('pointerenter', point);
  element.addEventListener('focus', point);
  return { span, element };
}

/** @param {KeyboardEvent} event */
function onKey(event) {
  const index = lines.findIndex((line) => line.element === event.target);
  const targets = { ArrowDown: index + 1, ArrowUp: index - 1, Home: 0, End: lines.length - 1 };
  const next = lines[new Map(Object.entries(targets)).get(event.key) ?? -1];
  if (index < 0) return;
  if (next) {
    lines[index].element.tabIndex = -1;
    next.element.tabIndex = 0;
    next.element.focus();
  } else if (event.key === 'F9' || event.key === 'Enter') {
    toggleBreakpoint(lines[index].span);
  } else {
    return;
  }
  event.preventDefault();
}
