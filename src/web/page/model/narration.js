// A sentence for each step, and for the furthest failure.

import { positionAfter } from './steps.js';
import { ANCHORS, OUT_OF_REACH, code, count, groupName, say } from './wording.js';

/** @import {Outcome} from './analysis.js' */
/** @import {Failure} from './failure.js' */
/** @import {Part} from './outline.js' */
/** @import {Frame} from './trace.js' */
/** @import {Span, Step} from './types.js' */
/** @import {Sentence} from './wording.js' */

const MAX_LISTED = 5;

/** @type {Record<string, string>} */
const CHARACTER_NAMES = {
  ' ': 'a space',
  '\t': 'a tab',
  '\n': 'a newline',
  '\r': 'a carriage return',
};

/**
 * @param {string} character
 * @returns {Sentence}
 */
function nameCharacter(character) {
  if (character === '') return ['the end of the string'];
  if (CHARACTER_NAMES[character]) return [CHARACTER_NAMES[character]];
  if (!/[\p{C}\p{Z}\p{M}]/u.test(character)) return code(character);
  const hex = (character.codePointAt(0) ?? 0).toString(16).toUpperCase();
  return [`U+${hex.padStart(4, '0')}`];
}

/**
 * The phrases that sentences about a step are made of.
 * @param {Outcome} outcome
 * @param {Step} step
 * @param {Span} [span]
 */
function phrases({ analysis, subject }, step, span = [0, 0]) {
  const position = positionAfter(step);
  const [start, end] = step.string_span ?? [position, position];
  const part = analysis.outline?.part(span);
  const source = code(analysis.pattern.excerpt(span));
  const consumed =
    end - start === 1
      ? nameCharacter(subject.slice([start, end]))
      : code(subject.excerpt([start, end]));
  const node = part?.node;
  const wanted = node?.type === 'literal' ? nameCharacter(node.char) : source;
  return {
    position,
    node,
    source,
    wanted: step.type === 'end' ? nameCharacter('') : wanted,
    construct: nameConstruct(part, source),
    found: nameCharacter(subject.slice([position, position + 1])),
    consumed: start === end ? ['the empty string'] : consumed,
  };
}

/** @type {(part: Part | undefined, source: Sentence) => Sentence} */
function nameConstruct(part, source) {
  const node = part?.node;
  if (node?.type === 'lookaround') {
    return say`the ${node.negated ? 'negative ' : ''}look${node.direction} ${source}`;
  }
  if (node?.type === 'scan_substring') return say`the scan ${source}`;
  if (node?.type === 'conditional') return say`the conditional ${source}`;
  if (node?.type !== 'group') return source;
  if (part?.number) return say`group ${String(part.number)}, ${source}`;
  return say`the ${node.atomic ? 'atomic ' : ''}${node.script_run ? 'script run' : 'group'} ${source}`;
}

/**
 * @param {Outcome} outcome
 * @param {Step} step A failed one.
 * @returns {Sentence}
 */
function describeFailure(outcome, step) {
  const { position, node, source, construct, wanted, found } = phrases(
    outcome,
    step,
    step.regex_span,
  );
  switch (step.failure_reason) {
    case 'options_exhausted':
      return node?.type === 'lookaround'
        ? say`The text does not satisfy ${construct}.`
        : say`No way is left to match ${construct}.`;
    case 'options_discarded':
      return say`A verb threw away the other ways to match ${construct}.`;
    case 'fail_verb':
      return say`${source} always fails.`;
    case 'mixed_scripts':
      return say`The text of ${construct} is not all of one script.`;
    case 'forbidden_match':
      return say`The text has what ${construct} forbids.`;
    case 'start_of_input':
      return say`There is too little text before position ${position} for ${construct}.`;
    case 'unset_group':
      return say`${source} refers to a group that has captured nothing.`;
  }
  if (node?.type === 'anchor') {
    return say`${source} (${ANCHORS[node.kind]}) does not hold at position ${position}, before ${found}.`;
  }
  if (node?.type === 'backreference') {
    return say`${source} expected the text of ${groupName(node.group)} again at position ${position}, but it is not there.`;
  }
  return say`Expected ${wanted} at position ${position}, but found ${found}.`;
}

