//! What `rxtrace match` says about one string.

use std::io::{self, Write};

use bumpalo::Bump;

use super::error::Error;
use super::excerpt::{MARGIN, PART_COLUMNS, Text, escape, pad, place, width};
use super::furthest::{FailureFinder, Furthest, STEPS_SEARCHED};
use super::hot_spots;
use super::parts::{Part, Parts};
use super::pattern::Pattern;
use super::terminal::{self, BAD, Count, FAINT, GOOD, Out, PLAIN, WARNING, counted};
use super::trace::TracePrinter;
use crate::engine::{Fragment, Limit, Options, Verdict};
use crate::regex::{Match, Profile, Regex, Report};
use crate::syntax::Span;

/// A pattern, ready to report on strings.
pub(super) struct Reporter<'a> {
    regex: Regex,
    finder: FailureFinder,
    parts: Parts<'a>,
    options: Options,
    columns: usize,
}

impl<'a> Reporter<'a> {
    pub(super) fn new(pattern: &Pattern, options: Options, arena: &'a Bump) -> Result<Self, Error> {
        let tree = pattern.parse(arena)?;
        let regex = Regex::new_in(pattern.source().dialect, &pattern.text, pattern.flags);
        Ok(Self {
            regex: regex.map_err(|error| pattern.refused(error))?,
            finder: FailureFinder::new(&tree, arena),
            parts: Parts::new(pattern.source(), &tree, arena),
            options,
            columns: terminal::columns(),
        })
    }

    /// The verdict holds even if writing fails.
    pub(super) fn report(
        &self,
        out: &mut Out,
        label: &str,
        string: &str,
    ) -> (Verdict, io::Result<()>) {
        let text = Text::string(string).read_like(&self.parts.text);
        let options = Options { profile: true, ..self.options };
        let (mut trace, mut written) =
            (TracePrinter::new(&self.parts, &self.options, &text), Ok(()));
        let report = self.regex.trace(string, &options, |step| {
            if written.is_ok() {
                written = trace.print(out, step);
            }
        });
        let profile = report.profile.as_ref().expect("it was asked for");
        let written = written.and_then(|()| {
            trace.close(out, &report)?;
            self.write_verdict(out, label, &report, profile)?;
            match report.verdict {
                Verdict::Match => self.write_matches(out, &text, &report.matches)?,
                Verdict::NoMatch => {
                    let furthest =
                        self.finder.find(&self.regex, string, &options, profile.furthest);
                    self.write_failure(out, &text, furthest)?;
                }
                Verdict::Undecided(limit) => self.write_limit(out, &text, limit)?,
            }
            if let (Verdict::NoMatch, Some(mark)) = (report.verdict, &report.mark) {
                writeln!(
                    out,
                    "  {FAINT}mark{FAINT:#}     {} (the last that was passed)",
                    escape(mark)
                )?;
            }
            let is_alternation = |span| matches!(self.parts.at(span), Part::Alternatives);
            if hot_spots::is_runaway(profile, text.len(), is_alternation) {
                self.write_runaway(out, profile)?;
            }
            if self.options.profile {
                self.write_profile(out, profile)?;
            }
            Ok(())
        });
        (report.verdict, written)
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

    fn write_failure(
        &self,
        out: &mut Out,
        text: &Text,
        furthest: Option<Furthest>,
    ) -> io::Result<()> {
        let Some(furthest) = furthest else {
            return text.underline(out, &[], PLAIN, self.columns);
        };
        let Span { start, end } = furthest.reached;
        let here = Span::new(end, text.len().min(end + 1));
        self.parts.text.underline(out, &furthest.parts, BAD, self.columns)?;
        text.underline(out, &[here], BAD, self.columns)?;

        let name = |&part: &Span| match part.start == part.end {
            true => "the end of the string".into(),
            false => format!("`{}`", self.parts.text.quote(part, PART_COLUMNS)),
        };
        let mut parts: Vec<String> = Vec::new();
        for part in furthest.parts.iter().map(name) {
            if !parts.contains(&part) {
                parts.push(part);
            }
        }
        parts.extend(furthest.has_more_parts.then(|| "others".into()));
        let found = match end == text.len() {
            true => "the end of the string".into(),
            false => text.quote(here, PART_COLUMNS),
        };
        let (parts, step) = (parts.join(" or "), furthest.step);
        write!(out, "  {FAINT}furthest{FAINT:#} position {end} (step {step}")?;
        if start != end && self.options.fragment != Fragment::Whole {
            write!(out, ", attempt from {start}")?;
        }
        writeln!(out, "): expected {parts}, found {found}")?;
        if furthest.is_partial {
            let steps = Count(STEPS_SEARCHED);
            writeln!(out, "{:MARGIN$}(of the attempts in the first {steps} steps)", "")?;
        }
        Ok(())
    }

    fn write_limit(&self, out: &mut Out, text: &Text, limit: Limit) -> io::Result<()> {
        text.underline(out, &[], PLAIN, self.columns)?;
        let advice = if limit == Limit::Work { "; --max-work raises it" } else { "" };
        writeln!(out, "  It may match or not: {limit}{advice}.")
    }

    fn write_runaway(&self, out: &mut Out, profile: &Profile) -> io::Result<()> {
        let is_quantifier = |span| matches!(self.parts.at(span), Part::Repeat(_));
        let Some(spot) = hot_spots::hottest(profile, is_quantifier) else {
            return Ok(());
        };
        let (part, percent) =
            (self.parts.text.quote(spot.span, 2 * PART_COLUMNS), 100.0 * spot.share);
        writeln!(
            out,
            "  {WARNING}runaway{WARNING:#}  `{part}` takes {percent:.0}% of the steps, \
             going over the same text again and again"
        )?;
        self.parts.text.underline(out, &[spot.span], WARNING, self.columns)
    }

    fn write_profile(&self, out: &mut Out, profile: &Profile) -> io::Result<()> {
        let counts = Count(profile.steps).to_string().len().max("steps".len());
        let places = place(Span::new(self.parts.text.len(), self.parts.text.len())).len();
        writeln!(out, "  {FAINT}{:>counts$}  {:places$}  part{FAINT:#}", "steps", "at")?;
        for (span, steps) in hot_spots::in_written_order(profile) {
            let (steps, place) = (Count(steps), place(span));
            let part = self.parts.text.quote(span, 2 * PART_COLUMNS);
            writeln!(out, "  {steps:>counts$}  {place:places$}  {part}")?;
        }
        Ok(())
    }
}
