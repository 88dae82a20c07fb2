//! A run's patterns and problems as JSON.

use std::io::{self, Write};
use std::ops::Range;

use serde::Serialize;

use super::files::File;
use super::run::{Report, Summary};
use crate::source::{Columns, Pattern};

/// Lines and columns count from 1, and a column counts characters.
#[derive(Serialize)]
struct Place {
    line: usize,
    column: usize,
    end_line: usize,
    /// That of the character after it.
    end_column: usize,
}

impl Place {
    fn new(file: &File, bytes: &Range<usize>) -> Self {
        let [start, end] =
            [bytes.start, bytes.end].map(|at| file.lines.position(at, Columns::CodePoints));
        let (line, column) = (start.line + 1, start.column + 1);
        Self { line, column, end_line: end.line + 1, end_column: end.column + 1 }
    }
}

#[derive(Serialize)]
struct Request<'r> {
    regex: &'r str,
    flags: Option<&'r str>,
    dialect: &'static str,
}

impl<'r> Request<'r> {
    fn new(pattern: &'r Pattern) -> Self {
        let flags = pattern.letters.as_deref();
        Self { regex: pattern.regex(), flags, dialect: pattern.dialect.name() }
    }
}

#[derive(Serialize)]
struct Listed<'r> {
    file: &'r str,
    line: usize,
    column: usize,
    #[serde(flatten)]
    request: Request<'r>,
}

/// A line for each pattern.
pub(crate) fn write_list(out: &mut impl Write, report: &Report) -> io::Result<()> {
    for file in &report.files {
        let name = file.path.to_string_lossy();
        for pattern in &file.scan.patterns {
            let Place { line, column, .. } = Place::new(file, &pattern.range());
            write_line(out, &Listed { file: &name, line, column, request: Request::new(pattern) })?;
        }
    }
    Ok(())
}

/// Writes `value` on one line. No character in it can act on a terminal.
pub(super) fn write_line(out: &mut impl Write, value: &impl Serialize) -> io::Result<()> {
    let mut line = String::new();
    for c in serde_json::to_string(value)?.chars() {
        if matches!(c, ' '..='~') || !crate::explain::is_invisible(c) {
            line.push(c);
        } else {
            line.extend(c.encode_utf16(&mut [0; 2]).iter().map(|unit| format!("\\u{unit:04x}")));
        }
    }
    writeln!(out, "{line}")
}

#[derive(Serialize)]
struct Document<'r> {
    problems: Vec<Problem<'r>>,
    notices: Vec<Notice<'r>>,
    summary: Summary,
}

#[derive(Serialize)]
struct Problem<'r> {
    file: String,
    #[serde(flatten)]
    place: Place,
    severity: &'static str,
    code: &'static str,
    message: String,
    #[serde(flatten)]
    request: Request<'r>,
    witness: Option<&'r str>,
    fixes: Vec<Fix<'r>>,
}

#[derive(Serialize)]
struct Fix<'r> {
    regex: &'r str,
    message: String,
    safe: bool,
    edits: Option<Vec<Edit<'r>>>,
}

#[derive(Serialize)]
struct Edit<'r> {
    #[serde(flatten)]
    place: Place,
    text: &'r str,
}

#[derive(Serialize)]
struct Notice<'r> {
    file: String,
    message: &'r str,
}

pub(crate) fn write_json(out: &mut impl Write, report: &Report) -> io::Result<()> {
    let problems = report.problems().map(|(file, pattern, problem)| {
        let fixes = problem.fixes.iter().map(|fix| {
            let edits = fix.edits.as_ref().map(|edits| {
                let placed = edits.iter().map(|edit| (Place::new(file, &edit.range), &edit.text));
                placed.map(|(place, text)| Edit { place, text }).collect()
            });
            Fix { regex: &fix.regex, message: fix.title(), safe: fix.is_safe, edits }
        });
        Problem {
            file: file.path.to_string_lossy().into(),
            place: Place::new(file, &problem.range()),
            severity: problem.code.severity().name(),
            code: problem.code.name(),
            message: problem.message(),
            request: Request::new(pattern),
            witness: problem.witness.as_deref(),
            fixes: fixes.collect(),
        }
    });
    let notices = report.notices.iter();
    let notices = notices
        .map(|one| Notice { file: one.path.to_string_lossy().into(), message: &one.message });
    let (problems, notices) = (problems.collect(), notices.collect());
    write_line(out, &Document { problems, notices, summary: report.summary() })
}
