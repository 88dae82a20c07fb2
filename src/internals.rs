//! Ways in for this crate's own tests, benchmarks and fuzz targets.
//!
//! Nothing here is part of the public interface: any release may change or remove it.

#[cfg(feature = "lint")]
mod source_oracle;
mod stages;

#[cfg(feature = "lint")]
pub use source_oracle::check_source;
pub use stages::Stages;

use std::io;
use std::net::SocketAddr;

use crate::analysis::begin_check;
use crate::engine::Thresholds;
use crate::server::{Context, Need, Session, Settings};
use crate::syntax::Source;
use crate::{
    Check, CheckOptions, Dialect, Flags, Options, ParseError, Regex, ReplaceError, Replacement,
    Report, Step, Template,
};

/// The server's side of one connection, without socket or clock.
pub struct Connection {
    session: Session,
    context: Context,
    closed: bool,
}

impl Default for Connection {
    fn default() -> Self {
        Self::with_options(&[])
    }
}

impl Connection {
    /// A connection to a server that was started with these options of `rxtrace serve`.
    pub fn with_options(options: &[&str]) -> Self {
        Self {
            session: Session::default(),
            context: Context::new(crate::cli::settings_from(options), Default::default()),
            closed: false,
        }
    }

    /// Drops all that is under way, as if the client had connected anew.
    pub fn reconnect(&mut self) {
        self.session = Session::default();
        self.closed = false;
    }

    /// Whether the server has closed the connection.
    pub fn is_closed(&self) -> bool {
        self.closed
    }

    /// Delivers `bytes`, and runs the server until it needs more.
    ///
    /// `write` stands for the socket: it returns how many of the offered bytes it takes.
    pub fn send(&mut self, bytes: &[u8], write: impl FnMut(&[u8]) -> usize) {
        self.session.receive(bytes);
        self.run(write);
    }

    /// Closes the client's sending side, and runs the server to the end.
    pub fn finish(&mut self, write: impl FnMut(&[u8]) -> usize) {
        self.session.receive_end();
        self.run(write);
    }

    fn run(&mut self, mut write: impl FnMut(&[u8]) -> usize) {
        while !self.closed {
            let need = self.session.advance(&mut self.context);
            if !self.session.unsent().is_empty() {
                let taken = write(self.session.unsent());
                self.session.mark_sent(taken);
            }
            let all_sent = self.session.unsent().is_empty();
            match need {
                Need::Input if all_sent => return,
                Need::Close => self.closed = all_sent,
                Need::Preparation(mut job) => {
                    let prepared = self.context.service.prepare(&mut job);
                    self.session.resume(job, prepared, &self.context);
                }
                Need::Input | Need::Time | Need::Room | Need::Job => {}
            }
        }
    }
}

/// Serves on a free loopback port until the process ends, with one thread named `worker`.
pub fn serve_in_background() -> io::Result<SocketAddr> {
    crate::server::serve_in_background(Settings::default())
}

/// [`Regex::trace`], pausing each time the operations that `slice` grants are spent.
pub fn trace_in_slices(
    regex: &Regex,
    text: &str,
    options: &Options,
    mut on_step: impl FnMut(Step),
    mut slice: impl FnMut() -> i64,
) -> Report {
    regex.trace_in_slices(text, options, &mut on_step, &mut slice)
}

/// [`Template::replace`], pausing after every `slice` operations.
pub fn replace_in_slices(
    template: &Template<'_>,
    text: &str,
    options: &Options,
    slice: i64,
) -> Result<Replacement, ReplaceError> {
    template.replace_in_slices(text, options, slice)
}

/// [`check`](crate::check), pausing each time the operations that `slice` grants are spent.
pub fn check_in_slices(
    dialect: Dialect,
    pattern: &str,
    flags: Flags,
    options: &CheckOptions,
    mut slice: impl FnMut() -> i64,
) -> Result<Check, ParseError> {
    let source = Source { pattern, dialect, flags };
    let mut task = begin_check(source, options.clone(), &bumpalo::Bump::new())?;
    loop {
        if let Some(check) = task.run(&mut slice()) {
            return Ok(check);
        }
    }
}

/// `options`, changed so that the memo takes over from the shortcuts after `work` operations.
pub fn with_shortcut_work(options: Options, work: u64) -> Options {
    Options { shortcut_work: Some(work), ..options }
}

/// `options`, changed so that short strings take the ways that are meant for long ones. The bits
/// of `choices` pick among them.
pub fn with_low_thresholds(options: Options, choices: u8) -> Options {
    Options { thresholds: Thresholds::low(choices), ..options }
}

#[cfg(test)]
mod tests {
    use super::Connection;
    use crate::service::fault_injection::CALLS_LEFT;

    fn ask(connection: &mut Connection, steps: u32) -> String {
        let strings = format!(r#"[{{"string":"{}","fragment":"whole"}}]"#, "a".repeat(30));
        let body = format!(r#"{{"regex":"(a+)+b","strings":{strings},"max_steps":{steps}}}"#);
        let length = body.len();
        let request =
            format!("POST /match HTTP/1.1\r\nHost: x\r\nContent-Length: {length}\r\n\r\n{body}");
        let mut reply = Vec::new();
        connection.send(request.as_bytes(), |bytes| {
            reply.extend_from_slice(bytes);
            bytes.len()
        });
        String::from_utf8(reply).unwrap()
    }

    #[test]
    fn a_panic_before_any_byte_is_sent_is_an_internal_error() {
        let mut connection = Connection::default();
        let healthy = ask(&mut connection, 5);
        for calls in [0, 1] {
            CALLS_LEFT.set(Some(calls));
            let reply = ask(&mut connection, 5);
            assert!(reply.starts_with("HTTP/1.1 500 "), "{reply}");
            assert!(
                reply.ends_with("\r\n\r\n{\"error\":{\"code\":\"internal_error\"}}"),
                "{reply}"
            );
            assert_eq!(ask(&mut connection, 5), healthy);
        }
    }

    #[test]
    fn a_later_panic_cuts_the_reply_off() {
        let mut connection = Connection::default();
        let healthy = ask(&mut connection, 100_000);
        CALLS_LEFT.set(Some(20));
        let reply = ask(&mut connection, 100_000);
        assert!(!reply.is_empty() && reply.len() < healthy.len() && healthy.starts_with(&reply));
        assert!(connection.is_closed());
        connection.reconnect();
        assert!(ask(&mut connection, 100_000) == healthy);
    }
}
