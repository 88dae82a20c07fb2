//! `--trace`: a line for each step.

use std::io::{self, Write};

use anstyle::Style;

use super::excerpt::{PART_COLUMNS, Text, pad, width};
use super::terminal::{BAD, FAINT, GOOD, Out, PLAIN, WARNING};
use crate::engine::{Construct, Event, Options, Verdict};
use crate::explain::{Context, Narrator};
use crate::regex::{Report, Step};
use crate::syntax::Span;

/// The columns for a piece of the string.
const STRING_COLUMNS: usize = 20;

/// Prints the steps for one string as they come.
pub(super) struct TracePrinter<'s> {
    context: Context<'s>,
    options: &'s Options,
    pattern: &'s Text,
    string: &'s Text,
    narrator: Narrator,
    /// The widths of the index, the place, the part and the string. The first step sets them.
    columns: [usize; 4],
}

impl<'s> TracePrinter<'s> {
    pub(super) fn new(
        context: Context<'s>,
        options: &'s Options,
        pattern: &'s Text,
        string: &'s Text,
    ) -> Self {
        Self {
            context,
            options,
            pattern,
            string,
            narrator: Narrator::new(options.first_step),
            columns: [0; 4],
        }
    }

    pub(super) fn print(&mut self, out: &mut Out, step: Step) -> io::Result<()> {
        if self.narrator.told() == 0 {
            self.columns = self.measure();
            self.row(out, ["step", "at", "pattern", "string"], FAINT, "what happens")?;
        }
        if let Some((position, words)) =
            self.narrator.failure_before(self.context, self.options.fragment, step.event)
        {
            self.row(out, ["", "", "", &self.string.cursor(position, STRING_COLUMNS)], BAD, words)?;
        }
        let mut words = self.narrator.predicate(self.context, step.node, step.event);
        if let Some(earlier) = step.event.returns_to() {
            words += &format!(" (step {earlier})");
        }
        let has_span = step.construct != Construct::Pattern;
        let at = if has_span { step.regex_span.start.to_string() } else { String::new() };
        let part = self.pattern.quote(step.regex_span, PART_COLUMNS);
        let cursor = self.string.cursor(step.event.position(), STRING_COLUMNS);
        self.row(out, [&step.index.to_string(), &at, &part, &cursor], style_of(step), &words)
    }

    /// Says how to see the steps that were left out.
    pub(super) fn close(&self, out: &mut Out, report: &Report) -> io::Result<()> {
        let (options, printed) = (self.options, self.narrator.told() as u64);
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

    fn measure(&self) -> [usize; 4] {
        let (options, pattern) = (self.options, self.pattern);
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
}

fn style_of(step: Step) -> Style {
    match step.event {
        Event::Matched(_) if step.construct == Construct::Verb => PLAIN,
        Event::Ended(_) if step.construct == Construct::Lookaround => GOOD,
        Event::Began(_) if step.construct == Construct::Pattern => WARNING,
        Event::Matched(_) | Event::MatchedBackward(_) | Event::Accepted(_) => GOOD,
        Event::Failed(..)
        | Event::GaveUp(..)
        | Event::CannotStepBack(_)
        | Event::RejectedEmpty(_) => BAD,
        Event::Backtracked(..) | Event::Triggered(..) | Event::Discarded(..) => WARNING,
        Event::Began(_)
        | Event::Ended(_)
        | Event::Finished(..)
        | Event::FinishedBackward(..)
        | Event::SteppedBack(_)
        | Event::Decided(..)
        | Event::EnteredSubstring(_)
        | Event::ClearedCaptures(_) => PLAIN,
    }
}
