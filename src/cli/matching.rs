//! `rxtrace match`: its options, and the strings that it goes through.

use std::ffi::OsString;
use std::io::Write;
use std::iter;

use clap::Args;

use super::carriage_return::CarriageReturnWatch;
use super::error::Error;
use super::excerpt::escape;
use super::failures::Failures;
use super::json;
use super::pattern::PatternOptions;
use super::report::Reporter;
use super::search::SearchOptions;
use super::status::{self, Status};
use super::strings::InputOptions;
use super::tally::Tally;
use super::terminal::OutputOptions;
use crate::engine;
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

    #[command(flatten)]
    search: SearchOptions,

    /// Show only the strings that do not match, grouped by the part of the pattern that is blamed
    #[arg(long, conflicts_with_all = ["json", "trace", "first_step", "max_steps", "profile", "diagnose"])]
    failures: bool,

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

    /// Diagnose every string, however long that takes; with --json, add the diagnoses
    #[arg(long)]
    diagnose: bool,

    #[command(flatten)]
    input: InputOptions,

    #[command(flatten)]
    source: PatternOptions,

    #[command(flatten)]
    output: OutputOptions,
}

impl Options {
    fn for_engine(&self) -> engine::Options {
        let defaults = self.search.for_engine();
        let default_steps = match (self.output.json, self.trace || self.first_step.is_some()) {
            (true, _) => defaults.max_steps,
            (_, true) => DEFAULT_TRACE_STEPS,
            _ => 0,
        };
        let max_steps = self.max_steps.unwrap_or(default_steps);
        engine::Options {
            first_step: self.first_step.unwrap_or(0),
            max_steps: max_steps.min(Config::default().max_reply_steps),
            profile: self.profile,
            ..defaults
        }
    }
}

pub(super) fn run(options: &Options) -> Result<Status, Error> {
    let mut out = options.output.open();
    // With `--file`, what stands in the pattern's place is the first string.
    let first = options.pattern.iter().filter(|_| options.source.file.is_some());
    let mut strings = options.input.strings(first.chain(&options.strings), &options.source)?;
    let pattern = options.source.load(options.pattern.as_deref())?;
    let limits = options.for_engine();
    let mut watch = CarriageReturnWatch::new(&pattern, &limits);
    if options.output.json {
        let lines = iter::from_fn(|| watch.next(&mut strings).transpose());
        return json::matches(&pattern, lines, &limits, options.diagnose);
    }
    let mut reporter = Reporter::new(&pattern, limits, options.diagnose, strings.first_argument())?;
    let (mut tally, mut failures) = (Tally::default(), Failures::default());
    while let Some(line) = watch.next(&mut strings)? {
        if options.failures {
            tally.add(failures.add(&mut reporter, line.content(), || strings.place()));
            continue;
        }
        let label = (!strings.is_single()).then(|| escape(&strings.place()) + ": ");
        let mut written = if tally.is_empty() { Ok(()) } else { writeln!(out) };
        let (verdict, reported) =
            reporter.report(&mut out, &label.unwrap_or_default(), line.content());
        tally.add(verdict);
        written = written.and(reported);
        if strings.may_wait() {
            written = written.and_then(|()| out.flush());
        }
        if written.is_err() {
            return status::conclude(written, tally.status());
        }
    }
    let noun = strings.noun();
    let mut finish = || {
        if options.failures && !tally.is_empty() {
            failures.write(&mut out, reporter.pattern(), noun)?;
        }
        reporter.write_omissions(&mut out, noun)?;
        tally.write(&mut out, noun)?;
        out.flush()
    };
    status::conclude(finish(), tally.status())
}
