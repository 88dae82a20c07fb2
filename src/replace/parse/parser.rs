//! What the parsers of templates share: a place in the source, and the groups that it may name.

use crate::hir::{GroupId, Groups};
use crate::replace::error::TemplateError;
use crate::replace::template::{Piece, Target, Template};
use crate::syntax::{Cursor, Dialect};

pub(super) type Parsed<T> = Result<T, TemplateError>;

/// The most characters of a name or a number that a message repeats.
const MAX_QUOTED: usize = 40;

/// Its positions count code points.
pub(super) struct Parser<'a, 't> {
    pub cursor: Cursor<'a>,
    pub groups: &'a Groups,
    pub template: &'t mut Template,
}

impl Parser<'_, '_> {
    pub fn next(&mut self) -> Option<char> {
        self.cursor.peek().inspect(|_| self.cursor.at += 1)
    }

    pub fn push_group(&mut self, target: Target) {
        self.template.push(Piece::Group(target));
    }

    /// An error for what has been read from `start` on.
    pub fn error(&self, start: u32, message: impl Into<String>) -> TemplateError {
        TemplateError::new(self.cursor.span_from(start), message)
    }

    /// The groups from 1 on.
    pub fn group_count(&self) -> u32 {
        self.groups.len() as u32 - 1
    }

    pub fn numbered(&self, number: u32) -> Option<Target> {
        (number <= self.group_count()).then_some(Target::Number(GroupId(number)))
    }

    pub fn named(&self, name: &str) -> Option<Target> {
        self.groups.named(name).map(Target::Name)
    }

    /// The group that a name or a number in ASCII digits means.
    pub fn find(&self, label: &str) -> Option<Target> {
        if is_number(label) { self.numbered(label.parse().ok()?) } else { self.named(label) }
    }

    /// The error for a reference from `start` on, whose `label` means no group. Unless the label
    /// `is_enclosed` in brackets, it may have swallowed text that was meant to follow.
    pub fn no_such_group(&self, start: u32, label: &str, is_enclosed: bool) -> TemplateError {
        let shown = quoted(label);
        let fault = match (is_number(label), self.group_count()) {
            (true, 0) => format!("there is no group {shown}, as the pattern has no groups"),
            (true, last) => format!("there is no group {shown}, as the pattern's last is {last}"),
            (false, _) => format!("no group is named {shown}"),
        };
        let dialect = self.template.dialect;
        let splits = label.char_indices().take(MAX_QUOTED).map(|(at, _)| label.split_at(at));
        let meant = splits.filter(|(head, _)| self.find(head).is_some()).last();
        let advice = match meant.filter(|_| !is_enclosed) {
            Some((group, rest)) => {
                let (reference, rest) = (reference(dialect, group), quoted(rest));
                format!("for group {group} followed by {rest}, write {reference}{rest}")
            }
            None => self.known_groups(is_number(label)),
        };
        let is_dollar = dialect == Dialect::Pcre2 && self.cursor.pattern[start as usize] == '$';
        let escape = if is_dollar && !is_enclosed { "; for a dollar sign, write $$" } else { "" };
        self.error(start, format!("{fault}: {advice}{escape}"))
    }

    /// Advice that shows a reference which does work.
    fn known_groups(&self, by_number: bool) -> String {
        let dialect = self.template.dialect;
        let name = self.groups.reported().iter().find_map(|&group| self.groups.name(group));
        match (name.filter(|_| !by_number), self.group_count()) {
            (Some(name), _) => {
                format!(
                    "write a name from the pattern, as in {}",
                    reference(dialect, &quoted(name))
                )
            }
            (None, 0) => format!("for the whole match, write {}", reference(dialect, "0")),
            (None, last) => {
                format!("write a group's number, as in {}", reference(dialect, &last.to_string()))
            }
        }
    }
}

pub(super) fn is_number(label: &str) -> bool {
    !label.is_empty() && label.bytes().all(|byte| byte.is_ascii_digit())
}

/// How `dialect` refers to a group, in brackets where it has them.
pub(super) fn reference(dialect: Dialect, label: &str) -> String {
    match dialect {
        Dialect::Pcre2 => format!("${{{label}}}"),
        Dialect::Python => format!(r"\g<{label}>"),
        Dialect::JavaScript if label == "0" => "$&".into(),
        Dialect::JavaScript if is_number(label) => format!("${label}"),
        Dialect::JavaScript => format!("$<{label}>"),
    }
}

pub(super) fn quoted(text: &str) -> String {
    match text.char_indices().nth(MAX_QUOTED) {
        Some((end, _)) => format!("{}…", &text[..end]),
        None => text.into(),
    }
}
