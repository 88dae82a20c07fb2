//! The reply to a check: the analysis runs a slice at a time, and is then written whole.

use bumpalo::Bump;

use super::buffered::Buffered;
use super::json::Json;
use crate::analysis::{Check, Finding, Growth, Task, WorstCase, begin_check};
use crate::output::Output;
use crate::service::budget::SLICE;
use crate::service::config::Config;
use crate::service::request::Request;
use crate::syntax::{Dialect, ParseError, Source};

#[derive(Debug, Default)]
pub(in crate::service) struct Checking {
    /// `None` once it has answered.
    task: Option<Task<Check>>,
    pub has_problems: bool,
}

impl Checking {
    pub fn begin(
        &mut self,
        source: Source<'_>,
        request: &Request,
        config: &Config,
        arena: &Bump,
    ) -> Result<(), ParseError> {
        let options = config.limit_check(request.check.clone());
        self.task = Some(begin_check(source, options, arena)?);
        Ok(())
    }

    /// Does a slice of the work. Returns whether `reply` now holds the answer.
    pub fn run(&mut self, dialect: Option<Dialect>, reply: &mut Buffered) -> bool {
        if let Some(check) = self.task.as_mut().and_then(|task| task.run(&mut { SLICE })) {
            (self.task, self.has_problems) = (None, check.has_problems());
            write_check(reply.restart(dialect), &check);
        }
        self.task.is_none()
    }

    /// The bytes of memory held.
    pub fn memory(&self) -> usize {
        self.task.as_ref().map_or(0, Task::memory)
    }
}

fn write_list<T>(out: &mut Output, key: &str, items: &[T], write: impl Fn(&mut Output, &T)) {
    out.raw(",").string(key).raw(":[");
    for (index, item) in items.iter().enumerate() {
        write(out.separator(index), item);
    }
    out.raw("]");
}

fn write_check(out: &mut Output, check: &Check) {
    out.raw(r#""growth":{"class":"#).string(check.growth.name());
    match &check.growth {
        Growth::Linear => {}
        Growth::Polynomial(degree, worst) => {
            write_worst_case(out.raw(r#","degree":"#).number(*degree), worst);
        }
        Growth::Exponential(worst) => write_worst_case(out, worst),
        Growth::Unknown(reason) => _ = out.raw(r#","reason":"#).string(reason),
    }
    write_list(out.raw("}"), "findings", &check.findings, write_finding);
    out.raw("}}");
}

fn write_worst_case(out: &mut Output, worst: &WorstCase) {
    write_list(out, "witness", &worst.witness, |out, part| {
        out.raw(r#"{"text":"#).string(&part.text);
        out.raw(r#","repeated":"#).boolean(part.repeated).raw("}");
    });
    let shown = &worst.samples[worst.samples.len() - 2..];
    out.raw(r#","repeats":"#).number(shown[0].repeats);
    write_list(out, "steps", shown, |out, sample| _ = out.number(sample.steps));
    if let Some(length) = worst.billion_steps_at {
        out.raw(r#","billion_steps_at":"#).number(length);
    }
    write_list(out, "regex_spans", &worst.regex_spans, |out, &span| _ = out.span(span));
    out.raw(r#","message":"#).string(&worst.message);
    write_list(out, "rewrites", &worst.rewrites, |out, rewrite| {
        out.raw(r#"{"regex":"#).string(&rewrite.regex);
        out.raw(r#","message":"#).string(&rewrite.message);
        out.raw(r#","same_captures":"#).boolean(rewrite.same_captures);
        out.raw(r#","holds_anywhere":"#).boolean(rewrite.holds_anywhere).raw("}");
    });
}

fn write_finding(out: &mut Output, finding: &Finding) {
    out.raw(r#"{"code":"#).string(finding.code.name());
    out.raw(r#","regex_span":"#).span(finding.regex_span);
    out.raw(r#","message":"#).string(&finding.message);
    if let Some(regex) = &finding.regex {
        out.raw(r#","regex":"#).string(regex);
    }
    out.raw("}");
}
