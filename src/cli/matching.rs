//! `rxtrace match`: its options, and the strings that it goes through.

use std::ffi::OsString;
use std::io::{self, Write};

use clap::Args;

use super::error::Error;
use super::json;
use super::pattern::PatternOptions;
use super::report::Reporter;
use super::status::{self, Status};
use super::strings::{self, Strings};
use super::terminal::{Count, OutputOptions};
use crate::engine::{self, Verdict};
use crate::service::Config;

/// A few screens. The API's default is for a frontend that scrolls.
const DEFAULT_TRACE_STEPS: u64 = 200;

#[derive(Args)]
#[command(
    override_usage = "rxtrace match [OPTIONS] <PATTERN> [STRING]...\n       \
                      rxtrace match [OPTIONS] --file <FILE> [STRING]...",
    after_help = "Put -- before a pattern or string that starts with a hyphen.\n\
                  Exit codes: 0 if a string matches, 1 if none does, 2 on an error or an undecided string."
)]
pub(super) struct Options {
    /// The pattern, in its dialect's syntax; left out with --file
    #[arg(required_unless_present = "file")]
    pattern: Option<OsString>,

    /// The strings to match [default: the lines of standard input]
    #[arg(value_name = "STRING")]
    strings: Vec<OsString>,

    /// Match each string from its start to its end, instead of searching it
    #[arg(short, long, conflicts_with = "all")]
    whole: bool,

    /// Find every match, instead of the first
    #[arg(short, long)]
    all: bool,

    /// Show the steps of the matcher
    #[arg(short, long)]
    trace: bool,

    /// Show the steps from this one on, counting from 0
    #[arg(long, value_name = "N")]
    first_step: Option<u64>,

    /// Show at most so many steps for each string [default: 200, or 250000 with --json]
    #[arg(long, value_name = "N")]
    max_steps: Option<u64>,

    /// Show how many steps each part of the pattern takes
    #[arg(short, long)]
    profile: bool,

    /// With --json, add the diagnosis that is otherwise always shown
    #[arg(long)]
    diagnose: bool,

    /// Operations to spend before a string is left undecided
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u64).range(1..))]
    #[arg(default_value_t = Config::default().max_work)]
    max_work: u64,

    #[command(flatten)]
    source: PatternOptions,

    #[command(flatten)]
    output: OutputOptions,
}

impl Options {
    fn for_engine(&self) -> engine::Options {
        let defaults = engine::Options::default();
        let default_steps = match (self.output.json, self.trace || self.first_step.is_some()) {
            (true, _) => defaults.max_steps,
            (_, true) => DEFAULT_TRACE_STEPS,
            _ => 0,
        };
        let max_steps = self.max_steps.unwrap_or(default_steps);
        engine::Options {
            fragment: strings::fragment(self.whole, self.all),
            first_step: self.first_step.unwrap_or(0),
            max_steps: max_steps.min(Config::default().max_reply_steps),
            profile: self.profile,
            max_work: self.max_work,
            ..defaults
        }
    }

    /// With `--file`, what stands in the pattern's place is the first string.
    fn string_arguments(&self) -> Result<Vec<String>, Error> {
        let first = self.pattern.iter().filter(|_| self.source.file.is_some());
        strings::arguments(first.chain(&self.strings), &self.source)
    }
}

pub(super) fn run(options: &Options) -> Result<Status, Error> {
    let mut out = options.output.open();
    let arguments = options.string_arguments()?;
    let pattern = options.source.load(options.pattern.as_deref())?;
    if options.output.json {
        return json::matches(
            &pattern,
            Strings::new(arguments)?,
            &options.for_engine(),
            options.diagnose,
        );
    }
    let reporter =
        Reporter::new(&pattern, options.for_engine(), arguments.first().map(String::as_str))?;
    let noun = match arguments.len() {
        0 => Some("line"),
        1 => None,
        _ => Some("string"),
    };
    let (mut strings, mut tally) = (Strings::new(arguments)?, Tally::default());
    while let Some(string) = strings.next().transpose()? {
        let label = noun.map(|noun| format!("{noun} {}: ", tally.strings + 1));
        let mut written = if tally.strings > 0 { writeln!(out) } else { Ok(()) };
        let (verdict, reported) = reporter.report(&mut out, &label.unwrap_or_default(), &string);
        tally.add(verdict);
        written = written.and(reported);
        if !matches!(&strings, Strings::Lines(lines) if !lines.may_wait()) {
            written = written.and_then(|()| out.flush());
        }
        if written.is_err() {
            return status::conclude(written, tally.status());
        }
    }
    let written = tally.write(&mut out, noun.unwrap_or_default());
    status::conclude(written.and_then(|()| out.flush()), tally.status())
}

#[derive(Default)]
struct Tally {
    strings: u64,
    matched: u64,
    undecided: u64,
}

impl Tally {
    fn add(&mut self, verdict: Verdict) {
        self.strings += 1;
        self.matched += u64::from(verdict == Verdict::Match);
        self.undecided += u64::from(matches!(verdict, Verdict::Undecided(_)));
    }

    fn status(&self) -> Status {
        match (self.undecided, self.matched) {
            (0, 0) => Status::NoMatch,
            (0, _) => Status::Success,
            _ => Status::Error,
        }
    }

    fn write(&self, out: &mut impl Write, noun: &str) -> io::Result<()> {
        let (matched, strings) = (Count(self.matched), Count(self.strings));
        match (self.strings, self.undecided) {
            (0, _) => writeln!(out, "no match: standard input has no lines"),
            (1, _) => Ok(()),
            (_, 0) => writeln!(out, "\n{matched} of {strings} {noun}s matched"),
            (_, undecided) => {
                let undecided = Count(undecided);
                writeln!(out, "\n{matched} of {strings} {noun}s matched, and {undecided} undecided")
            }
        }
    }
}
