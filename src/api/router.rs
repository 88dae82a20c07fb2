//! Which request gets which kind of reply, and the header fields of each.

use super::cors::{Cors, Origin};
use super::error::ServiceError;
use super::request::Operation;
use crate::http::{Date, Head, Method, Outbox, ReplyHead, Status, Terms};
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
pub(crate) enum Route {
    /// The reply is computed from the body.
    Job(Operation),
    /// The reply is known already, and any body is skipped.
    Fixed(Fixed),
}

pub(crate) enum Fixed {
    Asset(Asset),
    Preflight,
    WrongMethod { allow: &'static str },
    NotFound,
}

/// What is remembered of a request's head until it is answered.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Exchange {
    pub terms: Terms,
    /// The path, if it is one of the API's. Any other is the client's text, and is not kept.
    pub path: Option<&'static str>,
    /// An interim reply has asked whether the client is still there.
    pub is_probed: bool,
    origin: Option<Origin>,
}

impl Router {
    pub(crate) fn route(&self, head: &Head<'_>) -> (Route, Exchange) {
        let endpoint = match head.path {
            "/parse" => Some(("/parse", Operation::Parse)),
            "/match" => Some(("/match", Operation::Match)),
            "/explain" => Some(("/explain", Operation::Explain)),
            _ => None,
        };
        let exchange = Exchange {
            terms: head.terms,
            path: endpoint.map(|(path, _)| path),
            is_probed: false,
            origin: head.origin.and_then(|origin| self.cors.admit(origin)),
        };
        let fixed = match (endpoint, head.terms.method) {
            (Some((_, operation)), Method::Post) => return (Route::Job(operation), exchange),
            (Some(_), Method::Options) if exchange.origin.is_some() => Fixed::Preflight,
            (Some(_), _) => Fixed::WrongMethod { allow: "POST" },
            (None, method) => match self.web.then(|| web::asset(head.path)).flatten() {
                Some(asset) if matches!(method, Method::Get | Method::Head) => Fixed::Asset(asset),
                Some(_) => Fixed::WrongMethod { allow: "GET, HEAD" },
                None => Fixed::NotFound,
            },
        };
        (Route::Fixed(fixed), exchange)
    }

    /// For a request that starts with `bytes`, and is refused before its head is understood.
    pub(crate) fn presume(&self, bytes: &[u8]) -> Exchange {
        let terms = Terms { method: Method::of(bytes), ..Terms::default() };
        Exchange { terms, origin: self.cors.likeliest(), ..Exchange::default() }
    }
}

/// Writes the reply to one request.
pub(crate) struct Responder<'a> {
    pub router: &'a Router,
    pub date: &'a Date,
    pub exchange: &'a Exchange,
    pub outbox: &'a mut Outbox,
}

impl<'a> Responder<'a> {
    /// Writes the head for a job, and leaves the body open.
    pub(crate) fn open_job(self) {
        self.head(Status::OK).field("Content-Type", JSON).open_body();
    }

    pub(crate) fn error(self, error: &ServiceError, wr22: bool) -> Status {
        let terms = self.exchange.terms;
        let (status, body) = error.reply(wr22);
        self.head(status)
            .field("Content-Type", JSON)
            .formatted_field("Error-Detail", error)
            .body(body.as_bytes(), &terms);
        status
    }

    pub(crate) fn fixed(self, fixed: &Fixed) -> Status {
        let terms = self.exchange.terms;
        let status = match fixed {
            Fixed::Asset(_) => Status::OK,
            Fixed::Preflight => Status::NO_CONTENT,
            Fixed::WrongMethod { .. } => Status::METHOD_NOT_ALLOWED,
            Fixed::NotFound => Status::NOT_FOUND,
        };
        let head = self.head(status);
        match fixed {
            Fixed::Asset(asset) => head
                .field("Content-Type", asset.content_type)
                .field("Content-Security-Policy", web::CONTENT_SECURITY_POLICY)
                .field("X-Content-Type-Options", "nosniff")
                .field("Cache-Control", "no-cache")
                .body(asset.bytes, &terms),
            Fixed::Preflight => Cors::preflight_fields(head).body(b"", &terms),
            Fixed::WrongMethod { allow } => head.field("Allow", allow).body(b"", &terms),
            Fixed::NotFound => head
                .field("Error-Detail", "the API is POST /parse, /match and /explain")
                .body(b"", &terms),
        }
        status
    }

    fn head(self, status: Status) -> ReplyHead<'a> {
        let head = self.outbox.head(status, self.date);
        self.router.cors.fields(head, self.exchange.origin)
    }
}
