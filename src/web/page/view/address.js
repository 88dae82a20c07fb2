// Opens links and examples, and keeps the address bar in step with the workspace.

import { restartWith } from '../model/edits.js';
import { EXAMPLES } from '../model/examples.js';
import { LinkError, readLink, writeLink } from '../model/link.js';
import { stop } from '../model/stepper.js';
import { state, update, watch } from '../model/store.js';
import { byId, find, html, setText } from './dom.js';

/** @import {Workspace} from '../model/workspace.js' */

/** Browsers limit how often a page may change its address. */
const WRITE_DELAY_MILLISECONDS = 350;
const CONFIRMATION_MILLISECONDS = 2000;

/** @type {number | undefined} */
let pendingWrite;
/** The workspace that the address stands for. Until that changes, even a broken link is kept. */
let addressed = '';

export function mountAddress() {
  openAddress();
  addEventListener('hashchange', openAddress);
  watch(
    () => [
      state.regex,
      state.flags,
      state.mode,
      state.strings,
      state.selected,
      state.step,
      state.breakpoints,
    ],
    () => (pendingWrite ??= setTimeout(writeAddress, WRITE_DELAY_MILLISECONDS)),
  );
  byId('copy-link').addEventListener('click', copyLink);

  const examples = find('examples', HTMLSelectElement);
  examples.append(...EXAMPLES.map(({ title }, index) => html('option', { value: index }, title)));
  examples.addEventListener('change', () => {
    keepInHistory();
    history.replaceState(null, '', writeLink(EXAMPLES[Number(examples.value)].workspace));
    openAddress();
  });
  watch(
    () => [state.regex, state.strings],
    () => {
      const index = EXAMPLES.findIndex(
        ({ workspace: { regex, strings } }) =>
          regex === state.regex && String(strings) === String(state.strings),
      );
      examples.value = index < 0 ? '' : String(index);
    },
  );
}

/** Makes Back return to the user's work as it stands, before a change that undo cannot take back. */
export function keepInHistory() {
  writeAddress();
  history.pushState(null, '');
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

function openAddress() {
  const { workspace: example } = EXAMPLES[0];
  /** @type {Workspace | LinkError} */
  const opened = location.hash ? attempt(() => readLink(location.hash)) : example;
  const isBroken = opened instanceof LinkError;
  stop();
  restartWith(isBroken ? example : opened);
  update({ linkProblem: isBroken ? `${opened.message} An example is shown instead.` : undefined });
  addressed = String(attempt(() => writeLink(state)));
}

/** Returns the reason, if the workspace cannot be put in a link. */
function writeAddress({ always = false } = {}) {
  clearTimeout(pendingWrite);
  pendingWrite = undefined;
  const link = attempt(() => writeLink(state));
  const problem = link instanceof LinkError ? link.message : undefined;
  if (always || String(link) !== addressed) {
    addressed = String(link);
    // No link is better than one to an earlier state.
    history.replaceState(null, '', problem ? location.pathname : addressed);
    update({ linkProblem: problem });
  }
  return problem;
}

async function copyLink() {
  if (writeAddress({ always: true })) return;
  try {
    await navigator.clipboard.writeText(location.href);
  } catch {
    update({
      linkProblem: 'The browser does not allow copying here. The link is in the address bar.',
    });
    return;
  }
  setText(byId('copy-label'), 'Copied');
  setTimeout(() => setText(byId('copy-label'), 'Copy link'), CONFIRMATION_MILLISECONDS);
}
