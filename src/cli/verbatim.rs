//! Lines that can be written back byte for byte, even where they are not valid text.

use std::io::{self, Write};

use super::encoding::ByteOrder;
use super::excerpt::escape;
use crate::replace::TextSink;

/// A line of input, with its line end.
pub(super) struct Line {
    text: String,
    /// Each byte or UTF-16 unit that is part of no character, after the offset in `text` of the
    /// U+FFFD that stands for it.
    invalid: Vec<(u32, u16)>,
    /// The last byte of UTF-16 input that is cut short.
    odd_byte: Option<u8>,
    /// The bytes of `text` before the line end.
    content: usize,
}

impl Line {
    /// All of it is content.
    pub(super) fn decode(bytes: &[u8], utf16: Option<ByteOrder>) -> Self {
        let text = String::with_capacity(bytes.len());
        let mut line = Self { text, invalid: Vec::new(), odd_byte: None, content: 0 };
        if let Some(order) = utf16 {
            let (pairs, rest) = bytes.as_chunks();
            for decoded in char::decode_utf16(pairs.iter().map(|&pair| order.unit(pair))) {
                match decoded {
                    Ok(c) => line.text.push(c),
                    Err(error) => line.push_invalid(error.unpaired_surrogate()),
                }
            }
            line.odd_byte = rest.first().copied();
        } else {
            for chunk in bytes.utf8_chunks() {
                line.text.push_str(chunk.valid());
                chunk.invalid().iter().for_each(|&byte| line.push_invalid(byte.into()));
            }
        }
        line.content = line.text.len();
        line
    }

    /// Takes a last LF, CRLF or CR out of the content.
    pub(super) fn without_line_end(self) -> Self {
        let text = self.text.strip_suffix('\n').unwrap_or(&self.text);
        Self { content: text.strip_suffix('\r').unwrap_or(text).len(), ..self }
    }

    /// An argument, all of which is content, with a newline to end it.
    pub(super) fn of_argument(mut text: String) -> Self {
        let content = text.len();
        text.push('\n');
        Self { text, invalid: Vec::new(), odd_byte: None, content }
    }

    fn push_invalid(&mut self, unit: u16) {
        self.invalid.push((self.text.len() as u32, unit));
        self.text.push(char::REPLACEMENT_CHARACTER);
    }

    pub(super) fn content(&self) -> &str {
        &self.text[..self.content]
    }

    /// If the line ends in CRLF: its content as a program sees it that only splits at LF.
    pub(super) fn content_with_cr(&self) -> Option<&str> {
        (&self.text[self.content..] == "\r\n").then(|| &self.text[..=self.content])
    }

    /// The first byte or unit that is part of no character, after the number of LFs before it.
    pub(super) fn first_invalid(&self) -> Option<(u64, u16)> {
        let last = self.odd_byte.map(|byte| (self.content as u32, byte.into()));
        let (offset, unit) = self.invalid.first().copied().or(last)?;
        Some((self.text[..offset as usize].matches('\n').count() as u64, unit))
    }
}

/// How text is written.
#[derive(Clone, Copy)]
pub(super) enum Form {
    Utf8,
    Utf16(ByteOrder),
    /// With an escape for each character that would act on a terminal, or not show.
    Terminal,
}

/// Writes what `line` becomes. What is copied from it gets the bytes that it came with.
pub(super) struct LineWriter<'w, W> {
    out: &'w mut W,
    form: Form,
    line: &'w Line,
    written: io::Result<()>,
}

impl<'w, W: Write> LineWriter<'w, W> {
    pub(super) fn new(out: &'w mut W, form: Form, line: &'w Line) -> Self {
        Self { out, form, line, written: Ok(()) }
    }

    /// Writes the line end.
    pub(super) fn finish(mut self) -> io::Result<()> {
        let Line { text, content, odd_byte, .. } = self.line;
        std::mem::replace(&mut self.written, Ok(()))?;
        match self.form {
            Form::Terminal => self.out.write_all(&text.as_bytes()[*content..]),
            Form::Utf8 | Form::Utf16(_) => {
                self.put(&text[*content..])?;
                self.out.write_all(odd_byte.as_slice())
            }
        }
    }

    fn put(&mut self, text: &str) -> io::Result<()> {
        match self.form {
            Form::Utf8 => self.out.write_all(text.as_bytes()),
            Form::Utf16(_) => text.encode_utf16().try_for_each(|unit| self.put_unit(unit)),
            Form::Terminal => text.split_inclusive(['\t', '\n']).try_for_each(|part| {
                let (shown, blank) = part.split_at(part.trim_end_matches(['\t', '\n']).len());
                write!(self.out, "{}{blank}", escape(shown))
            }),
        }
    }

    fn put_unit(&mut self, unit: u16) -> io::Result<()> {
        match self.form {
            Form::Utf8 => self.out.write_all(&[unit as u8]),
            Form::Utf16(order) => self.out.write_all(&order.bytes(unit)),
            Form::Terminal => write!(self.out, "{}", char::REPLACEMENT_CHARACTER),
        }
    }

    /// Writes `text`, which stands at `origin` in the line.
    fn put_copied(&mut self, text: &str, origin: usize) -> io::Result<()> {
        let invalid = &self.line.invalid;
        let before = |offset| invalid.partition_point(|&(at, _)| (at as usize) < offset);
        let mut done = 0;
        for &(at, unit) in &invalid[before(origin)..before(origin + text.len())] {
            let at = at as usize - origin;
            self.put(&text[done..at])?;
            self.put_unit(unit)?;
            done = at + char::REPLACEMENT_CHARACTER.len_utf8();
        }
        self.put(&text[done..])
    }
}

impl<W: Write> TextSink for LineWriter<'_, W> {
    fn text(&mut self, text: &str, origin: Option<usize>) {
        if self.written.is_ok() {
            self.written = match origin {
                Some(origin) => self.put_copied(text, origin),
                None => self.put(text),
            };
        }
    }

    fn is_full(&self) -> bool {
        self.written.is_err()
    }
}
