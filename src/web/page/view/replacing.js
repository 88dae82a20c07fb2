// The replace panel: the template, and the selected string with its changes marked.

import { touching } from '../model/spans.js';
import { state, update, watch } from '../model/store.js';
import { count } from '../model/wording.js';
import { copyOnClick } from './clipboard.js';
import { byId, find, setText } from './dom.js';
import { Field } from './editor/field.js';
import { byPosition } from './editor/highlights.js';
import { markIf } from './marks.js';
import { placeholderText } from './placeholder.js';

const PLACEHOLDERS = {
  pcre2: 'Text, with $0, $1 or ${name}',
  javascript: 'Text, with $&, $1 or $<name>',
  python: String.raw`Text, with \g<0>, \1 or \g<name>`,
};

const templateField = new Field(
  { id: 'replacement', 'aria-describedby': 'replacement-problem' },
  (replacement) => update({ replacement }),
);
const result = new Field({ id: 'replaced', 'aria-label': 'The text after replacing' });

export function mountReplacing() {
  byId('replacement-field').append(templateField.element);
  byId('replaced-field').append(result.element);
  byId('replace').addEventListener('click', () => {
    // The field keeps its text while the panel is closed.
    const opens = state.replacement === undefined;
    update({ replacement: opens ? templateField.buffer.text : undefined });
    if (opens) queueMicrotask(() => templateField.input.focus());
  });
  copyOnClick(byId('copy-replaced'), () => state.replaced?.text);
  watch(
    () => [state.replacement, state.dialect],
    () => {
      const { replacement, dialect } = state;
      byId('replace').setAttribute('aria-pressed', String(replacement !== undefined));
      byId('replace-panel').hidden = replacement === undefined;
      templateField.input.placeholder = PLACEHOLDERS[dialect];
      if (replacement !== undefined) templateField.setText(replacement);
    },
  );
  watch(
    () => [state.showsSpace],
    () => [templateField, result].forEach((field) => field.showSpace(state.showsSpace)),
  );
  watch(() => [state.replaced, state.analysis?.problem, state.offline], show);
}

function show() {
  const { template, text, changes = [], problem, warning } = state.replaced ?? {};
  const fault = problem ?? warning;
  if (template?.text === templateField.buffer.text) {
    const marks = markIf(fault?.span, problem ? 'error' : 'runaway');
    templateField.mark({ fault: byPosition(template, () => [marks]) });
  }
  templateField.input.setAttribute('aria-invalid', String(Boolean(problem?.span)));
  byId('replacement-problem').className = problem ? 'problem' : warning ? 'caution' : 'hint';
  setText(byId('replacement-problem'), state.replaced ? fault?.message : placeholderText());

  byId('replaced-field').hidden = text === undefined;
  find('copy-replaced', HTMLButtonElement).disabled = text === undefined;
  const total = `${count(changes.length, 'replacement')} in string ${state.selected + 1}`;
  setText(byId('replaced-count'), text === undefined ? '' : total);
  result.setText(text ?? '');
  result.mark({
    changes: (range) => [
      changes
        .slice(...touching(changes, (span) => span, range))
        .map((span) => ({ span, className: 'replaced' })),
    ],
  });
}
