//! The steps of a trace in words.

use super::context::Context;
use super::quoting::quoted;
use crate::engine::{Event, Fragment, Reason, Verdict};
use crate::hir::{Kind, MarkId, NodeId};
use crate::syntax::Span;
use crate::syntax::ast::{Mode, VerbKind};

/// The state after one step.
#[derive(Clone, Copy, Debug)]
struct StepState {
    position: u32,
    /// Which of the steps told began the innermost open capture, if any of them did.
    open_capture: Option<u32>,
}

/// Tells consecutive steps of one trace. It remembers them, to say what a group captures.
#[derive(Debug, Default)]
pub(crate) struct Narrator {
    first_step: u64,
    /// One for each step told, since a backtrack may return to any of them.
    states: Vec<StepState>,
    last: Option<Event>,
    /// A lookbehind was told, or may have begun before the first step told.
    may_look_behind: bool,
}

impl Narrator {
    pub(crate) fn new(first_step: u64) -> Self {
        Self { first_step, may_look_behind: first_step > 0, ..Self::default() }
    }

    /// How many steps it has told.
    pub(crate) fn told(&self) -> usize {
        self.states.len()
    }

    /// What `node` does in the next step, in words that have it as their subject.
    pub(crate) fn predicate(&mut self, context: Context<'_>, node: NodeId, event: Event) -> String {
        let is_capture = matches!(context.hir.nodes[node].kind, Kind::Capture(_));
        context.predicate(node, event, self.follow(node, is_capture, event))
    }

    /// If a failure that has no step lies before the `next` one: where, and its words.
    pub(crate) fn failure_before(
        &self,
        context: Context<'_>,
        fragment: Fragment,
        next: Event,
    ) -> Option<(u32, &'static str)> {
        let last = self.last?;
        let went_on = matches!(
            last,
            Event::Matched(_) | Event::Began(_) | Event::Ended(_) | Event::Finished(..)
        );
        let gives_up =
            matches!(next, Event::GaveUp(_, Reason::OptionsExhausted | Reason::OptionsDiscarded));
        if !went_on || !gives_up && next.returns_to().is_none() {
            return None;
        }
        let words = match fragment {
            _ if self.may_look_behind => "fails: this way ends in the wrong place",
            Fragment::Whole if last.position() < context.string.len() => {
                "fails: the pattern is through, but the string is not"
            }
            Fragment::All if !context.hir.rules.not_empty => {
                "fails: this empty match was found already"
            }
            Fragment::Whole | Fragment::First | Fragment::All => {
                "fails: an empty match does not count"
            }
        };
        Some((last.position(), words))
    }

    /// The next step as a sentence of its own.
    pub(crate) fn sentence(&mut self, context: Context<'_>, node: NodeId, event: Event) -> String {
        let subject = if node == NodeId::ROOT { "The search".into() } else { context.source(node) };
        format!("{subject} {}.", self.predicate(context, node, event))
    }

    /// The sentence for the step that closes a trace.
    pub(crate) fn ending(verdict: Verdict) -> Option<&'static str> {
        match verdict {
            Verdict::Match => Some("Done: the string matches."),
            Verdict::NoMatch => Some("Done: no choice is left, so there is no match."),
            Verdict::Undecided(_) => None,
        }
    }

    /// If the step ends a capture whose beginning was told, returns where in the string that was.
    fn follow(&mut self, node: NodeId, is_capture: bool, event: Event) -> Option<u32> {
        let open_after = |told: Option<u64>| self.states[told? as usize].open_capture;
        let told = self.states.len() as u64;
        let (mut open_capture, mut start) = (open_after(told.checked_sub(1)), None);
        if let Some(kept) = event.returns_to() {
            open_capture = open_after(kept.checked_sub(self.first_step));
        } else if node == NodeId::ROOT {
            open_capture = None;
        } else if is_capture && matches!(event, Event::Began(_)) {
            open_capture = Some(told as u32);
        } else if is_capture && let Some(began) = open_capture {
            start = Some(self.states[began as usize].position);
            open_capture = open_after(u64::from(began).checked_sub(1));
        }
        self.last = Some(event);
        self.may_look_behind |= matches!(event, Event::SteppedBack(_));
        self.states.push(StepState { position: event.position(), open_capture });
        start
    }

    pub(crate) fn memory(&self) -> usize {
        self.states.capacity() * size_of::<StepState>()
    }
}

