//! Warning of a CR before LF. It is no part of a line here, but it is in many a user's program.

use super::error::Error;
use super::pattern::Pattern;
use super::strings::Strings;
use super::terminal;
use super::verbatim::Line;
use crate::engine::{Fragment, Options, Search, Verdict};
use crate::regex::Regex;

/// A line that takes more than this and as much again for each kilobyte is not compared.
const MAX_WORK: u64 = 1_000_000;

/// Looks for the first line whose verdict would be another with its CR.
pub(super) struct CarriageReturnWatch<'p> {
    pattern: &'p Pattern,
    options: Options,
    /// Compiled at the first CRLF.
    regex: Option<Regex>,
    search: Search,
    is_over: bool,
}

impl<'p> CarriageReturnWatch<'p> {
    pub(super) fn new(pattern: &'p Pattern, options: &Options) -> Self {
        let fragment =
            if options.fragment == Fragment::Whole { Fragment::Whole } else { Fragment::First };
        let options =
            Options { fragment, max_steps: 0, max_work: options.max_work, ..Options::default() };
        Self { pattern, options, regex: None, search: Search::default(), is_over: false }
    }

    /// The next of `strings`, after any warning about it.
    pub(super) fn next(&mut self, strings: &mut Strings) -> Result<Option<Line>, Error> {
        let line = strings.next()?;
        if let Some((here, there)) = line.as_ref().and_then(|line| self.difference(line)) {
            self.is_over = true;
            terminal::warn(&format!(
                "{} ends in CRLF, and {here} only because its CR is dropped; a program that keeps \
                 the CR finds {there}",
                strings.place()
            ));
        }
        Ok(line)
    }

    /// Words for the verdict without the CR and with it, if they differ.
    fn difference(&mut self, line: &Line) -> Option<(&'static str, &'static str)> {
        let with_cr = line.content_with_cr().filter(|_| !self.is_over)?;
        if self.regex.is_none() {
            let source = self.pattern.source();
            self.regex = Regex::new_in(source.dialect, source.pattern, source.flags).ok();
            self.is_over = self.regex.is_none();
        }
        let regex = self.regex.as_ref()?;
        let max_work = self.options.max_work.min(MAX_WORK * (1 + with_cr.len() as u64 / 1000));
        match [line.content(), with_cr].map(|text| {
            regex.search_in(
                &mut self.search,
                text,
                &Options { max_work, ..self.options },
                &mut drop,
            );
            self.search.verdict()
        }) {
            [Verdict::Match, Verdict::NoMatch] => Some(("matches", "no match")),
            [Verdict::NoMatch, Verdict::Match] => Some(("fails", "a match")),
            _ => None,
        }
    }
}
