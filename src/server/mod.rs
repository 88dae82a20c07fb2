//! The event loops: accept, read, write, deadlines, taking turns.
//!
//! The `acceptor` deals each socket to a `worker`, where it stays. There a `connection` moves bytes
//! between the socket and a `session`, which speaks the protocol and knows no socket or clock.

mod acceptor;
mod connection;
mod log;
mod pool;
mod process;
mod session;
mod settings;
mod share;
mod worker;

pub(crate) use acceptor::Server;
pub(crate) use log::Log;
pub(crate) use process::stop_on_signals;
pub(crate) use session::{Context, Need, Session};
pub(crate) use settings::Settings;
