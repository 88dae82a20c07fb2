//! A sentence for each step that a result lists.

use super::json::Json;
use crate::engine::{Event, Program, Sink, Verdict};
use crate::explain::{Context, Narrator};
use crate::hir::NodeId;
use crate::output::Output;
use crate::service::request::Request;
use crate::unicode::IndexedText;

/// The steps of one string that get a sentence. They wait in memory until its steps are written.
const MAX_NARRATED: usize = 10_000;
/// What a sentence costs, in the matcher's operations.
const WORK_PER_SENTENCE: i64 = 150;

/// Narrates the strings of one request, one after another.
#[derive(Debug)]
pub(super) struct Narrating {
    pattern: IndexedText,
    string: IndexedText,
    steps: Vec<(NodeId, Event)>,
    narrator: Narrator,
    ending: Option<&'static str>,
}

impl Narrating {
    pub fn new(request: &Request) -> Self {
        let pattern = request.indexed(&request.pattern);
        Self {
            pattern,
            string: IndexedText::default(),
            steps: Vec::new(),
            narrator: Narrator::default(),
            ending: None,
        }
    }

    /// A sink that keeps the steps which it passes on to `sink`.
    pub fn record<'r>(&'r mut self, sink: &'r mut dyn Sink) -> impl Sink {
        Recording { sink, steps: &mut self.steps }
    }

    /// Opens the field for the string of this `index`, which has `listed` steps and this `verdict`.
    pub fn begin(
        &mut self,
        request: &Request,
        index: usize,
        listed: u64,
        verdict: Verdict,
        out: &mut Output,
    ) {
        if !self.steps.is_empty() {
            self.string = request.indexed(&request.strings[index].text);
        }
        self.narrator = Narrator::new(request.options.first_step);
        self.ending = Narrator::ending(verdict).filter(|_| listed <= MAX_NARRATED as u64);
        out.raw(r#","narration":["#);
    }

    /// Writes one sentence. Returns whether the field is closed.
    pub fn run(&mut self, program: &Program, out: &mut Output, fuel: &mut i64) -> bool {
        let told = self.narrator.told();
        let Some(&(node, event)) = self.steps.get(told) else {
            if let Some(ending) = self.ending {
                out.separator(told).string(ending);
            }
            out.raw("]");
            self.steps.clear();
            return true;
        };
        let context = Context { hir: &program.hir, pattern: &self.pattern, string: &self.string };
        out.separator(told).string(&self.narrator.sentence(context, node, event));
        *fuel -= WORK_PER_SENTENCE;
        false
    }

    pub fn memory(&self) -> usize {
        let steps = self.steps.capacity() * size_of::<(NodeId, Event)>();
        self.pattern.memory() + self.string.memory() + steps + self.narrator.memory()
    }
}

struct Recording<'r> {
    sink: &'r mut dyn Sink,
    steps: &'r mut Vec<(NodeId, Event)>,
}

impl Sink for Recording<'_> {
    #[inline(never)]
    fn step(&mut self, index: u64, node: NodeId, event: Event) {
        if self.steps.len() < MAX_NARRATED {
            self.steps.push((node, event));
        }
        self.sink.step(index, node, event);
    }

    fn is_full(&self) -> bool {
        self.sink.is_full()
    }
}
