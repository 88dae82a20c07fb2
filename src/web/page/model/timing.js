// Waiting for the user to stop typing.

/** Sending a longer text, and reading its answer, would hold up the next key. */
const LONG_TEXT = 20_000;
const TYPING_PAUSE_MILLISECONDS = 250;

/** @param {string} text */
export const isLong = (text) => text.length > LONG_TEXT;

/**
 * Resolves unless the signal is aborted within a pause in typing.
 * @param {AbortSignal} signal
 */
export async function typingPause(signal) {
  await new Promise((resume) => setTimeout(resume, TYPING_PAUSE_MILLISECONDS));
  signal.throwIfAborted();
}
