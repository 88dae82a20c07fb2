//! The ways to watch the machine run. Each gets its own copy of the machine's code, so a run
//! pays only for what its observer needs.

use super::forgiveness::Forgiveness;
use super::memo::{EntryId, Memo, StepLog};
use super::prefilter::Prefilter;
use super::program::Effect;
use super::step::Event;
use super::text::Decoder;
use crate::hir::NodeId;
use crate::syntax::Span;

/// Takes the steps that are listed.
pub(crate) trait Sink {
    fn step(&mut self, index: u64, node: NodeId, event: Event);

    /// Whether the machine should pause until there is room again.
    fn is_full(&self) -> bool;

    /// How many more steps it can surely take, if it knows. It is then asked again only after those.
    #[inline(always)]
    fn room(&self) -> Option<u64> {
        None
    }

    /// The steps from `index` on, in each of which `node` matches the next character of `run`. Only
    /// a sink that knows its [room](Self::room) gets them together.
    #[inline(always)]
    fn run(&mut self, index: u64, node: NodeId, run: Span) {
        for (index, at) in (index..).zip(run.start..run.end) {
            self.step(index, node, Event::Matched(Span::new(at, at + 1)));
        }
    }

    /// Whether it repays a copy of the machine's code for wider vector instructions.
    #[inline(always)]
    fn gains_from_vectors() -> bool
    where
        Self: Sized,
    {
        false
    }
}

pub(super) trait Observer {
    /// Whether steps matter. If not, the machine keeps no frames that serve only to write them.
    const TRACES: bool;
    /// Whether it has a [`Forgiveness`].
    const FORGIVES: bool = false;

    fn step(&mut self, _index: u64, _node: NodeId, _event: Event) {}

    /// Whether it takes a run's steps together, as [`Sink::run`] does, and never pauses inside one.
    fn takes_runs(&self) -> bool {
        false
    }

    fn run(&mut self, _index: u64, _node: NodeId, _run: Span) {}

    /// A failure at `position`, when `steps` steps were written before it.
    fn failure(&mut self, _steps: u64, _node: NodeId, _position: u32) {}

    fn wants_pause(&self, _steps: u64) -> bool {
        false
    }

    fn memo(&mut self) -> Option<&mut Memo> {
        None
    }

    /// Asks to pass over a remembered failure, which would bring the count to `steps`.
    fn skips(&mut self, _entry: EntryId, _steps: u64) -> bool {
        true
    }

    /// The state at `node` and `position` is passed over.
    fn revisit(&mut self, _node: NodeId, _position: u32) {}

    fn step_log(&mut self) -> Option<&mut StepLog> {
        None
    }

    fn forgiveness(&mut self) -> Option<&mut Forgiveness> {
        None
    }

    fn prefilter(&self) -> Option<&Prefilter> {
        None
    }

    /// The effect of an atomic part that may be lost.
    fn ignores(&self) -> Effect {
        Effect::Nothing
    }
}

/// Hands each step to a sink. Each costs fuel, which is how [`Machine::list`](super::machine::Machine::list)
/// limits them.
pub(super) struct Listing<'o, S> {
    pub sink: &'o mut S,
    pub last_node: NodeId,
}

impl<S: Sink> Observer for Listing<'_, S> {
    const TRACES: bool = true;

    #[inline(always)]
    fn step(&mut self, index: u64, node: NodeId, event: Event) {
        self.last_node = node;
        self.sink.step(index, node, event);
    }

    #[inline(always)]
    fn takes_runs(&self) -> bool {
        self.sink.room().is_some()
    }

    #[inline(always)]
    fn run(&mut self, index: u64, node: NodeId, run: Span) {
        self.last_node = node;
        self.sink.run(index, node, run);
    }

    #[inline(always)]
    fn wants_pause(&self, _steps: u64) -> bool {
        self.sink.room().is_none() && self.sink.is_full()
    }
}

/// Counts steps up to `stop_at`, and passes over failures whose length it remembers.
pub(super) struct Counting<'o> {
    pub memo: &'o mut Memo,
    pub log: Option<&'o mut StepLog>,
    pub stop_at: u64,
}

