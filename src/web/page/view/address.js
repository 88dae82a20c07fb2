// Opens links, local copies and examples, and keeps the address and the copy in step with the work.
//
// An entry of the browser's history names its copy by key. The copy is never older than the entry's
// link, and holds what a link cannot, so it comes first.

import { dropOldCopies, newKey, openCopies, readCopy, writeCopy } from '../model/copies.js';
import { restartWith } from '../model/edits.js';
import { EXAMPLES } from '../model/examples.js';
import { LinkError, readLink, writeLink } from '../model/link.js';
import { stop } from '../model/stepper.js';
import { state, update, watch } from '../model/store.js';
import { sameWorkspace, workspaceOf } from '../model/workspace.js';
import { copyOnClick } from './clipboard.js';
import { byId, find, html } from './dom.js';

/** @import {Copy} from '../model/copies.js' */
/** @import {Workspace} from '../model/workspace.js' */

/** Saving waits for a pause, since it takes a while for a long text. */
const SAVE_DELAY_MILLISECONDS = 350;
/** A database that another tab blocks must not keep the page blank. */
const STORAGE_MILLISECONDS = 5000;
const NO_COPY =
  'The browser cannot keep a local copy, and this work does not fit a link, so reloading would lose it.';

/** @type {number | undefined} */
let pendingSave;
/** @type {Workspace | undefined} As it was opened or last saved. Until it changes, even a broken link is kept. */
let saved;
/** @type {number | undefined} The key that this entry's work is saved under, from its first change. */
let key;
/** @type {number | undefined} The key of the entry's own copy, if that was what it opened. */
let openedKey;
let openings = 0;

/** Resolves once the first workspace is open, with whether that is the first example. */
export async function mountAddress() {
  const patience = new Promise((giveUp) => setTimeout(giveUp, STORAGE_MILLISECONDS));
  await Promise.race([openCopies().catch(ignoreStorageError), patience]);
  const isExample = await openEntry();
  addEventListener('popstate', openEntry);
  addEventListener('pagehide', saveOnLeaving);
  watch(() => Object.values(workspaceOf(state)), noteChange);
  copyOnClick(byId('copy-link'), linkToCopy, 'The link is in the address bar.');
  byId('forget').addEventListener('click', forgetCopies);
  mountExamples();
  return isExample;
}

function mountExamples() {
  const examples = find('examples', HTMLSelectElement);
  examples.append(...EXAMPLES.map(({ title }, index) => html('option', { value: index }, title)));
  examples.addEventListener('change', () => {
    keepInHistory();
    open(EXAMPLES[Number(examples.value)].workspace);
    saved = undefined;
    save();
  });
  watch(
    () => [state.regex, state.strings],
    () => {
      const index = EXAMPLES.findIndex(
        ({ workspace: { regex, strings } }) =>
          regex === state.regex && strings.every((string, at) => string === state.strings[at]),
      );
      examples.value = index < 0 ? '' : String(index);
    },
  );
}

/** Makes Back return to the user's work as it stands, before a change that undo cannot take back. */
export function keepInHistory() {
  if (!location.hash && key === undefined) saved = undefined;
  save();
  history.pushState(null, '');
  key = openedKey = undefined;
}

/**
 * Storage may be blocked or full. The page then works from its address alone.
 * @param {unknown} error
 * @returns {undefined}
 */
function ignoreStorageError(error) {
  if (!(error instanceof DOMException)) throw error;
}

/**
 * @template Result
 * @param {() => Result} action
 * @returns {Result | LinkError}
 */
function attempt(action) {
  try {
    return action();
  } catch (error) {
    if (error instanceof LinkError) return error;
    throw error;
  }
}

/** @type {(workspace: Workspace, notice?: string) => void} */
function open(workspace, notice) {
  stop();
  restartWith(workspace);
  update({ notice, pasted: undefined, applied: undefined });
  saved = workspace;
}

/** Returns whether there was nothing to open but the first example. */
async function openEntry() {
  // The entry that is being left keeps its last changes, though the address is no longer its own.
  saveOnLeaving();
  const [opening, own, { hash }] = [++openings, history.state?.copy, location];
  key = openedKey = undefined;
  /** @type {Copy | undefined} */
  let copy = typeof own === 'number' ? await readCopy(own).catch(ignoreStorageError) : undefined;
  if (copy?.workspace && opening === openings) openedKey = own;
  if (!copy && !hash) copy = await readCopy().catch(ignoreStorageError);
  if (opening !== openings) return false;

  const opened = copy?.workspace ?? (hash ? attempt(() => readLink(hash)) : undefined);
  if (opened && !(opened instanceof LinkError)) {
    open(opened);
    return false;
  }
  const fault = copy?.isFromLaterVersion
    ? 'needs a newer rxtrace, and is left as it is'
    : 'is damaged';
  const problem = opened?.message ?? (copy && `The local copy of your work ${fault}.`);
  open(EXAMPLES[0].workspace, problem && `${problem} An example is shown instead.`);
  return true;
}

const hasChanged = () => !saved || !sameWorkspace(saved, state);

function noteChange() {
  if (pendingSave === undefined && !hasChanged()) return;
  takeKey();
  clearTimeout(pendingSave);
  pendingSave = setTimeout(save, SAVE_DELAY_MILLISECONDS);
}

function takeKey() {
  if (key !== undefined) return key;
  key = newKey();
  history.replaceState({ copy: key }, '');
  dropOldCopies().catch(ignoreStorageError);
  return key;
}

async function save() {
  cancelSave();
  if (!hasChanged()) return;
  const copyKey = takeKey();
  saved = workspaceOf(state);
  const hasLink = !(writeAddress() instanceof LinkError);
  try {
    await writeCopy(copyKey, saved);
  } catch (error) {
    ignoreStorageError(error);
    if (!hasLink) update({ notice: NO_COPY });
  }
}

/** It writes even an unchanged copy, since other tabs may have dropped it for its age. */
function saveOnLeaving() {
  cancelSave();
  const copyKey = key ?? openedKey;
  if (copyKey !== undefined) writeCopy(copyKey, workspaceOf(state)).catch(ignoreStorageError);
}

function cancelSave() {
  clearTimeout(pendingSave);
  pendingSave = undefined;
}

function writeAddress() {
  const link = attempt(() => writeLink(state));
  // No link is better than one to an earlier state.
  history.replaceState(history.state, '', link instanceof LinkError ? location.pathname : link);
  return link;
}

function linkToCopy() {
  const link = writeAddress();
  update({ notice: link instanceof LinkError ? link.message : undefined });
  return link instanceof LinkError ? undefined : location.href;
}

async function forgetCopies() {
  cancelSave();
  saved = workspaceOf(state);
  key = openedKey = undefined;
  await dropOldCopies(0).catch(ignoreStorageError);
  byId('keys').hidePopover();
  update({ notice: 'The local copies are deleted. Your next change makes a new one.' });
}
