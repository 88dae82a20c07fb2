//! A session's way through a request: its head, then its body.

use std::mem;

use super::{Need, Phase, Session};
use crate::http::{BodyReader, HttpError};
use crate::server::context::Context;
use crate::server::error::ServerError;
use crate::server::router::Route;

/// Reading JSON and compiling cannot pause. Past this size of body they would hold up the other
/// connections, so the caller is asked to do them elsewhere.
const PREPARE_INLINE_UP_TO: usize = 16 << 10;

impl Session {
    pub(super) fn read_head(&mut self, context: &mut Context) -> Result<Need, ServerError> {
        // RFC 9112 lets blank lines come before a request; some clients end a body with one.
        while let Some(b'\r' | b'\n') = self.input.get(self.consumed) {
            self.consumed += 1;
        }
        if !self.has_input() {
            return Ok(if self.input_ended { Need::Close } else { Need::Input });
        }
        if !self.outbox.has_room() {
            return Ok(Need::Room);
        }
        let Phase::Head(reader) = &mut self.phase else {
            unreachable!("advance chose by the phase");
        };
        let settings = &context.settings;
        let Some(head) = reader.read(&mut self.input[self.consumed..], &settings.http)? else {
            return self.await_input("the connection ended inside a head", context);
        };
        let route;
        (route, self.exchange) = settings.router.route(&head);
        let expects_continue = head.expects_continue;
        let body = BodyReader::new(head.framing, &settings.http);
        self.consumed += head.len;

        match (route, body) {
            (Route::Job(operation), Ok(body)) => {
                if expects_continue {
                    self.outbox.send_continue();
                }
                self.job.expect_json(operation);
                self.phase = Phase::Body(body);
                return self.read_body(context);
            }
            (Route::Job(_), Err(error)) => {
                self.exchange.mode.keep_alive = false;
                self.send_error(error.into(), context);
            }
            // A client that gets no `100 Continue` may send its body or not, so none is skipped.
            (Route::Static(reply), body) => {
                self.send_static(&reply, body.ok().filter(|_| !expects_continue), context);
            }
        }
        Ok(Need::Time)
    }

    pub(super) fn read_body(&mut self, context: &mut Context) -> Result<Need, ServerError> {
        let input = &self.input[self.consumed..];
        let (used, done) = match &mut self.phase {
            Phase::Body(reader) => {
                let keep = |content: &[u8]| self.job.push_json(content);
                (reader.read(input, keep)?, reader.is_done())
            }
            Phase::Skipping(reader) => (reader.read(input, |_| {})?, reader.is_done()),
            _ => unreachable!("advance chose by the phase"),
        };
        self.consumed += used;

        if !done {
            self.await_input("the connection ended inside a body", context)
        } else if let Phase::Skipping(_) = self.phase {
            self.phase = Phase::default();
            Ok(Need::Time)
        } else if self.job.json_len() > PREPARE_INLINE_UP_TO {
            self.claim_memory(context)?;
            self.phase = Phase::Preparing;
            Ok(Need::Preparation(mem::take(&mut self.job)))
        } else {
            let prepared = context.service.prepare(&mut self.job);
            self.begin_reply(prepared, context);
            prepared.map_or(Ok(Need::Time), |()| self.run_job(context))
        }
    }

    fn await_input(
        &mut self,
        if_ended: &'static str,
        context: &Context,
    ) -> Result<Need, ServerError> {
        if self.input_ended {
            return Err(HttpError::Malformed(if_ended).into());
        }
        self.claim_memory(context)?;
        Ok(Need::Input)
    }
}
