// Which lines of a field are in view, and their painted copy.
//
// A text of few lines wraps, and all of them are drawn. A longer one does not wrap, so every line
// has the same height, and padding stands for those that are not drawn. Of a long line, only the
// part in view is marked.

import { TextBuffer } from '../../model/buffer.js';
import { firstNumber } from '../../model/spans.js';
import { IndexedText, RETURN_SIGN } from '../../model/text.js';
import { html, reveal } from '../dom.js';
import { cut, draw } from '../paint.js';

/** @import {Span} from '../../model/types.js' */
/** @import {Highlights} from './highlights.js' */

/** @typedef {{look: string, element: HTMLElement}} Row */

const MAX_WRAPPED_LINES = 50;
/** The lines that are drawn on each side of those in view, and the fewest before they are renewed. */
const [SPARE_LINES, LEAST_SPARE_LINES] = [8, 3];
/** The marked part of a long line starts and ends at a multiple of this. */
const PART_UNITS = 200;
const LONG_LINE = 2 * PART_UNITS;

/**
 * A textarea would turn a carriage return into a newline, so it is given a sign instead.
 * @param {string} text
 */
export const withReturnSigns = (text) => text.replaceAll('\r', RETURN_SIGN);

export class Viewport {
  #buffer = new TextBuffer('');
  /** @type {Span} The lines that are drawn. */
  #lines = [0, 0];
  #linesAfter = 0;
  /** @type {Row[]} */
  #rows = [];
  /** @type {Map<number, Span>} By long line: the part to mark, from the line's start. */
  #parts = new Map();
  /** Kept from the last scroll or resize, since reading them would force a layout. */
  #box = { top: 0, height: 0, lineHeight: 22 };
  #highlights;
  #sheet;

