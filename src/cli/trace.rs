//! `--trace`: a line in words for each step.

use std::io::{self, Write};

use anstyle::Style;

use super::excerpt::{PART_COLUMNS, Text, pad, width};
use super::furthest::fails_between;
use super::parts::Parts;
use super::step_words::{self, STRING_COLUMNS};
use super::terminal::{BAD, FAINT, Out};
use crate::engine::{Construct, Event, Fragment, Options, Verdict};
use crate::regex::{Report, Step};
use crate::syntax::Span;

/// The matcher's state after a step.
#[derive(Clone, Copy)]
struct StepState {
    position: u32,
    /// Which of the steps printed began the innermost open group, if any of them did.
    open_group: Option<u32>,
}

/// Prints the steps for one string as they come.
pub(super) struct TracePrinter<'s> {
    parts: &'s Parts<'s>,
    options: &'s Options,
    string: &'s Text,
    /// One for each step printed, since a backtrack may return to any of them.
    states: Vec<StepState>,
    /// The widths of the index, the place, the part and the string. The first step sets them.
    columns: [usize; 4],
    last: Option<Event>,
    has_looked_behind: bool,
}

impl<'s> TracePrinter<'s> {
    pub(super) fn new(parts: &'s Parts<'s>, options: &'s Options, string: &'s Text) -> Self {
        Self {
            parts,
            options,
            string,
            states: Vec::new(),
            columns: [0; 4],
            last: None,
            has_looked_behind: false,
        }
    }

    pub(super) fn print(&mut self, out: &mut Out, step: Step) -> io::Result<()> {
        if self.states.is_empty() {
            self.columns = self.measure();
            self.row(out, ["step", "at", "pattern", "string"], FAINT, "what happens")?;
        }
        self.has_looked_behind |= matches!(step.event, Event::SteppedBack(_));
        if let Some(last) = self.last.replace(step.event)
            && fails_between(last, step.event)
        {
            let cursor = self.string.cursor(last.position(), STRING_COLUMNS);
            self.row(out, ["", "", "", &cursor], BAD, self.unlisted_failure())?;
        }
        let group_start = self.record_state(step);
        let (style, words) =
            step_words::describe(step, self.parts.at(step.regex_span), self.string, group_start);
        let has_span = step.construct != Construct::Pattern;
        let at = if has_span { step.regex_span.start.to_string() } else { String::new() };
        let part = self.parts.text.quote(step.regex_span, PART_COLUMNS);
        let cursor = self.string.cursor(step.event.position(), STRING_COLUMNS);
        self.row(out, [&step.index.to_string(), &at, &part, &cursor], style, &words)
    }

    /// Says how to see the steps that were left out.
    pub(super) fn close(&self, out: &mut Out, report: &Report) -> io::Result<()> {
        let (options, printed) = (self.options, self.states.len() as u64);
        let next = options.first_step.saturating_add(printed);
        let note = match printed {
            _ if options.max_steps == 0 || !report.truncated => return Ok(()),
            0 if matches!(report.verdict, Verdict::Undecided(_)) => {
                format!("a limit was reached before step {next}")
            }
            0 => format!("there is no step to show from {next} on"),
            _ if printed < options.max_steps => return Ok(()),
            _ => format!("to go on, use --first-step {next}, or raise --max-steps"),
        };
        writeln!(out, "{FAINT}({note}){FAINT:#}")
    }

    fn unlisted_failure(&self) -> &'static str {
        let options = self.options;
        let may_look_behind = self.has_looked_behind || options.first_step > 0;
        match options.fragment {
            Fragment::Whole if !may_look_behind => {
                "fails: the pattern is through, but the string is not"
            }
            Fragment::All if !may_look_behind => "fails: this empty match was found already",
            _ => "fails: this way ends in the wrong place",
        }
    }

    fn measure(&self) -> [usize; 4] {
        let (options, pattern) = (self.options, &self.parts.text);
        let last = options.first_step.saturating_add(options.max_steps - 1);
        let whole = |text: &Text, columns| width(&text.quote(Span::new(0, text.len()), columns));
        [
            last.to_string().len().max("step".len()),
            pattern.len().to_string().len().max("at".len()),
            whole(pattern, PART_COLUMNS).max("pattern".len()),
            whole(self.string, STRING_COLUMNS).max("string".len()),
        ]
    }

    fn row(&self, out: &mut Out, cells: [&str; 4], style: Style, words: &str) -> io::Result<()> {
        let ([index, at, part, cursor], [indices, places, parts, cursors]) = (cells, self.columns);
        let (part, cursor) = (pad(part, parts), pad(cursor, cursors));
        writeln!(
            out,
            "{FAINT}{index:>indices$}  {at:>places$}{FAINT:#}  {part}  {cursor}  {style}{words}{style:#}"
        )
    }

    /// Records the state after `step`. If it ends a group whose beginning was printed, returns
    /// where in the string that was.
    fn record_state(&mut self, step: Step) -> Option<u32> {
        let open_after = |printed: Option<u64>| self.states[printed? as usize].open_group;
        let printed = self.states.len() as u64;
        let (current, mut group_start) = (open_after(printed.checked_sub(1)), None);
        let open_group = match step.event {
            _ if step.construct == Construct::Pattern => None,
            Event::Began(_) if step.construct == Construct::Group => Some(printed as u32),
            Event::Ended(_) if step.construct == Construct::Group => current.and_then(|began| {
                group_start = Some(self.states[began as usize].position);
                open_after(u64::from(began).checked_sub(1))
            }),
            Event::Backtracked(_, kept) | Event::Triggered(_, kept) | Event::Discarded(_, kept) => {
                open_after(kept.checked_sub(self.options.first_step))
            }
            Event::Matched(_)
            | Event::Failed(..)
            | Event::Began(_)
            | Event::Ended(_)
            | Event::Finished(..)
            | Event::GaveUp(..)
            | Event::SteppedBack(_)
            | Event::CannotStepBack(_)
            | Event::Decided(..)
            | Event::EnteredSubstring(_)
            | Event::MatchedBackward(_)
            | Event::FinishedBackward(..)
            | Event::ClearedCaptures(_)
            | Event::RejectedEmpty(_)
            | Event::Accepted(_) => current,
        };
        self.states.push(StepState { position: step.event.position(), open_group });
        group_start
    }
}