impl Observer for Counting<'_> {
    const TRACES: bool = true;

    #[inline(always)]
    fn step(&mut self, _index: u64, node: NodeId, _event: Event) {
        if let Some(log) = &mut self.log {
            log.note_step(node);
        }
    }

    #[inline(always)]
    fn failure(&mut self, steps: u64, node: NodeId, position: u32) {
        if let Some(log) = &mut self.log {
            log.note_failure(steps, node, position);
        }
    }

    #[inline(always)]
    fn wants_pause(&self, steps: u64) -> bool {
        steps >= self.stop_at
    }

    #[inline(always)]
    fn memo(&mut self) -> Option<&mut Memo> {
        Some(self.memo)
    }

    #[inline(always)]
    fn skips(&mut self, entry: EntryId, steps: u64) -> bool {
        if let Some(log) = &mut self.log {
            log.note_skip(entry);
        }
        steps <= self.stop_at
    }

    #[inline(always)]
    fn step_log(&mut self) -> Option<&mut StepLog> {
        self.log.as_deref_mut()
    }
}

/// Counts the steps of each node as the plain matcher takes them, and logs nothing.
pub(super) struct Tallying<'o>(pub &'o mut StepLog);

impl Observer for Tallying<'_> {
    const TRACES: bool = true;

    #[inline(always)]
    fn step(&mut self, _index: u64, node: NodeId, _event: Event) {
        self.0.node_steps[node] += 1;
    }

    #[inline(always)]
    fn takes_runs(&self) -> bool {
        true
    }

    #[inline(always)]
    fn run(&mut self, _index: u64, node: NodeId, run: Span) {
        self.0.node_steps[node] += u64::from(run.end - run.start);
    }

    #[inline(always)]
    fn failure(&mut self, steps: u64, node: NodeId, position: u32) {
        self.0.note_failure(steps, node, position);
    }
}

/// Wants only the verdict, and never tries a failed state twice.
pub(super) struct Memoized<'o> {
    pub memo: &'o mut Memo,
    pub ignores: Effect,
}

impl Observer for Memoized<'_> {
    const TRACES: bool = false;

    #[inline(always)]
    fn memo(&mut self) -> Option<&mut Memo> {
        Some(self.memo)
    }

    #[inline(always)]
    fn ignores(&self) -> Effect {
        self.ignores
    }
}

/// Wants only the verdict, and passes over what cannot match.
pub(super) struct Prefiltered<'o>(pub &'o Prefilter);

impl Observer for Prefiltered<'_> {
    const TRACES: bool = false;

    #[inline(always)]
    fn prefilter(&self) -> Option<&Prefilter> {
        Some(self.0)
    }
}

/// Goes on past failures, and never explores a state twice unless it comes by a better way.
pub(super) struct Forgiving<'o> {
    pub memo: &'o mut Memo,
    pub state: &'o mut Forgiveness,
}

impl Observer for Forgiving<'_> {
    const TRACES: bool = false;
    const FORGIVES: bool = true;

    #[inline(always)]
    fn memo(&mut self) -> Option<&mut Memo> {
        Some(self.memo)
    }

    #[inline(always)]
    fn forgiveness(&mut self) -> Option<&mut Forgiveness> {
        Some(self.state)
    }
}

/// Follows a run that counts its steps.
pub(crate) trait Inspector {
    fn step(&mut self, index: u64, node: NodeId, event: Event);

    /// A failure that has a step with this index, or that has none and comes before it.
    fn failure(&mut self, _index: u64, _node: NodeId, _position: u32) {}

    /// The run has come back to a state that failed before, and passes over it.
    fn revisit(&mut self, _node: NodeId, _position: u32) {}

    /// Whether to pass over the remembered failure of this `entry` in the memo, which would bring
    /// the count to `steps`. If not, its steps are taken again.
    fn skips(&mut self, _entry: usize, _steps: u64) -> bool {
        true
    }

    fn has_seen_enough(&self) -> bool;
}

pub(super) struct Inspecting<'o, 'i> {
    pub memo: &'o mut Memo,
    pub decoder: &'o Decoder,
    pub inspector: &'o mut (dyn Inspector + 'i),
}

impl Observer for Inspecting<'_, '_> {
    const TRACES: bool = true;

    fn step(&mut self, index: u64, node: NodeId, event: Event) {
        self.inspector.step(index, node, event.map_positions(|at| self.decoder.position(at)));
    }

    fn failure(&mut self, steps: u64, node: NodeId, position: u32) {
        self.inspector.failure(steps, node, self.decoder.position(position));
    }

    fn revisit(&mut self, node: NodeId, position: u32) {
        self.inspector.revisit(node, self.decoder.position(position));
    }

    fn skips(&mut self, entry: EntryId, steps: u64) -> bool {
        self.inspector.skips(entry.index(), steps)
    }

    fn wants_pause(&self, _steps: u64) -> bool {
        self.inspector.has_seen_enough()
    }

    #[inline(always)]
    fn memo(&mut self) -> Option<&mut Memo> {
        Some(self.memo)
    }
}
