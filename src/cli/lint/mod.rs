//! `rxtrace lint`: the problems of the patterns in source files.

mod progress;
mod text;

use std::io::Write;
use std::path::PathBuf;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{Args, ValueEnum};

use self::progress::ProgressLine;
use super::error::Error;
use super::quantity::Size;
use super::status::{self, Status};
use super::terminal::{self, OutputOptions};
use crate::lint::{self, MAX_FILE_BYTES, Selection};
use crate::service::Config;
use crate::source::Language;

#[derive(Args)]
#[command(
    after_help = "A comment that holds rxtrace-ignore silences the pattern on its line, or on the next.\n\
                        Exit codes: 1 on a problem at or above --fail-on, 2 on an error, and else 0."
)]
#[command(mut_arg("json", |json| json.help("The same as --format json")))]
pub(super) struct Options {
    /// Files and folders of JavaScript, TypeScript, Python and PHP
    #[arg(value_name = "PATH", default_value = ".")]
    paths: Vec<PathBuf>,

    /// Print a JSON line for each pattern, and check none
    #[arg(long, conflicts_with_all = ["fix", "format", "fail_on"])]
    list: bool,

    /// Apply the rewrites that are proved to keep all matches and captures
    #[arg(long)]
    fix: bool,

    /// The form of the report
    #[arg(long, default_value = "text", conflicts_with = "json")]
    format: Format,

    /// The least severe problem that makes the exit code 1
    #[arg(long, value_name = "LEVEL", default_value = "error")]
    fail_on: Level,

    /// The language of named files whose extension tells none
    #[arg(long, value_parser = PossibleValuesParser::new(Language::NAMES)
        .try_map(|name| Language::from_name(&name).ok_or("unknown language")))]
    language: Option<Language>,

    /// Operations to spend on one pattern; more finds higher degrees and more rewrites
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u64).range(1..))]
    #[arg(default_value_t = lint::MAX_WORK)]
    max_work: u64,

    /// Skip files that are larger
    #[arg(long, value_name = "SIZE",  default_value_t = Size(MAX_FILE_BYTES), value_parser = file_size)]
    max_file_size: Size,

    #[command(flatten)]
    output: OutputOptions,
}

#[derive(Clone, Copy, ValueEnum)]
enum Format {
    Text,
    Json,
    Sarif,
}

#[derive(Clone, Copy, ValueEnum)]
enum Level {
    #[value(alias = "warnings")]
    Warning,
    #[value(alias = "errors")]
    Error,
    #[value(alias = "none")]
    Never,
}

/// The parser counts a file's bytes in 32 bits, and decoding can triple them.
fn file_size(text: &str) -> Result<Size, &'static str> {
    Some(text.parse::<Size>()?).filter(|size| size.0 <= 1 << 30).ok_or("expected at most 1GiB")
}

pub(super) fn run(options: &Options) -> Result<Status, Error> {
    let mut out = options.output.open();
    let (language, max_bytes) = (options.language, options.max_file_size.0 as u64);
    let selection = Selection { paths: options.paths.clone(), language, max_bytes };
    let progress = ProgressLine::new();
    let mut report = lint::read(&selection, &|step| progress.show(step));
    if !options.list {
        let config = Config { max_work: options.max_work, ..Config::default() };
        lint::lint(&mut report, config, options.fix, &|step| progress.show(step));
    }
    drop(progress);
    for notice in &report.notices {
        terminal::warn(&format!("{}: {}", notice.path.display(), notice.message));
    }
    for path in &report.missing {
        Error::Message(format!("{}: no such file or folder", path.display())).report();
    }
    let written = match options.format {
        _ if options.list => lint::write_list(&mut out, &report),
        _ if options.output.json => lint::write_json(&mut out, &report),
        Format::Json => lint::write_json(&mut out, &report),
        Format::Sarif => lint::write_sarif(&mut out, &report),
        Format::Text if report.files.is_empty() && !report.missing.is_empty() => Ok(()),
        Format::Text => text::write_report(&mut out, &report),
    };
    let summary = report.summary();
    let failures = match options.fail_on {
        Level::Warning => summary.errors + summary.warnings,
        Level::Error => summary.errors,
        Level::Never => 0,
    };
    let status = match failures {
        _ if !report.missing.is_empty() => Status::Error,
        0 => Status::Success,
        _ => Status::NoMatch,
    };
    status::conclude(written.and_then(|()| out.flush()), status)
}
