//! A diagnosis in the terminal.

use std::io::{self, Write};

use super::excerpt::{MARGIN, Text};
use super::shell;
use super::terminal::{BAD, FAINT, GOOD, PLAIN, WARNING};
use crate::analysis::{Case, Diagnosis, Hint, Runaway};
use crate::syntax::Span;

/// Prints what was found out about `case`.
pub(super) struct DiagnosisPrinter<'p> {
    pub case: &'p Case,
    pub pattern: &'p Text,
    pub string: &'p Text,
    pub columns: usize,
}

impl DiagnosisPrinter<'_> {
    pub fn no_match(&self, out: &mut impl Write, diagnosis: &Diagnosis) -> io::Result<()> {
        match &diagnosis.failure {
            Some(failure) => {
                let at = failure.position;
                self.pattern.underline(out, &failure.regex_spans, BAD, self.columns)?;
                self.string.underline(
                    out,
                    &[Span::new(at, self.string.len().min(at + 1))],
                    BAD,
                    self.columns,
                )?;
                let step = failure.step.map(|step| format!(" (step {step})")).unwrap_or_default();
                writeln!(
                    out,
                    "  {FAINT}failure{FAINT:#}  position {at}{step}: {}",
                    failure.message
                )?;
            }
            None => self.string.underline(out, &[], PLAIN, self.columns)?,
        }
        if let Some(nearest) = &diagnosis.nearest {
            let text = Text::string(&nearest.string).read_like(self.string).labelled("nearest");
            text.underline(out, &[nearest.to], GOOD, self.columns)?;
        }
        write_hints(out, self.case, &diagnosis.hints)
    }

    pub fn runaway(&self, out: &mut impl Write, runaway: &Runaway) -> io::Result<()> {
        writeln!(out, "  {WARNING}runaway{WARNING:#}  {}", runaway.message)?;
        self.pattern.underline(out, &runaway.regex_spans, WARNING, self.columns)
    }
}

/// Each hint, and below it the command that makes its change.
pub(super) fn write_hints(out: &mut impl Write, case: &Case, hints: &[Hint]) -> io::Result<()> {
    for hint in hints {
        writeln!(out, "  {GOOD}hint{GOOD:#}     {}", hint.message)?;
        if let Some(command) = shell::match_command(case, &hint.change) {
            writeln!(out, "{:MARGIN$}{command}", "")?;
        }
    }
    Ok(())
}