/**
 * Why the match got no further than it did.
 * @param {Outcome} outcome
 * @param {Failure} failure
 * @returns {Sentence}
 */
export function describeFurthest(outcome, { causes }) {
  const [first] = causes;
  if (causes.length === 1 && first.failure_reason) return describeFailure(outcome, first);
  const { position, found } = phrases(outcome, first);
  const wanted = causes.map((cause) => phrases(outcome, cause, cause.regex_span).wanted);
  const distinct = [...new Map(wanted.map((words) => [JSON.stringify(words), words])).values()];
  if (distinct.length > MAX_LISTED) {
    distinct.splice(MAX_LISTED - 1, Infinity, [`${distinct.length - MAX_LISTED + 1} others`]);
  }
  const list = distinct.reduce((words, next, index) =>
    index < distinct.length - 1 ? say`${words}, ${next}` : say`${words} or ${next}`,
  );
  return say`Expected ${list} at position ${position}, but found ${found}.`;
}

/**
 * @param {Frame} frame
 * @returns {Sentence}
 */
export function describeStep({ outcome, step, span }) {
  if (!step) return [OUT_OF_REACH];
  if (step.type === 'end') {
    return [
      step.success ? 'Done: the string matches.' : 'Done: no choice is left, so there is no match.',
    ];
  }
  if (step.success === false) return describeFailure(outcome, step);

  const { position, node, source, construct, consumed } = phrases(outcome, step, span);
  switch (step.type) {
    case 'begin_attempt':
      return say`Start an attempt at position ${position}.`;
    case 'accept_match':
      return say`Accept ${consumed} as a match.`;
    case 'backtrack':
      return say`Backtrack to position ${position}, to take the choice that ${source} left open after step ${(step.continue_after_step ?? 0) + 1}.`;
    case 'match_verb':
      return say`Pass ${source} at position ${position}.`;
    case 'trigger_verb':
      return say`Backtracking reaches ${source}, passed in step ${(step.passed_at_step ?? 0) + 1}, so it acts.`;
    case 'discard_choice':
      return say`Throw away the choice that ${source} left open after step ${(step.left_after_step ?? 0) + 1}.`;
    case 'match_script_run':
      return say`The text of ${construct} is all of one script.`;
    case 'enter_substring':
      return say`${source} looks at the captured text from position ${position} to ${step.substring_end ?? position}.`;
    case 'match_anchor':
      return say`${source} holds at position ${position}.`;
    case 'match_optional':
      return say`Begin the optional ${source}.`;
    case 'match_star':
    case 'match_plus':
    case 'match_repeat':
      return say`Begin ${source}, which repeats ${describeRepeatMode(node && 'mode' in node ? node.mode : undefined)}.`;
    case 'finish_optional':
    case 'finish_star':
    case 'finish_plus':
    case 'finish_repeat':
      return say`${source} stops after ${count(step.num_repetitions ?? 0, 'repetition')}, having matched ${consumed}.`;
    case 'match_alternatives':
      return say`Try the alternatives of ${source}, from the left.`;
    case 'finish_alternatives':
      return say`Alternative ${(step.alternative_chosen ?? 0) + 1} of ${source} matches ${consumed}.`;
    case 'begin_group':
    case 'begin_lookaround':
      return say`Enter ${construct}.`;
    case 'end_group':
      return say`Leave ${construct}.`;
    case 'step_back':
      return say`Step back to position ${position} for ${construct}.`;
    case 'finish_lookaround':
      return say`At position ${position}, ${construct} holds.`;
    case 'check_condition':
      return say`The condition ${source} ${step.holds ? 'holds' : 'does not hold'}.`;
    case 'begin_subroutine':
      return say`Call ${node?.type === 'subroutine' ? groupName(node.group) : 'a group'} from ${source}.`;
    case 'end_subroutine':
      return say`Return from the call ${source}, and put the captures back.`;
    case 'reset_match_start':
      return say`${source} moves the start of the match to position ${position}.`;
    default:
      return say`${source} matches ${consumed} at position ${step.string_span?.[0] ?? position}.`;
  }
}

/** @param {'lazy' | 'possessive' | undefined} mode */
function describeRepeatMode(mode) {
  if (mode === 'lazy') return 'as few times as will do';
  return mode === 'possessive' ? 'as often as it can and for good' : 'as often as it can';
}
