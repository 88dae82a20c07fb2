//! Replies on their way out, framed in place.
//!
//! A computed body is written before its length is known. So a gap is left in front of each piece
//! of it, and sealing the piece writes the framing there: `Content-Length` if the first piece is
//! also the last, and chunks otherwise.
//!
//! ```text
//! | sent | sealed, to be sent | head | gap | piece of the body ...
//!        ^ sent               ^ start      ^ content
//! ```

use std::fmt::{Display, Write};

use super::date::Date;
use super::gzip::Compressor;
use super::head::{Method, ReplyMode};
use super::status::Status;
use crate::output::Output;

/// The size at which a piece of a body is sealed and sent.
const PIECE: usize = 126 << 10;
/// Replies to pipelined requests are gathered up to this size, to share a system call.
const BATCH: usize = 32 << 10;
/// Room for the longest framing: three header fields, the blank line and a chunk's size.
const GAP: usize = 96;
/// A shorter body fits one packet as it is.
const COMPRESS_FROM: usize = 1 << 10;
const GZIP_FIELD: &[u8] = b"Content-Encoding: gzip\r\n";

/// The bytes that a connection has yet to send.
#[derive(Debug, Default)]
pub(crate) struct Outbox {
    output: Output,
    sent: usize,
    open: Option<Piece>,
    /// The head of the current reply is sealed, and its body is not finished.
    streaming: bool,
    body_bytes: u64,
    /// Made for the first reply that is compressed.
    compressor: Option<Box<Compressor>>,
}

/// A piece of a body that is still being written.
#[derive(Clone, Copy, Debug)]
struct Piece {
    start: usize,
    content: usize,
}

impl Outbox {
    /// The bytes that are ready for the socket.
    pub(crate) fn unsent(&self) -> &[u8] {
        let sealed = self.open.map_or(self.output.len(), |piece| piece.start);
        &self.output.as_slice()[self.sent..sealed]
    }

    pub(crate) fn mark_sent(&mut self, count: usize) {
        self.sent += count;
        if self.sent == self.output.len() {
            self.sent = 0;
            self.output.truncate(0);
        }
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.output.len() == 0
    }

    /// Whether another reply may be added before anything is sent.
    pub(crate) fn has_room(&self) -> bool {
        self.output.len() < BATCH
    }

    /// Whether it is too late to take the current reply back.
    pub(crate) fn is_streaming(&self) -> bool {
        self.streaming
    }

    /// The length of the latest reply's body, so far.
    pub(crate) fn body_bytes(&self) -> u64 {
        self.body_bytes
    }

    pub(crate) fn memory(&self) -> usize {
        self.output.capacity() + self.compressor.as_deref().map_or(0, Compressor::memory)
    }

    pub(crate) fn send_continue(&mut self) {
        self.output.put(b"HTTP/1.1 100 Continue\r\n\r\n");
    }

