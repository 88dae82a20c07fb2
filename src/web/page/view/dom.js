// Building and finding elements. A string becomes a text node, never markup.

import { asSentence, readCodeSpans } from '../model/wording.js';

/** @import {Sentence} from '../model/wording.js' */

/** @typedef {Record<string, string | number>} Attributes */

/** @type {<Built extends Element>(built: Built, attributes: Attributes, children: (Node | string)[]) => Built} */
const fill = (built, attributes, children) => {
  for (const [name, value] of Object.entries(attributes)) built.setAttribute(name, String(value));
  built.append(...children);
  return built;
};

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Attributes} [attributes]
 * @param {(Node | string)[]} children
 */
export function html(tag, attributes = {}, ...children) {
  return fill(document.createElement(tag), attributes, children);
}

/**
 * @template {keyof SVGElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Attributes} [attributes]
 * @param {(Node | string)[]} children
 */
export function svg(tag, attributes = {}, ...children) {
  return fill(document.createElementNS('http://www.w3.org/2000/svg', tag), attributes, children);
}

/** @param {string} name One of the symbols in index.html. */
export function icon(name) {
  return svg(
    'svg',
    { class: 'icon', 'aria-hidden': 'true' },
    svg('use', { href: `#icon-${name}` }),
  );
}

/** @type {(attributes: Attributes, onClick: () => void, ...children: (Node | string)[]) => HTMLButtonElement} */
export function button(attributes, onClick, ...children) {
  const built = html('button', { type: 'button', ...attributes }, ...children);
  built.addEventListener('click', onClick);
  return built;
}

/**
 * @template {Element} Found
 * @param {string} id
 * @param {new () => Found} kind
 */
export function find(id, kind) {
  const found = document.getElementById(id);
  if (!(found instanceof kind)) throw new TypeError(`index.html has no ${kind.name} #${id}`);
  return found;
}

/** @param {string} id */
export const byId = (id) => find(id, HTMLElement);

/** @param {Sentence} sentence */
export function prose(sentence) {
  return sentence.map((piece) =>
    typeof piece === 'string' ? piece : html('code', {}, piece.code),
  );
}

/** @param {string} message */
export const serverProse = (message) => prose(readCodeSpans(asSentence(message)));

/**
 * A paragraph for a message of a diagnosis.
 * @param {string} id
 * @param {string} message
 */
export function serverMessage(id, message) {
  return html('p', { id, class: 'message' }, ...serverProse(message));
}

/** @param {string} words */
export const hint = (words) => html('p', { class: 'hint' }, words);

/**
 * Leaves the same text alone, so that a screen reader does not read it out again.
 * @param {Element} element
 * @param {string} [text]
 */
export function setText(element, text = '') {
  if (element.textContent !== text) element.textContent = text;
}

/**
 * Gives a class to the chosen items' elements, and takes it from the others.
 * @template {{element: Element}} Item
 * @param {Item[]} items
 * @param {string} className
 * @param {Item[]} chosen
 */
export function markOnly(items, className, chosen) {
  const marked = new Set(chosen);
  for (const item of items) item.element.classList.toggle(className, marked.has(item));
}

/**
 * Scrolls a box, and never the page, until an element in it can be seen.
 * @param {Element} box
 * @param {Element | Range | null | undefined} target
 */
export function reveal(box, target) {
  if (!target) return;
  const [outer, inner] = [box.getBoundingClientRect(), target.getBoundingClientRect()];
  // Line numbers cover the left edge of a field.
  const covered = box.scrollLeft > 0 ? parseFloat(getComputedStyle(box).scrollPaddingLeft) || 0 : 0;
  if (
    inner.left < outer.left + covered ||
    Math.min(inner.right, inner.left + outer.width / 2) > outer.right
  ) {
    box.scrollLeft += inner.left - outer.left - outer.width / 3;
  }
  if (
    inner.top < outer.top ||
    Math.min(inner.bottom, inner.top + outer.height / 2) > outer.bottom
  ) {
    box.scrollTop += inner.top - outer.top - outer.height / 3;
  }
}
