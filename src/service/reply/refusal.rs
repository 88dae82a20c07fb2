//! The reply to a request whose pattern is refused.

use super::buffered::Buffered;
use super::diagnosis::{hints_for_refusal, write_hints};
use super::json::Json;
use super::parse_error::write_parse_error;
use crate::analysis::{Hint, Task};
use crate::explain;
use crate::output::Output;
use crate::service::budget::SLICE;
use crate::service::config::Config;
use crate::service::progress::Progress;
use crate::service::request::Request;
use crate::syntax::{ParseError, Source};

#[derive(Debug, Default)]
pub(in crate::service) struct Refusal {
    /// The reply waits for these, if they were asked for.
    hints: Option<Task<Vec<Hint>>>,
}

impl Refusal {
    pub fn begin(
        &mut self,
        buffered: &mut Buffered,
        request: &Request,
        error: &ParseError,
        source: Source<'_>,
        config: &Config,
    ) {
        let out = buffered.restart(request.dialect);
        write_parse_error(out, error, config.wr22);
        if request.options.narrate {
            let (message, span) = explain::refusal(error, source);
            out.raw(r#","message":"#).string(&message).raw(r#","span":"#).span(span);
        }
        out.raw("}");
        self.hints = request
            .options
            .diagnose
            .then(|| hints_for_refusal(request, error.span().start, config));
        if self.hints.is_none() {
            out.raw("}}");
        }
    }

    pub fn run(&mut self, buffered: &mut Buffered, out: &mut Output, until: usize) -> Progress {
        if let Some(task) = &mut self.hints {
            let Some(hints) = task.run(&mut { SLICE }) else {
                return Progress::Paused;
            };
            write_hints(buffered.reply().raw(","), &hints);
            buffered.reply().raw("}}");
            self.hints = None;
        }
        buffered.run(out, until)
    }

    pub fn memory(&self) -> usize {
        self.hints.as_ref().map_or(0, Task::memory)
    }
}
