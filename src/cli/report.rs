//! What `rxtrace match` says about one string.

use std::cmp::Reverse;
use std::io::{self, Write};
use std::sync::Arc;

use super::diagnosis::{DiagnosisPrinter, write_hints};
use super::error::Error;
use super::excerpt::{MARGIN, PART_COLUMNS, Text, escape, pad, place, width};
use super::pattern::Pattern;
use super::terminal::{self, BAD, Count, FAINT, GOOD, Out, PLAIN, WARNING, counted};
use super::trace::TracePrinter;
use crate::analysis::{Case, StepCounts, Task, diagnose, diagnose_refusal};
use crate::engine::{Fragment, Limit, Options, Verdict};
use crate::regex::{Match, Profile, Regex, Report};
use crate::service::diagnosis_work;
use crate::syntax::{ParseError, Source, Span};
use crate::unicode::IndexedText;

/// A pattern, ready to report on strings.
pub(super) struct Reporter {
    regex: Regex,
    pattern: Text,
    /// The pattern with an empty string.
    blank: Case,
    options: Options,
    columns: usize,
}

impl Reporter {
    /// If the pattern is refused, hints are tried on `first_string`.
    pub(super) fn new(
        pattern: &Pattern,
        options: Options,
        first_string: Option<&str>,
    ) -> Result<Self, Error> {
        let source @ Source { dialect, flags, .. } = pattern.source();
        let indexed = Arc::new(IndexedText::new(source.pattern, dialect.units()));
        let blank = Case {
            pattern: indexed,
            dialect,
            flags,
            string: IndexedText::default(),
            fragment: options.fragment,
        };
        let refused = |error| {
            refusal(
                pattern,
                error,
                first_string.map(|string| blank.with_string(string.into())),
                &options,
            )
        };
        let regex = Regex::new_in(dialect, source.pattern, flags).map_err(refused)?;
        let pattern = Text::pattern(source.pattern).read_as(source);
        Ok(Self { regex, pattern, blank, options, columns: terminal::columns() })
    }

    /// The verdict holds even if writing fails.
    pub(super) fn report(
        &self,
        out: &mut Out,
        label: &str,
        string: &str,
    ) -> (Verdict, io::Result<()>) {
        let (text, case) =
            (Text::string(string).read_like(&self.pattern), self.blank.with_string(string.into()));
        let (program, options) = (&self.regex.program, Options { profile: true, ..self.options });
        let (mut trace, mut written) =
            (TracePrinter::new(case.context(program), &self.options, &self.pattern, &text), Ok(()));
        let mut print = |step| {
            if written.is_ok() {
                written = trace.print(out, step);
            }
        };
        let search = self.regex.search(string, &options, &mut print, &mut || i64::MAX);
        let (report, counts) = (self.regex.report(&search), StepCounts::of(&search, program));
        let max_work = diagnosis_work(options.max_work, search.work());
        drop(search);
        let (verdict, profile) =
            (report.verdict, report.profile.as_ref().expect("it was asked for"));
        let written = written.and_then(|()| {
            trace.close(out, &report)?;
            self.write_verdict(out, label, &report, profile)?;
            let task = Task::new(max_work, options.max_memory, |budget| {
                diagnose(budget, case.clone(), program.clone(), verdict, counts)
            });
            let diagnosis = task.finish();
            let printer = DiagnosisPrinter {
                case: &case,
                pattern: &self.pattern,
                string: &text,
                columns: self.columns,
            };
            match verdict {
                Verdict::Match => self.write_matches(out, &text, &report.matches)?,
                Verdict::NoMatch => printer.no_match(out, &diagnosis)?,
                Verdict::Undecided(limit) => self.write_limit(out, &text, limit)?,
            }
            if let (Verdict::NoMatch, Some(mark)) = (verdict, &report.mark) {
                writeln!(
                    out,
                    "  {FAINT}mark{FAINT:#}     {} (the last that was passed)",
                    escape(mark)
                )?;
            }
            if let Some(runaway) = &diagnosis.runaway {
                printer.runaway(out, runaway)?;
            }
            if self.options.profile {
                self.write_profile(out, profile)?;
            }
            Ok(())
        });
        (verdict, written)
    }

