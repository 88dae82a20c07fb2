// Asking the server anew whenever the question changes.

import { goOffline } from './analysis.js';
import { Refused, Unreachable } from './api.js';
import { watch } from './store.js';

/**
 * Runs `ask` whenever one of its inputs has changed, and aborts the run before. The inputs include
 * the analysis, or something made from it, so that it also runs when the server is back.
 * @param {() => unknown[]} inputs
 * @param {(signal: AbortSignal) => Promise<void>} ask
 */
export function follow(inputs, ask) {
  let request = new AbortController();
  watch(inputs, () => {
    request.abort();
    const { signal } = (request = new AbortController());
    ask(signal).catch((error) => signal.aborted || handleFailure(error));
  });
}

/**
 * For a request that only adds to the verdicts, which report a text that the server refuses.
 * @param {unknown} error
 */
export function handleFailure(error) {
  if (error instanceof Unreachable) goOffline();
  else if (!(error instanceof Refused)) throw error;
}
