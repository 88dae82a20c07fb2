// A syntax tree, indexed for the page. Users choose its depth, so nothing here recurses.

import { covers, spanKey, spanLength } from './spans.js';

/** @import {Captures, Quantifier, Span, SyntaxNode} from './types.js' */

/**
 * @typedef {object} Part A node, with its children.
 * @property {SyntaxNode} node
 * @property {Span} span
 * @property {Part[]} children
 * @property {number} [number] Its number, if it is a capturing group.
 */

/** @typedef {{span: Span, part: Part}} Token Text that belongs to a part and to no child of it. */

/**
 * @typedef {object} Slot What the API reports as one capture: a name, or else a number.
 * @property {number[]} numbers More than one if groups share the name.
 * @property {string} [name]
 * @property {Span} span That of its first group.
 */

const TYPES_WITHOUT_STEPS = ['empty', 'sequence', 'comment', 'set_flags', 'setting'];

/**
 * @param {SyntaxNode} node
 * @returns {node is Quantifier}
 */
export function isQuantifier(node) {
  return ['optional', 'star', 'plus', 'repeat'].includes(node.type);
}

/** @param {SyntaxNode} node */
function childrenOf(node) {
  if (node.type === 'sequence') return node.items;
  if (node.type === 'alternatives') return node.alternatives;
  // An extended class is one test of a character, so its operands are no parts of their own.
  if (node.type === 'extended_class') return [];
  if (node.type === 'conditional') {
    const test = node.condition.type === 'assertion' ? [node.condition.lookaround] : [];
    return [...test, node.yes, ...(node.no ? [node.no] : [])];
  }
  return 'inner' in node ? [node.inner] : [];
}

/** @type {(node: SyntaxNode) => Part} */
const newPart = (node) => {
  const number = node.type === 'group' ? node.number : undefined;
  return { node, span: node.span, children: [], number };
};

export class Outline {
  /** @type {Token[]} In the order of the pattern. */
  tokens = [];
  /** @type {Part[]} The capturing groups, each before those inside it. */
  groups = [];
  /** @type {Map<string, Part>} */
  #stepping = new Map();

  /** @param {SyntaxNode} tree */
  constructor(tree) {
    this.root = newPart(tree);
    this.#walk();
    this.slots = slotsOf(this.groups);
  }

  #walk() {
    /** @param {Part} part */
    const enter = (part) => {
      const { node, span } = part;
      if (part.number) this.groups.push(part);
      if (!TYPES_WITHOUT_STEPS.includes(node.type)) this.#stepping.set(spanKey(span), part);
      part.children = childrenOf(node).map(newPart);
      return { part, next: 0, position: span[0] };
    };

    const stack = [enter(this.root)];
    for (let visit; (visit = stack.at(-1));) {
      const { part, position } = visit;
      const child = part.children.at(visit.next++);
      const end = child ? child.span[0] : part.span[1];
      if (position < end && part.node.type !== 'sequence') {
        this.tokens.push({ span: [position, end], part });
      }
      if (child) {
        visit.position = child.span[1];
        stack.push(enter(child));
      } else {
        stack.pop();
      }
    }
  }

  /**
   * The part whose steps carry this span.
   * @param {Span} span
   */
  part(span) {
    return this.#stepping.get(spanKey(span));
  }

  /**
   * Whether the part with this span is a lookaround or a scan that can be backtracked into.
   * @param {Span | undefined} span
   */
  isNonAtomic(span) {
    const node = span && this.part(span)?.node;
    return node?.type === 'lookaround' ? Boolean(node.non_atomic) : node?.type === 'scan_substring';
  }

  /**
   * The innermost part that the character at this position belongs to.
   * @param {number} position
   */
  partAt(position) {
    return this.tokens.find(({ span }) => span[0] <= position && position < span[1])?.part;
  }

  /**
   * The part that takes the first step in a span, such as the first letter of a word.
   * @param {Span} span
   */
  firstPartIn(span) {
    if (spanLength(span) === 0) return undefined;
    return this.part(span) ?? [...this.#stepping.values()].find((part) => covers(span, part.span));
  }
}

/** @param {Part[]} groups */
function slotsOf(groups) {
  /** @type {Map<number, string>} In a branch reset, one named group names its number. */
  const names = new Map();
  for (const { node, number = 0 } of groups) {
    if (node.type === 'group' && node.capture.name) names.set(number, node.capture.name);
  }
  /** @type {Map<string | number, Slot>} */
  const slots = new Map();
  for (const { span, number = 0 } of groups) {
    const name = names.get(number);
    const slot = slots.get(name ?? number) ?? { numbers: [], name, span };
    if (!slot.numbers.includes(number)) slot.numbers.push(number);
    slots.set(name ?? number, slot);
  }
  return [...slots.values()];
}

/**
 * @param {Captures} captures
 * @param {Slot} slot
 * @returns {Span | undefined}
 */
export function captured(captures, { name, numbers }) {
  // A group may be named `constructor`.
  if (name && Object.hasOwn(captures.by_name, name)) return captures.by_name[name];
  return captures.by_index[numbers[0]];
}
