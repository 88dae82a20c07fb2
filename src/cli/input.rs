//! Text from outside: arguments, and the lines of a file or of standard input.

use std::ffi::OsStr;
use std::fs::File;
use std::io::{self, BufRead, BufReader, Cursor, Read};
use std::mem;
use std::path::Path;

use super::encoding::{self, ByteOrder, Encoding};
use super::error::Error;
use super::terminal;
use super::verbatim::Line;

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

/// Whether `path` stands for standard input.
pub(super) fn is_stdin(path: &Path) -> bool {
    path == Path::new("-")
}

/// The lines of one input, in the encoding that a byte-order mark names, or else UTF-8.
pub(super) struct Lines {
    reader: BufReader<Box<dyn Read>>,
    utf16: Option<ByteOrder>,
    mark: &'static [u8],
    /// LF, or CR in an input that has no LF. `None` if all of the input is one line.
    terminator: Option<u8>,
    name: String,
    number: u64,
    has_warned: bool,
}

impl Lines {
    /// Opens a file, or for `-` standard input.
    pub(super) fn open(path: &Path) -> Result<Self, Error> {
        let name =
            if is_stdin(path) { "standard input".into() } else { path.display().to_string() };
        let unreadable = |error| unreadable(&name, &error);
        let mut source: Box<dyn Read> = match is_stdin(path) {
            true => Box::new(io::stdin().lock()),
            false => Box::new(File::open(path).map_err(unreadable)?),
        };
        let mut head = encoding::read_head(&mut source).map_err(unreadable)?;
        let (mark, encoding) = encoding::detect(&head);
        let utf16 = match encoding {
            Encoding::Utf8 => None,
            Encoding::Utf16(order) => Some(order),
            Encoding::Unsupported(encoding) => {
                return Err(Error::Message(format!(
                    "{name} looks like {encoding}, but only UTF-8, and UTF-16 with a byte-order mark, \
                     are read; convert it with: iconv -f {encoding} -t UTF-8"
                )));
            }
        };
        head.drain(..mark.len());
        let (reader, terminator) = (prepend(head, source), Some(b'\n'));
        Ok(Self { reader, utf16, mark, terminator, name, number: 0, has_warned: false })
    }

    /// Makes all of the input one line, whose line ends are characters like any other.
    pub(super) fn joined(self) -> Self {
        Self { terminator: None, ..self }
    }

    /// Whether the next line may have to be waited for.
    pub(super) fn may_wait(&self) -> bool {
        self.terminator.and_then(|byte| memchr::memchr(byte, self.reader.buffer())).is_none()
    }

    /// The byte-order mark that the input starts with, or nothing.
    pub(super) fn mark(&self) -> &'static [u8] {
        self.mark
    }

    pub(super) fn utf16(&self) -> Option<ByteOrder> {
        self.utf16
    }

    /// What to call the input in a message.
    pub(super) fn name(&self) -> &str {
        &self.name
    }

    /// Of the line that was read last, from 1. `None` if the input is [joined](Self::joined).
    pub(super) fn number(&self) -> Option<u64> {
        self.terminator.map(|_| self.number)
    }

    /// The next line. The first one that is not valid text gets a warning.
    pub(super) fn read_leniently(&mut self) -> Result<Option<Line>, Error> {
        let line = self.read()?;
        if !self.has_warned
            && let Some(fault) = line.as_ref().and_then(|line| self.encoding_fault(line))
        {
            self.has_warned = true;
            terminal::warn(&format!("{fault}; the pattern sees U+FFFD in place of any such"));
        }
        Ok(line)
    }

    /// The next line, which must be valid text.
    pub(super) fn read_strictly(&mut self) -> Result<Option<Line>, Error> {
        let line = self.read()?;
        match line.as_ref().and_then(|line| self.encoding_fault(line)) {
            Some(fault) => Err(Error::Message(format!("{fault}; save it as UTF-8"))),
            None => Ok(line),
        }
    }

    fn encoding_fault(&self, line: &Line) -> Option<String> {
        let (lines_before, unit) = line.first_invalid()?;
        let problem = match self.utf16 {
            Some(_) => "UTF-16: it has half a character".into(),
            None => format!("UTF-8: it has the stray byte 0x{unit:02X}"),
        };
        Some(format!("line {} of {} is not valid {problem}", self.number + lines_before, self.name))
    }

    fn read(&mut self) -> Result<Option<Line>, Error> {
        self.number += 1;
        let bytes = self.read_bytes().map_err(|error| unreadable(&self.name, &error))?;
        if bytes.len() as u64 >= MAX_LINE_BYTES {
            let line = self.number().map(|number| format!("line {number} of "));
            let (line, name) = (line.unwrap_or_default(), &self.name);
            return Err(Error::Message(format!("{line}{name} is too long: the limit is 64 MiB")));
        }
        let line = Line::decode(&bytes, self.utf16);
        Ok(match self.terminator {
            Some(_) => (!bytes.is_empty()).then(|| line.without_line_end()),
            None => (self.number == 1).then_some(line),
        })
    }

    /// The next line as it came, with its line end.
    fn read_bytes(&mut self) -> io::Result<Vec<u8>> {
        let (bytes, is_terminated) = self.read_to_terminator()?;
        // The first line has reached the end or the limit with no LF, so any CR ends a line.
        if self.number == 1 && self.terminator.is_some() && !is_terminated && bytes.contains(&b'\r')
        {
            let rest = mem::replace(&mut self.reader, prepend(Vec::new(), io::empty()));
            (self.reader, self.terminator) = (prepend(bytes, rest), Some(b'\r'));
            return Ok(self.read_to_terminator()?.0);
        }
        Ok(bytes)
    }

    /// Also says whether the terminator was found.
    fn read_to_terminator(&mut self) -> io::Result<(Vec<u8>, bool)> {
        let (mut bytes, mut reader) = (Vec::new(), self.reader.by_ref().take(MAX_LINE_BYTES));
        let Some(terminator) = self.terminator else {
            // After its end, a terminal would wait for more.
            if self.number == 1 {
                reader.read_to_end(&mut bytes)?;
            }
            return Ok((bytes, false));
        };
        while reader.read_until(terminator, &mut bytes)? > 0 {
            let Some(order) = self.utf16 else {
                let is_terminated = bytes.ends_with(&[terminator]);
                return Ok((bytes, is_terminated));
            };
            // The byte may be either half of a unit, and the unit any character.
            let missing = bytes.len() as u64 % 2;
            reader.by_ref().take(missing).read_to_end(&mut bytes)?;
            if bytes.last_chunk().map(|&pair| order.unit(pair)) == Some(terminator.into()) {
                return Ok((bytes, true));
            }
        }
        Ok((bytes, false))
    }
}

fn prepend(bytes: Vec<u8>, rest: impl Read + 'static) -> BufReader<Box<dyn Read>> {
    BufReader::with_capacity(1 << 16, Box::new(Cursor::new(bytes).chain(rest)))
}

pub(super) fn unreadable(name: &str, error: &io::Error) -> Error {
    Error::Message(format!("cannot read {name}: {error}"))
}
