//! Arguments, and output for a terminal.

mod quantity;
mod serve;

use std::process::ExitCode;

use clap::{Parser, Subcommand};

pub(crate) use serve::settings_from;

/// The engine behind a regex debugger. With no command, it serves the HTTP API.
#[derive(Parser)]
#[command(name = "rxtrace", version, args_conflicts_with_subcommands = true)]
struct Arguments {
    #[command(subcommand)]
    command: Option<Command>,
    #[command(flatten)]
    serve: serve::Options,
}

#[derive(Subcommand)]
enum Command {
    /// Serve the HTTP API, by default on 127.0.0.1:6666
    Serve(serve::Options),
    /// Serve the debugger's page and the API, by default on 127.0.0.1:7666
    Web(serve::Options),
}

/// Runs the `rxtrace` command with the arguments of the process.
pub fn main() -> ExitCode {
    let arguments = Arguments::parse();
    match arguments.command.unwrap_or(Command::Serve(arguments.serve)) {
        Command::Serve(options) => serve::run(options, serve::Mode::Api),
        Command::Web(options) => serve::run(options, serve::Mode::Web),
    }
}
