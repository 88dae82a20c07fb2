//! Finding a step in the full trace, however long: where a breakpoint is reached, or a match starts.

use super::task::{Budget, Task};
use crate::engine::{
    Construct, Event, Fragment, Inspector, Limit, MAX_EXACT_COUNT, Options, Program, Verdict,
};
use crate::hir::NodeId;
use crate::syntax::Span;

/// The step to find.
#[derive(Clone, Debug)]
pub(crate) enum Goal {
    /// The nearest that arrives at a node with one of these spans, `from_step` included.
    Breakpoint { spans: Vec<Span>, from_step: u64, backward: bool },
    /// The first step of the attempt that finds the match with this index.
    Match(u64),
}

/// The index of the step, if the trace has one.
pub(crate) type Found = Result<Option<u64>, Limit>;

/// `options` give the fragment and the limits.
pub(crate) fn begin_seek(
    program: Program,
    string: Vec<u8>,
    goal: &Goal,
    options: Options,
) -> Task<Found> {
    let Options { max_work, max_memory, .. } = options;
    match *goal {
        Goal::Match(index) => Task::new(max_work, max_memory, |budget| async move {
            find_match(&budget, &program, &string, options, index).await
        }),
        Goal::Breakpoint { ref spans, from_step, backward } => {
            let mut finder = BreakpointFinder::new(&program, spans, from_step, backward);
            Task::new(max_work, max_memory, |budget| async move {
                let mut claim = budget.claim();
                let held = program.footprint().held + string.len();
                let run = budget.examine(options, |search, fuel| {
                    let progress = search.inspect(&program, &string, &mut finder, fuel);
                    claim.set(held + finder.memory()).err().map(Err).or(progress)
                });
                run.await.map(|()| finder.found())
            })
        }
    }
}

async fn find_match(
    budget: &Budget,
    program: &Program,
    string: &[u8],
    options: Options,
    index: u64,
) -> Found {
    let mut claim = budget.claim();
    claim.set(program.footprint().held + string.len())?;
    if options.fragment != Fragment::All && index > 0 {
        return Ok(None);
    }
    if options.fragment == Fragment::Whole {
        let string = simdutf8::basic::from_utf8(string).expect("a request's strings are UTF-8");
        return match budget.search(program, string, options).await.verdict() {
            Verdict::Match => Ok(Some(0)),
            Verdict::NoMatch => Ok(None),
            Verdict::Undecided(limit) => Err(limit),
        };
    }
    // The trace of `first` is that of `all` up to its first match, but has no step to accept it.
    let options = Options { fragment: Fragment::All, ..options };
    let mut finder = MatchFinder { matches_before: index, attempt: 0, found: None };
    budget
        .examine(options, |search, fuel| search.inspect(program, string, &mut finder, fuel))
        .await?;
    Ok(finder.found.filter(|&step| step <= MAX_EXACT_COUNT))
}

struct MatchFinder {
    matches_before: u64,
    /// The step that began the attempt under way.
    attempt: u64,
    found: Option<u64>,
}

impl Inspector for MatchFinder {
    fn step(&mut self, index: u64, node: NodeId, event: Event) {
        match event {
            Event::Began(_) if node == NodeId::ROOT => self.attempt = index,
            Event::Accepted(_) if self.matches_before > 0 => self.matches_before -= 1,
            Event::Accepted(_) => _ = self.found.get_or_insert(self.attempt),
            _ => {}
        }
    }

    fn has_seen_enough(&self) -> bool {
        self.found.is_some()
    }
}

/// What the steps of a remembered failure hold.
#[derive(Clone, Copy, Debug)]
enum Hits {
    Unknown,
    None,
    /// The last one is this many steps from the failure's start.
    Last(u64),
}

/// A remembered failure that is being run again, to learn its [`Hits`].
struct Replay {
    entry: usize,
    start: u64,
    end: u64,
}

