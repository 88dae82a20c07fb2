//! Long work that can pause, written as straight-line code.
//!
//! An analysis is an `async fn` that reports its work to a [`Budget`]. There is no runtime: the
//! only thing that it ever waits for is the next slice of fuel, which [`Task::run`] brings.

use std::pin::Pin;
use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicI64, AtomicU64, AtomicUsize};
use std::task::{Context, Poll, Waker};
use std::{fmt, future};

use bumpalo::Bump;

use crate::engine::{Event, Limit, Options, Program, Search, Sink};
use crate::hir::NodeId;
use crate::syntax::{self, ParseError, Source};

/// What parsing and compiling are charged for each byte of a pattern, in the matcher's operations.
const WORK_PER_PATTERN_BYTE: u64 = 16;

/// Atomic only so that a paused task can move to another thread.
#[derive(Default)]
struct Meter {
    fuel: AtomicI64,
    work: AtomicU64,
    memory: AtomicUsize,
}

/// An analysis under way. It owns all that it works on.
pub(crate) struct Task<T> {
    future: Pin<Box<dyn Future<Output = T> + Send>>,
    meter: Arc<Meter>,
}

impl<T> Task<T> {
    pub(crate) fn new<F: Future<Output = T> + Send + 'static>(
        max_work: u64,
        max_memory: usize,
        analysis: impl FnOnce(Budget) -> F,
    ) -> Self {
        let meter = Arc::<Meter>::default();
        let future = Box::pin(analysis(Budget { meter: meter.clone(), max_work, max_memory }));
        Self { future, meter }
    }

    /// Goes on until `fuel` is spent. Once it has given its answer, it must not run again.
    pub(crate) fn run(&mut self, fuel: &mut i64) -> Option<T> {
        self.meter.fuel.store(*fuel, Relaxed);
        let poll = self.future.as_mut().poll(&mut Context::from_waker(Waker::noop()));
        *fuel = self.meter.fuel.load(Relaxed);
        match poll {
            Poll::Ready(answer) => Some(answer),
            Poll::Pending => None,
        }
    }

    /// Runs to the end without a pause.
    pub(crate) fn finish(self) -> T {
        self.finish_with_work().0
    }

    /// The same, with the operations that it took.
    pub(crate) fn finish_with_work(mut self) -> (T, u64) {
        loop {
            if let Some(answer) = self.run(&mut { i64::MAX }) {
                return (answer, self.work());
            }
        }
    }

    /// The operations spent so far.
    pub(crate) fn work(&self) -> u64 {
        self.meter.work.load(Relaxed)
    }

    /// The bytes of memory that it has declared.
    pub(crate) fn memory(&self) -> usize {
        self.meter.memory.load(Relaxed)
    }
}

impl<T> fmt::Debug for Task<T> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_struct("Task").field("work", &self.work()).finish_non_exhaustive()
    }
}

/// The work and the memory that an analysis may use. Answers depend on these, and never on how
/// the fuel is sliced.
#[derive(Clone)]
pub(crate) struct Budget {
    meter: Arc<Meter>,
    /// The task's total at which this budget is spent.
    max_work: u64,
    max_memory: usize,
}

impl Budget {
    pub(crate) fn work_left(&self) -> u64 {
        self.max_work.saturating_sub(self.meter.work.load(Relaxed))
    }

    /// A budget of at most `work` from now on, out of this one.
    pub(crate) fn at_most(&self, work: u64) -> Self {
        let max_work = self.meter.work.load(Relaxed).saturating_add(work).min(self.max_work);
        Self { max_work, ..self.clone() }
    }

    /// Charges `work` operations, of about 5 ns each, and pauses if the slice is over.
    #[inline]
    pub(crate) fn spend(&self, work: u64) -> impl Future<Output = Result<(), Limit>> + Unpin {
        let meter = &self.meter;
        meter.work.store(meter.work.load(Relaxed).saturating_add(work), Relaxed);
        meter.fuel.store(meter.fuel.load(Relaxed).saturating_sub_unsigned(work), Relaxed);
        future::poll_fn(move |_| match meter.fuel.load(Relaxed) > 0 {
            true => Poll::Ready(if self.work_left() > 0 { Ok(()) } else { Err(Limit::Work) }),
            false => Poll::Pending,
        })
    }

