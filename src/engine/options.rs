//! What a caller asks of a search.

use super::thresholds::Thresholds;

/// The part of a string that a pattern must match.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Fragment {
    /// The string from its start to its end.
    #[default]
    Whole,
    /// The leftmost match.
    First,
    /// Every match, from left to right.
    All,
}

impl Fragment {
    /// Its name in requests.
    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Whole => "whole",
            Self::First => "first",
            Self::All => "all",
        }
    }
}

/// What to find out about a string, and what that may cost.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Options {
    /// The part of the string that must match.
    pub fragment: Fragment,
    /// The index of the first step to list.
    pub first_step: u64,
    /// The most steps to list. With 0, the matcher takes shortcuts to the verdict.
    pub max_steps: u64,
    /// Whether to count the steps of the full trace, in all and for each node.
    pub profile: bool,
    /// The most matches to keep under [`Fragment::All`].
    pub max_matches: usize,
    /// The most operations to spend. The default is about two seconds of one core.
    pub max_work: u64,
    /// The most bytes to use, with the room that growing tables keep.
    pub max_memory: usize,
    /// The most bytes in a string that [`Template::replace`](crate::Template::replace) makes.
    /// More than 1 GiB is never made.
    pub max_output: usize,
    /// `pcre2_substitute`'s rule: after an empty match that lies past the start of its search, the
    /// next search is an ordinary one, and only a repeat of that match is passed over.
    pub(crate) searches_again_after_empty: bool,
    /// Tests cut the first prefiltered run down to this, to reach the memo with short strings.
    pub(crate) shortcut_work: Option<u64>,
    pub(crate) thresholds: Thresholds,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            fragment: Fragment::Whole,
            first_step: 0,
            max_steps: 250_000,
            profile: false,
            max_matches: 100_000,
            max_work: 250_000_000,
            max_memory: 256 << 20,
            max_output: 64 << 20,
            searches_again_after_empty: false,
            shortcut_work: None,
            thresholds: Thresholds::default(),
        }
    }
}
