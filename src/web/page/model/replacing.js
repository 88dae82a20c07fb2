// Keeps the selected string, with its matches replaced, in step with the template.

import { encodingProblem, refusal } from './analysis.js';
import * as api from './api.js';
import { testLines } from './buffer.js';
import { follow } from './follow.js';
import { currentAnalysis, state, update } from './store.js';
import { IndexedText } from './text.js';
import { isLong, typingPause } from './timing.js';
import { asSentence } from './wording.js';

/** @import {Analysis, Problem} from './analysis.js' */
/** @import {Span} from './types.js' */

/**
 * @typedef {object} Replaced
 * @property {IndexedText} template
 * @property {string} [text] The new text. A half-replaced one is never shown.
 * @property {Span[]} changes Where the replacements stand in it, in UTF-16 units.
 * @property {Problem} [problem] Why there is no text. Its span is in the template.
 * @property {Problem} [warning]
 */

export function startReplacing() {
  const inputs = () => [
    currentAnalysis(),
    state.mode,
    state.replacement,
    state.strings[state.selected],
    state.line === undefined,
  ];
  follow(inputs, async (signal) => {
    const [analysis, { replacement }] = [currentAnalysis(), state];
    if (replacement === undefined || analysis?.problem) return update({ replaced: undefined });
    if (!analysis) return;
    const template = new IndexedText(replacement, analysis.pattern.units);
    const found = await replace(analysis, template, signal);
    signal.throwIfAborted();
    update({ replaced: { template, changes: [], ...found } });
  });
}

/** @type {(fault?: {message: string, span: Span}) => Problem | undefined} */
const asProblem = (fault) => fault && { message: asSentence(fault.message), span: fault.span };

/**
 * @param {Analysis} analysis
 * @param {IndexedText} template
 * @param {AbortSignal} signal
 * @returns {Promise<Partial<Replaced>>}
 */
async function replace(analysis, template, signal) {
  const [text, { mode, line }] = [state.strings[state.selected], state];
  const problem = encodingProblem(template);
  if (problem) return { problem };
  if (!text.isWellFormed()) return { problem: { message: 'This string was not run.' } };
  if (isLong(text)) await typingPause(signal);
  try {
    const texts = line === undefined ? [text] : testLines(text);
    const reply = await api.replace(api.patternOf(analysis), template.text, mode, texts, signal);
    if (reply.error) return { problem: asProblem(reply.error) };

    const [pieces, changes] = [/** @type {string[]} */ ([]), /** @type {Span[]} */ ([])];
    let origin = 0;
    for (const { string, replaced = [], limit } of reply.results) {
      if (string === undefined) {
        const name = limit?.replaceAll('_', ' ');
        return {
          problem: { message: `The server reached its ${name} limit, so there is no result.` },
        };
      }
      const piece = new IndexedText(string, template.units);
      for (const { to } of replaced) changes.push(piece.offsets(to, origin));
      pieces.push(string);
      origin += string.length + 1;
    }
    const ending = line !== undefined && text.endsWith('\n') ? '\n' : '';
    return { text: pieces.join('\n') + ending, changes, warning: asProblem(reply.warning) };
  } catch (error) {
    return { problem: refusal(error) };
  }
}
