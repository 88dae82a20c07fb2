//! Routes; request JSON in, reply JSON out, as a job that can pause.

mod config;
mod cors;
mod decoder;
mod error;
mod job;
mod payload;
mod reply;
mod request;
mod router;
mod service;

pub(crate) use config::Config;
pub(crate) use cors::Cors;
pub(crate) use decoder::Decoder;
pub(crate) use error::ServiceError;
pub(crate) use job::{Job, Progress};
pub(crate) use request::{Operation, Subject};
pub(crate) use router::{Exchange, Fixed, Responder, Route, Router};
pub(crate) use service::Service;
