//! Problems as diagnostics.

use gen_lsp_types as lsp;

use super::document::Snapshot;
use crate::lint::{Problem, Severity};

/// Those that are known so far.
pub(super) fn all(snapshot: &Snapshot) -> lsp::PublishDiagnosticsParams {
    let problems = snapshot.entries().iter().filter_map(|entry| entry.problems.get()).flatten();
    let diagnostics = problems.map(|problem| diagnostic(snapshot, problem)).collect();
    let (uri, version) = (snapshot.uri.clone(), Some(snapshot.version));
    lsp::PublishDiagnosticsParams { uri, version, diagnostics }
}

pub(super) fn diagnostic(snapshot: &Snapshot, problem: &Problem) -> lsp::Diagnostic {
    let mut range = problem.range();
    // Editors draw nothing under an empty range.
    if range.is_empty() && !snapshot.text()[range.end..].starts_with(['\n', '\r']) {
        range.end = snapshot.text().ceil_char_boundary(range.end + 1);
    }
    lsp::Diagnostic {
        range: snapshot.range(range),
        severity: Some(match problem.code.severity() {
            Severity::Error => lsp::DiagnosticSeverity::Error,
            Severity::Warning => lsp::DiagnosticSeverity::Warning,
        }),
        code: Some(lsp::Code::String(problem.code.name().into())),
        source: Some("rxtrace".into()),
        message: lsp::Message::String(problem.message()),
        ..lsp::Diagnostic::default()
    }
}
