//! What `rxtrace match` says about one string.

use std::cmp::Reverse;
use std::io::{self, Write};
use std::sync::Arc;

use super::allowance::Allowance;
use super::diagnosis::{DiagnosisPrinter, write_hints};
use super::error::Error;
use super::excerpt::{MARGIN, PART_COLUMNS, Text, escape, pad, place, width};
use super::pattern::Pattern;
use super::terminal::{self, BAD, Count, FAINT, GOOD, Out, PLAIN, WARNING, counted};
use super::trace::TracePrinter;
use crate::analysis::{
    Case, Diagnosis, Failure, StepCounts, Task, blame, diagnose, diagnose_refusal,
};
use crate::engine::{Fragment, Limit, Options, Search, Verdict};
use crate::regex::{Match, Profile, Regex, Report};
use crate::service::diagnosis_work;
use crate::syntax::{ParseError, Source, Span};
use crate::unicode::IndexedText;

/// The most work for a step count that nobody asked for. Past it, the count is a lower bound.
const UNASKED_COUNT_WORK: u64 = 20_000_000;
/// A search that holds more is freed before the diagnosis takes memory of its own.
const KEEP_SEARCH_UP_TO: usize = 16 << 20;

/// A pattern, ready to report on strings.
pub(super) struct Reporter {
    regex: Regex,
    pattern: Text,
    /// The pattern with an empty string.
    blank: Case,
    options: Options,
    columns: usize,
    /// Kept from string to string, with what it has worked out about the pattern.
    search: Search,
    /// `None` if counts or diagnoses were asked for.
    allowance: Option<Allowance>,
}

impl Reporter {
    /// If the pattern is refused, hints are tried on `first_string`.
    pub(super) fn new(
        pattern: &Pattern,
        options: Options,
        diagnoses_all: bool,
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
        let is_asked = diagnoses_all || options.profile || options.max_steps > 0;
        let (search, nodes) = (Search::default(), regex.program.hir.nodes.len());
        let allowance = (!is_asked).then(|| Allowance::new(nodes, first_string.is_some()));
        Ok(Self { regex, pattern, blank, options, columns: terminal::columns(), search, allowance })
    }

    pub(super) fn pattern(&self) -> &Text {
        &self.pattern
    }

    /// The verdict, and on no match the failure, with no more of a diagnosis.
    pub(super) fn blame(&mut self, string: &str) -> (Verdict, Option<Failure>) {
        self.regex.search_in(&mut self.search, string, &self.options, &mut drop);
        let (verdict, program) = (self.search.verdict(), self.regex.program.clone());
        let max_work = diagnosis_work(self.options.max_work, self.search.work());
        let failure = (verdict == Verdict::NoMatch).then(|| {
            let case = self.blank.with_string(string.into());
            Task::new(max_work, self.options.max_memory, |budget| blame(budget, case, program))
                .finish()
        });
        (verdict, failure.flatten())
    }

    /// Says so if any string has had to do without its step count and diagnosis.
    pub(super) fn write_omissions(&self, out: &mut Out, noun: &str) -> io::Result<()> {
        let Some(Allowance { refusals: omitted @ 1.., .. }) = self.allowance else {
            return Ok(());
        };
        let omitted = counted(omitted, noun);
        writeln!(
            out,
            "\n{FAINT}(to save time, {omitted} got no step count or diagnosis; --diagnose gives them){FAINT:#}"
        )
    }

    /// Counts the steps and diagnoses the string whose verdict was just found, unless that would
    /// cost too much. The count goes into `report`.
    fn examine(&mut self, case: &Case, options: Options, report: &mut Report) -> Diagnosis {
        let (string, program, verdict) =
            (case.string.as_str(), &self.regex.program, report.verdict);
        let (max_work, mut spent) = (diagnosis_work(self.options.max_work, self.search.work()), 0);
        if let Some(allowance) = &mut self.allowance {
            if !allowance.grants(string, self.search.work()) {
                return Diagnosis::default();
            }
            let max_work = self.options.max_work.min(UNASKED_COUNT_WORK);
            let options = Options { profile: true, max_work, ..options };
            self.regex.search_in(&mut self.search, string, &options, &mut drop);
            (report.profile, spent) = (self.regex.report(&self.search).profile, self.search.work());
        }
        let counts = StepCounts::of(&self.search, program);
        if self.search.footprint().held > KEEP_SEARCH_UP_TO {
            self.search = Search::default();
        }
        let task = Task::new(max_work, options.max_memory, |budget| {
            diagnose(budget, case.clone(), program.clone(), verdict, counts)
        });
        let (diagnosis, work) = task.finish_with_work();
        self.allowance.iter_mut().for_each(|allowance| allowance.spend(spent + work));
        diagnosis
    }

    /// The verdict holds even if writing fails.
    pub(super) fn report(
        &mut self,
        out: &mut Out,
        label: &str,
        string: &str,
    ) -> (Verdict, io::Result<()>) {
        let (text, case) =
            (Text::string(string).read_like(&self.pattern), self.blank.with_string(string.into()));
        // The line, the case and the text each hold the string. A huge one still leaves most of the limit.
        let (copies, limit) = (2 * string.len() + text.memory(), self.options.max_memory);
        let max_memory = limit - copies.min(limit / 4);
        let options = Options { profile: self.allowance.is_none(), max_memory, ..self.options };
        let context = case.context(&self.regex.program);
        let (mut trace, mut written) =
            (TracePrinter::new(context, &options, &self.pattern, &text), Ok(()));
        self.regex.search_in(&mut self.search, string, &options, &mut |step| {
            if written.is_ok() {
                written = trace.print(out, step);
            }
        });
        let mut report = self.regex.report(&self.search);
        let verdict = report.verdict;
        let written = written.and_then(|()| trace.close(out, &report)).and_then(|()| {
            let diagnosis = self.examine(&case, options, &mut report);
            self.write_verdict(out, label, &report)?;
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
            if let Some(profile) = report.profile.as_ref().filter(|_| self.options.profile) {
                self.write_profile(out, profile)?;
            }
            Ok(())
        });
        (verdict, written)
    }

    fn write_verdict(&self, out: &mut Out, label: &str, report: &Report) -> io::Result<()> {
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
        let Some(profile) = &report.profile else {
            return writeln!(out, "{label}{style}{verdict}{style:#}");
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
