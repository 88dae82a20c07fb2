//! Completion of escapes, group names and properties.

use gen_lsp_types as lsp;

use super::document::Snapshot;
use crate::analysis::editing::complete;

pub(super) const TRIGGERS: [&str; 7] = ["\\", "{", "<", "=", "&", "(", ">"];

/// A letter that no language's strings take for an escape.
const PLACEHOLDER: &str = "q";

pub(super) fn at(snapshot: &Snapshot, cursor: usize) -> Option<Vec<lsp::CompletionItem>> {
    let before = snapshot.text()[..cursor]
        .trim_end_matches(|c: char| c.is_alphanumeric() || "_$".contains(c));
    if !TRIGGERS.iter().chain(&["'"]).any(|trigger| before.ends_with(trigger)) {
        return None;
    }
    // A backslash that was just typed would escape the closing quote, and hide the pattern.
    let trial = snapshot.with_inserted(cursor, PLACEHOLDER);
    let (pattern, offset) = trial.pattern_at(cursor)?;
    let completions = complete(pattern.source()?, offset)?;
    let start = pattern.locate_bytes(completions.start..offset + PLACEHOLDER.len()).start;
    let (range, typed) = (snapshot.range(start..cursor), &snapshot.text()[start..cursor]);
    if range.start.line != range.end.line {
        return None;
    }
    let backslashes = &typed[..typed.len() - typed.trim_start_matches('\\').len()];
    let items = completions.choices.into_iter().enumerate().map(|(index, (text, meaning))| {
        let edit = lsp::TextEdit { range, new_text: pattern.write_at(offset, &text) };
        let label = if text.starts_with('\\') {
            &text
        } else {
            text.trim_end_matches(['}', '>', ')', '\''])
        };
        lsp::CompletionItem {
            label: label.into(),
            kind: Some(lsp::CompletionItemKind::Constant),
            detail: Some(meaning),
            sort_text: Some(format!("{index:04}")),
            filter_text: Some(format!("{backslashes}{}", label.trim_start_matches('\\'))),
            text_edit: Some(lsp::CompletionItemTextEdit::TextEdit(edit)),
            ..lsp::CompletionItem::default()
        }
    });
    Some(items.collect())
}
