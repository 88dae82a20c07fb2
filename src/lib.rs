//! The engine behind a regex debugger.

mod api;
mod engine;
mod http;
mod syntax;
