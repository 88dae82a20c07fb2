//! The diagnoses of a request, worked out a slice at a time and written as JSON.

use std::sync::Arc;

use super::json::Json;
use crate::analysis::{Case, Diagnosis, Hint, StepCounts, Task, diagnose, diagnose_refusal};
use crate::engine::{Fragment, Program, Search};
use crate::output::Output;
use crate::service::config::{Config, diagnosis_work};
use crate::service::request::Request;
use crate::syntax::Span;
use crate::unicode::IndexedText;

/// A string may take this many times its even share, since most need far less.
const SHARES_PER_STRING: u64 = 4;

/// Diagnoses the strings of one request, one after another.
#[derive(Debug)]
pub(super) struct Diagnosing {
    pattern: Arc<IndexedText>,
    task: Option<Task<Diagnosis>>,
    spent: u64,
}

impl Diagnosing {
    pub fn new(request: &Request) -> Self {
        Self { pattern: Arc::new(request.indexed(&request.pattern)), task: None, spent: 0 }
    }

    /// Begins with the string of this `index`, whose `search` is over. The verdicts so far took `verdict_work`.
    pub fn begin(
        &mut self,
        request: &Request,
        index: usize,
        program: &Arc<Program>,
        search: &Search,
        config: &Config,
        verdict_work: u64,
    ) {
        let left = diagnosis_work(config.max_work, verdict_work).saturating_sub(self.spent);
        let strings = (request.strings.len() - index) as u64;
        let max_work = left.min(left / strings * SHARES_PER_STRING);
        let max_memory =
            config.matcher_room(request, search.footprint().plus(program.footprint()).used);
        let (case, counts) =
            (case(request, self.pattern.clone(), index), StepCounts::of(search, program));
        let (program, verdict) = (program.clone(), search.verdict());
        self.task = Some(Task::new(max_work, max_memory, |budget| {
            diagnose(budget, case, program, verdict, counts)
        }));
    }

    /// Returns whether the field is written.
    pub fn run(&mut self, out: &mut Output, fuel: &mut i64) -> bool {
        let task = self.task.as_mut().expect("a diagnosis has begun");
        let Some(diagnosis) = task.run(fuel) else {
            return false;
        };
        self.spent += task.work();
        self.task = None;
        write_diagnosis(out, &diagnosis);
        true
    }

    pub fn memory(&self) -> usize {
        self.task.as_ref().map_or(0, Task::memory)
    }
}

/// The hints for a pattern that is refused at `position`, tried on the request's first string.
pub(super) fn hints_for_refusal(
    request: &Request,
    position: u32,
    config: &Config,
) -> Task<Vec<Hint>> {
    let pattern = Arc::new(request.indexed(&request.pattern));
    let case = (!request.strings.is_empty()).then(|| case(request, pattern, 0));
    Task::new(diagnosis_work(config.max_work, 0), config.max_matcher_memory, |budget| async move {
        match case {
            Some(case) => diagnose_refusal(budget, case, position).await,
            None => Vec::new(),
        }
    })
}

fn case(request: &Request, pattern: Arc<IndexedText>, index: usize) -> Case {
    let (subject, dialect) = (&request.strings[index], request.dialect.unwrap_or_default());
    Case {
        pattern,
        dialect,
        flags: request.flags,
        string: request.indexed(&subject.text),
        fragment: subject.fragment,
    }
}

fn write_diagnosis(out: &mut Output, diagnosis: &Diagnosis) {
    out.raw(r#","diagnosis":{"#);
    if let Some(failure) = &diagnosis.failure {
        out.raw(r#""failure":{"string_pos":"#).number(failure.position);
        out.raw(r#","attempt_pos":"#).number(failure.attempt);
        out.raw(r#","regex_span":"#).span(failure.regex_spans[0]);
        write_spans(out.raw(","), &failure.regex_spans);
        if let Some(step) = failure.step {
            out.raw(r#","step":"#).number(step);
        }
        out.raw(r#","message":"#).string(&failure.message).raw("},");
    }
    if let Some(nearest) = &diagnosis.nearest {
        out.raw(r#""nearest":"#).string(&nearest.string);
        out.raw(r#","nearest_change":{"from":"#)
            .span(nearest.from)
            .raw(r#","to":"#)
            .span(nearest.to)
            .raw("},");
    }
    if let Some(runaway) = &diagnosis.runaway {
        write_spans(out.raw(r#""runaway":{"#), &runaway.regex_spans);
        if let Some(span) = runaway.string_span {
            out.raw(r#","string_span":"#).span(span);
        }
        out.raw(r#","message":"#).string(&runaway.message).raw("},");
    }
    write_hints(out, &diagnosis.hints);
    out.raw("}");
}

fn write_spans(out: &mut Output, spans: &[Span]) {
    out.raw(r#""regex_spans":["#);
    for (index, &span) in spans.iter().enumerate() {
        out.separator(index).span(span);
    }
    out.raw("]");
}

pub(in crate::service) fn write_hints(out: &mut Output, hints: &[Hint]) {
    out.raw(r#""hints":["#);
    for (index, hint) in hints.iter().enumerate() {
        out.separator(index).raw(r#"{"code":"#).string(hint.code());
        out.raw(r#","message":"#).string(&hint.message).raw(r#","change":{"#);
        let (change, flags) = (&hint.change, hint.change.flags.map(|flags| flags.to_string()));
        let fields = [
            ("regex", change.regex.as_deref()),
            ("flags", flags.as_deref()),
            ("dialect", change.dialect.map(|dialect| dialect.name())),
            ("fragment", change.fragment.map(Fragment::name)),
            ("string", change.string.as_deref()),
        ];
        for (index, (name, value)) in
            fields.into_iter().filter_map(|(name, value)| Some((name, value?))).enumerate()
        {
            out.separator(index).string(name).raw(":").string(value);
        }
        out.raw("}}");
    }
    out.raw("]");
}
