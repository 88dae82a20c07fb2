// The preferences, and the notices at the top of the page.

import { state, update, watch } from '../model/store.js';
import { byId, find, setText } from './dom.js';

export function mountHeader() {
  mountTheme();
  mountSpace();
  byId('dismiss').addEventListener('click', () => update({ notice: undefined }));
  watch(
    () => [state.offline, state.notice],
    () => {
      byId('offline').hidden = !state.offline;
      byId('notice').hidden = !state.notice;
      setText(byId('notice-text'), state.notice);
    },
  );
}

/**
 * Reads a preference, after setting it if a value is given.
 * @type {(name: string, value?: string) => string | undefined}
 */
function preference(name, value) {
  try {
    if (value !== undefined) localStorage.setItem(name, value);
    return localStorage.getItem(name) ?? undefined;
  } catch {
    // Storage is blocked, so the choice lasts for this visit.
    return value;
  }
}

function mountTheme() {
  const choice = find('theme', HTMLSelectElement);
  const { dataset } = document.documentElement;
  dataset.theme = choice.value = preference('theme') ?? 'system';
  choice.addEventListener('change', () => (dataset.theme = preference('theme', choice.value)));
}

function mountSpace() {
  const toggle = byId('show-space');
  update({ showsSpace: preference('space') === 'true' });
  toggle.addEventListener('click', () =>
    update({ showsSpace: preference('space', String(!state.showsSpace)) === 'true' }),
  );
  watch(
    () => [state.showsSpace],
    () => toggle.setAttribute('aria-pressed', String(state.showsSpace)),
  );
}
