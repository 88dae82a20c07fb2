//! The reply to `/seek`: the search runs a slice at a time, and its answer is then written whole.

use bumpalo::Bump;

use super::buffered::Buffered;
use super::error::close_data;
use super::json::Json;
use crate::analysis::{Found, Task, begin_seek};
use crate::engine::Program;
use crate::service::budget::SLICE;
use crate::service::config::Config;
use crate::service::error::ExceededLimit;
use crate::service::request::Request;
use crate::syntax::{self, Dialect, ParseError, Source};

#[derive(Debug)]
pub(in crate::service) struct Seeking {
    config: Config,
    /// `None` once it has answered.
    task: Option<Task<Found>>,
    pub limit_reached: Option<ExceededLimit>,
}

impl Seeking {
    pub fn begin(
        source: Source<'_>,
        request: &Request,
        config: &Config,
        arena: &Bump,
    ) -> Result<Self, ParseError> {
        let mut program = Program::default();
        program.compile(&syntax::parse(source, arena)?, arena)?;
        let string = request.text(&request.strings[0].text).to_vec();
        let goal = request.goal.as_ref().expect("a request to seek has a goal");
        // The task counts the program itself.
        let task = begin_seek(program, string, goal, config.share(request, 0, 0, 0));
        Ok(Self { config: *config, task: Some(task), limit_reached: None })
    }

    /// Does a slice of the work. Returns whether `reply` now holds the answer.
    pub fn run(&mut self, dialect: Option<Dialect>, reply: &mut Buffered) -> bool {
        if let Some(found) = self.task.as_mut().and_then(|task| task.run(&mut { SLICE })) {
            self.task = None;
            self.limit_reached = found.err().map(|limit| self.config.exceeded(limit));
            let out = reply.restart(dialect).raw(r#""found":"#);
            match found {
                Ok(Some(step)) => out.raw(r#"true,"step":"#).number(step),
                Ok(None) | Err(_) => out.raw("false"),
            };
            close_data(out, self.limit_reached);
        }
        self.task.is_none()
    }

    /// The bytes of memory held.
    pub fn memory(&self) -> usize {
        self.task.as_ref().map_or(0, Task::memory)
    }
}
