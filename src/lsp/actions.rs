//! Quick fixes, and the action that opens the debugger.

use gen_lsp_types as lsp;

use super::document::{Entry, Snapshot};
use super::{debugger, diagnostics};

/// Those of the patterns that the range touches. `None` until these have been checked.
pub(super) fn at(
    snapshot: &Snapshot,
    params: &lsp::CodeActionParams,
) -> Option<Vec<lsp::CodeAction>> {
    let asked = snapshot.bytes(params.range);
    let is_touched = |entry: &&Entry| {
        let extent = entry.pattern.extent();
        extent.start <= asked.end && asked.start <= extent.end
    };
    let kinds = params.context.only.as_deref().unwrap_or_default();
    let wants_all = kinds.is_empty() || kinds.contains(&lsp::CodeActionKind::Empty);
    let (mut fixes, mut openings) = (Vec::new(), Vec::new());
    if wants_all || kinds.contains(&lsp::CodeActionKind::QuickFix) {
        for entry in snapshot.entries().iter().filter(is_touched) {
            let problems = entry.problems.get()?;
            for problem in problems {
                fixes.extend(problem.fixes.iter().filter_map(|fix| {
                    Some(lsp::CodeAction {
                        title: fix.title(),
                        kind: Some(lsp::CodeActionKind::QuickFix),
                        diagnostics: Some(vec![diagnostics::diagnostic(snapshot, problem)]),
                        is_preferred: Some(problem.is_applied(fix)),
                        edit: Some(snapshot.workspace_edit(fix.edits.as_ref()?)),
                        ..lsp::CodeAction::default()
                    })
                }));
            }
            let witness = problems.iter().find_map(|problem| problem.witness.as_deref());
            let command = debugger::command(&entry.pattern, witness).filter(|_| wants_all);
            openings.extend(command.map(|command| lsp::CodeAction {
                title: command.title.clone(),
                command: Some(command),
                ..lsp::CodeAction::default()
            }));
        }
    }
    fixes.append(&mut openings);
    Some(fixes)
}
