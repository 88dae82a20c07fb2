// The marks that the pattern and the strings share between panels.

import { captured, isQuantifier } from '../model/outline.js';
import { spanLength, touching } from '../model/spans.js';

/** @import {Outline, Part, Slot} from '../model/outline.js' */
/** @import {Captures, Failure, Span} from '../model/types.js' */
/** @import {Mark} from './paint.js' */

const GROUP_COLOURS = 6;

/** @param {number} number */
export const groupColour = (number) => `group-${((number - 1) % GROUP_COLOURS) + 1}`;

/** @type {(span: Span | undefined, className: string) => Mark[]} */
export const markIf = (span, className) => (span ? [{ span, className }] : []);

/** @type {(spans: Span[] | undefined, className: string) => Mark[]} */
export const markAll = (spans = [], className) => spans.map((span) => ({ span, className }));

/** @param {Part} part */
export function syntaxClass({ node, span }) {
  if (isQuantifier(node)) return 'syntax-quantifier';
  switch (node.type) {
    case 'literal':
      return spanLength(span) > 1 ? 'syntax-escape' : 'syntax-literal';
    case 'wildcard':
    case 'character_class':
    case 'named_class':
    case 'extended_class':
    case 'line_break':
    case 'grapheme':
      return 'syntax-class';
    case 'anchor':
    case 'lookaround':
    case 'scan_substring':
    case 'verb':
    case 'reset_match_start':
      return 'syntax-assertion';
    case 'backreference':
    case 'subroutine':
      return 'syntax-reference';
    case 'comment':
      return 'syntax-comment';
    default:
      return 'syntax-structure';
  }
}

/**
 * @param {Outline} outline
 * @param {Span} range The stretch of the pattern that is shown.
 */
export function syntaxMarks(outline, range) {
  const groups = outline.groups.filter(({ span }) => span[1] >= range[0] && span[0] <= range[1]);
  const tokens = outline.tokens.slice(...touching(outline.tokens, ({ span }) => span, range));
  return [
    groups.map(({ span, number = 0 }) => ({ span, className: `in-group ${groupColour(number)}` })),
    tokens.map(({ span, part }) => ({
      span,
      className: part.number ? 'syntax-capture' : syntaxClass(part),
    })),
  ];
}

/**
 * The groups of one match, with the shorter on top so that nested ones show.
 * @param {Captures} captures
 * @param {Slot[]} slots
 */
export function captureMarks(captures, slots) {
  return slots
    .flatMap((slot) => markIf(captured(captures, slot), `capture ${groupColour(slot.numbers[0])}`))
    .sort((one, other) => spanLength(other.span) - spanLength(one.span));
}

/**
 * The text that an attempt got through, a bar where it failed, and the character there.
 * @param {Failure} failure
 */
export function failureMarks({ attempt_pos: start, string_pos: end }) {
  return [
    ...markIf(start < end ? [start, end] : undefined, 'reached'),
    ...markIf([end, end], 'failure'),
    ...markIf([end, end + 1], 'failure'),
  ];
}
