//! The status, the header fields and the body of each kind of reply.

use std::fmt;

use super::context::Context;
use super::cors::Cors;
use super::error::ServerError;
use super::metrics;
use super::router::{Exchange, StaticReply};
use crate::http::{Outbox, ReplyHead, Status};
use crate::service::Operation;
use crate::web;

const JSON: &str = "application/json";
const HEALTHY: &[u8] = br#"{"data":{"status":"ok"}}"#;

/// Writes the reply to one request.
pub(super) struct Responder<'a> {
    pub context: &'a Context,
    pub exchange: &'a Exchange,
    pub outbox: &'a mut Outbox,
}

impl<'a> Responder<'a> {
    /// Writes the head for a job, and leaves the body open.
    pub(super) fn open_job(self) {
        self.head(Status::OK).field("Content-Type", JSON).open_body();
    }

    pub(super) fn error(self, error: &ServerError) -> Status {
        let mode = self.exchange.mode;
        let (status, body) = error.reply(self.context.settings.service.wr22);
        self.head(status)
            .field("Content-Type", JSON)
            .formatted_field("Error-Detail", error)
            .body(body.as_slice(), &mode);
        status
    }

    /// Writes nothing if the reply is an error.
    pub(super) fn static_reply(self, reply: &StaticReply) -> Result<Status, ServerError> {
        let (context, mode) = (self.context, self.exchange.mode);
        let methods = self.exchange.endpoint.methods();
        let status = match reply {
            StaticReply::Asset(_) | StaticReply::Info | StaticReply::Metrics => Status::OK,
            StaticReply::Health => context.check_health().map(|()| Status::OK)?,
            StaticReply::Preflight => Status::NO_CONTENT,
            StaticReply::CrossSite => return Err(ServerError::CrossSite),
            StaticReply::WrongMethod => Status::METHOD_NOT_ALLOWED,
            StaticReply::NotFound => Status::NOT_FOUND,
        };
        let head = self.head(status);
        let report = |head: ReplyHead<'_>, content_type, body: &[u8]| {
            let head = head.field("Content-Type", content_type);
            head.field("Cache-Control", "no-store").body(body, &mode);
        };
        match reply {
            StaticReply::Asset(asset) => head
                .field("Content-Type", asset.content_type)
                .field("Content-Security-Policy", web::CONTENT_SECURITY_POLICY)
                .field("X-Content-Type-Options", "nosniff")
                .field("Cache-Control", "no-cache")
                .body(asset.bytes, &mode),
            StaticReply::Health => report(head, JSON, HEALTHY),
            StaticReply::Info => report(head, JSON, context.settings.info().as_slice()),
            StaticReply::Metrics => {
                report(head, metrics::CONTENT_TYPE, context.metrics.to_string().as_bytes());
            }
            StaticReply::Preflight => Cors::preflight_fields(head, methods).body(b"", &mode),
            StaticReply::WrongMethod => head.field("Allow", methods).body(b"", &mode),
            StaticReply::NotFound => head.formatted_field("Error-Detail", &Routes).body(b"", &mode),
            StaticReply::CrossSite => unreachable!("it has no status above"),
        }
        Ok(status)
    }

    fn head(self, status: Status) -> ReplyHead<'a> {
        let router = &self.context.settings.router;
        let mut head = self.outbox.head(status, &self.context.date);
        if let Some(fields) = router.vary() {
            head = head.field("Vary", fields);
        }
        router.cors.fields(head, self.exchange.origin)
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
