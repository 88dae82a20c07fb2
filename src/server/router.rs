//! Which request gets which kind of reply.

use super::cors::{Cors, Origin};
use super::endpoint::Endpoint;
use crate::http::{Head, Method, ReplyMode};
use crate::service::Operation;
use crate::web::{self, Asset};

/// The routes that a server offers, and to whom.
#[derive(Clone, Debug, Default)]
pub(crate) struct Router {
    /// Serve the page's files as well as the API, and keep other sites' pages out.
    pub web: bool,
    /// Compress replies for the clients that accept it.
    pub gzip: bool,
    pub cors: Cors,
}

/// What a request's head asks for.
pub(super) enum Route {
    /// The reply is computed from the body.
    Job(Operation),
    /// The reply does not depend on the body, which is skipped.
    Static(StaticReply),
}

pub(super) enum StaticReply {
    Asset(Asset),
    Health,
    Info,
    Metrics,
    Preflight,
    CrossSite,
    WrongMethod,
    NotFound,
}

/// What is remembered of a request's head until it is answered.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Exchange {
    pub mode: ReplyMode,
    pub endpoint: Endpoint,
    /// An interim reply has asked whether the client is still there.
    pub is_probed: bool,
    pub origin: Option<Origin>,
}

impl Router {
    pub(super) fn route(&self, head: &Head<'_>) -> (Route, Exchange) {
        let endpoint = Endpoint::of(&head.path);
        let may_be_asset = self.web && endpoint == Endpoint::Unknown;
        let asset = may_be_asset.then(|| web::asset(&head.path)).flatten();
        let exchange = Exchange {
            mode: ReplyMode { gzip: self.gzip && head.mode.gzip, ..head.mode },
            endpoint: asset.map_or(endpoint, |_| Endpoint::Page),
            is_probed: false,
            origin: head.origin.and_then(|origin| self.cors.allow(origin)),
        };
        let reply = match (exchange.endpoint, head.mode.method, asset) {
            // Before the test for other sites, since a link from one must open the page.
            (_, Method::Get | Method::Head, Some(asset)) => StaticReply::Asset(asset),
            _ if self.web && head.is_cross_site && exchange.origin.is_none() => {
                StaticReply::CrossSite
            }
            (Endpoint::Api(operation), Method::Post, _) => {
                return (Route::Job(operation), exchange);
            }
            (Endpoint::Health, Method::Get | Method::Head, _) => StaticReply::Health,
            (Endpoint::Info, Method::Get | Method::Head, _) => StaticReply::Info,
            (Endpoint::Metrics, Method::Get | Method::Head, _) => StaticReply::Metrics,
            (Endpoint::Unknown, ..) => StaticReply::NotFound,
            (_, Method::Options, _) if exchange.origin.is_some() => StaticReply::Preflight,
            _ => StaticReply::WrongMethod,
        };
        (Route::Static(reply), exchange)
    }

    /// For a request that starts with `bytes`, and is refused before its head is understood.
    pub(super) fn exchange_for_unparsed(&self, bytes: &[u8]) -> Exchange {
        let mode = ReplyMode { method: Method::of(bytes), ..ReplyMode::default() };
        Exchange { mode, origin: self.cors.fallback_origin(), ..Exchange::default() }
    }

    /// The fields of a request that its reply depends on, for caches.
    pub(super) fn vary(&self) -> Option<&'static str> {
        match (self.cors.is_on(), self.gzip) {
            (false, false) => None,
            (true, false) => Some("Origin"),
            (false, true) => Some("Accept-Encoding"),
            (true, true) => Some("Origin, Accept-Encoding"),
        }
    }
}
