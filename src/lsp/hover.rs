//! What the part under the cursor means.

use gen_lsp_types as lsp;

use super::document::Snapshot;
use crate::analysis::editing::meaning_at;

/// It is plain text, so that no part of a pattern is read as markup.
pub(super) fn at(snapshot: &Snapshot, offset: usize) -> Option<lsp::Hover> {
    let (pattern, offset) = snapshot.pattern_at(offset)?;
    let (bytes, value) = meaning_at(pattern.source()?, offset)?;
    let content = lsp::MarkupContent { kind: lsp::MarkupKind::PlainText, value };
    let range = Some(snapshot.range(pattern.locate_bytes(bytes)));
    Some(lsp::Hover { contents: lsp::Contents::MarkupContent(content), range })
}
