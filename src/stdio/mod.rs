//! The service without a port: a JSON request on each line of input, and a line of reply to each.

mod envelope;
mod line;

use std::io::{self, BufRead, Write};

use self::envelope::{Action, Envelope};
use self::line::{Line, read_line};
use crate::output::Output;
use crate::service::{
    Config, ExceededLimit, Job, Operation, Progress, Service, ServiceError, error_reply,
};

/// A reply is written out whenever this much of it is ready.
const CHUNK: usize = 64 << 10;
/// A job that holds more is not kept for the next request.
const KEEP_JOB_UP_TO: usize = 1 << 20;

/// Why serving ended before the input did.
#[derive(Debug)]
pub(crate) enum Stop {
    Input(io::Error),
    Output(io::Error),
}

/// Answers the lines of one stream.
pub(crate) struct LineServer {
    service: Service,
    max_line_bytes: usize,
    /// The reply to the action `info`.
    info: Output,
    job: Job,
}

impl LineServer {
    pub(crate) fn new(config: Config, max_line_bytes: usize, info: Output) -> Self {
        Self { service: Service::new(config), max_line_bytes, info, job: Job::default() }
    }

    /// Serves until `input` ends. A reply has no room for the cause of an error, so `on_error`
    /// gets that, with the number of the line.
    pub(crate) fn serve(
        &mut self,
        mut input: impl BufRead,
        mut out: impl Write,
        mut on_error: impl FnMut(u64, ServiceError),
    ) -> Result<(), Stop> {
        let mut chunk = Output::default();
        for number in 1.. {
            let (mut envelope, max) = (Envelope::new(self.max_line_bytes), self.max_line_bytes);
            self.job.expect_json(Operation::default());
            let line = read_line(&mut input, max, |bytes, fits| {
                envelope.scan(bytes);
                if fits {
                    self.job.push_json(bytes);
                }
            });
            let action = match line.map_err(Stop::Input)? {
                None => break,
                Some(Line::Blank) => continue,
                Some(Line::Complete) => self.prepare(&envelope),
                Some(Line::TooLong) => Err(ServiceError::LimitExceeded(ExceededLimit {
                    name: "request_body",
                    max: max as u64,
                })),
            };
            let reply = ReplyLine::new(&mut out, &mut chunk, envelope.id().as_deref());
            if let Some(error) = self.reply(action, reply).map_err(Stop::Output)? {
                on_error(number, error);
            }
            if self.job.memory() > KEEP_JOB_UP_TO {
                self.job = Job::default();
            }
        }
        Ok(())
    }

    fn prepare(&mut self, envelope: &Envelope) -> Result<Action, ServiceError> {
        let action = envelope.action();
        match action {
            Ok(Action::Job(operation)) => {
                self.job.set_operation(operation);
                self.service.prepare(&mut self.job)?;
            }
            // Bad JSON is the error to report, since it may be why no action was found.
            Ok(Action::Info) | Err(_) => self.service.check_object(&mut self.job)?,
        }
        action
    }

    /// Returns the error that the reply reports in place of an answer, if any.
    fn reply(
        &mut self,
        action: Result<Action, ServiceError>,
        mut reply: ReplyLine<'_, impl Write>,
    ) -> io::Result<Option<ServiceError>> {
        let error = match action {
            Ok(Action::Info) => {
                reply.chunk.put(self.info.as_slice());
                None
            }
            Ok(Action::Job(_)) => loop {
                let until = reply.body_start + CHUNK;
                match self.service.run(&mut self.job, reply.chunk, until) {
                    Ok(Progress::Paused) if reply.chunk.len() >= until => reply.write_chunk()?,
                    Ok(Progress::Paused) => {}
                    done => break done.err(),
                }
            },
            Err(error) => Some(error),
        };
        // A reply that has begun can only be cut off.
        if let Some(error) = error.filter(|_| !reply.has_begun) {
            reply.chunk.truncate(reply.body_start);
            reply.chunk.put(error_reply(error.code().name(), error.limit()).as_slice());
        }
        reply.finish().map(|()| error)
    }
}

/// One line of output: a route's reply, with the request's `id` as its first member.
struct ReplyLine<'r, W> {
    out: &'r mut W,
    chunk: &'r mut Output,
    /// Where the route's reply starts in `chunk`: after the `id`, until that is written out.
    body_start: usize,
    has_begun: bool,
}

impl<'r, W: Write> ReplyLine<'r, W> {
    fn new(out: &'r mut W, chunk: &'r mut Output, id: Option<&[u8]>) -> Self {
        chunk.truncate(0);
        if let Some(id) = id {
            chunk.put(br#"{"id":"#);
            chunk.put(id);
        }
        Self { out, body_start: chunk.len(), chunk, has_begun: false }
    }

    fn write_chunk(&mut self) -> io::Result<()> {
        if self.body_start > 0 {
            // The object is open already, so the reply's own brace becomes a comma.
            self.chunk.as_mut_slice()[self.body_start] = b',';
        }
        self.out.write_all(self.chunk.as_slice())?;
        self.chunk.truncate(0);
        (self.body_start, self.has_begun) = (0, true);
        Ok(())
    }

    fn finish(mut self) -> io::Result<()> {
        self.chunk.put(b"\n");
        self.write_chunk()?;
        self.out.flush()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::service::fault_injection::CALLS_LEFT;

    #[test]
    fn a_panic_costs_one_line() {
        let strings = format!(r#"[{{"string":"{}","fragment":"whole"}}]"#, "a".repeat(30));
        let request = format!(
            r#"{{"id":1,"action":"match","regex":"(a+)+b","strings":{strings},"max_steps":9000}}"#
        );
        let replies = |calls| {
            let (input, mut out) = (format!("{request}\n{request}\n"), Vec::new());
            CALLS_LEFT.set(calls);
            let mut server = LineServer::new(Config::default(), 1000, Output::default());
            server.serve(input.as_bytes(), &mut out, |_, _| {}).unwrap();
            String::from_utf8(out).unwrap().lines().map(String::from).collect::<Vec<_>>()
        };
        let healthy = replies(None).remove(0);
        for calls in [0, 1] {
            let error = r#"{"id":1,"error":{"code":"internal_error"}}"#;
            assert!(replies(Some(calls)) == [error, &healthy]);
        }
        let [cut, next] = &replies(Some(5))[..] else { panic!("two lines") };
        assert!(cut.len() < healthy.len() && healthy.starts_with(cut) && *next == healthy);
    }
}
