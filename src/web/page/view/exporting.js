// The export dialog: the pattern as source code or a command, and the matches as a file.

import * as api from '../model/api.js';
import { currentCases, latestAnswers } from '../model/cases.js';
import { matchesAsCsv, matchesAsJson } from '../model/exporting.js';
import { follow } from '../model/follow.js';
import { snippets } from '../model/literals.js';
import { currentAnalysis, state, update, watch } from '../model/store.js';
import { count } from '../model/wording.js';
import { copyOnClick } from './clipboard.js';
import { byId, find, hint, html, serverProse, setText } from './dom.js';
import { placeholderText } from './placeholder.js';

/** @import {Snippet} from '../model/literals.js' */

const FORMATS = {
  json: { write: matchesAsJson, type: 'application/json' },
  csv: { write: matchesAsCsv, type: 'text/csv' },
};
const MAX_CAUTIONS = 3;
const DOWNLOAD_MILLISECONDS = 60_000;

export function mountExporting() {
  byId('export').addEventListener('beforetoggle', ({ newState }) =>
    update({ isExporting: newState === 'open' }),
  );
  for (const [extension, format] of Object.entries(FORMATS)) {
    byId(`export-${extension}`).addEventListener('click', () => download(extension, format));
  }
  follow(() => [state.isExporting, currentAnalysis(), state.mode], showSnippets);
  watch(() => [state.isExporting, currentAnalysis(), latestAnswers()], showMatchCount);
}

/** @param {AbortSignal} signal */
async function showSnippets(signal) {
  const analysis = currentAnalysis();
  if (!state.isExporting) return;
  if (!analysis?.outline) return byId('snippets').replaceChildren(hint(placeholderText()));
  const rows = snippets(state).map((snippet) => ({ ...snippet, element: row(snippet) }));
  byId('snippets').replaceChildren(...rows.map(({ element }) => element));

  for (const { dialect, element } of rows) {
    if (!dialect || dialect === analysis.dialect) continue;
    const { findings } = await api.check(api.patternOf(analysis), state.mode, [dialect], signal);
    const cautions = findings.filter(({ code }) => code === 'portability').slice(0, MAX_CAUTIONS);
    element.append(
      ...cautions.map(({ message }) => html('p', { class: 'caution' }, ...serverProse(message))),
    );
  }
}

/** @param {Snippet} snippet */
function row({ title, text, notes }) {
  const copy = html('button', { type: 'button', 'aria-label': `Copy for ${title}` }, 'Copy');
  copyOnClick(copy, () => text);
  return html(
    'div',
    { class: 'snippet' },
    html('h4', {}, title),
    html('code', { tabindex: 0 }, text),
    copy,
    ...(notes.length > 0 ? [hint(notes.join(' '))] : []),
  );
}

function showMatchCount() {
  if (!state.isExporting) return;
  const answers = currentCases()?.map(({ answer }) => answer);
  const total = answers?.reduce((sum, { matches }) => sum + matches.length, 0) ?? 0;
  const isPartial = answers?.some(({ limit, moreMatches }) => limit || moreMatches);
  const words = `${count(total, 'match', 'matches')} in all strings.`;
  const caution = isPartial ? ' The server reached a limit, so some may be missing.' : '';
  setText(byId('export-count'), answers ? words + caution : placeholderText());
  for (const extension of Object.keys(FORMATS)) {
    find(`export-${extension}`, HTMLButtonElement).disabled = !answers;
  }
}

/** @type {(extension: string, format: typeof FORMATS.json) => void} */
function download(extension, { write, type }) {
  const [analysis, cases] = [currentAnalysis(), currentCases()];
  if (!analysis || !cases) return;
  const href = URL.createObjectURL(new Blob([write(analysis, cases)], { type }));
  html('a', { href, download: `matches.${extension}` }).click();
  setTimeout(() => URL.revokeObjectURL(href), DOWNLOAD_MILLISECONDS);
}