    fn write_verdict(
        &self,
        out: &mut Out,
        label: &str,
        report: &Report,
        profile: &Profile,
    ) -> io::Result<()> {
        let (style, verdict, link) = match (report.verdict, report.matches.len()) {
            (Verdict::Undecided(_), _) => (WARNING, "undecided".into(), "after"),
            (Verdict::NoMatch, _) => (BAD, "no match".into(), "after"),
            _ if self.options.fragment != Fragment::All => (GOOD, "match".into(), "in"),
            (_, 1) => (GOOD, "1 match".into(), "in"),
            (_, count) => {
                let more = if report.matches_truncated { "more than " } else { "" };
                (GOOD, format!("{more}{} matches", Count(count as u64)), "in")
            }
        };
        let bound = if profile.exact { "" } else { "at least " };
        let steps = counted(profile.steps, "step");
        writeln!(out, "{label}{style}{verdict}{style:#} {link} {bound}{steps}")
    }

    fn write_matches(&self, out: &mut Out, text: &Text, matches: &[Match]) -> io::Result<()> {
        let spans: Vec<_> = matches.iter().map(Match::span).collect();
        text.underline(out, &spans, GOOD, self.columns)?;
        let mut rows = Vec::new();
        for (found, number) in matches.iter().zip(1..) {
            let mark = found.mark().map(|mark| format!(" (mark {})", escape(mark)));
            let mark = mark.unwrap_or_default();
            rows.push(match self.options.fragment {
                Fragment::All => (format!("match {number}{mark}"), found.span()),
                _ => (format!("match{mark}"), found.span()),
            });
            rows.extend(found.groups().map(|(number, span)| match self.regex.group_name(number) {
                Some(name) => (format!("group {number} ({})", escape(name)), span),
                None => (format!("group {number}"), span),
            }));
        }
        let names = rows.iter().map(|(name, _)| width(name)).fold(MARGIN - 4, usize::max);
        let places = rows.iter().map(|(_, span)| place(*span).len()).fold(0, usize::max);
        let room = self.columns.saturating_sub(names + places + 9).max(PART_COLUMNS);
        for (name, span) in rows {
            let (name, place, value) = (pad(&name, names), place(span), text.quote(span, room));
            writeln!(out, "  {FAINT}{name}{FAINT:#}  {place:places$}  {value}")?;
        }
        Ok(())
    }

    fn write_limit(&self, out: &mut Out, text: &Text, limit: Limit) -> io::Result<()> {
        text.underline(out, &[], PLAIN, self.columns)?;
        let advice = if limit == Limit::Work { "; --max-work raises it" } else { "" };
        writeln!(out, "  It may match or not: {limit}{advice}.")
    }

    fn write_profile(&self, out: &mut Out, profile: &Profile) -> io::Result<()> {
        let counts = Count(profile.steps).to_string().len().max("steps".len());
        let places = place(Span::new(self.pattern.len(), self.pattern.len())).len();
        writeln!(out, "  {FAINT}{:>counts$}  {:places$}  part{FAINT:#}", "steps", "at")?;
        let mut nodes = profile.nodes.clone();
        nodes.sort_by_key(|(span, _)| (span.start, Reverse(span.end)));
        for (span, steps) in nodes {
            let (steps, place) = (Count(steps), place(span));
            let part = self.pattern.quote(span, 2 * PART_COLUMNS);
            writeln!(out, "  {steps:>counts$}  {place:places$}  {part}")?;
        }
        Ok(())
    }
}

/// The error for a pattern that is refused, with the hints that hold for `case`.
fn refusal(pattern: &Pattern, error: ParseError, case: Option<Case>, options: &Options) -> Error {
    let mut refusal = pattern.refused(error);
    if let (Error::Parse { hints, .. }, Some(case)) = (&mut refusal, case) {
        let find = |budget| diagnose_refusal(budget, case.clone(), error.span().start);
        let (found, mut lines) = (
            Task::new(diagnosis_work(options.max_work, 0), options.max_memory, find).finish(),
            Vec::new(),
        );
        write_hints(&mut lines, &case, &found).expect("it is written to memory");
        *hints = String::from_utf8_lossy(&lines).into();
    }
    refusal
}
