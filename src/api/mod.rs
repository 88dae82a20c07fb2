//! Routes; request JSON in, reply JSON out, as a job that can pause.

mod config;
mod error;
mod job;
mod request;
