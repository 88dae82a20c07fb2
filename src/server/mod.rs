//! The service over HTTP: event loops, deadlines, routes, CORS and metrics.
//!
//! The `acceptor` dispatches each socket to a `worker`, where it stays. There a `connection` moves bytes
//! between the socket and a `session`, which speaks the protocol and knows no socket or clock. The
//! `router` picks the service's operation for a request, the `responder` writes the header fields,
//! and `error` maps failures to statuses.

mod acceptor;
mod connection;
mod context;
mod cors;
mod endpoint;
mod error;
mod log;
mod metrics;
mod pool;
mod process;
mod responder;
mod router;
mod session;
mod settings;
mod share;
mod socket;
mod worker;

pub(crate) use acceptor::{Server, serve_in_background};
pub(crate) use context::Context;
pub(crate) use cors::Cors;
pub(crate) use log::Log;
pub(crate) use process::stop_on_signals;
pub(crate) use router::Router;
pub(crate) use session::{Need, Session};
pub(crate) use settings::Settings;
