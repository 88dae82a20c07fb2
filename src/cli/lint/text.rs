//! Problems as a compiler shows them.

use std::io::{self, Write};

use anstyle::Style;

use crate::cli::excerpt::{Text, escape};
use crate::cli::labelled;
use crate::cli::terminal::{self, BAD, BOLD, Count, FAINT, GOOD, WARNING, counted};
use crate::lint::{File, Problem, Report, Severity, Summary};
use crate::source::{Columns, Position};
use crate::syntax::Span;

/// The most lines of source that one problem shows.
const MAX_LINES: usize = 6;
/// The bytes on each side of a problem that are enough to fill a terminal's line.
const CONTEXT: usize = 1000;

pub(super) fn write_report(out: &mut impl Write, report: &Report) -> io::Result<()> {
    let columns = terminal::columns();
    for (file, _, problem) in report.problems() {
        write_problem(out, file, problem, columns)?;
    }
    write_summary(out, &report.summary())
}

fn write_problem(
    out: &mut impl Write,
    file: &File,
    problem: &Problem,
    columns: usize,
) -> io::Result<()> {
    let Position { line, column } = file.lines.position(problem.range().start, Columns::CodePoints);
    let place = format!("{}:{}:{}", escape(&file.path.to_string_lossy()), line + 1, column + 1);
    let (severity, code) = (problem.code.severity(), problem.code.name());
    let (style, level) = (if severity == Severity::Error { BAD } else { WARNING }, severity.name());
    let title = &problem.title;
    writeln!(
        out,
        "{BOLD}{place}:{BOLD:#} {style}{level}:{style:#} {title} {FAINT}[{code}]{FAINT:#}"
    )?;
    write_source(out, file, problem, style, columns)?;
    for (label, text) in &problem.details {
        labelled::prose(out, label, text, columns)?;
    }
    for fix in &problem.fixes {
        let remark = if problem.is_applied(fix) { "  (--fix applies this)" } else { "" };
        let mended = format!("{GOOD}{}{GOOD:#}{FAINT}{remark}{FAINT:#}", escape(&fix.regex));
        labelled::line(out, "mended", &mended)?;
        fix.message.iter().try_for_each(|message| labelled::prose(out, "", message, columns))?;
    }
    writeln!(out)
}

/// Each line that a place touches, without its indent, and the marks under it.
fn write_source(
    out: &mut impl Write,
    file: &File,
    problem: &Problem,
    style: Style,
    columns: usize,
) -> io::Result<()> {
    let (lines, text) = (&file.lines, file.lines.text());
    let lines_of = |place: &std::ops::Range<usize>| {
        lines.line_of(place.start)..=lines.line_of(place.end.saturating_sub(1).max(place.start))
    };
    let mut numbers: Vec<_> = problem.places.iter().flat_map(lines_of).collect();
    numbers.sort_unstable();
    numbers.dedup();
    for number in numbers.into_iter().take(MAX_LINES) {
        let line = lines.line(number);
        let indented = line.end - text[line.clone()].trim_start_matches([' ', '\t']).len();
        let focus = problem.range().start.clamp(indented, line.end);
        let start = indented.max(text.floor_char_boundary(focus.saturating_sub(CONTEXT)));
        let end = line.end.min(text.ceil_char_boundary(focus + CONTEXT));
        let position = |at: usize| text[start..at.clamp(start, end)].chars().count() as u32;
        let here = problem.places.iter().filter(|place| lines_of(place).contains(&number));
        let spans: Vec<_> =
            here.map(|at| Span::new(position(at.start), position(at.end))).collect();
        let shown = Text::pattern(&text[start..end].replace('\t', " "));
        shown.labelled(format!("{:>6} |", number + 1)).underline(out, &spans, style, columns)?;
    }
    Ok(())
}

fn write_summary(out: &mut impl Write, summary: &Summary) -> io::Result<()> {
    let count = |count: usize, noun| counted(count as u64, noun);
    let found = match (summary.errors, summary.warnings) {
        (0, 0) => "No problems".into(),
        (errors, warnings) => {
            format!("{} and {}", count(errors, "error"), count(warnings, "warning"))
        }
    };
    let (patterns, files) = (count(summary.patterns, "pattern"), count(summary.files, "file"));
    writeln!(out, "{BOLD}{found}{BOLD:#} in {patterns} of {files}.")?;
    let others = [
        (summary.fixed, "fixed"),
        (summary.fixable, "fixable with --fix"),
        (summary.silenced, "silenced"),
        (summary.undecided, "of unknown growth"),
        (summary.parts, "used only as text and checked for syntax"),
        (summary.built_at_run_time, "built at run time and skipped"),
    ];
    let others = others.iter().filter(|(count, _)| *count > 0);
    let others: Vec<_> =
        others.map(|&(count, what)| format!("{} {what}", Count(count as u64))).collect();
    if others.is_empty() { Ok(()) } else { writeln!(out, "{}.", others.join("; ")) }
}
