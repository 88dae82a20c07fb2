//! What the sessions of one worker share.

use std::sync::Arc;

use super::error::ServerError;
use super::metrics::Metrics;
use super::settings::Settings;
use crate::http::Date;
use crate::service::{ExceededLimit, Service};

pub(crate) struct Context {
    pub settings: Settings,
    pub service: Service,
    pub date: Date,
    pub metrics: Arc<Metrics>,
    /// The server is stopping, so no connection is kept alive.
    pub draining: bool,
}

impl Context {
    pub(crate) fn new(settings: Settings, metrics: Arc<Metrics>) -> Self {
        Self {
            service: Service::new(settings.service),
            settings,
            date: Date::default(),
            metrics,
            draining: false,
        }
    }

    /// Fails while the requests under way hold more than the server allows.
    pub(super) fn check_buffered_bytes(&self) -> Result<(), ServerError> {
        let max = self.settings.max_buffered_bytes;
        if self.metrics.buffered.total() <= max {
            return Ok(());
        }
        Err(ServerError::Overloaded(ExceededLimit { name: "buffered_bytes", max: max as u64 }))
    }

    /// Fails unless the server takes work.
    pub(super) fn check_health(&self) -> Result<(), ServerError> {
        if self.draining { Err(ServerError::Stopping) } else { self.check_buffered_bytes() }
    }
}
