//! Messages on standard input and output.

use std::io::{self, BufRead, ErrorKind, Read, Write};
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
        while let Ok(mut body) = read_body(&mut input) {
            replace_lone_surrogates(&mut body);
            _ = events
                .send(serde_json::from_slice(&body).map_or(Event::Unreadable, Event::Message));
        }
        _ = events.send(Event::EndOfInput);
    };
    thread::Builder::new().name("reader".into()).spawn(read).map(drop)
}

/// It is empty if the header gives no length. Memory is taken as the bytes come, not as announced.
fn read_body(input: &mut impl BufRead) -> io::Result<Vec<u8>> {
    let (mut length, mut bytes) = (0, Vec::new());
    loop {
        if input.read_until(b'\n', &mut bytes)? == 0 {
            return Err(ErrorKind::UnexpectedEof.into());
        }
        let line = String::from_utf8_lossy(&std::mem::take(&mut bytes)).to_ascii_lowercase();
        if line.trim().is_empty() {
            break;
        }
        // The rest of a body that was longer than it said may stand before the name.
        if let Some((_, value)) = line.rsplit_once("content-length:") {
            length = value.trim().parse().unwrap_or(0);
        }
    }
    let is_whole = input.take(length).read_to_end(&mut bytes)? as u64 == length;
    is_whole.then_some(bytes).ok_or_else(|| ErrorKind::UnexpectedEof.into())
}

/// An editor's text may hold half of a pair, which no `str` can. To drop that change would leave
/// every later edit in the wrong place, and U+FFFD takes as many columns.
fn replace_lone_surrogates(json: &mut [u8]) {
    let unit = |json: &[u8], at: usize| {
        let digits = json.get(at..at + 6)?.strip_prefix(br"\u")?;
        u16::from_str_radix(str::from_utf8(digits).ok()?, 16).ok()
    };
    let mut at = 0;
    while let Some(skipped) = json.get(at..).and_then(|rest| memchr::memchr(b'\\', rest)) {
        at += skipped;
        match unit(json, at) {
            Some(0xd800..0xdc00) if matches!(unit(json, at + 6), Some(0xdc00..0xe000)) => at += 6,
            Some(0xd800..0xe000) => json[at + 2..at + 6].copy_from_slice(b"fffd"),
            _ => {}
        }
        at += 2;
    }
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
