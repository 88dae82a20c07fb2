//! What one step of a trace says, in words.

use anstyle::Style;

use super::excerpt::{Text, escape};
use super::parts::Part;
use super::terminal::{BAD, GOOD, PLAIN, WARNING, counted};
use crate::engine::{Construct, Event, Reason};
use crate::regex::Step;
use crate::syntax::Span;
use crate::syntax::ast::{GroupKind, Mode, Verb, VerbKind};

/// The columns for a piece of the string.
pub(super) const STRING_COLUMNS: usize = 20;

/// A construct's own wording for an event or a reason, where the general one does not fit.
#[derive(Default)]
struct Phrases {
    matched: Option<&'static str>,
    began: Option<&'static str>,
    ended: Option<&'static str>,
    other_char: Option<&'static str>,
    end_of_input: Option<&'static str>,
    exhausted: Option<&'static str>,
}

impl Phrases {
    fn of(construct: Construct) -> Self {
        let general = Self::default();
        match construct {
            Construct::Anchor => Self { matched: Some("holds here"), ..general },
            Construct::Group => {
                Self { matched: Some("its characters are all of one script"), ..general }
            }
            Construct::Backreference => Self {
                other_char: Some("the text here is not what was captured"),
                end_of_input: Some("the string ends too soon"),
                ..general
            },
            Construct::Repeat(_) => Self { began: Some("start repeating"), ..general },
            Construct::Alternatives => Self {
                began: Some("try the first alternative"),
                exhausted: Some("no alternative is left"),
                ..general
            },
            Construct::Lookaround => {
                Self { exhausted: Some("what it looks for is not there"), ..general }
            }
            Construct::Subroutine => Self {
                began: Some("call the group"),
                ended: Some("return from the call"),
                ..general
            },
            Construct::ResetMatchStart => {
                Self { began: Some("the match now starts here"), ..general }
            }
            Construct::Pattern
            | Construct::Literal(_)
            | Construct::Wildcard
            | Construct::Class
            | Construct::LineBreak
            | Construct::Grapheme
            | Construct::Verb
            | Construct::Condition => general,
        }
    }
}

/// The style and the words for `step`, which `part` takes on `string`. `group_start` is where the
/// group that the step ends began, if that is known.
pub(super) fn describe(
    step: Step,
    part: Part<'_>,
    string: &Text,
    group_start: Option<u32>,
) -> (Style, String) {
    let (construct, phrases) = (step.construct, Phrases::of(step.construct));
    let quote = |span| string.quote(span, STRING_COLUMNS);
    let own_or = |own: Option<&str>, general: String| own.map_or(general, String::from);
    match step.event {
        Event::Matched(_) if let Part::Verb(verb) = part => (PLAIN, passing(verb)),
        Event::Triggered(..) => {
            (WARNING, format!("backtracking reaches it: {}", consequence(part)))
        }
        Event::Discarded(_, kept) => (WARNING, format!("discard the choice left at step {kept}")),
        Event::EnteredSubstring(span) => (PLAIN, format!("look at the captured {}", quote(span))),
        Event::MatchedBackward(span) => (GOOD, format!("matches {}, going backwards", quote(span))),
        Event::ClearedCaptures(_) => {
            (PLAIN, "begin a repetition, and unset the groups inside".into())
        }
        Event::RejectedEmpty(_) => (BAD, "fails: this repetition consumed nothing".into()),
        Event::Matched(span) => (GOOD, own_or(phrases.matched, format!("matches {}", quote(span)))),
        Event::Failed(at, reason) | Event::GaveUp(at, reason) => {
            let at = at.saturating_sub(step.backward.into());
            (BAD, format!("fails: {}", cause(at, reason, &phrases, string)))
        }
        Event::Began(at) if construct == Construct::Pattern => {
            (WARNING, format!("try from position {at}"))
        }
        Event::Began(_) => (PLAIN, own_or(phrases.began, format!("enter {}", name(part)))),
        Event::Ended(_) if construct == Construct::Lookaround => {
            (GOOD, format!("{} holds", name(part)))
        }
        Event::Ended(end) => {
            let captures = matches!(part, Part::Group(kind) if kind.number().is_some());
            let general = match group_start.filter(|_| captures) {
                Some(start) => format!(
                    "{} captures {}",
                    name(part),
                    quote(Span::new(start.min(end), start.max(end)))
                ),
                None => format!("leave {}", name(part)),
            };
            (PLAIN, own_or(phrases.ended, general))
        }
        Event::Finished(span, index) | Event::FinishedBackward(span, index)
            if construct == Construct::Alternatives =>
        {
            (PLAIN, format!("alternative {} took {}", index + 1, quote(span)))
        }
        Event::Finished(span, count) | Event::FinishedBackward(span, count) => {
            let count = counted(count.into(), "repetition");
            (PLAIN, format!("stop at {count}: {}", quote(span)))
        }
        Event::SteppedBack(at) => (PLAIN, format!("look from position {at}")),
        Event::CannotStepBack(_) => (BAD, "fails: too little text before here".into()),
        Event::Decided(_, true) => (PLAIN, "the condition holds".into()),
        Event::Decided(_, false) => (PLAIN, "the condition does not hold".into()),
        Event::Backtracked(_, kept) => {
            (WARNING, format!("backtrack to step {kept}, {}", next_choice(part)))
        }
        Event::Accepted(span) => (GOOD, format!("found a match: {}", quote(span))),
    }
}

