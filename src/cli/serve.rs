//! `rxtrace serve` and `rxtrace web`.

use std::io::{self, ErrorKind, Write};
use std::net::{Ipv4Addr, SocketAddr, ToSocketAddrs};
use std::process::ExitCode;
use std::thread;

use clap::builder::{BoolishValueParser, RangedU64ValueParser};
use clap::{Args, FromArgMatches, ValueEnum};

use super::quantity::{Seconds, Size};
use crate::http;
use crate::replace::MAX_OUTPUT;
use crate::server::{self, Cors, Log, Router, Server, Settings};
use crate::service::Config;

/// What is served.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Mode {
    Api,
    /// The page too, on a port that browsers allow.
    Web,
}

#[derive(Args)]
pub(super) struct Options {
    /// The address to listen on; port 0 takes a free one [default: 127.0.0.1:6666, or :7666 for web]
    #[arg(long, env = "RXTRACE_LISTEN", value_name = "ADDR", value_parser = address)]
    listen: Option<SocketAddr>,

    /// The number of event loops [default: one for each core]
    #[arg(long, env = "RXTRACE_THREADS", value_name = "N", value_parser = up_to(1024))]
    threads: Option<usize>,

    /// Let pages from this origin call the API (CORS); may be repeated, and * allows any
    #[arg(long, env = "RXTRACE_ALLOW_ORIGIN", value_name = "ORIGIN")]
    #[arg(value_delimiter = ',', value_parser = origin)]
    allow_origin: Vec<String>,

    /// Log a line for each request to standard error
    #[arg(long, env = "RXTRACE_ACCESS_LOG", value_parser = BoolishValueParser::new())]
    access_log: bool,

    /// Serve the reply shapes that another frontend expects
    #[arg(long, env = "RXTRACE_COMPAT", value_name = "FRONTEND")]
    compat: Option<Compat>,

    #[command(flatten)]
    limits: Limits,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
enum Compat {
    Wr22,
}

#[derive(Args)]
#[command(next_help_heading = "Limits")]
struct Limits {
    /// The size of a request's head
    #[arg(long, env = "RXTRACE_MAX_REQUEST_HEAD", value_name = "SIZE")]
    #[arg(default_value_t = Size(defaults().http.head_bytes))]
    max_request_head: Size,

    /// Header fields in a request
    #[arg(long, env = "RXTRACE_MAX_HEADER_FIELDS", value_name = "N")]
    #[arg(default_value_t = defaults().http.header_fields, value_parser = positive())]
    max_header_fields: usize,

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

impl Options {
    fn into_settings(self, mode: Mode) -> Settings {
        let limits = self.limits;
        let cores = || thread::available_parallelism().map_or(1, usize::from);
        Settings {
            threads: self.threads.unwrap_or_else(cores),
            service: Config {
                wr22: self.compat == Some(Compat::Wr22),
                max_json_depth: limits.max_json_depth,
                max_pattern_length: limits.max_pattern_length,
                max_reply_steps: limits.max_reply_steps,
                max_matches: limits.max_matches,
                max_work: limits.max_work,
                max_matcher_memory: limits.max_matcher_memory.0,
                max_output_bytes: limits.max_output_bytes.0,
            },
            router: Router { web: mode == Mode::Web, cors: Cors::new(self.allow_origin) },
            http: http::Limits {
                head_bytes: limits.max_request_head.0,
                header_fields: limits.max_header_fields,
                body_bytes: limits.max_request_body.0,
            },
            max_connections: limits.max_connections,
            max_buffered_bytes: limits.max_buffered_bytes.0,
            head_timeout: limits.head_timeout.0,
            body_timeout: limits.body_timeout.0,
            progress_timeout: limits.progress_timeout.0,
            idle_timeout: limits.idle_timeout.0,
            shutdown_timeout: limits.shutdown_timeout.0,
            access_log: self.access_log,
        }
    }
}

/// The settings that `rxtrace serve` would have with these options. Panics on a bad one.
pub(crate) fn settings_from(options: &[&str]) -> Settings {
    let command = Options::augment_args(clap::Command::new("serve")).no_binary_name(true);
    let parsed = command.try_get_matches_from(options);
    let options = parsed.and_then(|parsed| Options::from_arg_matches(&parsed));
    options.expect("valid options").into_settings(Mode::Api)
}

/// Serves until a signal comes.
pub(super) fn run(options: Options, mode: Mode) -> ExitCode {
    if mode == Mode::Web && options.compat.is_some() {
        let _ = writeln!(
            io::stderr(),
            "error: the page needs the usual reply shapes; use --compat with `rxtrace serve`"
        );
        return ExitCode::from(2);
    }
    let default_port = if mode == Mode::Web { 7666 } else { 6666 };
    let address = options.listen.unwrap_or((Ipv4Addr::LOCALHOST, default_port).into());
    let Err(error) = serve(address, options.into_settings(mode)) else {
        return ExitCode::SUCCESS;
    };
    let hint = match error.kind() {
        ErrorKind::AddrInUse => "; stop the other program, or choose an address with --listen",
        _ => "",
    };
    let _ = writeln!(io::stderr(), "error: cannot serve on {address}: {error}{hint}");
    ExitCode::from(2)
}

fn serve(address: SocketAddr, settings: Settings) -> io::Result<()> {
    let stop = server::stop_on_signals()?;
    let log = Log::start()?;
    log.report_panics();
    let server = Server::bind(address, settings, log.clone())?;
    // A closed standard output is no reason not to serve.
    let _ = writeln!(io::stdout(), "listening on http://{}", server.address()?);
    let outcome = server.run(&stop);
    log.flush();
    outcome
}

fn defaults() -> Settings {
    Settings::default()
}

fn positive() -> RangedU64ValueParser<usize> {
    up_to(u32::MAX.into())
}

fn up_to(max: u64) -> RangedU64ValueParser<usize> {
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

fn address(text: &str) -> Result<SocketAddr, String> {
    let example = "expected a host and a port, such as 127.0.0.1:6666 or [::1]:0";
    let addresses = text.to_socket_addrs().map_err(|error| format!("{error}; {example}"))?;
    // Clients of `localhost` try IPv4 more surely than IPv6.
    addresses.min_by_key(SocketAddr::is_ipv6).ok_or_else(|| example.into())
}

/// Puts an origin in the form that browsers send, since only that can ever match.
fn origin(text: &str) -> Result<String, &'static str> {
    let text = text.trim();
    let origin = text.strip_suffix('/').unwrap_or(text).to_ascii_lowercase();
    let is_name = |name: &str| {
        let fits = |byte: u8| byte.is_ascii_alphanumeric() || b"+-._:[]".contains(&byte);
        !name.is_empty() && name.bytes().all(fits)
    };
    match origin.split_once("://") {
        None if origin == "*" || origin == "null" => Ok(origin),
        Some((scheme, host)) if is_name(scheme) && is_name(host) => {
            let default_port = match scheme {
                "http" => ":80",
                "https" => ":443",
                _ => "",
            };
            Ok(origin.strip_suffix(default_port).unwrap_or(&origin).to_owned())
        }
        _ => Err("expected a scheme and a host with no path, such as http://localhost:5173, or *"),
    }
}
