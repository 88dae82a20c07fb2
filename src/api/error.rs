//! Service errors.

/// An error that prevents a request from being handled.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum ServiceError {
    NotImplemented { detail: &'static str },
    LimitExceeded { limit: &'static str, max: u64 },
}
