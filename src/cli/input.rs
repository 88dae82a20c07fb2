//! Text from outside: arguments, and the lines of a file or of standard input.

use std::ffi::OsStr;
use std::io::{self, BufRead, BufReader, Cursor, Read};

use super::error::Error;

/// Input with no newline in sight ends in an error, not in swapping.
const MAX_LINE_BYTES: u64 = 64 << 20;

/// An argument as text. `what` names it in the error.
pub(super) fn argument<'a>(value: &'a OsStr, what: &str) -> Result<&'a str, Error> {
    let bytes = value.as_encoded_bytes();
    str::from_utf8(bytes).map_err(|error| {
        let (offset, byte) = (error.valid_up_to(), bytes[error.valid_up_to()]);
        Error::Message(format!(
            "{what} is not UTF-8: it has the byte 0x{byte:02X} at offset {offset}"
        ))
    })
}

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
enum Encoding {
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

/// Lines without their LF or CRLF, in the encoding that a byte-order mark names, or else UTF-8.
pub(super) struct Lines {
    reader: BufReader<Box<dyn Read>>,
    encoding: Encoding,
    mark: &'static [u8],
    /// What to call the source in an error.
    name: String,
    number: u64,
}

impl Lines {
    pub(super) fn stdin() -> Result<Self, Error> {
        Self::open(Box::new(io::stdin().lock()), "standard input".into())
    }

    pub(super) fn open(mut source: Box<dyn Read>, name: String) -> Result<Self, Error> {
        let mut head = read_head(&mut source).map_err(|error| unreadable(&name, &error))?;
        let marked = MARKS.into_iter().find(|(mark, _)| head.starts_with(mark));
        let (mark, encoding) = marked.unwrap_or_else(|| (b"", guess_encoding(&head)));
        if let Encoding::Unsupported(encoding) = encoding {
            return Err(Error::Message(format!(
                "{name} looks like {encoding}, but only UTF-8, and UTF-16 with a byte-order mark, \
                 are read; convert it with: iconv -f {encoding} -t UTF-8"
            )));
        }
        head.drain(..mark.len());
        Ok(Self {
            reader: BufReader::with_capacity(1 << 16, Box::new(Cursor::new(head).chain(source))),
            encoding,
            mark,
            name,
            number: 0,
        })
    }

    /// Whether the next line may have to be waited for.
    pub(super) fn may_wait(&self) -> bool {
        memchr::memchr(b'\n', self.reader.buffer()).is_none()
    }

    /// The byte-order mark that the input starts with, or nothing.
    pub(super) fn mark(&self) -> &'static [u8] {
        self.mark
    }

    pub(super) fn utf16(&self) -> Option<ByteOrder> {
        if let Encoding::Utf16(order) = self.encoding { Some(order) } else { None }
    }

    /// Of the line that was read last, from 1.
    pub(super) fn number(&self) -> u64 {
        self.number
    }

    /// The next line as it came, with its line end.
    pub(super) fn read_raw(&mut self) -> Result<Option<Vec<u8>>, Error> {
        self.number += 1;
        let bytes = self.read_bytes();
        let bytes = bytes.map_err(|error| unreadable(&self.name, &error))?;
        if bytes.is_empty() {
            return Ok(None);
        }
        if bytes.len() as u64 >= MAX_LINE_BYTES {
            return Err(self.fault("is too long: the limit is 64 MiB"));
        }
        Ok(Some(bytes))
    }

    fn read_line(&mut self) -> Result<Option<String>, Error> {
        let Some(bytes) = self.read_raw()? else {
            return Ok(None);
        };
        let mut line = self.decode(bytes)?;
        line.truncate(line_content(&line).len());
        Ok(Some(line))
    }

    fn read_bytes(&mut self) -> io::Result<Vec<u8>> {
        let mut bytes = Vec::new();
        let mut reader = self.reader.by_ref().take(MAX_LINE_BYTES);
        while reader.read_until(b'\n', &mut bytes)? > 0 {
            let Encoding::Utf16(order) = self.encoding else {
                break;
            };
            // The byte may be either half of a unit, and the unit any character.
            let missing = bytes.len() as u64 % 2;
            reader.by_ref().take(missing).read_to_end(&mut bytes)?;
            if bytes.last_chunk().map(|&pair| order.unit(pair)) == Some(b'\n'.into()) {
                break;
            }
        }
        Ok(bytes)
    }

    fn decode(&self, bytes: Vec<u8>) -> Result<String, Error> {
        let Encoding::Utf16(order) = self.encoding else {
            return String::from_utf8(bytes).map_err(|error| {
                let byte = error.as_bytes()[error.utf8_error().valid_up_to()];
                self.fault(&format!(
                    "is not UTF-8: it has the byte 0x{byte:02X}, as Latin-1, Windows-1252 and other \
                     legacy encodings do; convert it, as in: iconv -f WINDOWS-1252 -t UTF-8"
                ))
            });
        };
        let (pairs, odd_byte) = bytes.as_chunks();
        let line: Result<String, _> =
            char::decode_utf16(pairs.iter().map(|&pair| order.unit(pair))).collect();
        let line = line.ok().filter(|_| odd_byte.is_empty());
        line.ok_or_else(|| self.fault("is not valid UTF-16: it has half a character"))
    }

    fn fault(&self, problem: &str) -> Error {
        Error::Message(format!("line {} of {} {problem}", self.number, self.name))
    }
}

impl Iterator for Lines {
    type Item = Result<String, Error>;

    fn next(&mut self) -> Option<Self::Item> {
        self.read_line().transpose()
    }
}

/// `line` without its LF or CRLF.
pub(super) fn line_content(line: &str) -> &str {
    ['\n', '\r'].into_iter().fold(line, |line, ending| line.strip_suffix(ending).unwrap_or(line))
}

pub(super) fn unreadable(name: &str, error: &io::Error) -> Error {
    Error::Message(format!("cannot read {name}: {error}"))
}

/// Enough to tell the encoding, without waiting for more than a person has typed.
fn read_head(source: &mut impl Read) -> io::Result<Vec<u8>> {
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
    // From Latin to Arabic, a high byte is below the tab. Other scripts still have their newlines.
    let is_utf16 = |low: usize| {
        let is_alphabetic = |pair: &&[u8; 2]| pair[low] >= b'\t' && pair[1 - low] < b'\t';
        let is_newline = |pair: &&[u8; 2]| pair[low] == b'\n' && pair[1 - low] == 0;
        let newlines = pairs.iter().filter(is_newline).count();
        let newline_bytes = memchr::memchr_iter(b'\n', head).count();
        pairs.len() > 1 && pairs.iter().filter(is_alphabetic).count() * 2 > pairs.len()
            || head.len().is_multiple_of(2) && newlines > 0 && newlines * 2 >= newline_bytes
    };
    if all_quads(|quad| quad[0] != 0 && quad[2..] == [0, 0]) {
        Encoding::Unsupported("UTF-32LE")
    } else if all_quads(|quad| quad[3] != 0 && quad[..2] == [0, 0]) {
        Encoding::Unsupported("UTF-32BE")
    } else if is_utf16(0) {
        Encoding::Unsupported("UTF-16LE")
    } else if is_utf16(1) {
        Encoding::Unsupported("UTF-16BE")
    } else {
        Encoding::Utf8
    }
}
