//! Definition, references and rename for the groups of a pattern.

use gen_lsp_types as lsp;
use serde_json::{Value, json};

use super::document::Snapshot;
use crate::analysis::editing::{Mention, mentions_at, renamed};
use crate::source::Pattern;

/// The mention at the cursor, and all of its group.
fn group_at(snapshot: &Snapshot, cursor: usize) -> Option<(&Pattern, Mention, Vec<Mention>)> {
    let at_end = || {
        let (pattern, offset) = snapshot.pattern_at(cursor.checked_sub(1)?)?;
        Some((pattern, offset + 1))
    };
    let (pattern, offset) = snapshot.pattern_at(cursor).or_else(at_end)?;
    let (own, all) = mentions_at(pattern.source()?, offset)?;
    Some((pattern, own, all))
}

/// The places of those mentions of the group at the cursor that `is_wanted` accepts.
pub(super) fn locations(
    snapshot: &Snapshot,
    cursor: usize,
    is_wanted: impl Fn(&Mention) -> bool,
) -> Option<Vec<lsp::Location>> {
    let (pattern, _, all) = group_at(snapshot, cursor)?;
    let wanted = all.into_iter().filter(is_wanted);
    Some(wanted.map(|mention| snapshot.location(pattern.locate_bytes(mention.place))).collect())
}

pub(super) fn prepare_rename(snapshot: &Snapshot, cursor: usize) -> Option<Value> {
    let (pattern, own, all) = group_at(snapshot, cursor)?;
    let name = &pattern.regex()[all.iter().find(|mention| mention.is_named)?.place.clone()];
    Some(json!({ "range": snapshot.range(pattern.locate_bytes(own.place)), "placeholder": name }))
}

pub(super) fn rename(
    snapshot: &Snapshot,
    cursor: usize,
    name: &str,
) -> Result<Option<lsp::WorkspaceEdit>, String> {
    let Some((pattern, _, all)) = group_at(snapshot, cursor) else { return Ok(None) };
    let source = pattern.source().filter(|_| all.iter().any(|mention| mention.is_named));
    let regex = renamed(source.ok_or("This group has no name.")?, &all, name)?;
    let edits =
        pattern.edits(snapshot.text(), &regex).ok_or("This string cannot hold that name.")?;
    Ok(Some(snapshot.workspace_edit(&edits)))
}
