// A small button under the pattern, which opens the details of what it says.

import { state, update } from '../model/store.js';
import { byId, icon } from './dom.js';

/** @typedef {'growth' | 'comparison'} BadgeName */

/** @param {BadgeName} name */
export function mountBadge(name) {
  byId(`${name}-badge`).addEventListener('click', () =>
    update({ details: state.details === name ? undefined : name }),
  );
}

/**
 * Returns whether its details are open.
 * @param {BadgeName} name
 * @param {{words: string, tone: string, sign: string, isStale: boolean}} [look] Or it is hidden.
 */
export function showBadge(name, look) {
  const [badge, isOpen] = [byId(`${name}-badge`), Boolean(look) && state.details === name];
  badge.hidden = !look;
  badge.setAttribute('aria-expanded', String(isOpen));
  byId(name).hidden = !isOpen;
  if (!look) return false;
  badge.dataset.tone = look.tone;
  for (const element of [badge, byId(name)])
    element.setAttribute('aria-busy', String(look.isStale));
  if (badge.textContent !== look.words) {
    badge.replaceChildren(icon(look.sign), look.words, icon('forward'));
  }
  return isOpen;
}
