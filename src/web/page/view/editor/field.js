// A text field with marks: a transparent textarea over a painted copy of its text.
//
// Both hold only the lines in view, so a key costs the same in a text of any length. The whole
// text, the selection and the undo history are therefore kept here, in UTF-16 offsets. The browser
// still moves the caret and composes characters, and each change that it makes is read back.

import { TextBuffer } from '../../model/buffer.js';
import { RETURN_SIGN, commonEnds } from '../../model/text.js';
import { UndoHistory } from '../../model/undo.js';
import { html } from '../dom.js';
import { bindGestures } from './gestures.js';
import { Highlights } from './highlights.js';
import { Viewport, withReturnSigns } from './viewport.js';

/** @import {Span} from '../../model/types.js' */
/** @import {Selection} from '../../model/undo.js' */
/** @import {MarkSource} from './highlights.js' */

export const RETURN_NOTE = `${RETURN_SIGN} stands for a carriage return.`;

/** The kind of an edit that the field's owner made, and so is not told of. */
const FROM_ELSEWHERE = 'insertFromElsewhere';

const VERBATIM = {
  spellcheck: 'false',
  autocapitalize: 'off',
  autocomplete: 'off',
  autocorrect: 'off',
};

/** @type {(selection: Selection) => Span} */
const ordered = ({ anchor, head }) => [Math.min(anchor, head), Math.max(anchor, head)];

export class Field {
  buffer = new TextBuffer('');
  /** @type {Selection} */
  #selection = { anchor: 0, head: 0 };
  /** @type {Span} The part of the text that the textarea holds. */
  #held = [0, 0];
  #history = new UndoHistory();
  #highlights = new Highlights();
  #viewport;
  #onEdit;
  /** While a key or the pointer extends the selection, covering all that is held is no "select all". */
  isExtending = false;
  /** While the pointer drags the selection's head, its anchor stays. */
  isDragging = false;

