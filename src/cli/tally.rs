//! How many strings matched, which decides the last line and the exit code.

use std::io::{self, Write};

use super::status::Status;
use super::terminal::Count;
use crate::engine::Verdict;

#[derive(Default)]
pub(super) struct Tally {
    strings: u64,
    matched: u64,
    undecided: u64,
}

impl Tally {
    pub(super) fn add(&mut self, verdict: Verdict) {
        self.strings += 1;
        self.matched += u64::from(verdict == Verdict::Match);
        self.undecided += u64::from(matches!(verdict, Verdict::Undecided(_)));
    }

    pub(super) fn is_empty(&self) -> bool {
        self.strings == 0
    }

    pub(super) fn status(&self) -> Status {
        match (self.undecided, self.matched) {
            (0, 0) => Status::NoMatch,
            (0, _) => Status::Success,
            _ => Status::Error,
        }
    }

    pub(super) fn write(&self, out: &mut impl Write, noun: &str) -> io::Result<()> {
        let (matched, strings) = (Count(self.matched), Count(self.strings));
        match (self.strings, self.undecided) {
            (0, _) => writeln!(out, "no match: the input has no lines"),
            (1, _) => Ok(()),
            (_, 0) => writeln!(out, "\n{matched} of {strings} {noun}s matched"),
            (_, undecided) => {
                let undecided = Count(undecided);
                writeln!(out, "\n{matched} of {strings} {noun}s matched, and {undecided} undecided")
            }
        }
    }
}
