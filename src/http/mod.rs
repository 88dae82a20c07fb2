//! HTTP/1.1 framing: bytes to requests, replies to bytes.

mod body;
mod date;
mod head;
mod outbox;
mod output;
mod status;

pub(crate) use body::BodyReader;
pub(crate) use date::Date;
pub(crate) use head::{Head, HeadReader, Method, Terms};
pub(crate) use outbox::{Outbox, ReplyHead};
pub(crate) use output::Output;
pub(crate) use status::Status;

/// How large a request may be.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Limits {
    /// Bytes in a head, and in the trailers of a chunked body.
    pub head_bytes: usize,
    pub header_fields: usize,
    pub body_bytes: usize,
}

impl Default for Limits {
    fn default() -> Self {
        Self { head_bytes: 32 << 10, header_fields: 100, body_bytes: 8 << 20 }
    }
}

/// Why a request cannot be read. After one, nobody knows where the next request starts.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum HttpError {
    Malformed(&'static str),
    TimedOut(&'static str),
    UnsupportedVersion,
    UnsupportedCoding,
    HeadTooLarge { max: usize },
    TooManyFields { max: usize },
    BodyTooLarge { max: usize },
}

/// Whether `byte` may be part of a method or a field name.
fn is_token(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || b"!#$%&'*+-.^_`|~".contains(&byte)
}
