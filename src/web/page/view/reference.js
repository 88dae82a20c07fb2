// The quick reference, which stays open beside the pattern.

import { DIALECTS } from '../model/dialects.js';
import { lookUp } from '../model/reference.js';
import { state, watch } from '../model/store.js';
import { byId, find, hint, html, setText } from './dom.js';

/** @import {Item} from '../model/reference.js' */

const search = find('reference-search', HTMLInputElement);

export function mountReference() {
  const [opener, panel] = [byId('open-reference'), byId('reference-panel')];
  const toggle = () => {
    panel.hidden = !panel.hidden;
    opener.setAttribute('aria-expanded', String(!panel.hidden));
    show();
    (panel.hidden ? opener : search).focus();
  };
  for (const control of [opener, byId('close-reference')])
    control.addEventListener('click', toggle);
  panel.addEventListener('keydown', ({ key }) => key === 'Escape' && !search.value && toggle());
  search.addEventListener('input', show);
  watch(() => [state.dialect], show);
}

function show() {
  if (byId('reference-panel').hidden) return;
  const { title } = DIALECTS[state.dialect];
  const sections = lookUp(state.dialect, search.value).flatMap(([heading, items]) => [
    html('h3', {}, heading),
    html('dl', {}, ...items.flatMap(entry)),
  ]);
  setText(byId('reference-of'), title);
  byId('reference').replaceChildren(
    ...(sections.length > 0
      ? sections
      : [hint(`Nothing in ${title}'s reference has these words.`)]),
  );
}

/** @param {Item} item */
function entry({ written, meaning, example, string }) {
  const words = html('dd', {}, meaning);
  if (example && string) {
    const [before, match, after] = string.replace(/\r?\n/g, '↵').split(/[«»]/);
    const shown = html('span', { class: 'text' }, before, html('mark', {}, match), after);
    words.append(html('div', { class: 'absent' }, html('code', {}, example), ' in ', shown));
  }
  return [html('dt', {}, html('code', {}, written)), words];
}