fn cause(at: u32, reason: Reason, phrases: &Phrases, string: &Text) -> String {
    let found = || format!("found {}", string.quote(Span::new(at, at + 1), STRING_COLUMNS));
    String::from(match reason {
        Reason::OtherChar => return phrases.other_char.map_or_else(found, String::from),
        Reason::ExcludedChar => return found(),
        Reason::EndOfInput => phrases.end_of_input.unwrap_or("the string ends here"),
        Reason::StartOfInput => "too little text before here",
        Reason::WrongPosition => "it does not hold here",
        Reason::UnsetGroup => "the group has captured nothing",
        Reason::FailVerb => "this verb always does",
        Reason::OptionsDiscarded => "a verb discarded the other ways",
        Reason::MixedScripts => "its characters are not all of one script",
        Reason::ForbiddenMatch => "what it forbids is there",
        Reason::OptionsExhausted => phrases.exhausted.unwrap_or("no number of repetitions works"),
    })
}

fn passing(verb: &Verb<'_>) -> String {
    let mark = verb.name.filter(|_| verb.kind != VerbKind::Skip);
    let mark = mark.map(|name| format!("set the mark {}", escape(name)));
    let effect = match verb.kind {
        VerbKind::Accept => Some("succeed at once"),
        VerbKind::Mark | VerbKind::Fail => None,
        VerbKind::Commit | VerbKind::Prune | VerbKind::Skip | VerbKind::Then => {
            Some("go on; it acts only if backtracking reaches it")
        }
    };
    mark.as_deref().into_iter().chain(effect).collect::<Vec<_>>().join(", and ")
}

/// What a verb that is triggered does. A call or a negative lookaround can keep the attempt alive.
fn consequence(part: Part<'_>) -> &'static str {
    let Part::Verb(verb) = part else {
        return "it acts";
    };
    match verb.kind {
        VerbKind::Commit => "discard choices; if that ends the attempt, the search ends",
        VerbKind::Skip if verb.name.is_some() => {
            "discard choices; if that ends the attempt, skip to the mark"
        }
        VerbKind::Skip => "discard choices; if that ends the attempt, skip to here",
        VerbKind::Then => "give up this alternative",
        VerbKind::Prune | VerbKind::Accept | VerbKind::Fail | VerbKind::Mark => {
            "discard the choices before it"
        }
    }
}

/// The name of a part that is entered and left.
fn name(part: Part<'_>) -> String {
    match part {
        Part::Group(kind) => match kind {
            GroupKind::Numbered(number) => format!("group {number}"),
            GroupKind::Named(number, name, _) => format!("group {number} ({})", escape(name)),
            GroupKind::Atomic => "the atomic group".into(),
            GroupKind::ScriptRun | GroupKind::AtomicScriptRun => "the script run".into(),
            GroupKind::NonCapturing | GroupKind::Flags(_) | GroupKind::BranchReset => {
                "the group".into()
            }
        },
        Part::Lookaround { behind: true } => "the lookbehind".into(),
        Part::Lookaround { behind: false } => "the lookahead".into(),
        Part::Conditional => "the conditional".into(),
        Part::ScanSubstring => "the scan".into(),
        Part::Verb(_) | Part::Repeat(_) | Part::Alternatives | Part::Other => "this part".into(),
    }
}

/// What the part that left a choice open does after a backtrack to it.
fn next_choice(part: Part<'_>) -> &'static str {
    match part {
        Part::Repeat(Mode::Lazy) => "and repeat once more",
        Part::Repeat(Mode::Greedy | Mode::Possessive) => "and stop repeating there",
        Part::Alternatives => "and try the next alternative",
        Part::Group(_)
        | Part::Lookaround { .. }
        | Part::ScanSubstring
        | Part::Verb(_)
        | Part::Conditional
        | Part::Other => "since that did not match",
    }
}
