//! A file's bytes to text, and back.

use encoding_rs::{UTF_8, UTF_16BE, UTF_16LE};

const BYTE_ORDER_MARK: &str = "\u{feff}";
/// The bytes at a file's start that tell whether it is UTF-16 or binary.
const SAMPLE: usize = 1024;

/// How a file's text is stored.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Encoding {
    charset: Charset,
    has_mark: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Charset {
    /// The web's standard reads this name as Windows-1252, and Python does not.
    Latin1,
    Standard(&'static encoding_rs::Encoding),
}

pub(crate) struct Decoded {
    /// Without a byte-order mark.
    pub text: String,
    pub encoding: Encoding,
    /// Whether U+FFFD stands for bytes that are not valid in the encoding.
    pub is_damaged: bool,
}

/// `None` for a binary file.
pub(crate) fn decode(bytes: &[u8]) -> Option<Decoded> {
    let mark = encoding_rs::Encoding::for_bom(bytes);
    let bytes = &bytes[mark.map_or(0, |(_, length)| length)..];
    let unicode = mark.map(|(charset, _)| charset).or_else(|| unmarked_utf16(bytes));
    let charset = unicode.map(Charset::Standard).or_else(|| declared(bytes));
    let charset = charset.unwrap_or(Charset::Standard(UTF_8));
    let (text, is_damaged) = match charset {
        Charset::Latin1 => (encoding_rs::mem::decode_latin1(bytes), false),
        Charset::Standard(charset) => charset.decode_without_bom_handling(bytes),
    };
    let is_binary = text.bytes().take(8 * SAMPLE).any(|byte| byte == 0);
    let encoding = Encoding { charset, has_mark: mark.is_some() };
    (!is_binary).then(|| Decoded { text: text.into_owned(), encoding, is_damaged })
}

/// Source code is mostly ASCII, so in UTF-16 most units have a zero in the same half.
fn unmarked_utf16(bytes: &[u8]) -> Option<&'static encoding_rs::Encoding> {
    let units = || bytes[..bytes.len().min(SAMPLE)].chunks_exact(2);
    let is_ascii_in = |half: usize| {
        let is_text = |byte: u8| byte.is_ascii_graphic() || byte.is_ascii_whitespace();
        2 * units().filter(|unit| is_text(unit[half]) && unit[1 - half] == 0).count()
            > units().len()
    };
    is_ascii_in(0).then_some(UTF_16LE).or_else(|| is_ascii_in(1).then_some(UTF_16BE))
}

/// As in `# -*- coding: latin-1 -*-` and `declare(encoding='ISO-8859-1')`.
fn declared(bytes: &[u8]) -> Option<Charset> {
    let head = String::from_utf8_lossy(&bytes[..bytes.len().min(SAMPLE)]).replace("\r\n", "\n");
    let name = head.split(['\n', '\r']).enumerate().find_map(|(index, line)| {
        let line = line.trim_start().trim_start_matches("<?php").trim_start();
        // Only Python obeys a comment. Elsewhere it is a hint, for a file that is not UTF-8.
        let is_hint = || {
            ["//", "/*"].iter().any(|mark| line.starts_with(mark)) && str::from_utf8(bytes).is_err()
        };
        let is_comment = index < 2 && (line.starts_with('#') || is_hint());
        let is_declaration = line.starts_with("declare");
        let mut mentions = line.split("coding").skip(1).filter(|_| is_comment || is_declaration);
        let value = mentions.find_map(|rest| {
            let rest = if is_declaration { rest.trim_start() } else { rest };
            rest.strip_prefix([':', '='])
        })?;
        let value = value.trim_start_matches([' ', '\t', '\'', '"']);
        value.split(|c: char| !c.is_ascii_alphanumeric() && !"-_.".contains(c)).next()
    })?;
    let name = name.to_ascii_lowercase().replace('_', "-");
    let name =
        ["-unix", "-dos", "-mac"].iter().fold(&*name, |name, end| name.trim_end_matches(end));
    let joined = name.replace('-', "");
    if matches!(&*joined, "latin" | "latin1" | "l1" | "iso88591" | "isolatin1") {
        return Some(Charset::Latin1);
    }
    let find = |label: &str| encoding_rs::Encoding::for_label_no_replacement(label.as_bytes());
    // A declaration that could be read as ASCII does not stand in UTF-16.
    let charset = find(name).or_else(|| find(&joined)).filter(|known| known.is_ascii_compatible());
    charset.filter(|_| !joined.ends_with("ascii")).map(Charset::Standard)
}

impl Encoding {
    pub(crate) fn name(self) -> &'static str {
        match self.charset {
            Charset::Latin1 => "Latin-1",
            Charset::Standard(charset) => charset.name(),
        }
    }

    /// `None` if the encoding lacks one of the characters.
    pub(crate) fn encode(self, text: &str) -> Option<Vec<u8>> {
        let text = [if self.has_mark { BYTE_ORDER_MARK } else { "" }, text].concat();
        let units = text.encode_utf16();
        match self.charset {
            Charset::Latin1 => text.chars().map(|c| u8::try_from(c).ok()).collect(),
            Charset::Standard(charset) if charset == UTF_16LE => {
                Some(units.flat_map(u16::to_le_bytes).collect())
            }
            Charset::Standard(charset) if charset == UTF_16BE => {
                Some(units.flat_map(u16::to_be_bytes).collect())
            }
            Charset::Standard(charset) => {
                let (bytes, _, is_lossy) = charset.encode(&text);
                (!is_lossy).then(|| bytes.into_owned())
            }
        }
    }
}
