// Turns a pattern's outline into a railroad diagram.

import { isQuantifier } from '../model/outline.js';
import { spanKey } from '../model/spans.js';
import { IndexedText } from '../model/text.js';
import { ANCHORS, groupName } from '../model/wording.js';
import { groupColour, syntaxClass } from './marks.js';
import { box, branches, drawing, frame, loop, nothing, row } from './rails.js';

/** @import {Part} from '../model/outline.js' */
/** @import {ExplanationLine, Group, Quantifier, Span, SyntaxNode} from '../model/types.js' */
/** @import {Shape} from './rails.js' */

/** Past either limit, the rest is folded into a box. The first also bounds the recursion. */
const MAX_DEPTH = 60;
const MAX_SHAPES = 1000;
const LONGEST_LABEL = 32;

/** @type {Record<string, string>} */
const CLASSES = {
  digit: 'digit',
  word: 'word character',
  space: 'white space',
  horizontal_space: 'horizontal space',
  vertical_space: 'vertical space',
  newline: 'newline',
};

export class Railroad {
  /** @type {{span: Span, element: SVGGElement}[]} What can be pointed at, inner before outer. */
  pieces = [];
  isFolded = false;
  #pattern;
  #meanings;
  #shapes = 0;

  /**
   * @param {IndexedText} pattern
   * @param {Part} root
   * @param {ExplanationLine[]} explanation
   */
  constructor(pattern, root, explanation) {
    this.#pattern = pattern;
    this.#meanings = new Map(explanation.map((line) => [spanKey(line.span), line.explanation]));
    this.element = drawing(this.#draw(root, 0));
  }

  /** @type {(span: Span, shape: Shape) => Shape} */
  #piece(span, shape) {
    this.pieces.push({ span, element: shape.element });
    return shape;
  }

  /** @param {Span} span */
  #fold(span) {
    this.isFolded = true;
    return this.#piece(span, box('…', { isCode: false, className: 'syntax-comment' }));
  }

  /** @type {(part: Part, depth: number) => Shape} */
  #draw(part, depth) {
    const { node, span, children } = part;
    if (node.type === 'empty' || node.type === 'comment') return nothing();
    if (depth > MAX_DEPTH) return this.#fold(span);
    if (node.type === 'sequence') return row(this.#drawRuns(literalRuns(children), depth));
    if (node.type === 'literal') return this.#literals([part]);
    if (children.length === 0) {
      // What a dot takes depends on the flags in force, which the tree does not tell.
      const words =
        node.type === 'wildcard'
          ? this.#meanings.get(spanKey(span))?.toLowerCase()
          : leafWords(node);
      const label = words ?? this.#pattern.excerpt(span, LONGEST_LABEL);
      return this.#piece(span, box(label, { isCode: !words, className: syntaxClass(part) }));
    }
    const inner = this.#drawRuns(
      children.map((child) => [child]),
      depth,
    );
    return this.#piece(span, this.#enclose(part, inner));
  }

  /** @type {(runs: Part[][], depth: number) => Shape[]} */
  #drawRuns(runs, depth) {
    const shapes = [];
    for (const [index, run] of runs.entries()) {
      if (++this.#shapes > MAX_SHAPES)
        return [...shapes, this.#fold(spanOf(runs.slice(index).flat()))];
      shapes.push(run.length > 1 ? this.#literals(run) : this.#draw(run[0], depth + 1));
    }
    return shapes;
  }

  /** @param {Part[]} run */
  #literals(run) {
    const text = new IndexedText(run.map(({ node }) => ('char' in node ? node.char : '')).join(''));
    const label = text.excerpt([0, text.length], LONGEST_LABEL).replaceAll(' ', '␣');
    return this.#piece(spanOf(run), box(label, { isCode: true, className: 'syntax-literal' }));
  }

  /** @type {(part: Part, inner: Shape[]) => Shape} */
  #enclose({ node, number }, inner) {
    if (isQuantifier(node)) return loop(inner[0], repeatPaths(node));
    if (node.type === 'group') {
      return frame(
        inner[0],
        groupCaption(node, number),
        number ? `captures ${groupColour(number)}` : '',
      );
    }
    if (node.type === 'lookaround') {
      const relation = node.direction === 'ahead' ? 'followed by' : 'preceded by';
      const caption = `${node.negated ? 'not ' : ''}${relation}${node.non_atomic ? ', non-atomic' : ''}`;
      return frame(inner[0], caption, 'syntax-assertion');
    }
    if (node.type === 'scan_substring') {
      const others = node.groups.length > 1 ? ' or another' : '';
      return frame(
        inner[0],
        `in the text of ${groupName(node.groups[0])}${others}`,
        'syntax-assertion',
      );
    }
    if (node.type !== 'conditional') return branches(inner);

    const { condition } = node;
    const test = condition.type === 'assertion' ? inner.splice(0, 1) : [];
    const [yes = nothing(), no = nothing()] = inner;
    if (condition.type === 'define') return frame(yes, 'definitions, skipped here', '');
    const choice = branches([frame(yes, 'then', 'bare'), frame(no, 'else', 'bare')]);
    const subject =
      condition.type === 'captured'
        ? `${groupName(condition.group)} is set`
        : this.#pattern.excerpt(condition.span, LONGEST_LABEL);
    return frame(row([...test, choice]), test.length > 0 ? 'if' : `if ${subject}`, '');
  }
}

/** @type {(parts: Part[]) => Span} */
const spanOf = (parts) => [parts[0].span[0], parts[parts.length - 1].span[1]];

/**
 * Puts neighbouring literals together, and every other part by itself.
 * @param {Part[]} parts
 */
function literalRuns(parts) {
  /** @type {Part[][]} */
  const runs = [];
  for (const part of parts) {
    const run = runs.at(-1);
    if (run?.[0].node.type === 'literal' && part.node.type === 'literal') run.push(part);
    else runs.push([part]);
  }
  return runs;
}

/**
 * The words for a leaf, unless its source says it better.
 * @param {SyntaxNode} node
 */
function leafWords(node) {
  switch (node.type) {
    case 'line_break':
      return 'line break';
    case 'grapheme':
      return 'grapheme cluster';
    case 'named_class':
      return CLASSES[node.kind] && `${node.inverted ? 'not ' : ''}${CLASSES[node.kind]}`;
    case 'anchor':
      return ANCHORS[node.kind];
    case 'backreference':
      return `text of ${groupName(node.group)}`;
    case 'subroutine':
      return `call ${groupName(node.group)}`;
    case 'reset_match_start':
      return 'match starts here';
    default:
      return undefined;
  }
}

/** @type {(group: Group, number?: number) => string} */
function groupCaption({ capture, atomic, script_run, branch_reset, flags }, number) {
  if (number) return capture.name ? `${number} · ${capture.name}` : `group ${number}`;
  if (script_run) return atomic ? 'atomic script run' : 'script run';
  if (atomic) return 'atomic';
  if (branch_reset) return 'branch reset';
  return flags ? `flags ${flags}` : '';
}

/** @param {Quantifier} quantifier */
function repeatPaths({
  type,
  mode,
  min = type === 'plus' ? 1 : 0,
  max = type === 'optional' ? 1 : Infinity,
}) {
  let times = `${min}–${max} times`;
  if (max === Infinity) times = `${min} or more`;
  if (min === max) times = min === 1 ? 'once' : `${min} times`;
  const caption = [type === 'repeat' && times, mode].filter(Boolean).join(', ');
  return { skips: min === 0, repeats: max > 1, caption };
}
