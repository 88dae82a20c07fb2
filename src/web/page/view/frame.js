// The step that the debugger is on: its place, its sentence and its captures.

import { pointAt, toggleBreakpoint } from '../model/edits.js';
import { captured } from '../model/outline.js';
import { spanLength } from '../model/spans.js';
import { positionAfter, stepTone } from '../model/steps.js';
import { currentAnalysis, currentOutcome, shownOutcome, state, watch } from '../model/store.js';
import { visible } from '../model/text.js';
import { OUT_OF_REACH, count, readCodeSpans } from '../model/wording.js';
import { placeholderText } from './placeholder.js';
import { capturedText, slotLabel } from './captures.js';
import { button, byId, html, icon, prose, reveal } from './dom.js';
import { captureMarks, markIf, syntaxMarks } from './marks.js';
import { paint, positionUnder } from './paint.js';

/** @import {IndexedText} from '../model/text.js' */
/** @import {Frame} from '../model/trace.js' */
/** @import {Span, Step} from '../model/types.js' */

/** A long text is shown in stretches of three pages, so that it does not shift at every step. */
const PAGE = 200;
const MAX_SLOTS = 60;

export function mountFrame() {
  watch(() => [state.frame, state.breakpoints, state.pointed], showPattern);
  watch(() => [state.frame, shownOutcome(), state.analysis?.problem, state.offline], show);
  watch(() => [state.breakpoints, currentAnalysis()], showBreakpoints);
  watch(
    () => [state.frame, state.step, currentOutcome(), state.activity],
    () => {
      const { frame, step, activity } = state;
      const isBehind = frame && (frame.index !== step || frame.outcome !== currentOutcome());
      byId('frame').setAttribute('aria-busy', String(Boolean(isBehind)));
      byId('sentence').setAttribute('aria-live', activity === 'playing' ? 'off' : 'polite');
    },
  );

  const line = byId('step-pattern');
  /** @param {MouseEvent} event */
  const spanUnder = (event) => {
    const position = positionUnder(line, event);
    return position === undefined ? undefined : currentAnalysis()?.outline?.partAt(position)?.span;
  };
  line.addEventListener('pointermove', (event) => pointAt(spanUnder(event)));
  line.addEventListener('pointerleave', () => pointAt(undefined));
  // Not `click`: a repaint between press and release, as in play, would swallow it.
  line.addEventListener('pointerup', (event) => {
    const span = spanUnder(event);
    if (span && event.button === 0) toggleBreakpoint(span);
  });
}

/** @type {(text: IndexedText, position: number) => Span} */
function excerptRange(text, position) {
  const start = Math.max(0, (Math.floor(position / PAGE) - 1) * PAGE);
  return [start, Math.min(text.length, start + 3 * PAGE)];
}

/** @type {(line: HTMLElement, text: IndexedText, range: Span) => void} */
function showCuts(line, text, [start, end]) {
  if (start > 0) line.prepend(html('span', { class: 'absent' }, '…'));
  if (end < text.length) line.append(html('span', { class: 'absent' }, '…'));
}

/**
 * A pattern keeps the layout that it was written in.
 * @param {string} text
 */
const visibleInLines = (text) => text.replace(/[^\n\t]+/g, visible);

function showPattern() {
  const { frame } = state;
  const line = byId('step-pattern');
  if (!frame?.outcome.analysis.outline) return line.replaceChildren();
  const { pattern, outline } = frame.outcome.analysis;
  const span = frame.span && spanLength(frame.span) > 0 ? frame.span : undefined;
  const range = excerptRange(pattern, span?.[0] ?? 0);
  const layers = [
    ...syntaxMarks(outline, range),
    state.breakpoints.flatMap((breakpoint) => markIf(breakpoint, 'breakpoint')),
    markIf(state.pointed, 'pointed'),
    markIf(span, 'current'),
  ];
  paint(line, pattern, layers, { range, display: visibleInLines });
  showCuts(line, pattern, range);
  if (!line.matches(':hover')) reveal(line, line.querySelector('.current'));
}

function show() {
  const { frame } = state;
  byId('frame').dataset.tone = stepTone(frame?.step);
  byId('frame').classList.toggle('vacant', !frame);
  const words = frame ? (frame.sentence ?? OUT_OF_REACH) : placeholderText();
  byId('sentence').replaceChildren(...prose(readCodeSpans(words)));
  byId('step-captures').replaceChildren(...(frame ? captureItems(frame) : []));
  if (frame?.step) showString(frame, frame.step);
  else byId('step-string').replaceChildren();
}

/** @type {(frame: Frame, step: Step) => void} */
function showString({ outcome, captures }, step) {
  const { subject, analysis } = outcome;
  const line = byId('step-string');
  const position = positionAfter(step);
  const range = excerptRange(subject, position);
  const failedOnCharacter = ['other_char', 'excluded_char'].includes(step.failure_reason ?? '');
  /** @type {Span | undefined} */
  const touched = failedOnCharacter ? [position, position + 1] : step.string_span;
  const layers = [
    markIf(captures?.whole, 'match'),
    captures ? captureMarks(captures, analysis.outline?.slots ?? []) : [],
    markIf(touched, 'current'),
  ].map((layer) => layer.filter(({ span }) => spanLength(span) > 0));
  paint(line, subject, [...layers, markIf([position, position], 'cursor')], {
    range,
    display: visible,
  });
  showCuts(line, subject, range);
  reveal(line, line.querySelector('.cursor'));
}

/** @param {Frame} frame */
function captureItems({ outcome, captures, openGroups }) {
  const slots = outcome.analysis.outline?.slots ?? [];
  const items = slots.slice(0, MAX_SLOTS).map((slot) => {
    const span = captures && captured(captures, slot);
    const open = openGroups.findLast(({ index }) => slot.numbers.includes(index));
    const item = html('li', {}, html('span', { class: 'name' }, ...slotLabel(slot)));
    if (span || !open) item.append(' ', capturedText(outcome.subject, span));
    if (open) item.append(' ', html('span', { class: 'absent' }, `open from ${open.string_pos}`));
    return item;
  });
  if (slots.length === 0)
    return [html('li', { class: 'absent' }, 'The pattern captures no groups.')];
  if (slots.length <= MAX_SLOTS) return items;
  return [
    ...items,
    html('li', { class: 'absent' }, `and ${count(slots.length - MAX_SLOTS, 'more group')}`),
  ];
}

function showBreakpoints() {
  const analysis = currentAnalysis();
  if (!analysis) return;
  const chips = state.breakpoints.map((span) => {
    const source = analysis.pattern.excerpt(span, 16);
    const label = `Remove the breakpoint on ${source} at position ${span[0]}`;
    const remove = () => {
      toggleBreakpoint(span);
      byId('debugger').focus();
    };
    return button(
      { class: 'chip', 'aria-label': label, title: label },
      remove,
      source,
      icon('close'),
    );
  });
  const advice = html(
    'span',
    { class: 'absent' },
    'Click a part of the pattern above, or of the diagram.',
  );
  byId('breakpoints').replaceChildren(...(chips.length > 0 ? chips : [advice]));
}
