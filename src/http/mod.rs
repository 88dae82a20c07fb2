//! HTTP/1.1 framing: bytes to requests, replies to bytes.

mod output;

pub(crate) use output::Output;
