//! From the bytes of a body to a [`Request`], with simd-json.

use simd_json::{Buffers, Deserializer, ErrorType, Tape};

use super::error::{BodyError, ServiceError};
use super::payload;
use super::request::Request;
use crate::reserve::{Exhausted, check_room};

const BYTE_ORDER_MARK: &[u8] = b"\xef\xbb\xbf";

/// Scratch memory reaches 34 times the input and never shrinks, so it is dropped after a body
/// longer than this.
const KEEP_SCRATCH_UP_TO: usize = 32 << 10;
/// Up to this length, a body's scratch memory fits the headroom that large tables leave.
const UNCHECKED_UP_TO: usize = 256 << 10;
/// Room of so many times a body's length is enough for several threads' scratch memory.
const PLENTY: usize = 256;

/// simd-json's scratch memory, kept from one request to the next.
pub(crate) struct Decoder {
    buffers: Buffers,
    tape: Tape<'static>,
    max_depth: usize,
}

impl Decoder {
    pub(crate) fn new(max_depth: usize) -> Self {
        Self {
            buffers: Buffers::with_max_depth(1024, max_depth),
            tape: Tape(Vec::new()),
            max_depth,
        }
    }

    /// simd-json aborts if an allocation fails. So where memory is short, this makes its largest
    /// table for `body` in advance, and checks that there is room for the others.
    #[inline]
    pub(super) fn reserve(&mut self, body: &[u8]) -> Result<(), Exhausted> {
        if body.len() <= UNCHECKED_UP_TO || check_room(body.len().saturating_mul(PLENTY)).is_ok() {
            return Ok(());
        }
        let (tokens, mut tape) = (most_tokens(body), Vec::new());
        tape.try_reserve_exact(tokens).map_err(|_| Exhausted)?;
        // Two copies of the body, and an index of the tokens that grows by doubling.
        check_room(2 * body.len() + 2 * size_of::<u32>() * tokens.max(body.len() / 16))?;
        self.tape = Tape(tape);
        Ok(())
    }

    /// Fills `request` from the JSON in its buffer. Strings are unescaped where they lie.
    pub(super) fn decode(&mut self, request: &mut Request) -> Result<(), ServiceError> {
        let mut body = std::mem::take(&mut request.buffer);
        let outcome = self.decode_body(&mut body, request);
        if body.len() > KEEP_SCRATCH_UP_TO {
            *self = Self::new(self.max_depth);
        }
        request.buffer = body;
        outcome
    }

    fn decode_body(&mut self, body: &mut [u8], request: &mut Request) -> Result<(), ServiceError> {
        // Checked first, because a syntax error would mask it and the body is then rewritten.
        check_encoding(body).map_err(ServiceError::InvalidUtf8)?;
        let base = body.as_ptr().addr();
        let mark = if body.starts_with(BYTE_ORDER_MARK) { BYTE_ORDER_MARK.len() } else { 0 };
        let json = &mut body[mark..];
        if json.trim_ascii_start().is_empty() {
            return Err(ServiceError::InvalidJson(body_error("the body is empty")));
        }

        let mut tape = std::mem::replace(&mut self.tape, Tape(Vec::new())).reset();
        let syntax = simd_json::fill_tape(json, &mut self.buffers, &mut tape);
        let mut deserializer = Deserializer::from_tape(tape);
        let outcome = match syntax {
            Ok(()) => payload::read(&mut deserializer, base, request),
            Err(error) => Err(explain(&error, mark)),
        };
        self.tape = deserializer.into_tape().reset();
        outcome
    }
}

/// Each token starts with a byte outside any string, even in JSON that is not valid.
fn most_tokens(json: &[u8]) -> usize {
    let (mut tokens, mut in_string, mut is_escaped) = (1, false, false);
    for &byte in json {
        tokens += usize::from(!in_string && !matches!(byte, b' ' | b'\t' | b'\r' | b'\n'));
        in_string ^= byte == b'"' && !is_escaped;
        is_escaped = byte == b'\\' && !is_escaped;
    }
    tokens
}

fn body_error(problem: &'static str) -> BodyError {
    BodyError { problem, offset: None }
}

fn check_encoding(body: &[u8]) -> Result<(), BodyError> {
    match body {
        // JSON starts with an ASCII character, so a wide encoding shows even without its mark.
        [0xff, 0xfe, ..] | [0xfe, 0xff, ..] | [0, _, ..] | [_, 0, ..] => {
            Err(body_error("the body is UTF-16 or UTF-32; send it as UTF-8"))
        }
        [0x1f, 0x8b, ..] => Err(body_error("the body is compressed; send it as plain UTF-8")),
        _ => simdutf8::compat::from_utf8(body).map(drop).map_err(|error| BodyError {
            problem: "the body is not UTF-8",
            offset: Some(error.valid_up_to()),
        }),
    }
}

/// simd-json's own messages quote the input, and its offsets are only good outside strings.
fn explain(error: &simd_json::Error, skipped: usize) -> ServiceError {
    ServiceError::InvalidJson(match error.error() {
        ErrorType::DepthLimitExceeded => body_error("the JSON is nested too deeply"),
        ErrorType::InvalidEscape => {
            body_error("a string has an unknown escape; in JSON, a backslash is written twice")
        }
        ErrorType::InvalidUtf8
        | ErrorType::InvalidUnicodeEscape
        | ErrorType::InvalidUnicodeCodepoint => {
            body_error("a string has a malformed Unicode escape, or half of a surrogate pair")
        }
        ErrorType::Syntax if error.character().is_none() => body_error(
            "the JSON is cut short, or a string has a raw line break or control character",
        ),
        _ => BodyError {
            problem: likely_mistake(error),
            offset: error.character().map(|_| skipped + error.index()),
        },
    })
}

/// What people most often mean by the character at which the JSON goes wrong.
fn likely_mistake(error: &simd_json::Error) -> &'static str {
    match error.character() {
        Some('/' | '#') => "JSON has no comments",
        Some('\'') => "JSON strings take double quotes",
        Some('`') => "the JSON is wrapped in Markdown",
        Some('N' | 'I') => "JSON has no NaN, Infinity or None",
        Some('}' | ']') => "the JSON has a trailing comma, a missing value or a stray bracket",
        _ => "the body is not valid JSON",
    }
}
