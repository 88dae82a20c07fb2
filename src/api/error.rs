//! Service errors: their codes, statuses and causes.

use std::fmt;

use crate::http::{HttpError, Status};

/// An error that prevents a request from being handled.
///
/// It displays as its cause, which goes into `Error-Detail` and the log. No variant can hold the
/// client's text, so neither can ever repeat it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum ServiceError {
    Internal,
    InvalidUtf8(Flaw),
    InvalidJson(Flaw),
    InvalidStructure {
        place: Place,
        problem: &'static str,
    },
    UnknownFragment {
        item: usize,
    },
    NotImplemented {
        detail: &'static str,
    },
    /// The request is too large, or asks for too much work.
    LimitExceeded {
        limit: &'static str,
        max: u64,
    },
    /// The server is full, and the same request may succeed later.
    Overloaded {
        limit: &'static str,
        max: u64,
    },
    Http(HttpError),
}

/// What is wrong with the bytes of a body, and at which offset if that is known.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Flaw {
    pub problem: &'static str,
    pub offset: Option<usize>,
}

/// A value in the payload.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Place {
    Payload,
    Field(&'static str),
    Item(usize),
    ItemField(usize, &'static str),
}

type Code = (Status, &'static str);

const INTERNAL: Code = (Status::INTERNAL_ERROR, "internal_error");
const INVALID_JSON: Code = (Status::BAD_REQUEST, "invalid_request_json");
const INVALID_STRUCTURE: Code = (Status::BAD_REQUEST, "invalid_request_json_structure");
const NOT_IMPLEMENTED: Code = (Status::NOT_IMPLEMENTED, "not_implemented");

impl ServiceError {
    /// The status and the JSON body that report the error.
    pub(crate) fn reply(&self, wr22: bool) -> (Status, String) {
        let (code, nearest_in_0_2_1) = self.code();
        let (status, code) = nearest_in_0_2_1.filter(|_| wr22).unwrap_or(code);
        let data = match self.limit() {
            Some((limit, max)) if !wr22 => format!(r#","data":{{"limit":"{limit}","max":{max}}}"#),
            _ => String::new(),
        };
        (status, format!(r#"{{"error":{{"code":"{code}"{data}}}}}"#))
    }

    /// Whether an operator should hear of it. A bad payload is the client's business alone.
    pub(crate) fn is_logged(&self) -> bool {
        self.limit().is_some() || matches!(self, Self::Internal | Self::Http(_))
    }

    /// The code, and a stand-in for it where interface 0.2.1 lacks it.
    fn code(&self) -> (Code, Option<Code>) {
        let limit = |status, nearest| ((status, "limit_exceeded"), Some(nearest));
        let http = |status, nearest| ((status, "invalid_http_request"), Some(nearest));
        match self {
            Self::Internal => (INTERNAL, None),
            Self::InvalidUtf8(_) => ((Status::BAD_REQUEST, "invalid_utf8"), None),
            Self::InvalidJson(_) => (INVALID_JSON, None),
            Self::InvalidStructure { .. } => (INVALID_STRUCTURE, None),
            Self::UnknownFragment { .. }
            | Self::NotImplemented { .. }
            | Self::Http(HttpError::UnsupportedCoding) => (NOT_IMPLEMENTED, None),
            Self::LimitExceeded { .. } | Self::Http(HttpError::BodyTooLarge { .. }) => {
                limit(Status::CONTENT_TOO_LARGE, INVALID_STRUCTURE)
            }
            Self::Http(HttpError::HeadTooLarge { .. } | HttpError::TooManyFields { .. }) => {
                limit(Status::FIELDS_TOO_LARGE, INVALID_STRUCTURE)
            }
            Self::Overloaded { .. } => limit(Status::UNAVAILABLE, INTERNAL),
            Self::Http(HttpError::Malformed(_)) => http(Status::BAD_REQUEST, INVALID_JSON),
            Self::Http(HttpError::TimedOut(_)) => http(Status::REQUEST_TIMEOUT, INVALID_JSON),
            Self::Http(HttpError::UnsupportedVersion) => {
                http(Status::VERSION_NOT_SUPPORTED, NOT_IMPLEMENTED)
            }
        }
    }

    fn limit(&self) -> Option<(&'static str, u64)> {
        match *self {
            Self::LimitExceeded { limit, max } | Self::Overloaded { limit, max } => {
                Some((limit, max))
            }
            Self::Http(HttpError::HeadTooLarge { max }) => Some(("request_head", max as u64)),
            Self::Http(HttpError::TooManyFields { max }) => Some(("header_fields", max as u64)),
            Self::Http(HttpError::BodyTooLarge { max }) => Some(("request_body", max as u64)),
            _ => None,
        }
    }
}

impl From<HttpError> for ServiceError {
    fn from(error: HttpError) -> Self {
        Self::Http(error)
    }
}

impl fmt::Display for ServiceError {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Internal => out.write_str("a bug in rxtrace stopped this request"),
            Self::InvalidUtf8(flaw) | Self::InvalidJson(flaw) => write!(out, "{flaw}"),
            Self::InvalidStructure { place, problem } => write!(out, "{place} {problem}"),
            Self::UnknownFragment { item } => {
                write!(out, "strings[{item}].fragment must be whole, first or all")
            }
            Self::NotImplemented { detail }
            | Self::Http(HttpError::Malformed(detail) | HttpError::TimedOut(detail)) => {
                out.write_str(detail)
            }
            Self::LimitExceeded { limit, max } => write!(out, "the {limit} limit is {max}"),
            Self::Overloaded { limit, max } => {
                write!(out, "the server is at its {limit} limit of {max}")
            }
            Self::Http(HttpError::UnsupportedVersion) => {
                out.write_str("only HTTP/1.1 and HTTP/1.0 are supported")
            }
            Self::Http(HttpError::UnsupportedCoding) => {
                out.write_str("the only transfer coding supported is chunked")
            }
            Self::Http(HttpError::HeadTooLarge { max }) => {
                write!(out, "the head or the trailers are longer than {max} bytes")
            }
            Self::Http(HttpError::TooManyFields { max }) => {
                write!(out, "the head has more than {max} fields")
            }
            Self::Http(HttpError::BodyTooLarge { max }) => {
                write!(out, "the body is longer than {max} bytes")
            }
        }
    }
}

impl fmt::Display for Flaw {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(self.problem)?;
        self.offset.map_or(Ok(()), |offset| write!(out, " (near byte {offset})"))
    }
}

impl fmt::Display for Place {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Payload => out.write_str("the payload"),
            Self::Field(name) => out.write_str(name),
            Self::Item(item) => write!(out, "strings[{item}]"),
            Self::ItemField(item, name) => write!(out, "strings[{item}].{name}"),
        }
    }
}
