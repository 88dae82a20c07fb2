//! `rxtrace serve` and `rxtrace web`.

use std::io::{self, ErrorKind, Write};
use std::net::{Ipv4Addr, SocketAddr, ToSocketAddrs};
use std::process::ExitCode;
use std::thread;

use clap::builder::BoolishValueParser;
use clap::{Args, FromArgMatches, ValueEnum};

use super::limits::{ServerLimits, up_to};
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

    /// Compress replies for the clients that accept gzip
    #[arg(long, env = "RXTRACE_GZIP", value_parser = BoolishValueParser::new())]
    gzip: bool,

    /// Serve the reply shapes that another frontend expects
    #[arg(long, env = "RXTRACE_COMPAT", value_name = "FRONTEND")]
    compat: Option<Compat>,

    #[command(flatten)]
    limits: ServerLimits,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
enum Compat {
    Wr22,
}

impl Options {
    fn into_settings(self, mode: Mode) -> Settings {
        let settings = self.limits.settings();
        let cores = || thread::available_parallelism().map_or(1, usize::from);
        let cors = Cors::new(self.allow_origin);
        Settings {
            threads: self.threads.unwrap_or_else(cores),
            service: Config { wr22: self.compat == Some(Compat::Wr22), ..settings.service },
            router: Router { web: mode == Mode::Web, gzip: self.gzip, cors },
            access_log: self.access_log,
            ..settings
        }
    }
}

/// The settings that `rxtrace serve` would have with these options. Panics on a bad one.
pub(crate) fn settings_from(options: &[&str]) -> Settings {
    options_from(options).into_settings(Mode::Api)
}

fn options_from(options: &[&str]) -> Options {
    let command = Options::augment_args(clap::Command::new("serve")).no_binary_name(true);
    let parsed = command.try_get_matches_from(options);
    let options = parsed.and_then(|parsed| Options::from_arg_matches(&parsed));
    options.expect("valid options")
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

/// Serves the page on a free loopback port, with one worker, until the process ends.
#[cfg(feature = "lsp")]
pub(super) fn page_in_background() -> io::Result<SocketAddr> {
    let settings = options_from(&["--threads", "1"]).into_settings(Mode::Web);
    server::serve_in_background(settings)
}
