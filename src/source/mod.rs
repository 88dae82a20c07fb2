//! A source file to its patterns, with a map from each pattern's positions back to the file.
//!
//! Every place in a file is a range of bytes in its decoded text. [`Lines`] turns that into lines
//! and columns.

mod edits;
mod encoding;
mod javascript;
mod language;
mod lines;
mod literal;
mod pattern;
mod php;
mod python;
mod silence;
mod tree;
mod usage;

use std::time::Duration;

pub(crate) use edits::{Edit, apply};
pub(crate) use encoding::{Decoded, Encoding, decode};
pub(crate) use language::Language;
pub(crate) use lines::{Columns, Lines, Position};
pub(crate) use pattern::{Checkable, Pattern};
pub(crate) use tree::TooSlow;
pub(crate) use usage::{Call, Certainty};

/// What one file holds.
#[derive(Debug, Default)]
pub(crate) struct Scan {
    /// In the order of the file.
    pub patterns: Vec<Pattern>,
    /// The calls whose pattern is no constant.
    pub built_at_run_time: usize,
}

/// Finds the patterns in `text`, which need not be a valid program.
pub(crate) fn scan(text: &str, language: Language, patience: Duration) -> Result<Scan, TooSlow> {
    let whole_if = |has_sign: bool| has_sign.then(|| text.as_bytes().into());
    let (code, find): (_, fn(&tree::Tree<'_>) -> Scan) = match language {
        Language::JavaScript | Language::TypeScript | Language::Tsx => {
            (javascript::abridged(text), javascript::find)
        }
        Language::Python => (whole_if(python::may_have_patterns(text)), python::find),
        Language::Php => (whole_if(php::may_have_patterns(text)), php::find),
    };
    let Some(code) = code else { return Ok(Scan::default()) };
    let tree = tree::Tree::parse(text, code, language, patience)?;
    let mut scan = find(&tree);
    scan.patterns.sort_by_key(|pattern| pattern.range().start);
    silence::apply(&tree, &mut scan.patterns);
    Ok(scan)
}

/// Whether the parser finds any fault in `text`.
pub(crate) fn has_errors(text: &str, language: Language) -> bool {
    tree::Tree::parse(text, text.as_bytes().into(), language, Duration::MAX)
        .is_ok_and(|tree| tree.has_errors())
}
