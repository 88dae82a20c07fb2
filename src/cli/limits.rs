//! The options that set limits: on one request, and on a server's connections.

use clap::Args;
use clap::builder::RangedU64ValueParser;

use super::quantity::{Seconds, Size};
use crate::http;
use crate::replace::MAX_OUTPUT;
use crate::server::Settings;
use crate::service::Config;

#[derive(Args)]
#[command(next_help_heading = "Limits")]
pub(super) struct RequestLimits {
    /// The size of a request's body
    #[arg(long, env = "RXTRACE_MAX_REQUEST_BODY", value_name = "SIZE", value_parser = body_size)]
    #[arg(default_value_t = Size(defaults().http.body_bytes))]
    max_request_body: Size,

    /// Levels of nesting in a request's JSON
    #[arg(long, env = "RXTRACE_MAX_JSON_DEPTH", value_name = "N")]
    #[arg(default_value_t = defaults().service.max_json_depth, value_parser = up_to(1024))]
    max_json_depth: usize,

    /// Characters in a pattern
    #[arg(long, env = "RXTRACE_MAX_PATTERN_LENGTH", value_name = "N")]
    #[arg(default_value_t = defaults().service.max_pattern_length, value_parser = positive())]
    max_pattern_length: usize,

    /// Steps listed in one reply
    #[arg(long, env = "RXTRACE_MAX_REPLY_STEPS", value_name = "N")]
    #[arg(default_value_t = defaults().service.max_reply_steps)]
    max_reply_steps: u64,

    /// Matches listed or replaced in one string
    #[arg(long, env = "RXTRACE_MAX_MATCHES", value_name = "N")]
    #[arg(default_value_t = defaults().service.max_matches, value_parser = positive())]
    max_matches: usize,

    /// Matcher operations for one request
    #[arg(long, env = "RXTRACE_MAX_WORK", value_name = "N")]
    #[arg(default_value_t = defaults().service.max_work, value_parser = clap::value_parser!(u64).range(1..))]
    max_work: u64,

    /// Matcher memory for one request
    #[arg(long, env = "RXTRACE_MAX_MATCHER_MEMORY", value_name = "SIZE")]
    #[arg(default_value_t = Size(defaults().service.max_matcher_memory))]
    max_matcher_memory: Size,

    /// The size of the new strings in one reply of /replace
    #[arg(long, env = "RXTRACE_MAX_OUTPUT_BYTES", value_name = "SIZE", value_parser = output_size)]
    #[arg(default_value_t = Size(defaults().service.max_output_bytes))]
    max_output_bytes: Size,
}

#[derive(Args)]
#[command(next_help_heading = "Limits")]
pub(super) struct ServerLimits {
    #[command(flatten)]
    request: RequestLimits,

    /// The size of a request's head
    #[arg(long, env = "RXTRACE_MAX_REQUEST_HEAD", value_name = "SIZE")]
    #[arg(default_value_t = Size(defaults().http.head_bytes))]
    max_request_head: Size,

    /// Header fields in a request
    #[arg(long, env = "RXTRACE_MAX_HEADER_FIELDS", value_name = "N")]
    #[arg(default_value_t = defaults().http.header_fields, value_parser = positive())]
    max_header_fields: usize,

    /// Open connections
    #[arg(long, env = "RXTRACE_MAX_CONNECTIONS", value_name = "N")]
    #[arg(default_value_t = defaults().max_connections, value_parser = positive())]
    max_connections: usize,

    /// Memory held by all requests and replies under way
    #[arg(long, env = "RXTRACE_MAX_BUFFERED_BYTES", value_name = "SIZE")]
    #[arg(default_value_t = Size(defaults().max_buffered_bytes))]
    max_buffered_bytes: Size,

    /// Time for a request's head to arrive
    #[arg(long, env = "RXTRACE_HEAD_TIMEOUT", value_name = "SECONDS")]
    #[arg(default_value_t = Seconds(defaults().head_timeout))]
    head_timeout: Seconds,

    /// Time for a request's body to arrive
    #[arg(long, env = "RXTRACE_BODY_TIMEOUT", value_name = "SECONDS")]
    #[arg(default_value_t = Seconds(defaults().body_timeout))]
    body_timeout: Seconds,

    /// Time without progress in receiving a body or sending a reply
    #[arg(long, env = "RXTRACE_PROGRESS_TIMEOUT", value_name = "SECONDS")]
    #[arg(default_value_t = Seconds(defaults().progress_timeout))]
    progress_timeout: Seconds,

    /// Time that a connection may stay open without a request
    #[arg(long, env = "RXTRACE_IDLE_TIMEOUT", value_name = "SECONDS")]
    #[arg(default_value_t = Seconds(defaults().idle_timeout))]
    idle_timeout: Seconds,

    /// Time for requests under way to finish after SIGINT or SIGTERM
    #[arg(long, env = "RXTRACE_SHUTDOWN_TIMEOUT", value_name = "SECONDS")]
    #[arg(default_value_t = Seconds(defaults().shutdown_timeout))]
    shutdown_timeout: Seconds,
}

impl RequestLimits {
    /// The default settings, with these limits.
    pub(super) fn settings(&self) -> Settings {
        Settings {
            service: Config {
                wr22: false,
                max_json_depth: self.max_json_depth,
                max_pattern_length: self.max_pattern_length,
                max_reply_steps: self.max_reply_steps,
                max_matches: self.max_matches,
                max_work: self.max_work,
                max_matcher_memory: self.max_matcher_memory.0,
                max_output_bytes: self.max_output_bytes.0,
            },
            http: http::Limits { body_bytes: self.max_request_body.0, ..defaults().http },
            ..defaults()
        }
    }
}

impl ServerLimits {
    /// The default settings, with these limits.
    pub(super) fn settings(&self) -> Settings {
        let settings = self.request.settings();
        Settings {
            http: http::Limits {
                head_bytes: self.max_request_head.0,
                header_fields: self.max_header_fields,
                ..settings.http
            },
            max_connections: self.max_connections,
            max_buffered_bytes: self.max_buffered_bytes.0,
            head_timeout: self.head_timeout.0,
            body_timeout: self.body_timeout.0,
            progress_timeout: self.progress_timeout.0,
            idle_timeout: self.idle_timeout.0,
            shutdown_timeout: self.shutdown_timeout.0,
            ..settings
        }
    }
}

fn defaults() -> Settings {
    Settings::default()
}

fn positive() -> RangedU64ValueParser<usize> {
    up_to(u32::MAX.into())
}

pub(super) fn up_to(max: u64) -> RangedU64ValueParser<usize> {
    RangedU64ValueParser::new().range(1..=max)
}

/// Positions in a request are kept in 32 bits.
fn body_size(text: &str) -> Result<Size, &'static str> {
    let size: Size = text.parse()?;
    if size.0 <= 1 << 30 { Ok(size) } else { Err("a body can be 1GiB at most") }
}

fn output_size(text: &str) -> Result<Size, &'static str> {
    let size: Size = text.parse()?;
    if size.0 <= MAX_OUTPUT { Ok(size) } else { Err("the new strings can be 1GiB at most") }
}
