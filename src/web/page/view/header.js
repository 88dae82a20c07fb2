// The theme, and the notices at the top of the page.

import { state, update, watch } from '../model/store.js';
import { byId, find, setText } from './dom.js';

export function mountHeader() {
  mountTheme();
  byId('dismiss').addEventListener('click', () => update({ linkProblem: undefined }));
  watch(
    () => [state.offline, state.linkProblem],
    () => {
      byId('offline').hidden = !state.offline;
      byId('link-notice').hidden = !state.linkProblem;
      setText(byId('link-problem'), state.linkProblem);
    },
  );
}

function mountTheme() {
  const choice = find('theme', HTMLSelectElement);
  const apply = () => (document.documentElement.dataset.theme = choice.value);
  choice.addEventListener('change', apply);
  try {
    choice.value = localStorage.getItem('theme') ?? 'system';
    choice.addEventListener('change', () => localStorage.setItem('theme', choice.value));
  } catch {
    // Storage is blocked, so the choice lasts for this visit.
  }
  apply();
}
