//! `--trace`: a line in words for each step.

use std::io::{self, Write};

use anstyle::Style;

use super::excerpt::{Text, escape, pad, width};
use super::furthest::fails_between;
use super::report::{PART_COLUMNS, Reporter};
use super::terminal::{BAD, FAINT, GOOD, Out, PLAIN, WARNING, counted};
use crate::engine::{Construct, Event, Fragment, Reason, Verdict};
use crate::regex::{Report, Step};
use crate::syntax::Span;
use crate::syntax::ast::{GroupKind, Kind, Mode};

const STRING_COLUMNS: usize = 20;

/// The matcher's state after a step.
#[derive(Clone, Copy)]
struct Moment {
    position: u32,
    /// Which of the steps told began the innermost open group, if any of them did.
    open_group: Option<u32>,
}

/// The steps for one string, told as they come.
pub(super) struct Story<'s> {
    reporter: &'s Reporter<'s>,
    string: &'s Text,
    /// One for each step told, since a backtrack may return to any of them.
    moments: Vec<Moment>,
    /// The widths of the index, the place, the part and the string. The first step sets them.
    columns: [usize; 4],
    last: Option<Event>,
    has_looked_behind: bool,
}

impl<'s> Story<'s> {
    pub(super) fn new(reporter: &'s Reporter<'s>, string: &'s Text) -> Self {
        Self {
            reporter,
            string,
            moments: Vec::new(),
            columns: [0; 4],
            last: None,
            has_looked_behind: false,
        }
    }

