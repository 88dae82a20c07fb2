//! `rxtrace check`: a pattern's worst case, its rewrites and its findings.

use std::ffi::OsString;
use std::io::{self, Write};

use clap::Args;

use super::dialect::dialect_parser;
use super::error::Error;
use super::excerpt::{Text, escape};
use super::json;
use super::labelled;
use super::pattern::PatternOptions;
use super::search::SearchOptions;
use super::status::{self, Status};
use super::terminal::{self, BAD, Count, GOOD, Out, OutputOptions, WARNING};
use crate::analysis::{self, Check, CheckOptions, Growth, WitnessPart, WorstCase};
use crate::engine;
use crate::service::{Config, Operation};
use crate::syntax::{Dialect, Source, Span};

/// The columns for one part of a witness.
const PART_COLUMNS: usize = 60;

#[derive(Args)]
#[command(after_help = "Put -- before a pattern that starts with a hyphen.\n\
                        Exit codes: 1 on a finding or on growth above linear, 2 on an error, and else 0.")]
pub(super) struct Options {
    /// The pattern; left out with --file
    #[arg(required_unless_present = "file", conflicts_with = "file")]
    pattern: Option<OsString>,

    #[command(flatten)]
    search: SearchOptions,

    /// Also find the parts that these dialects refuse, or read otherwise
    #[arg(long, value_name = "DIALECT", value_delimiter = ',', value_parser = dialect_parser())]
    portable_to: Vec<Dialect>,

    #[command(flatten)]
    source: PatternOptions,

    #[command(flatten)]
    output: OutputOptions,
}

pub(super) fn run(options: &Options) -> Result<Status, Error> {
    let out = options.output.open();
    let pattern = options.source.load(options.pattern.as_deref())?;
    let engine::Options { fragment, max_work, .. } = options.search.for_engine();
    let portable_to = options.portable_to.clone();
    let asked = CheckOptions { fragment, portable_to, max_work, ..CheckOptions::default() };
    if options.output.json {
        let mut request = pattern.request(Operation::Check);
        request.check = asked;
        return json::print(request, Config { max_work, ..Config::default() });
    }
    let source @ Source { dialect, flags, .. } = pattern.source();
    let check = analysis::check(dialect, &pattern.text, flags, &asked)
        .map_err(|error| pattern.refused(error))?;
    let text = Text::pattern(&pattern.text).read_as(source);
    let written = Printer { out, pattern: text, columns: terminal::columns() }.check(&check);
    status::conclude(written, if check.has_problems() { Status::NoMatch } else { Status::Success })
}

struct Printer {
    out: Out,
    pattern: Text,
    columns: usize,
}

impl Printer {
    fn check(&mut self, check: &Check) -> io::Result<()> {
        let class = check.growth.name();
        match &check.growth {
            Growth::Linear => writeln!(self.out, "{GOOD}{class}{GOOD:#}")?,
            Growth::Polynomial(degree, worst) => {
                writeln!(self.out, "{BAD}{class}{BAD:#} of degree {degree}")?;
                self.worst_case(worst)?;
            }
            Growth::Exponential(worst) => {
                writeln!(self.out, "{BAD}{class}{BAD:#}")?;
                self.worst_case(worst)?;
            }
            Growth::Unknown(reason) => {
                writeln!(self.out, "{WARNING}{class}{WARNING:#}")?;
                self.prose("reason", reason)?;
            }
        }
        for finding in &check.findings {
            writeln!(self.out, "\n{WARNING}{}{WARNING:#}", finding.code.name().replace('_', " "))?;
            self.pattern.underline(&mut self.out, &[finding.regex_span], WARNING, self.columns)?;
            self.prose("cause", &finding.message)?;
            finding.regex.iter().try_for_each(|regex| self.line("mended", &escape(regex)))?;
        }
        self.out.flush()
    }

    fn worst_case(&mut self, worst: &WorstCase) -> io::Result<()> {
        self.pattern.underline(&mut self.out, &worst.regex_spans, BAD, self.columns)?;
        self.prose("cause", &worst.message)?;
        let part = |part: &WitnessPart| {
            let text = Text::string(&part.text);
            text.quote(Span::new(0, text.len()), PART_COLUMNS)
                + if part.repeated { " × n" } else { "" }
        };
        self.line("witness", &worst.witness.iter().map(part).collect::<Vec<_>>().join(" + "))?;
        let rows = worst.samples.iter().map(|sample| {
            [sample.repeats.into(), sample.length, sample.steps]
                .map(|count| Count(count).to_string())
        });
        let rows: Vec<_> = rows.collect();
        let [a, b, c] = [0, 1, 2].map(|column| rows[rows.len() - 1][column].len());
        for [repeats, length, steps] in &rows {
            self.line(
                "",
                &format!("n = {repeats:>a$}  {length:>b$} characters  {steps:>c$} steps"),
            )?;
        }
        for rewrite in &worst.rewrites {
            self.line("rewrite", &format!("{GOOD}{}{GOOD:#}", escape(&rewrite.regex)))?;
            self.prose("", &rewrite.message)?;
        }
        Ok(())
    }

    fn line(&mut self, label: &str, text: &str) -> io::Result<()> {
        labelled::line(&mut self.out, label, text)
    }

    fn prose(&mut self, label: &str, text: &str) -> io::Result<()> {
        labelled::prose(&mut self.out, label, text, self.columns)
    }
}