    /// Starts a reply.
    pub(crate) fn head(&mut self, status: Status, date: &Date) -> ReplyHead<'_> {
        let start = self.output.len();
        self.body_bytes = 0;
        self.output.put(b"HTTP/1.1 ");
        self.output.put(status.code_and_reason().as_bytes());
        self.output.put(b"\r\n");
        let head = ReplyHead { outbox: self, status, start };
        head.field("Date", date.as_bytes())
    }

    /// Where the body goes, and the length at which the piece is full.
    /// `None` until the piece before has been sent.
    pub(crate) fn piece(&mut self) -> Option<(&mut Output, usize)> {
        if self.is_empty() {
            self.open_piece(0);
        }
        Some((&mut self.output, self.open?.content + PIECE))
    }

    pub(crate) fn piece_len(&self) -> usize {
        self.open.map_or(0, |piece| self.output.len() - piece.content)
    }

    pub(crate) fn piece_is_full(&self) -> bool {
        self.piece_len() >= PIECE
    }

    /// Frames the open piece, so that it can be sent. A long reply to an HTTP/1.0 client can
    /// only be ended by closing, which `mode` then says.
    pub(crate) fn seal(&mut self, last: bool, mode: &mut ReplyMode) {
        let Some(piece) = self.open.take() else {
            return;
        };
        let whole = last && !self.streaming;
        let gzip = mode.gzip && (!whole || self.output.len() - piece.content >= COMPRESS_FROM);
        if gzip {
            self.compress_from(piece.content, last);
        }
        let length = self.output.len() - piece.content;
        let chunked = !whole && !mode.http_1_0;
        mode.keep_alive &= whole || chunked;

        let mut framing = Backwards::new(&mut self.output.as_mut_slice()[..piece.content]);
        if chunked && length > 0 {
            framing.put(b"\r\n").put_hex(length);
        }
        if !self.streaming {
            framing.put(end_of_head(mode));
        }
        if whole {
            framing.put(b"\r\n").put(itoa::Buffer::new().format(length).as_bytes());
            framing.put(b"Content-Length: ");
        } else if chunked && !self.streaming {
            framing.put(b"Transfer-Encoding: chunked\r\n");
        }
        if gzip && !self.streaming {
            framing.put(GZIP_FIELD);
        }
        let framing_start = framing.at;
        if chunked && length > 0 {
            self.output.put(b"\r\n");
        }
        if chunked && last {
            self.output.put(b"0\r\n\r\n");
        }
        self.close_gap(piece.content - GAP, framing_start);
        self.streaming = !last;
        self.body_bytes += length as u64;
    }

    /// Drops the open piece, and with it the reply's head unless that is sealed.
    pub(crate) fn discard_piece(&mut self) {
        if let Some(piece) = self.open.take() {
            self.output.truncate(piece.start);
            self.mark_sent(0);
        }
    }

    /// Replaces the end of the output, which is a piece of a body, by its compressed form.
    #[inline(never)]
    fn compress_from(&mut self, start: usize, last: bool) {
        let compressor = self.compressor.get_or_insert_default();
        if !self.streaming {
            compressor.begin_body();
        }
        let packed = compressor.pack(&self.output.as_slice()[start..], last);
        self.output.truncate(start);
        self.output.put(packed);
    }

    fn open_piece(&mut self, start: usize) {
        self.output.put(&[0; GAP]);
        let content = self.output.len();
        self.open = Some(Piece { start, content });
    }

    /// Moves the shorter side over the unused part of a gap. Outside a pipeline that is the head.
    fn close_gap(&mut self, from: usize, to: usize) {
        let bytes = self.output.as_mut_slice();
        let (len, unused) = (bytes.len(), to - from);
        if from - self.sent <= len - to {
            bytes.copy_within(self.sent..from, self.sent + unused);
            self.sent += unused;
        } else {
            bytes.copy_within(to.., from);
            self.output.truncate(len - unused);
        }
        self.mark_sent(0);
    }
}

/// A reply's head, open for fields.
#[must_use = "a head needs a body to end it"]
pub(crate) struct ReplyHead<'a> {
    outbox: &'a mut Outbox,
    status: Status,
    start: usize,
}

impl ReplyHead<'_> {
    #[inline]
    pub(crate) fn field(self, name: &str, value: impl AsRef<[u8]>) -> Self {
        let output = &mut self.outbox.output;
        output.put(name.as_bytes());
        output.put(b": ");
        output.put(value.as_ref());
        output.put(b"\r\n");
        self
    }

    pub(crate) fn formatted_field(self, name: &str, value: impl Display) -> Self {
        write!(self.outbox.output, "{name}: {value}\r\n").expect("an Output takes any text");
        self
    }

    /// Ends the reply with a body that is at hand.
    pub(crate) fn body(self, body: &[u8], mode: &ReplyMode) {
        let Outbox { output, compressor, body_bytes, .. } = self.outbox;
        let mut body = body;
        if mode.gzip && body.len() >= COMPRESS_FROM {
            let compressor = compressor.get_or_insert_default();
            compressor.begin_body();
            body = compressor.pack(body, true);
            output.put(GZIP_FIELD);
        }
        if self.status != Status::NO_CONTENT {
            write!(output, "Content-Length: {}\r\n", body.len()).expect("an Output takes any text");
        }
        output.put(end_of_head(mode));
        if mode.method != Method::Head {
            output.put(body);
            *body_bytes = body.len() as u64;
        }
    }

    /// Leaves the body to [`Outbox::piece`] and [`Outbox::seal`].
    pub(crate) fn open_body(self) {
        self.outbox.open_piece(self.start);
    }
}

fn end_of_head(mode: &ReplyMode) -> &'static [u8] {
    match (mode.keep_alive, mode.http_1_0) {
        (false, _) => b"Connection: close\r\n\r\n",
        (true, true) => b"Connection: keep-alive\r\n\r\n",
        (true, false) => b"\r\n",
    }
}

/// Fills a slice from its end.
struct Backwards<'a> {
    bytes: &'a mut [u8],
    at: usize,
}

impl<'a> Backwards<'a> {
    fn new(bytes: &'a mut [u8]) -> Self {
        let at = bytes.len();
        Self { bytes, at }
    }

    fn put(&mut self, text: &[u8]) -> &mut Self {
        self.at -= text.len();
        self.bytes[self.at..][..text.len()].copy_from_slice(text);
        self
    }

    fn put_hex(&mut self, mut number: usize) {
        while number > 0 {
            self.put(&[b"0123456789abcdef"[number % 16]]);
            number /= 16;
        }
    }
}
