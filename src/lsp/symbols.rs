//! The patterns of a file as its symbols.

use gen_lsp_types as lsp;

use super::document::Snapshot;
use crate::explain::escape;

/// The most characters of a pattern in its symbol's name.
const SHOWN: usize = 60;

/// In the flat form, which every client takes.
pub(super) fn all(snapshot: &Snapshot) -> Vec<impl serde::Serialize + use<>> {
    let symbols = snapshot.entries().iter().map(|entry| {
        let (pattern, mut chars) = (&entry.pattern, entry.pattern.regex().chars());
        let shown = escape(&chars.by_ref().take(SHOWN).collect::<String>());
        let more = if chars.next().is_some() { "…" } else { "" };
        let name =
            format!("/{shown}{more}/{}", escape(pattern.letters.as_deref().unwrap_or_default()));
        let location = snapshot.location(pattern.range());
        serde_json::json!({ "name": name, "kind": lsp::SymbolKind::Constant, "location": location })
    });
    symbols.collect()
}
