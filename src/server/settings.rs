//! What an operator may change about the server.

use std::time::Duration;

use super::router::Router;
use crate::http;
use crate::output::Output;
use crate::service::{Config, info_reply};

/// The settings of one server.
#[derive(Clone, Debug)]
pub(crate) struct Settings {
    pub threads: usize,
    pub service: Config,
    pub router: Router,
    pub http: http::Limits,
    pub max_connections: usize,
    /// Bytes that requests and replies under way may hold, on all connections together.
    pub max_buffered_bytes: usize,
    /// From the first byte of a head to its last.
    pub head_timeout: Duration,
    /// From the end of a head to the end of its body, however steadily that trickles.
    pub body_timeout: Duration,
    /// Without a byte of a body received, or of a reply taken.
    pub progress_timeout: Duration,
    /// Between requests.
    pub idle_timeout: Duration,
    /// For requests under way to finish after a signal.
    pub shutdown_timeout: Duration,
    pub access_log: bool,
}

impl Settings {
    /// The reply of `/info`.
    pub(crate) fn info(&self) -> Output {
        let limits = [
            ("connections", self.max_connections),
            ("buffered_bytes", self.max_buffered_bytes),
            ("request_head", self.http.head_bytes),
            ("header_fields", self.http.header_fields),
            ("request_body", self.http.body_bytes),
        ];
        info_reply(&self.service, &limits)
    }
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            threads: 1,
            service: Config::default(),
            router: Router::default(),
            http: http::Limits::default(),
            max_connections: 10_000,
            max_buffered_bytes: 1 << 30,
            head_timeout: Duration::from_secs(10),
            body_timeout: Duration::from_secs(300),
            progress_timeout: Duration::from_secs(30),
            idle_timeout: Duration::from_secs(75),
            shutdown_timeout: Duration::from_secs(5),
            access_log: false,
        }
    }
}
