//! Why a request gets no reply but an error.

use std::fmt;

/// An error that prevents a request from being handled.
///
/// It displays as its cause. No variant can hold the client's text, so the cause is safe to put
/// in a header field or a log.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum ServiceError {
    Internal,
    InvalidUtf8(BodyError),
    InvalidJson(BodyError),
    InvalidStructure {
        path: JsonPath,
        problem: &'static str,
    },
    UnknownFragment {
        item: usize,
    },
    NotImplemented {
        detail: &'static str,
    },
    /// The request is too large, or asks for too much work.
    LimitExceeded(ExceededLimit),
    /// The system has too little memory to read the request, which may succeed later.
    OutOfMemory(ExceededLimit),
}

/// A limit that was passed, by its name in replies, and its value.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct ExceededLimit {
    pub name: &'static str,
    pub max: u64,
}

/// What is wrong with the bytes of a body, and at which offset if that is known.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct BodyError {
    pub problem: &'static str,
    pub offset: Option<usize>,
}

/// Where a value stands in the payload.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum JsonPath {
    Payload,
    Field(&'static str),
    Item(usize),
    ItemField(usize, &'static str),
}

/// The `code` of an error in a reply.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum ErrorCode {
    Internal,
    InvalidUtf8,
    InvalidJson,
    InvalidStructure,
    NotImplemented,
    LimitExceeded,
}

impl ErrorCode {
    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Internal => "internal_error",
            Self::InvalidUtf8 => "invalid_utf8",
            Self::InvalidJson => "invalid_request_json",
            Self::InvalidStructure => "invalid_request_json_structure",
            Self::NotImplemented => "not_implemented",
            Self::LimitExceeded => "limit_exceeded",
        }
    }
}

impl ServiceError {
    pub(crate) fn code(&self) -> ErrorCode {
        match self {
            Self::Internal => ErrorCode::Internal,
            Self::InvalidUtf8(_) => ErrorCode::InvalidUtf8,
            Self::InvalidJson(_) => ErrorCode::InvalidJson,
            Self::InvalidStructure { .. } => ErrorCode::InvalidStructure,
            Self::UnknownFragment { .. } | Self::NotImplemented { .. } => ErrorCode::NotImplemented,
            Self::LimitExceeded(_) | Self::OutOfMemory(_) => ErrorCode::LimitExceeded,
        }
    }

    pub(crate) fn limit(&self) -> Option<ExceededLimit> {
        match *self {
            Self::LimitExceeded(limit) | Self::OutOfMemory(limit) => Some(limit),
            _ => None,
        }
    }
}

impl fmt::Display for ServiceError {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Internal => out.write_str("a bug in rxtrace stopped this request"),
            Self::InvalidUtf8(error) | Self::InvalidJson(error) => write!(out, "{error}"),
            Self::InvalidStructure { path, problem } => write!(out, "{path} {problem}"),
            Self::UnknownFragment { item } => {
                write!(out, "strings[{item}].fragment must be whole, first or all")
            }
            Self::NotImplemented { detail } => out.write_str(detail),
            Self::LimitExceeded(ExceededLimit { name, max }) => {
                write!(out, "the {name} limit is {max}")
            }
            Self::OutOfMemory(_) => {
                out.write_str("the system has no memory to spare for this body")
            }
        }
    }
}

impl fmt::Display for BodyError {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(self.problem)?;
        self.offset.map_or(Ok(()), |offset| write!(out, " (near byte {offset})"))
    }
}

impl fmt::Display for JsonPath {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Payload => out.write_str("the payload"),
            Self::Field(name) => out.write_str(name),
            Self::Item(item) => write!(out, "strings[{item}]"),
            Self::ItemField(item, name) => write!(out, "strings[{item}].{name}"),
        }
    }
}
