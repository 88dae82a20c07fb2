//! What a diagnosis is about.

use std::sync::Arc;

use crate::engine::{Fragment, Options, Program};
use crate::explain::Context;
use crate::syntax::{Dialect, Flags, Source};
use crate::unicode::IndexedText;

/// A pattern and one string.
#[derive(Clone, Debug)]
pub(crate) struct Case {
    /// The strings of one request share it.
    pub pattern: Arc<IndexedText>,
    pub dialect: Dialect,
    pub flags: Flags,
    pub string: IndexedText,
    pub fragment: Fragment,
}

impl Case {
    /// The string's start: enough to look for a sign in, many times over.
    pub(super) fn sample(&self) -> &str {
        let string = self.string.as_str();
        &string[..string.floor_char_boundary(4096)]
    }

    pub(super) fn source(&self) -> Source<'_> {
        Source { pattern: self.pattern.as_str(), dialect: self.dialect, flags: self.flags }
    }

    pub(crate) fn with_string(&self, string: String) -> Self {
        let string = IndexedText::new(string, self.dialect.units());
        Self { pattern: self.pattern.clone(), string, ..*self }
    }

    pub(super) fn options(&self) -> Options {
        Options { fragment: self.fragment, max_work: u64::MAX, ..Options::default() }
    }

    pub(crate) fn context<'c>(&'c self, program: &'c Program) -> Context<'c> {
        Context { hir: &program.hir, pattern: &self.pattern, string: &self.string }
    }

    pub(super) fn memory(&self) -> usize {
        self.pattern.memory() + self.string.memory()
    }
}

/// Options that find out whether a string matches, and no more.
pub(super) fn verdict_only(fragment: Fragment) -> Options {
    let fragment = if fragment == Fragment::All { Fragment::First } else { fragment };
    Options { fragment, ..Options::default() }
}
