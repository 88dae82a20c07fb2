// The diagram's panel: what is lit in it, and what the pointer does there.

import { pointAt, toggleBreakpoint } from '../model/edits.js';
import { itemsAt } from '../model/spans.js';
import { stepTone } from '../model/steps.js';
import { currentAnalysis, state, watch } from '../model/store.js';
import { stalenessNote } from './placeholder.js';
import { byId, markOnly, reveal, setText } from './dom.js';
import { Railroad } from './railroad.js';

/** @type {Railroad['pieces']} */
let pieces = [];
let isFolded = false;

export function mountDiagram() {
  const panel = byId('diagram');
  watch(() => [state.parsed], draw);
  watch(
    () => [state.parsed, stalenessNote()],
    () => {
      panel.inert = Boolean(stalenessNote());
      const folding = isFolded
        ? 'The pattern is too large to draw whole: “…” stands for the rest.'
        : '';
      setText(byId('diagram-note'), stalenessNote() ?? folding);
    },
  );
  watch(
    () => [state.analysis, state.pointed],
    () => {
      const lit = itemsAt(pieces, state.pointed);
      markOnly(pieces, 'pointed', lit);
      if (!panel.matches(':hover')) reveal(panel, lit.at(0)?.element);
    },
  );
  watch(
    () => [state.analysis, state.frame],
    () => {
      const { frame, analysis } = state;
      const current = frame?.outcome.analysis === analysis ? itemsAt(pieces, frame?.span) : [];
      panel.dataset.tone = stepTone(frame?.step);
      markOnly(pieces, 'current', current);
      reveal(panel, current.at(0)?.element);
    },
  );
  watch(
    () => [state.analysis, state.breakpoints],
    () =>
      markOnly(
        pieces,
        'breakpoint',
        state.breakpoints.flatMap((span) => itemsAt(pieces, span)),
      ),
  );

  panel.addEventListener('pointerover', (event) => pointAt(spanUnder(event)));
  panel.addEventListener('pointerleave', () => pointAt(undefined));
  panel.addEventListener('click', (event) => {
    const span = spanUnder(event);
    if (span) toggleBreakpoint(span);
  });
}

/** @param {Event} event */
function spanUnder({ target }) {
  if (!(target instanceof Element) || !currentAnalysis()) return undefined;
  return pieces.find(({ element }) => element.contains(target))?.span;
}

function draw() {
  const { parsed } = state;
  const railroad =
    parsed?.outline && new Railroad(parsed.pattern, parsed.outline.root, parsed.explanation);
  isFolded = Boolean(railroad?.isFolded);
  pieces = railroad?.pieces ?? [];
  railroad?.element.setAttribute('role', 'img');
  railroad?.element.setAttribute(
    'aria-label',
    'Railroad diagram. The explanation says the same in words.',
  );
  byId('diagram').replaceChildren(...(railroad ? [railroad.element] : []));
}
