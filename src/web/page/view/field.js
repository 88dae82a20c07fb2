// A text field with marks: a transparent textarea over a painted copy of its text.

import { CodePoints, RETURN_SIGN, commonEnds, spanMover } from '../model/text.js';
import { html, reveal } from './dom.js';
import { Lines } from './lines.js';

/** @import {Mark} from './paint.js' */

export const RETURN_NOTE = `${RETURN_SIGN} stands for a carriage return.`;

/**
 * A textarea would turn a carriage return into a newline, so it is given a sign instead.
 * @param {string} text
 */
const withReturnSigns = (text) => text.replaceAll('\r', RETURN_SIGN);

export class Field {
  #text = new CodePoints('');
  /** Once it has, a sign that is pasted or comes back by undo is a carriage return too. */
  #hasHeldReturns = false;
  /** @type {Map<string, Mark[]>} */
  #layers = new Map();
  #lines;

  /**
   * @param {Record<string, string>} attributes The textarea's.
   * @param {(text: string) => void} onEdit
   */
  constructor(attributes, onEdit) {
    const verbatim = {
      spellcheck: 'false',
      autocapitalize: 'off',
      autocomplete: 'off',
      autocorrect: 'off',
    };
    this.input = html('textarea', { rows: 1, ...verbatim, ...attributes });
    this.copy = html('div', { class: 'copy', 'aria-hidden': 'true' });
    this.#lines = new Lines(this.copy);
    this.element = html('div', { class: 'field' }, html('div', {}, this.copy, this.input));
    this.#paint();
    this.input.addEventListener('input', () => {
      this.#takeEdit();
      onEdit(this.#text.text);
    });
  }

  /** The position of the caret, in code points. */
  get caret() {
    return this.#text.position(this.input.selectionStart);
  }

  /** @param {string} text */
  setText(text) {
    if (text === this.#text.text) return;
    this.#text = new CodePoints(text);
    this.#hasHeldReturns = text.includes('\r');
    this.#layers.clear();
    this.input.value = withReturnSigns(text);
    this.#paint();
  }

  /** @param {Record<string, Mark[]>} layers These replace the layers of the same names. */
  mark(layers) {
    let hasChanged = false;
    for (const [name, marks] of Object.entries(layers)) {
      hasChanged ||= marks.length > 0 || Boolean(this.#layers.get(name)?.length);
      this.#layers.set(name, marks);
    }
    if (hasChanged) this.#paint();
  }

  /** @param {string} selector The first mark that has it is scrolled into view. */
  reveal(selector) {
    reveal(this.element, this.copy.querySelector(selector));
  }

  get hasFocus() {
    return document.activeElement === this.input;
  }

  #takeEdit() {
    const [before, shown] = [this.#text.text, this.input.value];
    const { head, tail } = commonEnds(withReturnSigns(before), shown);
    const typed = shown.slice(head, shown.length - tail);
    const inserted = this.#hasHeldReturns ? typed.replaceAll(RETURN_SIGN, '\r') : typed;
    const after = new CodePoints(
      before.slice(0, head) + inserted + before.slice(before.length - tail),
    );

    // The old marks move with the text until new ones arrive, so that colours do not flicker.
    const move = spanMover(this.#text, after);
    for (const [name, marks] of this.#layers) {
      const moved = marks.flatMap((mark) => {
        const span = move(mark.span);
        return span ? [{ ...mark, span }] : [];
      });
      this.#layers.set(name, moved);
    }
    this.#text = after;
    this.#paint();
  }

  #paint() {
    this.#lines.paint(this.#text, [...this.#layers.values()], withReturnSigns);
  }
}
