// The keys and the clipboard, where they reach past the lines that a field's textarea holds.

/** @import {Field} from './field.js' */

const KEYS_THAT_NEED_THE_CARET = /^(?:.|Arrow.+|Home|End|Enter|Backspace|Delete|Dead|Process)$/u;

/** @param {Field} field */
export function bindGestures(field) {
  const { input } = field;
  input.addEventListener('keydown', (event) => {
    field.readSelection();
    field.isExtending = event.shiftKey;
    if (!event.isComposing && runKey(field, event)) event.preventDefault();
  });
  input.addEventListener('pointerdown', ({ button }) => {
    field.readSelection();
    field.isExtending = button === 0;
    addEventListener('pointerup', endGesture, { once: true });
  });
  input.addEventListener('pointermove', ({ buttons }) => {
    if (buttons !== 1 || !field.isExtending) return;
    field.readSelection();
    field.isDragging = true;
  });
  input.addEventListener('keyup', endGesture);
  input.addEventListener('pointercancel', endGesture);
  function endGesture() {
    field.readSelection();
    field.isExtending = field.isDragging = false;
  }

  input.addEventListener('beforeinput', (event) => {
    if (!event.inputType.startsWith('history')) return;
    event.preventDefault();
    if (event.inputType === 'historyUndo') field.undo();
    else field.redo();
  });
  for (const type of /** @type {const} */ (['copy', 'cut'])) {
    input.addEventListener(type, (event) => {
      if (!field.selectedText) return;
      event.preventDefault();
      event.clipboardData?.setData('text/plain', field.selectedText);
      if (type === 'cut') field.insert('', 'deleteByCut');
    });
  }
  input.addEventListener('paste', (event) => {
    const text = event.clipboardData?.getData('text/plain');
    event.preventDefault();
    // On Windows, every line on the clipboard ends in CRLF, whatever it was copied from.
    if (text) field.insert(text.replace(/\r\n?/g, '\n'), 'insertFromPaste');
  });
}

/**
 * Returns whether the key is dealt with.
 * @param {Field} field
 * @param {KeyboardEvent} event
 */
function runKey(field, event) {
  const isCommand = (event.ctrlKey || event.metaKey) && !event.altKey;
  const letter = isCommand ? shortcutLetter(event) : undefined;
  if (letter === 'z' && !event.shiftKey) field.undo();
  else if (letter === 'z' || (letter === 'y' && event.ctrlKey)) field.redo();
  else if (field.holdsAll) return false;
  else if (letter === 'a' && (event.metaKey || !navigator.platform.startsWith('Mac'))) {
    field.select({ anchor: 0, head: field.buffer.text.length }, { reveals: false });
  } else return moveCaret(field, event, letter);
  return true;
}

/**
 * On a keyboard without Latin letters, shortcuts go by the key's place.
 * @param {KeyboardEvent} event
 */
function shortcutLetter({ key, code }) {
  if (key.length > 1) return undefined;
  return (key < '\u0080' ? key : code.replace('Key', '')).toLowerCase();
}

/** @type {(field: Field, event: KeyboardEvent, letter?: string) => boolean} */
function moveCaret(field, event, letter) {
  const head = farTarget(field, event);
  if (head !== undefined) {
    field.select({ anchor: event.shiftKey ? field.readSelection().anchor : head, head });
  } else if (!letter && KEYS_THAT_NEED_THE_CARET.test(event.key)) {
    field.revealLine(field.caretLine);
  }
  return head !== undefined;
}

/**
 * Where a key takes the caret, if that can be outside the lines that are held.
 * @type {(field: Field, event: KeyboardEvent) => number | undefined}
 */
function farTarget(field, { key, ctrlKey, metaKey, shiftKey }) {
  const [{ buffer, caretLine }, { anchor, head }] = [field, field.readSelection()];
  if ((ctrlKey && key === 'Home') || (metaKey && key === 'ArrowUp')) return 0;
  if ((ctrlKey && key === 'End') || (metaKey && key === 'ArrowDown')) return buffer.text.length;
  if (anchor !== head && !shiftKey && key.startsWith('Arrow')) {
    return (key === 'ArrowLeft' || key === 'ArrowUp' ? Math.min : Math.max)(anchor, head);
  }
  if (ctrlKey || (key !== 'PageUp' && key !== 'PageDown')) return undefined;
  const line = caretLine + (key === 'PageUp' ? -1 : 1) * field.linesInView;
  const [start, end] = buffer.lineSpan(Math.max(0, Math.min(line, buffer.lineCount - 1)));
  const target = Math.min(start + head - buffer.lineSpan(caretLine)[0], end);
  const splitsPair = (buffer.text.codePointAt(target - 1) ?? 0) > 0xffff;
  return splitsPair ? target - 1 : target;
}
