//! Request JSON in.

use std::ops::Range;

use crate::engine::Fragment;
use crate::syntax::Flags;

/// What a route does with a pattern.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Operation {
    #[default]
    Parse,
    Match,
    Explain,
}

/// A checked payload. Its ranges are valid UTF-8 in the body, which was unescaped in place.
#[derive(Debug, Default)]
pub(crate) struct Request {
    pub operation: Operation,
    pub regex: Range<usize>,
    pub flags: Flags,
    pub strings: Vec<Subject>,
    pub max_steps: u64,
    pub first_step: u64,
    pub profile: bool,
}

/// One item of `strings`.
#[derive(Clone, Debug)]
pub(crate) struct Subject {
    pub text: Range<usize>,
    pub fragment: Fragment,
}
