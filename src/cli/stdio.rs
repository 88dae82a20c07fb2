//! `rxtrace stdio`.

use std::io::{self, BufReader, IsTerminal, Write};

use clap::Args;

use super::error::Error;
use super::input::unreadable;
use super::limits::RequestLimits;
use super::status::{self, Status};
use crate::server::Log;
use crate::stdio::{LineServer, Stop};

#[derive(Args)]
#[command(after_help = "Each line is a route's body with the route as its action, and any id:\n  \
                        {\"action\": \"parse\", \"id\": 1, \"regex\": \"a+\"}\n\
                        Exit codes: 0 when the input ends or the output is closed, 2 on an error in either.")]
pub(super) struct Options {
    #[command(flatten)]
    limits: RequestLimits,
}

pub(super) fn run(options: &Options) -> Result<Status, Error> {
    if io::stdin().is_terminal() {
        let _ = writeln!(io::stderr(), "Type one JSON request a line; end with Ctrl-D.");
    }
    // A plugin may never read standard error, and the server's log does not wait for it.
    let log = Log::start().map_err(|error| Error::Message(format!("cannot log: {error}")))?;
    log.report_panics();
    let settings = options.limits.settings();
    let mut server = LineServer::new(settings.service, settings.http.body_bytes, settings.info());
    let input = BufReader::with_capacity(1 << 16, io::stdin().lock());
    let served = server.serve(input, io::stdout().lock(), |line, error| {
        log.error(format_args!("line {line}: {error}"));
    });
    log.flush();
    match served {
        Ok(()) => Ok(Status::Success),
        Err(Stop::Input(error)) => Err(unreadable("standard input", &error)),
        Err(Stop::Output(error)) => status::conclude(Err(error), Status::Success),
    }
}
