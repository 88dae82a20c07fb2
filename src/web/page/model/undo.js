// The edits that can be undone, with a run of typing or deleting as one.

/** @typedef {{anchor: number, head: number}} Selection The head is the end with the caret. */

/**
 * @typedef {object} Edit Offsets count UTF-16 units.
 * @property {number} from
 * @property {string} removed
 * @property {string} inserted
 * @property {Selection} before
 * @property {string} kind An `inputType`.
 * @property {number} time In milliseconds.
 */

const MAX_EDITS = 500;
const PAUSE_MILLISECONDS = 1500;
const TYPING = ['insertText', 'insertLineBreak', 'insertCompositionText'];

export class UndoHistory {
  /** @type {Edit[]} */
  #done = [];
  /** @type {Edit[]} */
  #undone = [];

  /** @param {Edit} edit */
  record(edit) {
    const last = this.#undone.length === 0 ? this.#done.at(-1) : undefined;
    const merged = last && merge(last, edit);
    if (merged) this.#done.pop();
    if (this.#done.push(merged ?? edit) > MAX_EDITS) this.#done.shift();
    this.#undone = [];
  }

  /** The edit to take back. */
  undo() {
    const edit = this.#done.pop();
    if (edit) this.#undone.push(edit);
    return edit;
  }

  /** The edit to make again. */
  redo() {
    const edit = this.#undone.pop();
    if (edit) this.#done.push(edit);
    return edit;
  }
}

/**
 * The two as one, if the second goes on from the first. A pause or a new word ends a run.
 * @type {(last: Edit, next: Edit) => Edit | undefined}
 */
function merge(last, { from, removed, inserted, kind, time }) {
  const isComposing = kind === 'insertCompositionText' && last.kind === kind;
  if (time - last.time > PAUSE_MILLISECONDS && !isComposing) return undefined;

  if (TYPING.includes(kind) && TYPING.includes(last.kind)) {
    const kept = from - last.from;
    const goesOn = kept >= 0 && kept + removed.length === last.inserted.length;
    const startsWord = /\s/.test(last.inserted.slice(-1)) && /\S/.test(inserted);
    if (!goesOn || (!isComposing && (startsWord || removed !== ''))) return undefined;
    return { ...last, inserted: last.inserted.slice(0, kept) + inserted, kind, time };
  }
  if (kind !== last.kind) return undefined;
  if (kind === 'deleteContentBackward' && from + removed.length === last.from) {
    return { ...last, from, removed: removed + last.removed, time };
  }
  if (kind === 'deleteContentForward' && from === last.from) {
    return { ...last, removed: last.removed + removed, time };
  }
  return undefined;
}
