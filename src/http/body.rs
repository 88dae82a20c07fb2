//! Request bodies, of a declared length or in chunks.
//!
//! Chunks are read here and not by httparse, which takes an empty size for the last chunk and
//! lets a bare LF through. A proxy that disagrees on either could smuggle a request past.

use super::error::HttpError::{self, Malformed};
use super::head::{Framing, is_token};
use super::limits::Limits;

/// The longest line that may announce a chunk, with its extensions.
const MAX_SIZE_LINE: usize = 4096;

/// Reads one body from input that arrives in pieces.
#[derive(Debug)]
pub(crate) struct BodyReader {
    expecting: Expecting,
    chunked: bool,
    /// How many more bytes of content the limit allows.
    allowance: usize,
    limits: Limits,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Expecting {
    Content { left: usize },
    EndOfChunk,
    SizeLine,
    Trailer { room: usize },
    Nothing,
}

impl BodyReader {
    pub(crate) fn new(framing: Framing, limits: &Limits) -> Result<Self, HttpError> {
        let mut reader = Self {
            expecting: Expecting::SizeLine,
            chunked: framing == Framing::Chunked,
            allowance: limits.body_bytes,
            limits: *limits,
        };
        match framing {
            Framing::Length(0) => reader.expecting = Expecting::Nothing,
            Framing::Length(length) => reader.expecting = reader.admit(length)?,
            Framing::Chunked => {}
        }
        Ok(reader)
    }

    pub(crate) fn is_done(&self) -> bool {
        self.expecting == Expecting::Nothing
    }

    /// Passes the content in `input` to `keep`, and returns how many bytes of `input` it used.
    pub(crate) fn read(
        &mut self,
        input: &[u8],
        mut keep: impl FnMut(&[u8]),
    ) -> Result<usize, HttpError> {
        let mut rest = input;
        while !rest.is_empty() {
            self.expecting = match self.expecting {
                Expecting::Nothing => break,
                Expecting::Content { left } => {
                    let (content, after) = rest.split_at(left.min(rest.len()));
                    keep(content);
                    rest = after;
                    match left - content.len() {
                        0 if self.chunked => Expecting::EndOfChunk,
                        0 => Expecting::Nothing,
                        left => Expecting::Content { left },
                    }
                }
                Expecting::EndOfChunk => match rest {
                    [b'\r'] => break,
                    [b'\r', b'\n', after @ ..] => {
                        rest = after;
                        Expecting::SizeLine
                    }
                    _ => return Err(Malformed("a chunk does not end where its size says")),
                },
                Expecting::SizeLine => {
                    let too_long = Malformed("a chunk's size line is too long");
                    match take_line(&mut rest, MAX_SIZE_LINE, too_long)? {
                        Some(line) => self.after_size_line(line)?,
                        None => break,
                    }
                }
                Expecting::Trailer { room } => {
                    let max = self.limits.head_bytes;
                    match take_line(&mut rest, room, HttpError::HeadTooLarge { max })? {
                        Some(line) => after_trailer(line, room)?,
                        None => break,
                    }
                }
            };
        }
        Ok(input.len() - rest.len())
    }

    fn after_size_line(&mut self, line: &[u8]) -> Result<Expecting, HttpError> {
        let digits = || line.iter().map_while(|&byte| char::from(byte).to_digit(16));
        let (size, extensions) = line.split_at(digits().count());
        let extensions_fit = extensions.is_empty()
            || extensions.trim_ascii_start().starts_with(b";") && is_text(extensions);
        if size.is_empty() || !extensions_fit {
            return Err(Malformed("a chunk's size is malformed"));
        }
        let size =
            digits().try_fold(0, |size: u64, digit| Some(size.checked_mul(16)? + u64::from(digit)));
        match size.ok_or(Malformed("a chunk's size overflows"))? {
            0 => Ok(Expecting::Trailer { room: self.limits.head_bytes }),
            size => self.admit(size),
        }
    }

    fn admit(&mut self, length: u64) -> Result<Expecting, HttpError> {
        match usize::try_from(length) {
            Ok(left) if left <= self.allowance => {
                self.allowance -= left;
                Ok(Expecting::Content { left })
            }
            _ => Err(HttpError::BodyTooLarge { max: self.limits.body_bytes }),
        }
    }
}

/// Trailer fields are checked and then dropped.
fn after_trailer(line: &[u8], room: usize) -> Result<Expecting, HttpError> {
    if line.is_empty() {
        return Ok(Expecting::Nothing);
    }
    let name = line.iter().take_while(|&&byte| is_token(byte)).count();
    if name == 0 || line.get(name) != Some(&b':') || !is_text(line) {
        return Err(Malformed("a trailer field is malformed"));
    }
    let room = room - line.len() - b"\r\n".len();
    Ok(Expecting::Trailer { room })
}

/// Takes a line of at most `max` bytes off `input`, and returns it without its CRLF.
fn take_line<'a>(
    input: &mut &'a [u8],
    max: usize,
    too_long: HttpError,
) -> Result<Option<&'a [u8]>, HttpError> {
    match memchr::memchr(b'\n', &input[..input.len().min(max)]) {
        Some(newline) => {
            let line = input[..newline].strip_suffix(b"\r");
            *input = &input[newline + 1..];
            line.map(Some).ok_or(Malformed("a line of a chunked body does not end in CRLF"))
        }
        None if input.len() >= max => Err(too_long),
        None => Ok(None),
    }
}

fn is_text(bytes: &[u8]) -> bool {
    bytes.iter().all(|&byte| byte == b'\t' || !byte.is_ascii_control())
}
