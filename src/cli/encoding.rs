//! Telling the encoding of a file or of standard input from its first bytes.

use std::io::{self, Read};

/// How UTF-16 stores a unit.
#[derive(Clone, Copy)]
pub(super) enum ByteOrder {
    Little,
    Big,
}

impl ByteOrder {
    pub(super) fn unit(self, bytes: [u8; 2]) -> u16 {
        match self {
            Self::Little => u16::from_le_bytes(bytes),
            Self::Big => u16::from_be_bytes(bytes),
        }
    }

    pub(super) fn bytes(self, unit: u16) -> [u8; 2] {
        match self {
            Self::Little => unit.to_le_bytes(),
            Self::Big => unit.to_be_bytes(),
        }
    }
}

#[derive(Clone, Copy)]
pub(super) enum Encoding {
    Utf8,
    Utf16(ByteOrder),
    /// Its name, for the error and for iconv.
    Unsupported(&'static str),
}

/// UTF-32's mark comes first, because it starts with UTF-16's.
const MARKS: [(&[u8], Encoding); 5] = [
    (b"\xff\xfe\0\0", Encoding::Unsupported("UTF-32")),
    (b"\0\0\xfe\xff", Encoding::Unsupported("UTF-32")),
    (b"\xef\xbb\xbf", Encoding::Utf8),
    (b"\xff\xfe", Encoding::Utf16(ByteOrder::Little)),
    (b"\xfe\xff", Encoding::Utf16(ByteOrder::Big)),
];

/// The byte-order mark that `head` starts with, or nothing, and its encoding.
pub(super) fn detect(head: &[u8]) -> (&'static [u8], Encoding) {
    let marked = MARKS.into_iter().find(|(mark, _)| head.starts_with(mark));
    marked.unwrap_or_else(|| (b"", guess_encoding(head)))
}

/// Enough to tell the encoding, without waiting for more than a person has typed.
pub(super) fn read_head(source: &mut impl Read) -> io::Result<Vec<u8>> {
    let (mut head, mut chunk) = (Vec::new(), [0; 4096]);
    loop {
        let length = source.read(&mut chunk)?;
        head.extend(&chunk[..length]);
        let is_part_of = |mark: &[u8]| mark.len() > head.len() && mark.starts_with(&head);
        if length == 0 || !MARKS.iter().any(|(mark, _)| is_part_of(mark)) {
            return Ok(head);
        }
    }
}

/// Without a mark, wide encodings would pass for UTF-8. Their high bytes give them away.
fn guess_encoding(head: &[u8]) -> Encoding {
    let (quads, pairs) = (head.as_chunks::<4>().0, head.as_chunks::<2>().0);
    let all_quads = |test: fn(&[u8; 4]) -> bool| !quads.is_empty() && quads.iter().all(test);
    let has_stray_byte = str::from_utf8(head).is_err_and(|error| error.error_len().is_some());
    // From Latin to Arabic, a high byte is below the tab. Other scripts still have their newlines.
    let is_utf16 = |low: usize| {
        let is_alphabetic = |pair: &&[u8; 2]| pair[low] >= b'\t' && pair[1 - low] < b'\t';
        let is_newline = |pair: &&[u8; 2]| pair[low] == b'\n' && pair[1 - low] == 0;
        let newlines = pairs.iter().filter(is_newline).count();
        let other_newline_bytes = memchr::memchr_iter(b'\n', head).count() - newlines;
        let has_wide_newlines = newlines > other_newline_bytes
            || newlines > 0 && newlines == other_newline_bytes && has_stray_byte;
        pairs.len() > 1 && pairs.iter().filter(is_alphabetic).count() * 2 > pairs.len()
            || head.len().is_multiple_of(2) && has_wide_newlines
    };
    if all_quads(|quad| quad[0] != 0 && quad[2..] == [0, 0]) {
        Encoding::Unsupported("UTF-32LE")
    } else if all_quads(|quad| quad[3] != 0 && quad[..2] == [0, 0]) {
        Encoding::Unsupported("UTF-32BE")
    } else if pairs.contains(&[0, 0]) {
        // No text has this in UTF-16, but a crash leaves runs of zeros in a log.
        Encoding::Utf8
    } else if is_utf16(0) {
        Encoding::Unsupported("UTF-16LE")
    } else if is_utf16(1) {
        Encoding::Unsupported("UTF-16BE")
    } else {
        Encoding::Utf8
    }
}