  /**
   * @param {Record<string, string>} attributes The textarea's.
   * @param {(text: string, kind: string) => void} [onEdit] Without it, the text is read-only.
   */
  constructor(attributes, onEdit) {
    this.#onEdit = onEdit;
    this.input = html('textarea', { rows: 1, ...VERBATIM, ...attributes });
    this.input.readOnly = !onEdit;
    this.#viewport = new Viewport(this.input, this.#highlights, () => this.#scrolled());
    this.element = this.#viewport.element;
    this.copy = this.#viewport.copy;
    this.input.addEventListener('beforeinput', () => this.readSelection());
    this.input.addEventListener('input', (event) => this.#takeInput(event));
    bindGestures(this);
    this.#draw();
  }

  /** Takes in whatever the user has done to the textarea's selection, and returns the whole one. */
  readSelection() {
    const [[from, to], shown] = [this.#held, this.#shownSelection()];
    const [start, end] = [from + this.input.selectionStart, from + this.input.selectionEnd];
    if (String([start, end]) === String(ordered(shown))) return this.#selection;

    if (start === from && end === to && start < end && !this.isExtending) {
      this.#selection = { anchor: 0, head: this.buffer.text.length };
    } else if (start === end && this.isDragging) {
      // Chromium starts a drag anew once the whole selection has been scrolled out of the textarea.
      this.select({ ...this.#selection, head: start }, { reveals: false });
    } else if (start < end && (start === shown.anchor || end === shown.anchor)) {
      this.#selection = { ...this.#selection, head: start === shown.anchor ? end : start };
    } else {
      const isBackward = this.input.selectionDirection === 'backward';
      this.#selection = isBackward ? { anchor: end, head: start } : { anchor: start, head: end };
    }
    return this.#selection;
  }

  get selectedText() {
    return this.buffer.text.slice(...ordered(this.readSelection()));
  }

  get caretLine() {
    return this.buffer.lineAt(this.readSelection().head);
  }

  get hasFocus() {
    return document.activeElement === this.input;
  }

  get holdsAll() {
    return this.#held[1] - this.#held[0] === this.buffer.text.length;
  }

  get linesInView() {
    return this.#viewport.linesInView;
  }

  /**
   * Another text starts a new history.
   * @param {string} text
   */
  setText(text) {
    if (text === this.buffer.text) return;
    this.buffer = new TextBuffer(text);
    this.#history = new UndoHistory();
    this.#selection = { anchor: text.length, head: text.length };
    this.#highlights.clear();
    this.#draw();
    if (!this.holdsAll) this.select({ anchor: 0, head: 0 }, { reveals: false });
  }

  /**
   * Makes a change from elsewhere one step of the history.
   * @param {string} text
   */
  changeText(text) {
    const old = this.buffer.text;
    const { head, tail } = commonEnds(old, text);
    this.readSelection();
    this.#edit([head, old.length - tail], text.slice(head, text.length - tail), FROM_ELSEWHERE);
  }

  /** @param {Record<string, MarkSource | undefined>} sources They replace those of the same names. */
  mark(sources) {
    if (this.#highlights.set(sources, this.buffer)) this.#viewport.paint();
  }

  /** @param {boolean} showsSpace */
  showSpace(showsSpace) {
    this.#highlights.showsSpace = showsSpace;
    this.#viewport.paint();
  }

  /** @param {Selection} selection */
  select(selection, { reveals = true } = {}) {
    this.#selection = selection;
    this.#showSelection();
    if (reveals) this.reveal(selection.head);
  }

  /**
   * Scrolls the field, and never the page, until an offset can be seen.
   * @param {number | undefined} offset
   */
  reveal(offset) {
    if (offset === undefined) return;
    this.revealLine(this.buffer.lineAt(offset));
    this.#viewport.revealOffset(offset);
  }

  /** @param {number} line */
  revealLine(line) {
    this.readSelection();
    if (!this.#viewport.isInView(line)) this.#draw(line);
  }

  /**
   * Puts text in place of the selection, as one step of the history.
   * @param {string} text
   * @param {string} kind An `inputType`.
   */
  insert(text, kind) {
    this.#edit(ordered(this.readSelection()), text, kind);
    this.reveal(this.#selection.head);
  }

  undo() {
    const edit = this.#history.undo();
    if (!edit) return;
    const { from, removed, inserted, before } = edit;
    this.#replace([from, from + inserted.length], removed, before, 'historyUndo');
    this.reveal(before.head);
  }

  redo() {
    const edit = this.#history.redo();
    if (!edit) return;
    const { from, removed, inserted } = edit;
    const head = from + inserted.length;
    this.#replace([from, from + removed.length], inserted, { anchor: head, head }, 'historyRedo');
    this.reveal(head);
  }

  /** @param {Event} event */
  #takeInput(event) {
    const [[from, to], [start, end]] = [this.#held, ordered(this.#selection)];
    const [before, after] = [withReturnSigns(this.buffer.text.slice(from, to)), this.input.value];
    const kind = event instanceof InputEvent ? event.inputType : '';
    const caret = this.input.selectionEnd;
    if (start < from || end > to) {
      // Only a part of the selection was there for the browser to replace.
      const [head, tail] = [Math.max(0, start - from), Math.max(0, to - end)];
      return this.#edit([start, end], after.slice(head, after.length - tail), kind);
    }
    // Among equal characters, the change is the one at the selection.
    const { head, tail } = commonEnds(before, after, Math.min(start - from, caret));
    if (head + tail === before.length && before.length === after.length) return;
    this.#edit(
      [from + head, to - tail],
      after.slice(head, after.length - tail),
      kind,
      from + caret,
    );
  }

  /** @type {(span: Span, inserted: string, kind: string, caret?: number) => void} */
  #edit(span, inserted, kind, head = span[0] + inserted.length) {
    const [removed, before] = [this.buffer.text.slice(...span), this.#selection];
    if (!this.#onEdit || (!removed && !inserted)) return;
    this.#history.record({ from: span[0], removed, inserted, before, kind, time: Date.now() });
    this.#replace(span, inserted, { anchor: head, head }, kind);
  }

  /** @type {(span: Span, inserted: string, selection: Selection, kind: string) => void} */
  #replace(span, inserted, selection, kind) {
    this.#highlights.noteEdit(span, this.buffer.text.length);
    this.buffer.replace(span, inserted);
    this.#selection = selection;
    this.#draw(this.buffer.lineAt(selection.head));
    if (kind !== FROM_ELSEWHERE) this.#onEdit?.(this.buffer.text, kind);
  }

  #scrolled() {
    this.readSelection();
    this.#draw();
  }

  /** @param {number} [line] One that must be in view. */
  #draw(line) {
    this.#held = this.#viewport.show(this.buffer, line);
    // Setting even the same value would end a composition.
    const value = withReturnSigns(this.buffer.text.slice(...this.#held));
    if (this.input.value !== value) this.input.value = value;
    this.#showSelection();
  }

  /** The selection, with each end moved into the part that the textarea holds. */
  #shownSelection() {
    const [[from, to], { anchor, head }] = [this.#held, this.#selection];
    const clamp = (/** @type {number} */ offset) => Math.max(from, Math.min(offset, to));
    return { anchor: clamp(anchor), head: clamp(head) };
  }

  #showSelection() {
    const [start, end] = ordered(this.#shownSelection()).map((offset) => offset - this.#held[0]);
    if (start === this.input.selectionStart && end === this.input.selectionEnd) return;
    const { anchor, head } = this.#selection;
    this.input.setSelectionRange(start, end, head < anchor ? 'backward' : 'forward');
  }
}
