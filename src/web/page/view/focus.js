// Groups of controls that are one stop for Tab, with the arrow keys to move among them.

/** @type {Record<string, number | undefined>} */
const OFFSETS = { ArrowLeft: -1, ArrowUp: -1, ArrowRight: 1, ArrowDown: 1 };

/** @type {(index: number) => {tabindex: number}} The attribute for each control of a new group. */
export const tabStopIfFirst = (index) => ({ tabindex: index === 0 ? 0 : -1 });

/**
 * @param {HTMLElement} group
 * @param {string} selector Of its controls, which may be replaced at any time.
 */
export function moveFocusByArrows(group, selector) {
  const controls = () =>
    [...group.querySelectorAll(selector)].filter((control) => control instanceof HTMLElement);
  group.addEventListener('focusin', ({ target }) => {
    if (!(target instanceof Element && target.matches(selector))) return;
    for (const control of controls()) control.tabIndex = control === target ? 0 : -1;
  });
  group.addEventListener('keydown', (event) => {
    const offset = OFFSETS[event.key];
    if (!offset || event.altKey || event.ctrlKey || event.metaKey) return;
    const all = controls();
    const index = all.findIndex((control) => control === event.target);
    if (index < 0) return;
    event.preventDefault();
    all.at((index + offset) % all.length)?.focus();
  });
}
