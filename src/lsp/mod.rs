//! The language server. It only translates: `lint` finds the problems, and `analysis` the rest.
//!
//! One thread reads messages, one checks patterns, and the main one answers. So a request waits for
//! a check only if it asks for that check's fixes.

mod actions;
mod checker;
mod completion;
mod debugger;
mod diagnostics;
mod document;
mod groups;
mod hover;
mod server;
mod symbols;
mod transport;

use std::io;
use std::sync::{Arc, mpsc};

pub(crate) use debugger::Page;

enum Event {
    Message(lsp_server::Message),
    /// A message could not be read.
    Unreadable,
    EndOfInput,
    /// More of this snapshot's patterns have their problems.
    Checked(Arc<document::Snapshot>),
}

/// Serves on standard input and output. Returns whether the client asked it to shut down.
pub(crate) fn run(page: Page) -> io::Result<bool> {
    let (events, inbox) = mpsc::channel();
    transport::start_reading(events.clone())?;
    let mut server = server::Server::new(checker::start(events)?, page);
    for event in inbox {
        if server.handle(event)?.is_break() {
            break;
        }
    }
    Ok(server.is_shut_down)
}
