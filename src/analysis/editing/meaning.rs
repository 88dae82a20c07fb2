//! The lines of an explanation that concern one place.

use std::ops::Range;

use bumpalo::Bump;

use crate::analysis::written::Written;
use crate::explain::explain;
use crate::hir::{Hir, parse_checked};
use crate::syntax::{Source, Span};

/// The most lines to give of what stands around a part, and of what it holds.
const MAX_OUTER: usize = 3;
const MAX_INNER: usize = 12;

struct Line {
    text: String,
    depth: u32,
    span: Span,
}

/// The innermost part at `offset`, and an indented outline of it in its setting.
pub(crate) fn meaning_at(source: Source<'_>, offset: usize) -> Option<(Range<usize>, String)> {
    let (arena, written, mut lines) = (Bump::new(), Written::new(source), Vec::new());
    let tree = parse_checked(source, &arena, &mut Hir::default()).ok()?;
    explain(&tree, &arena, |line| {
        lines.push(Line { text: line.text.into(), depth: line.depth, span: line.span });
    });
    let position = written.position(offset);
    let holds = |line: &Line| (line.span.start..line.span.end).contains(&position);
    let (before, from_here) = lines.split_at(lines.iter().rposition(holds)?);
    let own = &from_here[0];
    let outer: Vec<_> =
        before.iter().filter(|line| holds(line) && line.depth < own.depth).collect();
    let outer = &outer[outer.len().saturating_sub(MAX_OUTER)..];
    let inner = from_here[1..].iter().take_while(|line| line.depth > own.depth);
    let base = outer.first().map_or(own.depth, |line| line.depth);
    let shown = outer.iter().copied().chain([own]).chain(inner.clone().take(MAX_INNER));
    let indented =
        shown.map(|line| "  ".repeat(line.depth.saturating_sub(base) as usize) + &line.text);
    let more = (inner.count() > MAX_INNER).then(|| "…".to_owned());
    Some((written.bytes(own.span), indented.chain(more).collect::<Vec<_>>().join("\n")))
}
