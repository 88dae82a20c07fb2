//! How a command ends, which decides its exit code.

use std::io::{self, ErrorKind};

use super::error::Error;

/// How a command ends.
#[derive(Clone, Copy, Debug)]
pub(super) enum Status {
    Success,
    NoMatch,
    /// An error, or an undecided string.
    Error,
}

/// `status`, unless writing the output failed. A closed pipe is no failure.
pub(super) fn conclude(written: io::Result<()>, status: Status) -> Result<Status, Error> {
    match written {
        Err(error) if error.kind() != ErrorKind::BrokenPipe => {
            Err(Error::Message(format!("cannot write to standard output: {error}")))
        }
        _ => Ok(status),
    }
}
