//! Arguments, and output for a terminal.

mod allowance;
mod carriage_return;
mod check;
mod diagnosis;
mod dialect;
mod encoding;
mod error;
mod excerpt;
mod failures;
mod input;
mod json;
mod labelled;
mod limits;
#[cfg(feature = "lint")]
mod lint;
#[cfg(feature = "lsp")]
mod lsp;
mod matching;
mod outline;
mod pattern;
mod quantity;
mod replacing;
mod report;
mod search;
mod serve;
mod shell;
mod status;
mod stdio;
mod strings;
mod tally;
mod terminal;
mod trace;
mod verbatim;

use std::env;
use std::io::{self, Write};
use std::process::ExitCode;

use clap::{Arg, CommandFactory, FromArgMatches, Parser, Subcommand};
use clap_complete::Shell;

use error::Error;
pub(crate) use serve::settings_from;
use status::Status;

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
    /// Match strings, and show the captures or where matching failed
    Match(matching::Options),
    /// Replace matches in strings, or in the lines of standard input
    Replace(replacing::Options),
    /// Find a pattern's worst case, a mended pattern and likely mistakes, with no test string
    Check(check::Options),
    /// Check the patterns in JavaScript, TypeScript, Python and PHP files
    #[cfg(feature = "lint")]
    Lint(lint::Options),
    /// Be a language server for those files, on standard input and output
    #[cfg(feature = "lsp")]
    Lsp(lsp::Options),
    /// Say in English what each part of a pattern means
    Explain(outline::Options),
    /// Show the syntax tree of a pattern
    Parse(outline::Options),
    /// Serve the HTTP API, by default on 127.0.0.1:6666
    Serve(serve::Options),
    /// Serve the debugger's page and the API, by default on 127.0.0.1:7666
    Web(serve::Options),
    /// Serve the API on standard input and output, one JSON object a line
    Stdio(stdio::Options),
    /// Print a script that completes commands and options in a shell
    Completions {
        /// The shell that will read it
        shell: Shell,
    },
}

/// Runs the `rxtrace` command with the arguments of the process.
pub fn main() -> ExitCode {
    crate::heap::tune();
    let parsed = command().try_get_matches();
    let outcome = match parsed.and_then(|parsed| Arguments::from_arg_matches(&parsed)) {
        Ok(arguments) => match arguments.command.unwrap_or(Command::Serve(arguments.serve)) {
            Command::Match(options) => matching::run(&options),
            Command::Replace(options) => replacing::run(&options),
            Command::Check(options) => check::run(&options),
            #[cfg(feature = "lint")]
            Command::Lint(options) => lint::run(&options),
            #[cfg(feature = "lsp")]
            Command::Lsp(options) => lsp::run(options),
            Command::Explain(options) => outline::explain(&options),
            Command::Parse(options) => outline::parse(&options),
            Command::Serve(options) => return serve::run(options, serve::Mode::Api),
            Command::Web(options) => return serve::run(options, serve::Mode::Web),
            Command::Stdio(options) => stdio::run(&options),
            Command::Completions { shell } => print_completions(shell),
        },
        Err(help) if !help.use_stderr() => status::conclude(help.print(), Status::Success),
        Err(error) => Err(Error::usage(error, command())),
    };
    match outcome.inspect_err(Error::report) {
        Ok(Status::Success) => ExitCode::SUCCESS,
        Ok(Status::NoMatch) => ExitCode::from(1),
        Ok(Status::Error) | Err(_) => ExitCode::from(2),
    }
}

/// The parser of arguments, without the variables that it should not read: empty ones, as
/// deployment files leave them, and those of the bare `rxtrace` if a command is named.
fn command() -> clap::Command {
    let command = Arguments::command();
    let names_a_command =
        env::args_os().nth(1).is_some_and(|a| command.find_subcommand(a).is_some());
    let unless_empty = |arg: Arg| match arg.get_env().and_then(env::var_os) {
        Some(value) if value.is_empty() => arg.env(None),
        _ => arg,
    };
    command
        .mut_args(|arg| if names_a_command { arg.env(None) } else { unless_empty(arg) })
        .mut_subcommands(|subcommand| subcommand.mut_args(unless_empty))
}

fn print_completions(shell: Shell) -> Result<Status, Error> {
    // The generator panics if a write fails, so it gets one that cannot.
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Arguments::command(), "rxtrace", &mut script);
    status::conclude(io::stdout().write_all(&script), Status::Success)
}