impl Context<'_> {
    fn predicate(&self, node: NodeId, event: Event, capture_start: Option<u32>) -> String {
        let kind = self.hir.nodes[node].kind;
        let piece = |span: Span| {
            if span.start == span.end { "the empty string".into() } else { self.text(span) }
        };
        match event {
            Event::Matched(span) | Event::MatchedBackward(span) => {
                self.success(kind).unwrap_or_else(|| {
                    let way =
                        if matches!(event, Event::MatchedBackward(_)) { ", backwards" } else { "" };
                    format!("matches {}{way}", piece(span))
                })
            }
            Event::Failed(at, reason) | Event::GaveUp(at, reason) => {
                format!("fails: {}", self.cause(node, at, reason))
            }
            Event::Began(at) => self.beginning(kind, at),
            Event::Ended(end) if let Kind::Capture(group) = kind => match capture_start {
                Some(start) => format!(
                    "captures {} as {}",
                    piece(Span::new(start.min(end), start.max(end))),
                    self.group(group)
                ),
                None => format!("closes {}", self.group(group)),
            },
            Event::Ended(_) if matches!(kind, Kind::Lookaround { .. } | Kind::ScanSubstring(_)) => {
                "holds".into()
            }
            Event::Ended(_) if matches!(kind, Kind::Call(_)) => {
                "returns, and puts the captures back".into()
            }
            Event::Ended(_) if matches!(kind, Kind::Atomic) => {
                "ends, and drops the choices left inside it".into()
            }
            Event::Ended(_) => "ends".into(),
            Event::Finished(span, number) | Event::FinishedBackward(span, number) => {
                match (kind == Kind::Alternatives, number) {
                    (true, _) => format!("takes alternative {}: {}", number + 1, piece(span)),
                    (false, 0) => "stops with no repetition".into(),
                    (false, 1) => format!("stops at 1 repetition: {}", piece(span)),
                    (false, _) => format!("stops at {number} repetitions: {}", piece(span)),
                }
            }
            Event::SteppedBack(at) => format!("steps back to position {at}"),
            Event::CannotStepBack(_) => "fails: too little text comes before".into(),
            Event::Decided(_, true) => "holds, so the first branch is taken".into(),
            Event::Decided(_, false) => "does not hold".into(),
            Event::Backtracked(..) => format!("backtracks, {}", next_choice(kind)),
            Event::Accepted(span) => format!("finds a match: {}", piece(span)),
            Event::EnteredSubstring(span) => format!("looks at the captured {}", self.text(span)),
            Event::Triggered(..) => format!("is backtracked to, and {}", consequence(kind)),
            Event::Discarded(..) => "loses a choice that it had left open".into(),
            Event::ClearedCaptures(_) => {
                "begins a repetition, and unsets the groups inside it".into()
            }
            Event::RejectedEmpty(_) => "fails: this repetition matched nothing".into(),
        }
    }

    /// The words for a success that consumes nothing.
    fn success(&self, kind: Kind) -> Option<String> {
        if let Kind::Verb(verb, mark) = kind {
            Some(self.passing(verb, mark))
        } else if let Kind::ScriptRun { .. } = kind {
            Some("holds: its characters are all of one script".into())
        } else {
            matches!(kind, Kind::Assertion(_)).then(|| "holds here".into())
        }
    }

    fn passing(&self, verb: VerbKind, mark: MarkId) -> String {
        let mark = self.hir.mark_name(mark).filter(|_| verb != VerbKind::Skip);
        let mark = mark.map(|name| format!("sets the mark {}", quoted(name)));
        let effect = match verb {
            VerbKind::Accept => Some("succeeds at once"),
            VerbKind::Mark | VerbKind::Fail => None,
            VerbKind::Commit | VerbKind::Prune | VerbKind::Skip | VerbKind::Then => {
                Some("waits: it acts only if backtracking reaches it")
            }
        };
        mark.as_deref().into_iter().chain(effect).collect::<Vec<_>>().join(", and ")
    }

    fn beginning(&self, kind: Kind, position: u32) -> String {
        String::from(match kind {
            Kind::Pattern => return format!("tries position {position}"),
            Kind::Capture(group) => return format!("opens {}", self.group(group)),
            Kind::Call(group) => return format!("calls {}", self.group(group)),
            Kind::ResetMatchStart => "moves the start of the match here",
            Kind::Alternatives => "tries its first alternative",
            Kind::Repeat(repeat) => match (repeat.mode, repeat.max) {
                (Mode::Lazy, _) => "begins, and takes as little as will do",
                (Mode::Greedy, 0 | 1) => "begins, and is taken if it can be",
                (Mode::Greedy, _) => "begins, and takes as much as it can",
                (Mode::Possessive, _) => "begins, and keeps all that it takes",
            },
            Kind::Lookaround { behind: true, .. } => "looks behind",
            Kind::Lookaround { behind: false, .. } => "looks ahead",
            Kind::Group
            | Kind::Atomic
            | Kind::ScriptRun { .. }
            | Kind::ScanSubstring(_)
            | Kind::Conditional
            | Kind::Condition(_)
            | Kind::Empty
            | Kind::Literal(_)
            | Kind::Class(..)
            | Kind::NotCrLf(_)
            | Kind::LineBreak(_)
            | Kind::Grapheme
            | Kind::Assertion(_)
            | Kind::Backreference(..)
            | Kind::Verb(..)
            | Kind::Sequence
            | Kind::StepBack { .. } => "begins",
        })
    }

    fn cause(&self, node: NodeId, at: u32, reason: Reason) -> String {
        let node = &self.hir.nodes[node];
        let is_reference = matches!(node.kind, Kind::Backreference(..));
        String::from(match reason {
            Reason::OtherChar if is_reference => "the text here is not what was captured",
            Reason::EndOfInput if is_reference => "the string ends too soon",
            Reason::OtherChar | Reason::ExcludedChar if node.backward => {
                return format!("found {}", self.found_before(at));
            }
            Reason::OtherChar | Reason::ExcludedChar => return format!("found {}", self.found(at)),
            Reason::EndOfInput => "the string ends here",
            Reason::StartOfInput => "too little text comes before",
            Reason::WrongPosition if let Kind::Assertion(assertion) = node.kind => {
                return format!("it {}", self.why_not(assertion, at));
            }
            Reason::WrongPosition => "it does not hold here",
            Reason::UnsetGroup => "the group has captured nothing",
            Reason::ForbiddenMatch => "what it forbids is there",
            Reason::OptionsExhausted if node.kind == Kind::Alternatives => "no alternative is left",
            Reason::OptionsExhausted if matches!(node.kind, Kind::Repeat(_)) => {
                "no number of repetitions works"
            }
            Reason::OptionsExhausted => "what it looks for is not there",
            Reason::OptionsDiscarded => "a verb discarded its other ways",
            Reason::FailVerb => "this verb always does",
            Reason::MixedScripts => "its characters are not all of one script",
        })
    }
}

/// What a part that left a choice open does after a backtrack to it.
fn next_choice(kind: Kind) -> &'static str {
    if let Kind::Repeat(repeat) = kind {
        if repeat.mode == Mode::Lazy { "and repeats once more" } else { "and stops repeating here" }
    } else if kind == Kind::Alternatives {
        "and tries the next alternative"
    } else {
        "since that did not match"
    }
}

/// What a verb that is triggered does, unless a call or a negative lookaround confines it.
fn consequence(kind: Kind) -> &'static str {
    let Kind::Verb(verb, mark) = kind else {
        return "acts";
    };
    match verb {
        VerbKind::Commit => "discards choices; if that ends the attempt, the search ends",
        VerbKind::Skip if mark != MarkId::NONE => {
            "discards choices; if that ends the attempt, the next starts at the mark"
        }
        VerbKind::Skip => "discards choices; if that ends the attempt, the next starts here",
        VerbKind::Then => "gives up this alternative",
        VerbKind::Prune | VerbKind::Accept | VerbKind::Fail | VerbKind::Mark => {
            "discards the choices before it"
        }
    }
}
