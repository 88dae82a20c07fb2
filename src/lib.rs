//! The engine behind a regex debugger.

mod api;
mod cli;
mod engine;
mod http;
#[doc(hidden)]
pub mod internals;
mod server;
mod syntax;
mod web;

#[doc(hidden)]
pub use cli::main as run_command;