    pub(super) fn tell(&mut self, out: &mut Out, step: Step) -> io::Result<()> {
        if self.moments.is_empty() {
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
        let group_start = self.follow(step);
        let (style, words) = self.words(step, group_start);
        let at = match step.construct {
            Construct::Pattern => String::new(),
            _ => step.regex_span.start.to_string(),
        };
        let part = self.reporter.pattern.quote(step.regex_span, PART_COLUMNS);
        let cursor = self.string.cursor(step.event.position(), STRING_COLUMNS);
        self.row(out, [&step.index.to_string(), &at, &part, &cursor], style, &words)
    }

    /// Says how to see the steps that were left out.
    pub(super) fn close(&self, out: &mut Out, report: &Report) -> io::Result<()> {
        let (options, told) = (&self.reporter.options, self.moments.len() as u64);
        let next = options.first_step.saturating_add(told);
        let note = match told {
            _ if options.max_steps == 0 || !report.truncated => return Ok(()),
            0 if matches!(report.verdict, Verdict::Undecided(_)) => {
                format!("a limit was reached before step {next}")
            }
            0 => format!("there is no step to show from {next} on"),
            _ if told < options.max_steps => return Ok(()),
            _ => format!("to go on, use --first-step {next}, or raise --max-steps"),
        };
        writeln!(out, "{FAINT}({note}){FAINT:#}")
    }

    fn unlisted_failure(&self) -> &'static str {
        let options = &self.reporter.options;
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
        let (options, pattern) = (&self.reporter.options, &self.reporter.pattern);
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

    /// Keeps up with the matcher. If the step ends a group whose beginning was told, returns
    /// where in the string that was.
    fn follow(&mut self, step: Step) -> Option<u32> {
        let open_after = |told: Option<u64>| self.moments[told? as usize].open_group;
        let told = self.moments.len() as u64;
        let (current, mut group_start) = (open_after(told.checked_sub(1)), None);
        let open_group = match (step.construct, step.event) {
            (Construct::Pattern, _) => None,
            (Construct::Group, Event::Began(_)) => Some(told as u32),
            (Construct::Group, Event::Ended(_)) => current.and_then(|began| {
                group_start = Some(self.moments[began as usize].position);
                open_after(u64::from(began).checked_sub(1))
            }),
            (_, Event::Backtracked(_, kept)) => {
                open_after(kept.checked_sub(self.reporter.options.first_step))
            }
            _ => current,
        };
        self.moments.push(Moment { position: step.event.position(), open_group });
        group_start
    }

    fn words(&self, step: Step, group_start: Option<u32>) -> (Style, String) {
        let kind = self.reporter.kinds.get(&step.regex_span).copied();
        let quote = |span| self.string.quote(span, STRING_COLUMNS);
        let plain = |words: &str| (PLAIN, words.to_owned());
        match (step.event, step.construct) {
            (Event::Matched(_), Construct::Anchor) => (GOOD, "holds here".into()),
            (Event::Matched(span), _) => (GOOD, format!("matches {}", quote(span))),
            (Event::Failed(at, reason) | Event::GaveUp(at, reason), construct) => {
                (BAD, format!("fails: {}", self.cause(at, reason, construct)))
            }
            (Event::Began(at), Construct::Pattern) => (WARNING, format!("try from position {at}")),
            (Event::Began(_), Construct::ResetMatchStart) => plain("the match now starts here"),
            (Event::Began(_), Construct::Alternatives) => plain("try the first alternative"),
            (Event::Began(_), Construct::Repeat(_)) => plain("start repeating"),
            (Event::Began(_), Construct::Subroutine) => plain("call the group"),
            (Event::Began(_), _) => (PLAIN, format!("enter {}", name(kind))),
            (Event::Ended(_), Construct::Lookaround) => (GOOD, format!("{} holds", name(kind))),
            (Event::Ended(_), Construct::Subroutine) => plain("return from the call"),
            (Event::Ended(end), _) => match (kind, group_start) {
                (Some(Kind::Group(group)), Some(start)) if group.kind.number().is_some() => {
                    let captured = quote(Span::new(start, end));
                    (PLAIN, format!("{} captures {captured}", name(kind)))
                }
                _ => (PLAIN, format!("leave {}", name(kind))),
            },
            (Event::Finished(span, index), Construct::Alternatives) => {
                (PLAIN, format!("alternative {} took {}", index + 1, quote(span)))
            }
            (Event::Finished(span, count), _) => {
                let count = counted(count.into(), "repetition");
                (PLAIN, format!("stop at {count}: {}", quote(span)))
            }
            (Event::SteppedBack(at), _) => (PLAIN, format!("look from position {at}")),
            (Event::CannotStepBack(_), _) => (BAD, "fails: too little text before here".into()),
            (Event::Decided(_, true), _) => plain("the condition holds"),
            (Event::Decided(_, false), _) => plain("the condition does not hold"),
            (Event::Backtracked(_, kept), _) => {
                (WARNING, format!("backtrack to step {kept}, {}", choice(kind)))
            }
            (Event::Accepted(span), _) => (GOOD, format!("found a match: {}", quote(span))),
        }
    }

    fn cause(&self, at: u32, reason: Reason, construct: Construct) -> String {
        String::from(match (reason, construct) {
            (Reason::OtherChar, Construct::Backreference) => {
                "the text here is not what was captured"
            }
            (Reason::EndOfInput, Construct::Backreference) => "the string ends too soon",
            (Reason::OtherChar | Reason::ExcludedChar, _) => {
                let found = self.string.quote(Span::new(at, at + 1), STRING_COLUMNS);
                return format!("found {found}");
            }
            (Reason::EndOfInput, _) => "the string ends here",
            (Reason::WrongPosition, _) => "it does not hold here",
            (Reason::UnsetGroup, _) => "the group has captured nothing",
            (Reason::ForbiddenMatch, _) => "what it forbids is there",
            (Reason::OptionsExhausted, Construct::Alternatives) => "no alternative is left",
            (Reason::OptionsExhausted, Construct::Lookaround) => "what it looks for is not there",
            (Reason::OptionsExhausted, _) => "no number of repetitions works",
        })
    }
}

fn name(kind: Option<Kind<'_>>) -> String {
    match kind {
        Some(Kind::Group(group)) => match group.kind {
            GroupKind::Numbered(number) => format!("group {number}"),
            GroupKind::Named(number, name, _) => format!("group {number} ({})", escape(name)),
            GroupKind::Atomic => "the atomic group".into(),
            _ => "the group".into(),
        },
        Some(Kind::Lookaround(lookaround)) if lookaround.behind => "the lookbehind".into(),
        Some(Kind::Lookaround(_)) => "the lookahead".into(),
        _ => "the conditional".into(),
    }
}

/// What the part that left a choice open does now.
fn choice(kind: Option<Kind<'_>>) -> &'static str {
    match kind {
        Some(Kind::Repeat(repeat)) if repeat.mode == Mode::Lazy => "and repeat once more",
        Some(Kind::Repeat(_)) => "and stop repeating there",
        Some(Kind::Alternatives(_)) => "and try the next alternative",
        _ => "since that did not match",
    }
}