    /// A claim on memory, as yet of no bytes.
    pub(crate) fn claim(&self) -> Claim {
        Claim { meter: self.meter.clone(), max_memory: self.max_memory, bytes: 0 }
    }

    /// Compiling cannot pause, so a caller keeps long patterns from coming here often.
    pub(crate) async fn compile(
        &self,
        source: Source<'_>,
    ) -> Result<Result<Program, ParseError>, Limit> {
        self.spend(WORK_PER_PATTERN_BYTE * (source.pattern.len() as u64 + 16)).await?;
        let (arena, mut program) = (Bump::new(), Program::default());
        let compiled =
            syntax::parse(source, &arena).and_then(|tree| program.compile(&tree, &arena));
        Ok(compiled.map(|()| program))
    }

    /// Matches `text` without listing steps, within this budget and the work that `options` allow.
    /// If that is not enough, the search's verdict says so.
    pub(crate) async fn search(&self, program: &Program, text: &str, options: Options) -> Search {
        self.trace(program, text, Options { max_steps: 0, ..options }).await
    }

    /// The same, but it first goes through up to `max_steps` steps of the plain trace.
    pub(crate) async fn trace(&self, program: &Program, text: &str, options: Options) -> Search {
        let (mut search, mut claim) = (Search::default(), self.claim());
        let max_work = options.max_work.min(self.work_left());
        search.start(Options { max_work, max_memory: claim.room(), ..options });
        loop {
            let (before, mut fuel) = (search.work(), self.fuel());
            let is_over = search.run(program, text.as_bytes(), &mut NoSteps, &mut fuel);
            // The search keeps to both limits itself.
            _ = claim.set(search.footprint().used);
            _ = self.spend(search.work() - before + if is_over { 64 } else { 0 }).await;
            if is_over {
                return search;
            }
        }
    }

    /// Calls `advance` on a new search, with a slice of fuel each time, until it gives an outcome.
    pub(crate) async fn examine(
        &self,
        options: Options,
        mut advance: impl FnMut(&mut Search, i64) -> Option<Result<(), Limit>>,
    ) -> Result<(), Limit> {
        let (mut search, mut claim) = (Search::default(), self.claim());
        search.start(Options { max_work: self.work_left(), max_memory: claim.room(), ..options });
        loop {
            let before = search.work();
            let outcome = advance(&mut search, self.fuel());
            _ = claim.set(search.footprint().used);
            _ = self.spend(search.work() - before).await;
            if let Some(outcome) = outcome {
                return outcome;
            }
        }
    }

    /// What is left of the slice.
    pub(crate) fn fuel(&self) -> i64 {
        self.meter.fuel.load(Relaxed).max(1)
    }
}

/// Memory that counts against a budget until this is dropped.
pub(crate) struct Claim {
    meter: Arc<Meter>,
    max_memory: usize,
    bytes: usize,
}

impl Claim {
    /// The most that this claim can be.
    pub(crate) fn room(&self) -> usize {
        self.max_memory.saturating_sub(self.meter.memory.load(Relaxed) - self.bytes)
    }

    pub(crate) fn set(&mut self, bytes: usize) -> Result<(), Limit> {
        let others = self.meter.memory.load(Relaxed) - std::mem::replace(&mut self.bytes, bytes);
        self.meter.memory.store(others + bytes, Relaxed);
        if others + bytes <= self.max_memory { Ok(()) } else { Err(Limit::Memory) }
    }
}

impl Drop for Claim {
    fn drop(&mut self) {
        self.meter.memory.fetch_sub(self.bytes, Relaxed);
    }
}

struct NoSteps;

impl Sink for NoSteps {
    fn step(&mut self, _index: u64, _node: NodeId, _event: Event) {}

    fn is_full(&self) -> bool {
        false
    }
}
