//! HTTP/1.1 framing: bytes to requests, replies to bytes.

mod body;
mod date;
mod error;
mod gzip;
mod head;
mod limits;
mod outbox;
mod status;
mod target;

pub(crate) use body::BodyReader;
pub(crate) use date::Date;
pub(crate) use error::HttpError;
pub(crate) use head::{Head, HeadReader, Method, ReplyMode};
pub(crate) use limits::Limits;
pub(crate) use outbox::{Outbox, ReplyHead};
pub(crate) use status::Status;
