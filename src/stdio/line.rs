//! Lines of input, passed on in pieces so that none has to be held whole.

use std::io::{self, BufRead, ErrorKind};

/// What a line turned out to be.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Line {
    /// Only white space, perhaps after a byte-order mark.
    Blank,
    Complete,
    TooLong,
}

const BYTE_ORDER_MARK: [u8; 3] = *b"\xef\xbb\xbf";

/// Reads up to the next LF. `take` gets each piece, and whether the line still fits `max_bytes`,
/// towards which a CR before the LF does not count. `None` at the end of the input.
pub(super) fn read_line(
    input: &mut impl BufRead,
    max_bytes: usize,
    mut take: impl FnMut(&[u8], bool),
) -> io::Result<Option<Line>> {
    let (mut length, mut is_blank, mut ends_in_cr) = (0usize, true, false);
    loop {
        let buffer = match input.fill_buf() {
            Err(error) if error.kind() == ErrorKind::Interrupted => continue,
            buffer => buffer?,
        };
        if buffer.is_empty() && length == 0 {
            return Ok(None);
        }
        let newline = memchr::memchr(b'\n', buffer);
        let piece = &buffer[..newline.unwrap_or(buffer.len())];
        let is_nothing = |(at, byte): (usize, &u8)| {
            byte.is_ascii_whitespace() || BYTE_ORDER_MARK.get(length + at) == Some(byte)
        };
        is_blank = is_blank && piece.iter().enumerate().all(is_nothing);
        length = length.saturating_add(piece.len());
        ends_in_cr = piece.last().map_or(ends_in_cr, |&last| last == b'\r');
        let fits = length - usize::from(ends_in_cr) <= max_bytes;
        take(piece, fits);

        let (used, is_over) = (piece.len(), newline.is_some() || buffer.is_empty());
        input.consume(used + usize::from(newline.is_some()));
        if is_over {
            return Ok(Some(match (is_blank, fits) {
                (true, _) => Line::Blank,
                (_, true) => Line::Complete,
                (_, false) => Line::TooLong,
            }));
        }
    }
}
