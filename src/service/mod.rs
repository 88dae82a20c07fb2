//! Typed requests, and jobs that write their JSON replies a slice at a time.
//!
//! A caller builds a [`Request`] and passes it to [`Service::start`], or fills a [`Job`] with JSON
//! and passes it to [`Service::prepare`]. It then calls [`Service::run`] until the job is done.
//! Nothing here knows of HTTP, sockets or clocks.
//!
//! A new field is declared in `request.rs` and read in `payload.rs`. A new operation is a variant
//! of [`Operation`], a writer in `reply/`, and an arm in [`Job::begin`].

mod budget;
#[cfg(feature = "lint")]
mod checker;
mod config;
mod decoder;
mod error;
mod job;
mod payload;
mod progress;
mod reply;
mod request;
mod runner;

#[cfg(feature = "lint")]
pub(crate) use checker::{Checked, check};
pub(crate) use config::{Config, diagnosis_work};
pub(crate) use decoder::Decoder;
pub(crate) use error::{ErrorCode, ExceededLimit, JsonPath, ServiceError};
pub(crate) use job::{Job, JobOutcome};
pub(crate) use progress::Progress;
pub(crate) use reply::{error_reply, info_reply};
pub(crate) use request::{MatchOptions, Operation, Request};
pub(crate) use runner::Service;
#[cfg(test)]
pub(crate) use runner::fault_injection;
