//! A piece of advice.

use crate::engine::Fragment;
use crate::syntax::{Dialect, Flags};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Slip {
    Literal,
    Escaping,
    Flag,
    Fragment,
    Text,
    Metacharacter,
    Glob,
    Dialect,
}

/// New values for some parts of a request.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Change {
    pub regex: Option<String>,
    pub flags: Option<Flags>,
    pub dialect: Option<Dialect>,
    pub fragment: Option<Fragment>,
    pub string: Option<String>,
}

impl Change {
    pub(super) fn of_regex(regex: String) -> Self {
        Self { regex: Some(regex), ..Self::default() }
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Hint {
    pub(super) slip: Slip,
    pub message: String,
    pub change: Change,
}

impl Hint {
    pub(super) fn new(slip: Slip, message: impl Into<String>, change: Change) -> Self {
        Self { slip, message: message.into(), change }
    }

    pub(crate) fn code(&self) -> &'static str {
        match self.slip {
            Slip::Literal => "literal",
            Slip::Escaping => "escaping",
            Slip::Flag => "flag",
            Slip::Fragment => "fragment",
            Slip::Text => "text",
            Slip::Metacharacter => "metacharacter",
            Slip::Glob => "glob",
            Slip::Dialect => "dialect",
        }
    }
}
