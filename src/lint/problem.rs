//! What is wrong with a pattern in a file, and how to mend it.

use std::ops::Range;

use crate::analysis::FindingCode;
use crate::source::Edit;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Severity {
    Warning,
    Error,
}

impl Severity {
    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Warning => "warning",
            Self::Error => "error",
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Code {
    Syntax,
    Exponential,
    Polynomial,
    Finding(FindingCode),
}

impl Code {
    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Syntax => "syntax",
            Self::Exponential => "exponential",
            Self::Polynomial => "polynomial",
            Self::Finding(code) => code.name(),
        }
    }

    pub(crate) fn severity(self) -> Severity {
        match self {
            Self::Syntax | Self::Exponential => Severity::Error,
            Self::Polynomial | Self::Finding(_) => Severity::Warning,
        }
    }

    /// What all problems with this code have in common.
    pub(super) fn description(self) -> &'static str {
        match self {
            Self::Syntax => "The pattern, its flags or its delimiters are refused.",
            Self::Exponential => "Matching can take exponential time.",
            Self::Polynomial => "Matching can take quadratic time or worse.",
            Self::Finding(FindingCode::NeverMatches) => "A part of the pattern matches no string.",
            Self::Finding(FindingCode::DeadAlternative) => {
                "An alternative is never the one that matches."
            }
            Self::Finding(FindingCode::SuspiciousClass) => "A class is very likely a slip.",
            Self::Finding(FindingCode::Portability) => "Another dialect reads a part otherwise.",
        }
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Problem {
    pub code: Code,
    /// The bytes of the file to point at, in order. There is at least one range.
    pub places: Vec<Range<usize>>,
    /// One line.
    pub title: String,
    /// Each with a label.
    pub details: Vec<(&'static str, String)>,
    /// A short string on which the growth shows.
    pub witness: Option<String>,
    /// The best first.
    pub fixes: Vec<Fix>,
}

/// A mended pattern.
#[derive(Clone, Debug)]
pub(crate) struct Fix {
    pub regex: String,
    /// What it changes. A finding's title says that already.
    pub message: Option<String>,
    /// `None` if the string's quotes cannot hold it.
    pub edits: Option<Vec<Edit>>,
    /// Whether every call that may use the pattern is proved to get the same matches and captures.
    pub is_safe: bool,
}

impl Problem {
    /// From the first place to the last.
    pub(crate) fn range(&self) -> Range<usize> {
        let end = self.places.iter().map(|place| place.end).max();
        self.places[0].start..end.unwrap_or_default()
    }

    /// The title and the details, a line for each.
    pub(crate) fn message(&self) -> String {
        let details = self.details.iter().map(|(label, text)| format!("\n{label}: {text}"));
        self.title.clone() + &details.collect::<String>()
    }

    /// The fix that `--fix` applies.
    pub(crate) fn safe_fix(&self) -> Option<&Fix> {
        self.fixes.iter().find(|fix| fix.is_safe && fix.edits.is_some())
    }

    pub(crate) fn is_applied(&self, fix: &Fix) -> bool {
        self.safe_fix().is_some_and(|applied| std::ptr::eq(applied, fix))
    }
}

impl Fix {
    /// What it does, in a line.
    pub(crate) fn title(&self) -> String {
        let plain = || format!("Change the pattern to {}.", crate::explain::code(&self.regex));
        self.message.clone().unwrap_or_else(plain)
    }
}
