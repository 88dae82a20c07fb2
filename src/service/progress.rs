//! What a job reports after each slice of work.

/// Whether a job must be run again.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Progress {
    Paused,
    Done,
}
