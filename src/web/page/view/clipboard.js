// Buttons that copy.

import { update } from '../model/store.js';
import { setText } from './dom.js';

const CONFIRMATION_MILLISECONDS = 2000;

/**
 * @param {HTMLElement} button Its label confirms the copy for a moment.
 * @param {() => string | undefined} textOf
 * @param {string} [otherwise] Where the user finds the text if the browser refuses.
 */
export function copyOnClick(button, textOf, otherwise = 'Select the text, and copy it by hand.') {
  const label = button.textContent ?? '';
  button.setAttribute('aria-live', 'polite');
  button.addEventListener('click', async () => {
    const text = textOf();
    if (text === undefined) return;
    try {
      await navigator.clipboard.writeText(text);
    } catch {
      return update({ notice: `The browser does not allow copying here. ${otherwise}` });
    }
    setText(button, 'Copied');
    setTimeout(() => setText(button, label), CONFIRMATION_MILLISECONDS);
  });
}
