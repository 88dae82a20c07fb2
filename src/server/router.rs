//! Which request gets which kind of reply, and the header fields of each.

use std::fmt;

use super::cors::{Cors, Origin};
use super::error::ServerError;
use crate::http::{Date, Head, Method, Outbox, ReplyHead, ReplyMode, Status};
use crate::service::Operation;
use crate::web::{self, Asset};

const JSON: &str = "application/json";

/// The routes that a server offers, and to whom.
#[derive(Clone, Debug, Default)]
pub(crate) struct Router {
    /// Serve the page's files as well as the API.
    pub web: bool,
    pub cors: Cors,
}

/// What a request's head asks for.
pub(super) enum Route {
    /// The reply is computed from the body.
    Job(Operation),
    /// The reply is known already, and any body is skipped.
    Static(StaticReply),
}

pub(super) enum StaticReply {
    Asset(Asset),
    Preflight,
    WrongMethod { allow: &'static str },
    NotFound,
}

/// What is remembered of a request's head until it is answered.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Exchange {
    pub mode: ReplyMode,
    /// The operation that the path names. The path itself is the client's text, and is not kept.
    pub operation: Option<Operation>,
    /// An interim reply has asked whether the client is still there.
    pub is_probed: bool,
    origin: Option<Origin>,
}

impl Router {
    pub(super) fn route(&self, head: &Head<'_>) -> (Route, Exchange) {
        let operation = head.path.strip_prefix('/').and_then(Operation::from_name);
        let exchange = Exchange {
            mode: head.mode,
            operation,
            is_probed: false,
            origin: head.origin.and_then(|origin| self.cors.allow(origin)),
        };
        let reply = match (operation, head.mode.method) {
            (Some(operation), Method::Post) => return (Route::Job(operation), exchange),
            (Some(_), Method::Options) if exchange.origin.is_some() => StaticReply::Preflight,
            (Some(_), _) => StaticReply::WrongMethod { allow: "POST" },
            (None, method) => match self.web.then(|| web::asset(head.path)).flatten() {
                Some(asset) if matches!(method, Method::Get | Method::Head) => {
                    StaticReply::Asset(asset)
                }
                Some(_) => StaticReply::WrongMethod { allow: "GET, HEAD" },
                None => StaticReply::NotFound,
            },
        };
        (Route::Static(reply), exchange)
    }

    /// For a request that starts with `bytes`, and is refused before its head is understood.
    pub(super) fn exchange_for_unparsed(&self, bytes: &[u8]) -> Exchange {
        let mode = ReplyMode { method: Method::of(bytes), ..ReplyMode::default() };
        Exchange { mode, origin: self.cors.fallback_origin(), ..Exchange::default() }
    }
}

/// Displays as a sentence that lists the API's routes.
struct Routes;

impl fmt::Display for Routes {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        Operation::ALL.iter().enumerate().try_for_each(|(index, operation)| {
            let before = match index {
                0 => "the API is POST",
                _ if index + 1 == Operation::ALL.len() => " and",
                _ => ",",
            };
            write!(out, "{before} /{}", operation.name())
        })
    }
}

/// Writes the reply to one request.
pub(super) struct Responder<'a> {
    pub router: &'a Router,
    pub date: &'a Date,
    pub exchange: &'a Exchange,
    pub outbox: &'a mut Outbox,
}

impl<'a> Responder<'a> {
    /// Writes the head for a job, and leaves the body open.
    pub(super) fn open_job(self) {
        self.head(Status::OK).field("Content-Type", JSON).open_body();
    }

    pub(super) fn error(self, error: &ServerError, wr22: bool) -> Status {
        let mode = self.exchange.mode;
        let (status, body) = error.reply(wr22);
        self.head(status)
            .field("Content-Type", JSON)
            .formatted_field("Error-Detail", error)
            .body(body.as_slice(), &mode);
        status
    }

    pub(super) fn static_reply(self, reply: &StaticReply) -> Status {
        let mode = self.exchange.mode;
        let status = match reply {
            StaticReply::Asset(_) => Status::OK,
            StaticReply::Preflight => Status::NO_CONTENT,
            StaticReply::WrongMethod { .. } => Status::METHOD_NOT_ALLOWED,
            StaticReply::NotFound => Status::NOT_FOUND,
        };
        let head = self.head(status);
        match reply {
            StaticReply::Asset(asset) => head
                .field("Content-Type", asset.content_type)
                .field("Content-Security-Policy", web::CONTENT_SECURITY_POLICY)
                .field("X-Content-Type-Options", "nosniff")
                .field("Cache-Control", "no-cache")
                .body(asset.bytes, &mode),
            StaticReply::Preflight => Cors::preflight_fields(head).body(b"", &mode),
            StaticReply::WrongMethod { allow } => head.field("Allow", allow).body(b"", &mode),
            StaticReply::NotFound => head.formatted_field("Error-Detail", &Routes).body(b"", &mode),
        }
        status
    }

    fn head(self, status: Status) -> ReplyHead<'a> {
        let head = self.outbox.head(status, self.date);
        self.router.cors.fields(head, self.exchange.origin)
    }
}
