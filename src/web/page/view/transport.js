// The debugger's buttons, slider, step number and keys.

import { toggleBreakpoint } from '../model/edits.js';
import { currentTrace } from '../model/frames.js';
import * as stepper from '../model/stepper.js';
import { shownOutcome, state, update, watch } from '../model/store.js';
import { digits } from '../model/wording.js';
import { byId, find, icon, setText } from './dom.js';

/** A range input cannot be trusted with 16 digits, so a long trace is spread over this many stops. */
const SLIDER_STOPS = 100_000;

const slider = find('slider', HTMLInputElement);
const stepNumber = find('step-number', HTMLInputElement);
const speed = find('speed', HTMLSelectElement);

const lastStep = () => Math.max(0, (shownOutcome()?.profile?.steps ?? 0) - 1);
const page = () => Math.max(10, Math.round(lastStep() / 100));

/** @type {{button?: string, keys: string[], run: () => unknown}[]} */
const COMMANDS = [
  { button: 'first', keys: ['Home'], run: () => stepper.goTo(0) },
  { button: 'back', keys: ['ArrowLeft'], run: () => stepper.moveBy(-1) },
  { button: 'play', keys: [' '], run: () => stepper.togglePlay(() => Number(speed.value)) },
  { button: 'forward', keys: ['ArrowRight'], run: () => stepper.moveBy(1) },
  { button: 'last', keys: ['End'], run: () => stepper.goTo(Infinity) },
  { button: 'over', keys: ['o'], run: stepper.stepOver },
  { button: 'out', keys: ['u'], run: stepper.stepOut },
  { button: 'previous-backtrack', keys: ['Shift+t'], run: () => stepper.runToBacktrack(-1) },
  { button: 'next-backtrack', keys: ['t'], run: () => stepper.runToBacktrack(1) },
  {
    button: 'previous-breakpoint',
    keys: ['Shift+c', 'Shift+F8'],
    run: () => stepper.runToBreakpoint(-1),
  },
  { button: 'next-breakpoint', keys: ['c', 'F8'], run: () => stepper.runToBreakpoint(1) },
  { button: 'cancel', keys: ['Escape'], run: stepper.stop },
  { keys: ['PageUp'], run: () => stepper.moveBy(page()) },
  { keys: ['PageDown'], run: () => stepper.moveBy(-page()) },
  { keys: ['b', 'F9'], run: () => toggleBreakpoint(state.frame?.span) },
  { keys: ['f'], run: stepper.goToFailure },
];

/** These type nothing, so they can work wherever the focus is. */
const GLOBAL_KEYS = ['F8', 'Escape'];

/** With nothing in focus, these still scroll the page. */
const SCROLLING_KEYS = [' ', 'Home', 'End', 'PageUp', 'PageDown'];

export function mountTransport() {
  for (const { button, run } of COMMANDS) if (button) byId(button).addEventListener('click', run);
  document.addEventListener('keydown', onKey);
  slider.addEventListener('input', () => {
    stepper.goTo(rescale(slider.valueAsNumber, Number(slider.max), lastStep()));
  });
  stepNumber.addEventListener('focus', stepper.stop);
  stepNumber.addEventListener('change', goToTypedStep);
  stepNumber.addEventListener('keydown', ({ key }) => key === 'Enter' && slider.focus());

  watch(() => [shownOutcome(), state.step], showPosition);
  watch(() => [state.activity, state.stepperNote], showActivity);
}

/**
 * Maps 0…`from` onto 0…`to`. The product can pass 2^53, hence the big integers.
 * @type {(value: number, from: number, to: number) => number}
 */
function rescale(value, from, to) {
  return from === 0 ? 0 : Number((BigInt(value) * BigInt(to) + BigInt(from) / 2n) / BigInt(from));
}

/** @param {KeyboardEvent} event */
function onKey(event) {
  const { target, shiftKey } = event;
  if (event.ctrlKey || event.metaKey || event.altKey || !(target instanceof Element)) return;
  let key = event.key.length === 1 ? event.key.toLowerCase() : event.key;
  if (target === slider)
    key = key.replace('ArrowUp', 'ArrowRight').replace('ArrowDown', 'ArrowLeft');
  const command = COMMANDS.find(({ keys }) => keys.includes(shiftKey ? `Shift+${key}` : key));
  if (!command) return;

  const isTaken =
    target === stepNumber || target === speed || (key === ' ' && target.matches('button'));
  const isOurs =
    target === document.body ? !SCROLLING_KEYS.includes(key) : byId('debugger').contains(target);
  if (!GLOBAL_KEYS.includes(key) && (isTaken || !isOurs)) return;
  // Escape must still close the list of keys.
  if (key !== 'Escape') event.preventDefault();
  command.run();
}

function goToTypedStep() {
  const typed = stepNumber.value.replace(/[\s,_]/g, '');
  if (/^\d+$/.test(typed)) stepper.goTo(Number(typed));
  else if (currentTrace()) update({ stepperNote: 'Type a step number, in digits.' });
  showPosition();
}

function showPosition() {
  const profile = shownOutcome()?.profile;
  const last = lastStep();
  const step = Math.min(state.step, last);
  const stops = Math.min(last, SLIDER_STOPS);
  const total = profile ? `0–${digits(last)}${profile.exact ? '' : '+'}` : '–';
  find('transport', HTMLFieldSetElement).disabled = !profile;
  slider.max = String(stops);
  slider.value = String(rescale(step, last, stops));
  slider.setAttribute('aria-valuetext', `Step ${digits(step)} of ${total}`);
  stepNumber.value = profile ? digits(step) : '';
  stepNumber.style.setProperty('--digits', String(Math.max(3, digits(last).length)));
  setText(byId('step-total'), total);
}

function showActivity() {
  const { activity, stepperNote } = state;
  const play = byId('play');
  const label = activity === 'playing' ? 'Pause' : 'Play';
  if (play.getAttribute('aria-label') !== label) {
    play.setAttribute('aria-label', label);
    play.replaceChildren(icon(label.toLowerCase()));
  }
  if (document.activeElement === byId('cancel')) byId('debugger').focus();
  byId('searching').hidden = activity !== 'searching';
  setText(byId('stepper-note'), stepperNote);
}
