//! Every error that a client can get, with its status.

use std::fmt;

use crate::http::{HttpError, Status};
use crate::output::Output;
use crate::service::{ErrorCode, ExceededLimit, ServiceError, error_reply};

/// Why a request is refused.
///
/// It displays as its cause, which goes into `Error-Detail` and the log. No variant can hold the
/// client's text, so neither can ever repeat it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum ServerError {
    Service(ServiceError),
    Http(HttpError),
    /// The server is full, and the same request may succeed later.
    Overloaded(ExceededLimit),
    /// A page on another site called `rxtrace web`.
    CrossSite,
    /// What `/health` says after a signal.
    Stopping,
}

const INVALID_HTTP: &str = "invalid_http_request";

impl ServerError {
    /// The status and the JSON body that report the error.
    pub(super) fn reply(&self, wr22: bool) -> (Status, Output) {
        if wr22 {
            let code = self.code_in_0_2_1();
            return (status_of(code), error_reply(code.name(), None));
        }
        let (status, code) = self.status_and_code();
        (status, error_reply(code, self.limit()))
    }

    /// Whether to log it. A bad payload is only reported to the client.
    pub(super) fn is_logged(&self) -> bool {
        match self {
            Self::Service(error) => {
                matches!(error.code(), ErrorCode::Internal | ErrorCode::LimitExceeded)
            }
            Self::Http(_) | Self::Overloaded(_) | Self::CrossSite => true,
            Self::Stopping => false,
        }
    }

    fn status_and_code(&self) -> (Status, &'static str) {
        let usual = |code| (status_of(code), code.name());
        match self {
            Self::Overloaded(_) | Self::Service(ServiceError::OutOfMemory(_)) => {
                (Status::UNAVAILABLE, ErrorCode::LimitExceeded.name())
            }
            Self::Service(error) => usual(error.code()),
            Self::CrossSite => (Status::FORBIDDEN, "cross_site_request"),
            Self::Stopping => (Status::UNAVAILABLE, "stopping"),
            Self::Http(error) => match error {
                HttpError::Malformed(_) => (Status::BAD_REQUEST, INVALID_HTTP),
                HttpError::TimedOut(_) => (Status::REQUEST_TIMEOUT, INVALID_HTTP),
                HttpError::UnsupportedVersion => (Status::VERSION_NOT_SUPPORTED, INVALID_HTTP),
                HttpError::UnsupportedCoding => usual(ErrorCode::NotImplemented),
                HttpError::BodyTooLarge { .. } => usual(ErrorCode::LimitExceeded),
                HttpError::TargetTooLong { .. } => {
                    (Status::URI_TOO_LONG, ErrorCode::LimitExceeded.name())
                }
                HttpError::HeadTooLarge { .. } | HttpError::TooManyFields { .. } => {
                    (Status::FIELDS_TOO_LARGE, ErrorCode::LimitExceeded.name())
                }
            },
        }
    }

    /// The nearest code that interface 0.2.1 has. It has none for limits or for HTTP.
    fn code_in_0_2_1(&self) -> ErrorCode {
        match self {
            Self::Service(ServiceError::LimitExceeded(_)) => ErrorCode::InvalidStructure,
            Self::Service(ServiceError::OutOfMemory(_)) => ErrorCode::Internal,
            Self::Service(error) => error.code(),
            Self::Overloaded(_) | Self::CrossSite | Self::Stopping => ErrorCode::Internal,
            Self::Http(error) => match error {
                HttpError::Malformed(_) | HttpError::TimedOut(_) => ErrorCode::InvalidJson,
                HttpError::UnsupportedVersion | HttpError::UnsupportedCoding => {
                    ErrorCode::NotImplemented
                }
                HttpError::TargetTooLong { .. }
                | HttpError::HeadTooLarge { .. }
                | HttpError::TooManyFields { .. }
                | HttpError::BodyTooLarge { .. } => ErrorCode::InvalidStructure,
            },
        }
    }

    fn limit(&self) -> Option<ExceededLimit> {
        let limit = |name, max: usize| Some(ExceededLimit { name, max: max as u64 });
        match *self {
            Self::Service(error) => error.limit(),
            Self::Overloaded(limit) => Some(limit),
            Self::CrossSite | Self::Stopping => None,
            Self::Http(error) => match error {
                HttpError::TargetTooLong { max } | HttpError::HeadTooLarge { max } => {
                    limit("request_head", max)
                }
                HttpError::TooManyFields { max } => limit("header_fields", max),
                HttpError::BodyTooLarge { max } => limit("request_body", max),
                HttpError::Malformed(_)
                | HttpError::TimedOut(_)
                | HttpError::UnsupportedVersion
                | HttpError::UnsupportedCoding => None,
            },
        }
    }
}

fn status_of(code: ErrorCode) -> Status {
    match code {
        ErrorCode::Internal => Status::INTERNAL_ERROR,
        ErrorCode::InvalidUtf8 | ErrorCode::InvalidJson | ErrorCode::InvalidStructure => {
            Status::BAD_REQUEST
        }
        ErrorCode::NotImplemented => Status::NOT_IMPLEMENTED,
        ErrorCode::LimitExceeded => Status::CONTENT_TOO_LARGE,
    }
}

impl From<ServiceError> for ServerError {
    fn from(error: ServiceError) -> Self {
        Self::Service(error)
    }
}

impl From<HttpError> for ServerError {
    fn from(error: HttpError) -> Self {
        Self::Http(error)
    }
}

impl fmt::Display for ServerError {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Service(error) => error.fmt(out),
            Self::Http(error) => error.fmt(out),
            Self::Overloaded(ExceededLimit { name, max }) => {
                write!(out, "the server is at its {name} limit of {max}")
            }
            Self::CrossSite => out.write_str(
                "a page on another site may call this server only if --allow-origin names it",
            ),
            Self::Stopping => out.write_str("the server is stopping"),
        }
    }
}
