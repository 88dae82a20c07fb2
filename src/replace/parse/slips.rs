//! References in the syntax of another dialect, or of a pattern.

use super::parser::{Parser, quoted, reference};
use crate::replace::error::TemplateError;
use crate::syntax::{Cursor, Span};

/// What opens and closes a reference to a group somewhere. With no closer, it takes a number.
const FORMS: [(&str, &str); 10] = [
    ("${", "}"),
    ("$<", ">"),
    ("$+{", "}"),
    (r"\g<", ">"),
    (r"\g{", "}"),
    (r"\k<", ">"),
    (r"\k{", "}"),
    (r"\g", ""),
    ("$", ""),
    (r"\", ""),
];
/// No more is looked at, so that trying each place of a template takes linear time.
const MAX_LABEL: u32 = 64;

impl Parser<'_, '_> {
    /// If some other syntax refers to one of the pattern's groups at `start`: what to write.
    /// `verdict` says what this dialect makes of it.
    pub(super) fn foreign_reference(&self, start: u32, verdict: &str) -> Option<TemplateError> {
        let mut cursor = Cursor { at: start, ..self.cursor };
        let label = if cursor.eat_text("$&") { "0".into() } else { read_label(&mut cursor)? };
        self.find(&label)?;
        let written: String = cursor.pattern[start as usize..cursor.at as usize].iter().collect();
        let (dialect, written) = (self.template.dialect, quoted(&written));
        let what = if label == "0" { "the whole match".into() } else { format!("group {label}") };
        let instead = reference(dialect, &label);
        let message = format!("{written} {verdict} in {dialect}: for {what}, write {instead}");
        Some(TemplateError::new(Span::new(start, cursor.at), message))
    }

    /// The error for what has been read from `start` on, unless that starts a foreign reference.
    pub(super) fn refuse(&self, start: u32, otherwise: impl Into<String>) -> TemplateError {
        let foreign = self.foreign_reference(start, "is not a reference");
        foreign.unwrap_or_else(|| self.error(start, otherwise))
    }

    /// Notes a foreign reference at `start`, which this dialect takes as it stands.
    pub(super) fn warn_if_foreign(&mut self, start: u32) {
        self.warn(|parser| parser.foreign_reference(start, "is plain text"));
    }

    pub(super) fn warn(&mut self, warning: impl FnOnce(&Self) -> Option<TemplateError>) {
        if self.template.warning.is_none() {
            self.template.warning = warning(self);
        }
    }
}

fn read_label(cursor: &mut Cursor<'_>) -> Option<String> {
    let (_, closer) = FORMS.into_iter().find(|(opener, _)| cursor.eat_text(opener))?;
    let fits =
        |c: &char| c.is_ascii_digit() || !closer.is_empty() && (c.is_alphabetic() || *c == '_');
    let label: String =
        (0..MAX_LABEL).map_while(|ahead| cursor.peek_at(ahead).filter(fits)).collect();
    cursor.at += label.chars().count() as u32;
    cursor.eat_text(closer).then_some(label)
}
