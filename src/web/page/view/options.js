// The dialect, its flags, and the mode.

import { DIALECTS, DIALECT_NAMES, isDialect } from '../model/dialects.js';
import { restartWith, setDialect } from '../model/edits.js';
import { state, watch } from '../model/store.js';
import { byId, find, html } from './dom.js';
import { moveFocusByArrows, tabStopIfFirst } from './focus.js';

/** @import {Mode} from '../model/types.js' */

/** @param {string} id */
const inputsIn = (id) => [...byId(id).querySelectorAll('input')];

/** @param {string} id */
const checkedIn = (id) =>
  inputsIn(id)
    .map((input) => (input.checked ? input.value : ''))
    .join('');

export function mountOptions() {
  const dialect = find('dialect', HTMLSelectElement);
  dialect.append(...DIALECT_NAMES.map((value) => html('option', { value }, DIALECTS[value].title)));
  dialect.addEventListener('change', () => isDialect(dialect.value) && setDialect(dialect.value));
  byId('flags').addEventListener('change', () => restartWith({ flags: checkedIn('flags') }));
  moveFocusByArrows(byId('flags'), 'input');
  byId('modes').addEventListener('change', () =>
    restartWith({ mode: /** @type {Mode} */ (checkedIn('modes')) }),
  );
  watch(() => [state.dialect], showFlags);
  watch(
    () => [state.dialect, state.flags, state.mode],
    () => {
      dialect.value = state.dialect;
      for (const input of inputsIn('flags')) input.checked = state.flags.includes(input.value);
      for (const input of inputsIn('modes')) input.checked = input.value === state.mode;
    },
  );
}

function showFlags() {
  const toggles = Object.entries(DIALECTS[state.dialect].flags).map(([value, meaning], index) => {
    const title = `${value}: ${meaning}`;
    const attributes = { type: 'checkbox', value, 'aria-label': title, ...tabStopIfFirst(index) };
    return html('label', { title }, html('input', attributes), value);
  });
  byId('flags').replaceChildren(...toggles);
}
