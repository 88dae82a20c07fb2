//! Reading valid UTF-8 by byte offset.

use crate::unicode::{DigestSet, END};

/// The bytes that start a character that is not ASCII, and those that go on with one.
pub(super) const LEADS: DigestSet = DigestSet::range(0xc2, 0xf4);
pub(super) const CONTINUATIONS: DigestSet = DigestSet::range(0x80, 0xbf);

/// [`END`] outside the text. No UTF-8 has that byte.
#[inline(always)]
pub(super) fn byte_at(text: &[u8], at: usize) -> u8 {
    text.get(at).copied().unwrap_or(END)
}

/// The eight bytes from `at`, with the first the lowest, and [`END`] past the text.
#[inline(always)]
pub(super) fn word_at(text: &[u8], at: usize) -> u64 {
    match text.get(at..at + 8).and_then(<[u8]>::first_chunk) {
        Some(bytes) => u64::from_le_bytes(*bytes),
        None => last_word(&text[at..]),
    }
}

#[cold]
fn last_word(rest: &[u8]) -> u64 {
    rest.iter().rfold(u64::MAX, |word, &byte| word << 8 | u64::from(byte))
}

#[inline(always)]
pub(super) fn is_continuation(byte: u8) -> bool {
    byte & 0xc0 == 0x80
}

/// The character that starts at `at` and is not ASCII, with its length.
#[inline(always)]
pub(super) fn decode_wide(text: &[u8], at: usize) -> (u32, usize) {
    let (lead, tail) = (u32::from(text[at]), |offset: usize| u32::from(text[at + offset] & 0x3f));
    match lead {
        ..0xe0 => ((lead & 0x1f) << 6 | tail(1), 2),
        0xe0..0xf0 => ((lead & 0x0f) << 12 | tail(1) << 6 | tail(2), 3),
        _ => ((lead & 0x07) << 18 | tail(1) << 12 | tail(2) << 6 | tail(3), 4),
    }
}

/// Any character at `at`, with its length.
#[inline(always)]
pub(super) fn decode(text: &[u8], at: usize) -> Option<(u32, usize)> {
    let &byte = text.get(at)?;
    Some(if byte.is_ascii() { (byte.into(), 1) } else { decode_wide(text, at) })
}

/// Where the character before `at` starts. There must be one.
#[inline(always)]
pub(super) fn previous(text: &[u8], mut at: usize) -> usize {
    at -= 1;
    while is_continuation(text[at]) {
        at -= 1;
    }
    at
}

/// The first offset from `at` on that is not inside a character.
#[inline(always)]
pub(super) fn boundary_from(text: &[u8], mut at: usize) -> usize {
    while is_continuation(byte_at(text, at)) {
        at += 1;
    }
    at
}

/// The bytes that characters with these digests can start with, and [`END`] if that is among them.
pub(super) fn first_bytes(digests: &DigestSet) -> DigestSet {
    let mut bytes = DigestSet::ascii(digests.ascii_bits());
    if digests.contains(END) {
        bytes.insert(END);
    }
    if digests.overlaps(&DigestSet::NOT_ASCII) { bytes.or(LEADS) } else { bytes }
}