/// Passes over a remembered failure unless the answer may lie inside it. Each failure is replayed
/// at most once to learn that, so a search costs about twice what counting the steps does.
struct BreakpointFinder {
    /// By node: the construct, if it has a breakpoint.
    breakpoints: Vec<Option<Construct>>,
    from_step: u64,
    backward: bool,
    /// The index of the next step.
    steps: u64,
    /// The last hit so far, or forwards, the answer.
    hit: Option<u64>,
    /// By entry of the memo.
    hits: Vec<Hits>,
    /// The innermost is last.
    replays: Vec<Replay>,
}

impl BreakpointFinder {
    fn new(program: &Program, spans: &[Span], from_step: u64, backward: bool) -> Self {
        let mut spans: Vec<_> = spans.iter().map(|span| (span.start, span.end)).collect();
        spans.sort_unstable();
        let breakpoint = |node| {
            let Span { start, end } = program.span(node);
            program.construct(node).filter(|_| spans.binary_search(&(start, end)).is_ok())
        };
        Self {
            breakpoints: program.hir.ids().map(breakpoint).collect(),
            from_step: if backward { from_step.min(MAX_EXACT_COUNT) } else { from_step },
            backward,
            steps: 0,
            hit: None,
            hits: Vec::new(),
            replays: Vec::new(),
        }
    }

    fn found(&self) -> Option<u64> {
        self.hit.filter(|&step| step <= MAX_EXACT_COUNT)
    }

    fn advance(&mut self, steps: u64) {
        self.steps = steps;
        while let Some(Replay { entry, start, .. }) = self.replays.pop_if(|last| last.end <= steps)
        {
            let offset = self.hit.and_then(|hit| hit.checked_sub(start));
            self.hits[entry] = offset.map_or(Hits::None, Hits::Last);
        }
    }

    fn memory(&self) -> usize {
        size_of::<Option<Construct>>() * self.breakpoints.capacity()
            + size_of::<Hits>() * self.hits.capacity()
            + size_of::<Replay>() * self.replays.capacity()
    }
}

impl Inspector for BreakpointFinder {
    fn step(&mut self, index: u64, node: NodeId, event: Event) {
        let is_in_range = match self.backward {
            true => index <= self.from_step,
            false => index >= self.from_step && self.hit.is_none(),
        };
        if is_in_range && self.breakpoints[node].is_some_and(|at| arrives(at, event)) {
            self.hit = Some(index);
        }
        self.advance(index + 1);
    }

    fn skips(&mut self, entry: usize, end: u64) -> bool {
        if self.hits.len() <= entry {
            self.hits.resize(entry + 1, Hits::Unknown);
        }
        let start = self.steps;
        // Outside the range nothing is noted, so a replay that is partly there would learn too little.
        let (is_outside, is_inside) = match self.backward {
            true => (start > self.from_step, end <= self.from_step + 1),
            false => (end <= self.from_step, start >= self.from_step),
        };
        match self.hits[entry] {
            _ if is_outside || start == end => {}
            Hits::None => {}
            Hits::Last(offset) if is_inside && self.backward => self.hit = Some(start + offset),
            Hits::Unknown if is_inside => {
                self.replays.push(Replay { entry, start, end });
                return false;
            }
            Hits::Unknown | Hits::Last(_) => return false,
        }
        self.advance(end);
        true
    }

    fn has_seen_enough(&self) -> bool {
        match self.backward {
            true => self.steps > self.from_step,
            false => self.hit.is_some() || self.steps > MAX_EXACT_COUNT,
        }
    }
}

/// Whether the step enters or tests its construct, and does not only end it or come back to it.
fn arrives(construct: Construct, event: Event) -> bool {
    let is_test =
        matches!(event, Event::Matched(_) | Event::MatchedBackward(_) | Event::Failed(..));
    let begins = matches!(event, Event::Began(_));
    match construct {
        Construct::Pattern | Construct::Condition => false,
        Construct::Group
        | Construct::Repeat(_)
        | Construct::Alternatives
        | Construct::Lookaround
        | Construct::Subroutine => begins,
        Construct::Literal(_)
        | Construct::Wildcard
        | Construct::Class
        | Construct::LineBreak
        | Construct::Anchor
        | Construct::Backreference
        | Construct::Grapheme
        | Construct::Verb
        | Construct::ResetMatchStart => begins || is_test,
    }
}
