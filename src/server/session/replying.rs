//! A session's way through a reply: a job run a slice at a time, a static reply, or an error.

use super::{Need, Outcome, Phase, Session};
use crate::http::{BodyReader, Status};
use crate::server::context::Context;
use crate::server::error::ServerError;
use crate::server::responder::Responder;
use crate::server::router::StaticReply;
use crate::service::{Progress, ServiceError};

impl Session {
    pub(super) fn begin_reply(&mut self, prepared: Result<(), ServiceError>, context: &Context) {
        match prepared {
            Ok(()) => {
                self.responder(context).open_job();
                self.phase = Phase::Replying;
            }
            Err(error) => self.send_error(error.into(), context),
        }
    }

    pub(super) fn run_job(&mut self, context: &mut Context) -> Result<Need, ServerError> {
        let Some((out, until)) = self.outbox.piece() else {
            return Ok(Need::Room);
        };
        let progress = match context.service.run(&mut self.job, out, until) {
            Err(error) if !self.outbox.is_streaming() => {
                self.outbox.discard_piece();
                self.send_error(error.into(), context);
                return Ok(Need::Time);
            }
            progress => progress?,
        };
        self.exchange.mode.keep_alive &= !context.draining;
        if progress == Progress::Done {
            self.outbox.seal(true, &mut self.exchange.mode);
            self.finish(Status::OK, self.job.limit_reached().map(ServerError::from));
            let waits = self.exchange.mode.keep_alive && !self.has_input() && !self.input_ended;
            return Ok(if waits { Need::Input } else { Need::Time });
        }
        self.claim_memory(context)?;
        if self.outbox.piece_is_full() {
            self.outbox.seal(false, &mut self.exchange.mode);
            return Ok(Need::Room);
        }
        Ok(Need::Time)
    }

    /// `body` is the one to skip. With none, the connection closes.
    pub(super) fn send_static(
        &mut self,
        reply: &StaticReply,
        body: Option<BodyReader>,
        context: &Context,
    ) {
        self.exchange.mode.keep_alive &= body.is_some();
        match self.responder(context).static_reply(reply) {
            Ok(status) => self.finish(status, None),
            Err(error) => self.send_error(error, context),
        }
        if let Some(body) = body.filter(|body| self.exchange.mode.keep_alive && !body.is_done()) {
            self.phase = Phase::Skipping(body);
        }
    }

    pub(super) fn send_error(&mut self, error: ServerError, context: &Context) {
        let status = self.responder(context).error(&error);
        self.finish(status, Some(error));
    }

    pub(super) fn responder<'a>(&'a mut self, context: &'a Context) -> Responder<'a> {
        self.exchange.mode.keep_alive &= !context.draining;
        Responder { context, exchange: &self.exchange, outbox: &mut self.outbox }
    }

    fn finish(&mut self, status: Status, error: Option<ServerError>) {
        self.record(status, error);
        self.phase = if self.exchange.mode.keep_alive { Phase::default() } else { Phase::Closing };
        self.free_large_job();
    }

    pub(super) fn record(&mut self, status: Status, error: Option<ServerError>) {
        self.outcome = Some(Outcome {
            exchange: self.exchange,
            status,
            body_bytes: self.outbox.body_bytes(),
            undecided_strings: match error {
                Some(ServerError::Service(ServiceError::LimitExceeded(_)))
                    if status == Status::OK =>
                {
                    self.job.undecided_strings()
                }
                _ => 0,
            },
            error,
        });
    }
}
