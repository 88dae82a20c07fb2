//! Errors in the framing of a request.

use std::fmt;

/// Why a request cannot be read. The connection must then close, because the start of the
/// next request is unknown.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum HttpError {
    Malformed(&'static str),
    TimedOut(&'static str),
    UnsupportedVersion,
    UnsupportedCoding,
    TargetTooLong { max: usize },
    HeadTooLarge { max: usize },
    TooManyFields { max: usize },
    BodyTooLarge { max: usize },
}

impl fmt::Display for HttpError {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Malformed(detail) | Self::TimedOut(detail) => out.write_str(detail),
            Self::UnsupportedVersion => out.write_str("the version must be 1.x, such as HTTP/1.1"),
            Self::UnsupportedCoding => {
                out.write_str("the only transfer coding supported is chunked")
            }
            Self::TargetTooLong { max } => {
                write!(out, "the request line is longer than {max} bytes")
            }
            Self::HeadTooLarge { max } => {
                write!(out, "the head or the trailers are longer than {max} bytes")
            }
            Self::TooManyFields { max } => write!(out, "the head has more than {max} fields"),
            Self::BodyTooLarge { max } => write!(out, "the body is longer than {max} bytes"),
        }
    }
}