  /**
   * @param {HTMLTextAreaElement} input
   * @param {Highlights} highlights
   * @param {() => void} onLeave Called when the view nears the edge of the lines that are drawn.
   */
  constructor(input, highlights, onLeave) {
    this.#highlights = highlights;
    this.copy = html('div', { class: 'copy', 'aria-hidden': 'true' });
    this.#sheet = html('div', { class: 'sheet' }, html('div', {}, this.copy, input));
    this.element = html('div', { class: 'field' }, this.#sheet);
    const follow = () => {
      const { scrollTop: top, clientHeight: height } = this.element;
      const lineHeight = parseFloat(getComputedStyle(this.element).lineHeight);
      this.#box = { top, height, lineHeight: lineHeight || this.#box.lineHeight };
      if (!this.#covers(LEAST_SPARE_LINES)) onLeave();
      else if (this.#measureParts()) this.paint();
    };
    this.element.addEventListener('scroll', follow);
    // Drawing other lines inside the observer's callback would resize what it observes.
    new ResizeObserver(() => requestAnimationFrame(follow)).observe(this.element);
    // A textarea scrolls to a caret that is, for a moment, past the end of the copy.
    input.addEventListener('scroll', () => input.scrollTo(0, 0));
  }

  get #wraps() {
    return this.#buffer.lineCount <= MAX_WRAPPED_LINES;
  }

  get linesInView() {
    return Math.max(1, Math.floor(this.#box.height / this.#box.lineHeight));
  }

  /**
   * Where lines wrap, the browser sees to it.
   * @param {number} line
   */
  isInView(line) {
    const { top, height, lineHeight } = this.#box;
    return this.#wraps || ((line + 1) * lineHeight > top && line * lineHeight < top + height);
  }

  /** @type {(spare: number) => Span} */
  #linesAround(spare) {
    const [{ lineCount }, { top, lineHeight }] = [this.#buffer, this.#box];
    if (this.#wraps) return [0, lineCount];
    const first = Math.min(Math.floor(top / lineHeight), lineCount - 1);
    return [Math.max(0, first - spare), Math.min(lineCount, first + this.linesInView + 2 + spare)];
  }

  /** @param {number} spare */
  #covers(spare) {
    const [[first, end], [from, to]] = [this.#lines, this.#linesAround(spare)];
    return first <= from && to <= end;
  }

  /**
   * Draws a text, and returns the offsets of the lines that it drew.
   * @param {TextBuffer} buffer
   * @param {number} [line] One to scroll into view.
   * @returns {Span}
   */
  show(buffer, line) {
    this.#buffer = buffer;
    const scrolls = line !== undefined && !this.isInView(line);
    if (scrolls) this.#box.top = Math.max(0, line - this.linesInView / 2) * this.#box.lineHeight;
    // Keeping the same lines through an edit leaves the textarea as the browser made it.
    this.#lines = [this.#lines[0], buffer.lineCount - this.#linesAfter];
    const hasGrown = this.#lines[1] - this.#lines[0] > this.linesInView + 4 * SPARE_LINES;
    if (hasGrown || !this.#covers(LEAST_SPARE_LINES)) this.#lines = this.#linesAround(SPARE_LINES);

    const [first, end] = this.#lines;
    this.#linesAfter = buffer.lineCount - end;
    this.element.classList.toggle('unwrapped', !this.#wraps);
    this.element.classList.toggle('tall', buffer.lineCount > 2 || buffer.text.length > PART_UNITS);
    const { style } = this.#sheet;
    style.paddingBlock = `${first}lh ${this.#linesAfter}lh`;
    style.minWidth = this.#wraps ? '' : `max(100%, ${buffer.width + 4}ch + var(--gutter))`;
    style.setProperty('--digits', String(String(buffer.lineCount).length));
    this.paint();
    if (scrolls) this.element.scrollTop = this.#box.top;
    return [buffer.lineSpan(first)[0], buffer.lineSpan(end - 1)[1]];
  }

  paint() {
    this.#paintRows();
    if (this.#measureParts()) this.#paintRows();
  }

  /** Keeps the element of each line that looks as it did, so that only changed ones are laid out. */
  #paintRows() {
    const [[first, end], text] = [this.#lines, new IndexedText(this.#buffer.text, 'utf16')];
    const old = Map.groupBy(this.#rows, ({ look }) => look);
    const rows = Array.from({ length: end - first }, (_, index) =>
      this.#row(text, first + index, old),
    );
    for (const { element } of [...old.values()].flat()) element.remove();
    let next = this.copy.firstChild;
    for (const { element } of rows) {
      if (element === next) next = next.nextSibling;
      else this.copy.insertBefore(element, next);
    }
    this.#rows = rows;
  }

  /** @type {(text: IndexedText, line: number, old: Map<string, Row[]>) => Row} */
  #row(text, line, old) {
    const [start, end] = this.#buffer.lineSpan(line);
    const [from, to] = (end - start > LONG_LINE && this.#parts.get(line)) || [0, LONG_LINE];
    const marked = this.#highlights
      .layers(text.text, [Math.min(start + from, end), Math.min(start + to, end)])
      .map((marks) => marks.filter(({ span }) => span[0] <= end));
    const pieces = cut(
      text,
      marked.map((marks) => marks.filter(({ isLine }) => !isLine)),
      { range: [start, Math.min(end + 1, text.length)], breaks: [end], display: withReturnSigns },
    );
    const look = JSON.stringify(pieces.map(({ text, className }) => [text, className]));
    const row = old.get(look)?.shift() ?? { look, element: html('div', {}, draw(pieces, start)) };
    const lineMarks = marked.flat().filter(({ isLine, span }) => isLine && span[0] >= start);
    const attributes = {
      'data-from': String(start),
      'data-number': String(line + 1),
      class: lineMarks.map(({ className }) => className).join(' '),
    };
    for (const [name, value] of Object.entries(attributes)) {
      if (row.element.getAttribute(name) !== value) row.element.setAttribute(name, value);
    }
    return row;
  }

  /** Finds the part in view of each long line. Returns whether any has changed. */
  #measureParts() {
    const parts = new Map();
    for (const [index, { element }] of this.#rows.entries()) {
      const line = this.#lines[0] + index;
      const [start, end] = this.#buffer.lineSpan(line);
      if (end - start <= LONG_LINE || !element.isConnected) continue;
      const [box, rangeAt] = [this.element.getBoundingClientRect(), locator(element)];
      const [near, far] = /** @type {('top' | 'bottom' | 'left' | 'right')[]} */ (
        this.#wraps ? ['top', 'bottom'] : ['left', 'right']
      );
      /** @param {(place: DOMRect) => boolean} test */
      const firstPart = (test) =>
        firstNumber(Math.ceil((end - start) / PART_UNITS), (part) =>
          test(rangeAt(part * PART_UNITS).getBoundingClientRect()),
        );
      const from = firstPart((place) => place[far] >= box[near]) - 2;
      const to = firstPart((place) => place[near] > box[far]) + 1;
      parts.set(line, [Math.max(0, from) * PART_UNITS, to * PART_UNITS]);
    }
    const hasChanged = String([...parts]) !== String([...this.#parts]);
    this.#parts = parts;
    return hasChanged;
  }

  /** @param {number} offset It lies in a line that is drawn. */
  revealOffset(offset) {
    const line = this.#buffer.lineAt(offset);
    const { element } = this.#rows[line - this.#lines[0]];
    const range = locator(element)(offset - this.#buffer.lineSpan(line)[0]);
    reveal(this.element, range.getClientRects().length > 0 ? range : element);
  }
}

/**
 * Returns a function that gives the character at an offset in an element's text, or else the last.
 * @param {Element} element
 */
function locator(element) {
  const walker = document.createTreeWalker(element, NodeFilter.SHOW_TEXT);
  const [texts, ends] = [/** @type {Node[]} */ ([]), [0]];
  for (let node; (node = walker.nextNode());) {
    texts.push(node);
    ends.push(ends[ends.length - 1] + (node.nodeValue?.length ?? 0));
  }
  return (/** @type {number} */ wanted) => {
    const [range, offset] = [document.createRange(), Math.min(wanted, ends[texts.length] - 1)];
    if (offset < 0) return range;
    const index = firstNumber(texts.length, (at) => ends[at + 1] > offset);
    range.setStart(texts[index], offset - ends[index]);
    range.setEnd(texts[index], offset - ends[index] + 1);
    return range;
  };
}
