//! What a check of a pattern finds out.

use crate::syntax::Span;

/// What [`check`](crate::check) found out.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Check {
    /// How the worst step count grows with the string's length.
    pub growth: Growth,
    /// In the order of their places in the pattern.
    pub findings: Vec<Finding>,
}

/// How the worst step count of the plain trace grows with the string's length.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Growth {
    /// This is proved.
    Linear,
    /// At least as fast as the length to this power.
    Polynomial(u32, WorstCase),
    /// Each repetition in the witness multiplies the steps.
    Exponential(WorstCase),
    /// It is neither proved linear nor shown to be slower, for this reason.
    Unknown(String),
}

/// Strings that show a growth, and what to do about it.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct WorstCase {
    /// The parts of the strings. None is empty.
    pub witness: Vec<WitnessPart>,
    /// Exact counts, by rising length. The last two show the growth, and the last has twice the
    /// repetitions of the one before.
    pub samples: Vec<Sample>,
    /// About how many characters of the witness cost a billion steps, if any number is known to.
    pub billion_steps_at: Option<u64>,
    /// The parts of the pattern that compete for the same text.
    pub regex_spans: Vec<Span>,
    /// The cause and what it means in practice, in English.
    pub message: String,
    /// The one that grows most slowly is first.
    pub rewrites: Vec<Rewrite>,
}

/// A part of a [witness](WorstCase::witness).
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct WitnessPart {
    /// Its text.
    pub text: String,
    /// Whether it stands [`Sample::repeats`] times, or only once.
    pub repeated: bool,
}

/// The steps that one string of a witness takes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Sample {
    /// How often each repeated part stands.
    pub repeats: u32,
    /// The string's characters.
    pub length: u64,
    /// As [`Profile::steps`](crate::Profile::steps) counts them.
    pub steps: u64,
}

/// A pattern in the same dialect that grows more slowly, and is proved to find the same matches
/// under the same flags and fragment.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Rewrite {
    /// The whole pattern.
    pub regex: String,
    /// What was changed, in English.
    pub message: String,
    /// Whether every group is proved to keep its number and to capture the same.
    pub same_captures: bool,
    /// Whether all this is also proved for every fragment, and for a search that starts anywhere
    /// in the string.
    pub holds_anywhere: bool,
}

/// A part of a pattern that is very likely a mistake.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Finding {
    /// Which kind of mistake.
    pub code: FindingCode,
    /// Where it stands.
    pub regex_span: Span,
    /// What is wrong, in English.
    pub message: String,
    /// The whole pattern, mended.
    pub regex: Option<String>,
}

/// The kinds of [`Finding`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum FindingCode {
    /// The pattern, or a part of it, matches no string.
    NeverMatches,
    /// An alternative can never be the one that matches.
    DeadAlternative,
    /// A class that is very likely a slip.
    SuspiciousClass,
    /// Another dialect refuses this part, or reads it otherwise.
    Portability,
}

impl Check {
    /// Whether there is a finding, or growth that is shown to be above linear.
    pub fn has_problems(&self) -> bool {
        !self.findings.is_empty() || self.growth.worst_case().is_some()
    }
}

impl Growth {
    /// Its `class` in a reply: `linear`, `polynomial`, `exponential` or `unknown`.
    pub fn name(&self) -> &'static str {
        match self {
            Self::Linear => "linear",
            Self::Polynomial(..) => "polynomial",
            Self::Exponential(_) => "exponential",
            Self::Unknown(_) => "unknown",
        }
    }

    /// What shows that it is above linear.
    pub fn worst_case(&self) -> Option<&WorstCase> {
        match self {
            Self::Polynomial(_, worst) | Self::Exponential(worst) => Some(worst),
            Self::Linear | Self::Unknown(_) => None,
        }
    }
}

impl FindingCode {
    /// Its `code` in a reply, such as `never_matches`.
    pub fn name(self) -> &'static str {
        match self {
            Self::NeverMatches => "never_matches",
            Self::DeadAlternative => "dead_alternative",
            Self::SuspiciousClass => "suspicious_class",
            Self::Portability => "portability",
        }
    }
}
