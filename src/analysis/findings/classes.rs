//! Classes in brackets that were very likely meant as something else.

use bumpalo::Bump;

use super::MAX_FINDINGS;
use crate::analysis::report::{Finding, FindingCode};
use crate::analysis::written::{Written, quote};
use crate::syntax::ast::{Class, ClassRange, Kind};
use crate::syntax::{self, Span, walk};

/// A class with more members than this is a list that somebody generated.
const MAX_MEMBERS: usize = 40;

/// What is wrong, and what to write in place of a span.
type Slip = (String, Option<(Span, String)>);

struct Brackets<'b> {
    class: &'b Class<'b>,
    span: Span,
    written: &'b Written<'b>,
    /// The text between the brackets, after any `^`.
    inside: &'b str,
}

pub(super) fn suspicious_classes(written: &Written<'_>) -> Vec<Finding> {
    let arena = Bump::new();
    let Ok(tree) = syntax::parse(written.source, &arena) else { return Vec::new() };
    let entered = walk(tree.root, &arena).filter(|visit| visit.entering);
    let findings = entered.filter_map(|visit| {
        let (Kind::Class(class), span) = (visit.node.kind, visit.node.span) else { return None };
        let inside = written.text(span).strip_prefix('[')?.strip_suffix(']')?;
        let inside = inside.strip_prefix('^').unwrap_or(inside);
        let brackets = Brackets { class, span, written, inside };
        let (message, change) = (class.ranges.len() <= MAX_MEMBERS).then(|| brackets.slip())??;
        let regex = change.map(|(span, text)| written.replaced(span, &text));
        Some(Finding { code: FindingCode::SuspiciousClass, regex_span: span, message, regex })
    });
    findings.take(MAX_FINDINGS).collect()
}

fn overlap(a: &ClassRange, b: &ClassRange) -> bool {
    a.span != b.span && a.first <= b.last && b.first <= a.last
}

impl Brackets<'_> {
    fn slip(&self) -> Option<Slip> {
        let range = self.class.ranges.iter().find_map(|range| self.wide_range(range));
        range
            .or_else(|| self.separated('|', 1))
            .or_else(|| self.separated(',', 2))
            .or_else(|| self.posix_name())
            .or_else(|| self.numbers())
            .or_else(|| self.word())
    }

    fn has_overlap(&self) -> bool {
        let ranges = self.class.ranges;
        ranges.iter().any(|a| ranges.iter().any(|b| overlap(a, b)))
    }

    /// `[A-z]`, or a hyphen that was meant as itself, as in `[a-z0-9.-_]` and `[+-/*]`.
    fn wide_range(&self, range: &ClassRange) -> Option<Slip> {
        let (first, last, text) = (range.first, range.last, self.written.text(range.span));
        // Escapes show that the range was meant.
        if text.len() != 3 || text != format!("{first}-{last}") {
            return None;
        }
        let kinds = ['0'..='9', 'A'..='Z', 'a'..='z'];
        let kind = |c: char| kinds.iter().position(|kind| kind.contains(&c));
        if let (Some(from), Some(to)) = (kind(first), kind(last)) {
            let extra: String = (first..=last).filter(|&c| kind(c).is_none()).collect();
            let parts = kinds[from..=to]
                .iter()
                .map(|kind| format!("{}-{}", first.max(*kind.start()), last.min(*kind.end())));
            let message = format!("The range {} also takes in {}.", quote(text), quote(&extra));
            return (from != to).then(|| (message, Some((range.span, parts.collect()))));
        }
        let others = || self.class.ranges.iter().filter(|other| other.span != range.span);
        let names_digits = [r"\d", r"\w"].iter().any(|name| self.inside.contains(name));
        let covers_listed = others()
            .any(|other| kind(other.first).is_some() && overlap(range, other))
            || names_digits && (first..last).contains(&'0');
        let is_operator =
            |other: &ClassRange| other.first == other.last && "*/%^=<>".contains(other.first);
        let among_operators = first == '+' && others().count() > 0 && others().all(is_operator);
        let is_slip = first.is_ascii_punctuation()
            && last.is_ascii_punctuation()
            && last != '~'
            && (covers_listed || among_operators && last > '-');
        let message = format!(
            "{} is a range of {} characters. For a hyphen, write `\\-`.",
            quote(text),
            (first..=last).count()
        );
        is_slip.then(|| (message, Some((range.span, format!("{first}\\-{last}")))))
    }

    /// `[jpg|png]`, `[a-z,A-Z,0-9]`
    fn separated(&self, separator: char, fewest: usize) -> Option<Slip> {
        let items: Vec<_> = self.inside.split(separator).collect();
        let is_item = |item: &&str| {
            let is_inner = |c: char| c.is_alphanumeric() || "-.".contains(c);
            let bare = item.strip_prefix('.').unwrap_or(item);
            matches!(*item, r"\d" | r"\w" | r"\s") && items.len() > 2
                || item.chars().all(is_inner)
                    && bare.starts_with(char::is_alphanumeric)
                    && bare.ends_with(char::is_alphanumeric)
        };
        if items.len() <= fewest || !items.iter().all(is_item) {
            return None;
        }
        let is_word = |item: &&str| item.chars().count() > 1 && !item.contains(['-', '\\']);
        let mended = match (items.iter().any(is_word), self.class.inverted) {
            (false, true) => Some(format!("[^{}]", items.concat())),
            (false, false) => Some(format!("[{}]", items.concat())),
            (true, false) if !self.inside.contains('-') => {
                Some(format!("(?:{})", items.join("|").replace('.', r"\.")))
            }
            (true, _) => None,
        };
        let message = format!(
            "A class matches one character, and `{separator}` is one of them: it separates nothing."
        );
        Some((message, mended.map(|text| (self.span, text))))
    }

    /// `[:alpha:]`
    fn posix_name(&self) -> Option<Slip> {
        const NAMES: &str =
            "alnum alpha ascii blank cntrl digit graph lower print punct space upper word xdigit";
        let name = self.inside.trim_start_matches('[').strip_prefix(':')?.strip_suffix(':')?;
        let message =
            format!("This is a class of the characters of `:{name}:`, and no POSIX class.");
        NAMES.split(' ').any(|known| known == name).then_some((message, None))
    }

    /// `[1-12]`, `[0-255]`. With no digit twice, as in `[0-35]`, it may well be meant.
    fn numbers(&self) -> Option<Slip> {
        let (low, high) = self.inside.split_once('-')?;
        let is_number = |text: &str| !text.is_empty() && text.bytes().all(|c| c.is_ascii_digit());
        let message =
            format!("A class matches one digit, and not the numbers from {low} to {high}.");
        let has_idle_range = low.chars().last() == high.chars().next();
        let is_slip = is_number(low) && is_number(high) && high.len() > 1;
        (is_slip && (self.has_overlap() || has_idle_range)).then_some((message, None))
    }

    /// `[^http]`, `[(null)]`
    fn word(&self) -> Option<Slip> {
        let bare = self.inside.strip_prefix('(').and_then(|rest| rest.strip_suffix(')'));
        let word = bare.unwrap_or(self.inside);
        let is_word =
            (3..=12).contains(&word.len()) && word.bytes().all(|c| c.is_ascii_lowercase());
        let message = format!("A class matches one character, and not the word {}.", quote(word));
        (is_word && self.has_overlap()).then_some((message, None))
    }
}
