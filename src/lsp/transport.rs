//! Messages on standard input and output.

use std::io::{self, ErrorKind, Write};
use std::sync::mpsc::Sender;
use std::thread;

use lsp_server::{ErrorCode, Message, Notification, ResponseError};
use serde::Serialize;
use serde_json::json;

use super::Event;

/// Unlike the library's own loop, it goes on after a message that is not JSON.
pub(super) fn start_reading(events: Sender<Event>) -> io::Result<()> {
    let read = move || {
        let mut input = io::stdin().lock();
        loop {
            let event = match Message::read(&mut input) {
                Ok(Some(message)) => Event::Message(message),
                Err(error) if error.kind() == ErrorKind::InvalidData => Event::Unreadable,
                Ok(None) | Err(_) => break,
            };
            _ = events.send(event);
        }
        _ = events.send(Event::EndOfInput);
    };
    thread::Builder::new().name("reader".into()).spawn(read).map(drop)
}

pub(super) fn send(message: impl Into<Message>) -> io::Result<()> {
    message.into().write(&mut io::stdout().lock())
}

pub(super) fn notify(method: &str, params: impl Serialize) -> io::Result<()> {
    send(Notification::new(method.into(), params))
}

pub(super) fn error(code: ErrorCode, message: impl Into<String>) -> ResponseError {
    ResponseError { code: code as i32, message: message.into(), data: None }
}

/// The library's responses cannot have a null for their `id`.
pub(super) fn refuse_unreadable() -> io::Result<()> {
    let error = error(ErrorCode::ParseError, "the message is not JSON-RPC");
    let body = json!({ "jsonrpc": "2.0", "id": null, "error": error }).to_string();
    let mut out = io::stdout().lock();
    write!(out, "Content-Length: {}\r\n\r\n{body}", body.len())?;
    out.flush()
}
