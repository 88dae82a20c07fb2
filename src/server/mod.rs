//! The service over HTTP: event loops, deadlines, routes and CORS.
//!
//! The `acceptor` dispatches each socket to a `worker`, where it stays. There a `connection` moves bytes
//! between the socket and a `session`, which speaks the protocol and knows no socket or clock. The
//! `router` picks the service's operation for a request, and `error` maps failures to statuses.

mod acceptor;
mod connection;
mod cors;
mod error;
mod log;
mod pool;
mod process;
mod router;
mod session;
mod settings;
mod share;
mod worker;

pub(crate) use acceptor::Server;
pub(crate) use cors::Cors;
pub(crate) use log::Log;
pub(crate) use process::stop_on_signals;
pub(crate) use router::Router;
pub(crate) use session::{Context, Need, Session};
pub(crate) use settings::Settings;
