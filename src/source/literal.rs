//! The value of a constant string, and where each of its characters is written.

use std::ops::Range;

use super::tree::Node;
use super::{javascript, php, python};

/// The rules by which the text between two quotes is read.
#[derive(Clone, Copy, Debug)]
pub(super) enum Quoting {
    JavaScript(javascript::Quoting),
    Python(python::Quoting),
    Php(php::Quoting),
}

/// What the next bytes between the quotes stand for.
pub(super) enum Token {
    /// So many bytes stand for this code point, which may be half of a surrogate pair.
    Escape(usize, u32),
    /// So many bytes stand for themselves, with each line end as LF.
    Verbatim(usize),
    /// So many bytes stand for nothing, as a line continuation does.
    Nothing(usize),
}

impl Quoting {
    /// `None` if what comes next ends the string, is invalid, or is no constant.
    fn read(self, before: &str, rest: &str) -> Option<Token> {
        match self {
            Self::JavaScript(quoting) => quoting.read(rest),
            Self::Python(quoting) => quoting.read(rest),
            Self::Php(quoting) => quoting.read(before, rest),
        }
    }

    /// Whether this may stand between the quotes, as far as no single token tells.
    pub fn can_hold(self, content: &str) -> bool {
        match self {
            Self::JavaScript(quoting) => quoting.can_hold(content),
            Self::Python(_) | Self::Php(_) => true,
        }
    }

    /// `value` as it is likely to be written. Only reading it back tells whether it can be.
    /// A character that is not printable ASCII gets an escape, unless `content` has it bare.
    pub fn write(self, value: &str, content: &str) -> String {
        let mut written = String::new();
        let mut chars = value.chars().peekable();
        while let Some(c) = chars.next() {
            let is_plain = matches!(c, ' '..='~') || !c.is_control() && content.contains(c);
            let escape = match self {
                Self::JavaScript(quoting) => quoting.escape(c, is_plain),
                Self::Python(quoting) => quoting.escape(c, is_plain),
                Self::Php(quoting) => quoting.escape(c, is_plain, chars.peek().copied()),
            };
            match escape {
                Some(escape) => written += &escape,
                None if c == '\n' && content.contains("\r\n") => written += "\r\n",
                None => written.push(c),
            }
        }
        written
    }
}

/// The length of the first character of `text`, where CRLF counts as one.
pub(super) fn first_len(text: &str) -> usize {
    if text.starts_with("\r\n") { 2 } else { text.chars().next().map_or(0, char::len_utf8) }
}

/// The number of the digits at the start of `text`, up to `most`, and their value.
pub(super) fn digits(text: &str, radix: u32, most: usize) -> Option<(usize, u32)> {
    let count = text.chars().take(most).take_while(|c| c.is_digit(radix)).count();
    Some((count, u32::from_str_radix(&text[..count], radix).ok()?))
}

/// Reads `\u{…}`, given the text after the brace.
pub(super) fn braced_code_point(text: &str) -> Option<Token> {
    let (count, code) = digits(text, 16, usize::MAX)?;
    (text[count..].starts_with('}') && code <= char::MAX.into())
        .then_some(Token::Escape(count + 4, code))
}

/// The escape of a tab or a line end, which all three languages share.
pub(super) fn white_space_escape(c: char) -> Option<String> {
    matches!(c, '\t' | '\n' | '\r').then(|| c.escape_default().collect())
}

/// The text between one pair of quotes.
#[derive(Clone, Debug)]
pub(super) struct Piece {
    pub quoting: Quoting,
    pub content: Range<usize>,
}

/// Where one character of a value comes from.
#[derive(Clone, Copy, Debug)]
pub(super) struct Origin {
    /// Its offset in the value.
    pub offset: u32,
    pub piece: u32,
    start: u32,
    end: u32,
}

impl Origin {
    pub fn source(self) -> Range<usize> {
        self.start as usize..self.end as usize
    }
}

/// One or more pieces that are joined before the program runs.
#[derive(Debug)]
pub(super) struct Literal {
    /// Half of a surrogate pair is a `\u` escape here, which means the same in a pattern.
    pub value: String,
    pub origins: Vec<Origin>,
    pub pieces: Vec<Piece>,
}

/// What a node of a constant expression is.
pub(super) enum Operand<'t> {
    Piece(Piece),
    /// Its value is that of these nodes, one after another.
    Joined(Vec<Node<'t>>),
}

/// The pieces of the expression `node`, if `operand` knows every part of it.
pub(super) fn pieces<'t>(
    node: Node<'t>,
    operand: impl Fn(Node<'t>) -> Option<Operand<'t>>,
) -> Option<Vec<Piece>> {
    let (mut pending, mut pieces) = (vec![node], Vec::new());
    while let Some(node) = pending.pop() {
        match operand(node)? {
            Operand::Piece(piece) => pieces.push(piece),
            Operand::Joined(nodes) => pending.extend(nodes.into_iter().rev()),
        }
    }
    (!node.has_error() && !pieces.is_empty()).then_some(pieces)
}

impl Literal {
    /// `None` unless all of it is constant.
    pub fn read(text: &str, pieces: Vec<Piece>) -> Option<Self> {
        let mut literal = Self { value: String::new(), origins: Vec::new(), pieces };
        let mut codes = literal.codes(text)?.into_iter().peekable();
        let joins_pairs = matches!(literal.pieces[0].quoting, Quoting::JavaScript(_));
        let mut is_escaped = false;
        while let Some((mut code, mut origin)) = codes.next() {
            if joins_pairs
                && (0xd800..0xdc00).contains(&code)
                && let Some((low, next)) = codes.next_if(|(low, _)| (0xdc00..0xe000).contains(low))
            {
                code = 0x1_0000 + ((code - 0xd800) << 10) + (low - 0xdc00);
                origin.end = next.end;
            }
            match char::from_u32(code) {
                Some(c) => literal.push(c, origin),
                None => {
                    let escape = format!("\\u{code:04X}");
                    escape.chars().skip(is_escaped.into()).for_each(|c| literal.push(c, origin));
                }
            }
            is_escaped = code == u32::from('\\') && !is_escaped;
        }
        Some(literal)
    }

    fn codes(&self, text: &str) -> Option<Vec<(u32, Origin)>> {
        let mut codes = Vec::new();
        for (piece, Piece { quoting, content }) in (0..).zip(&self.pieces) {
            let mut push = |code: u32, start: usize, length: usize| {
                let (start, end) = (start as u32, (start + length) as u32);
                codes.push((code, Origin { offset: 0, piece, start, end }));
                length
            };
            let mut at = content.start;
            while at < content.end {
                match quoting.read(text.get(content.start..at)?, text.get(at..content.end)?)? {
                    Token::Escape(length, code) => at += push(code, at, length),
                    Token::Nothing(length) => at += length,
                    Token::Verbatim(length) => {
                        let end = at + length;
                        while let Some(c) = text[at..end].chars().next() {
                            let c = if c == '\r' { '\n' } else { c };
                            at += push(c.into(), at, first_len(&text[at..end]));
                        }
                    }
                }
            }
        }
        Some(codes)
    }

    fn push(&mut self, c: char, origin: Origin) {
        self.origins.push(Origin { offset: self.value.len() as u32, ..origin });
        self.value.push(c);
    }

    /// The origins of these bytes of the value.
    pub fn origins_of(&self, bytes: Range<usize>) -> &[Origin] {
        let index =
            |at: usize| self.origins.partition_point(|origin| (origin.offset as usize) < at);
        &self.origins[index(bytes.start)..index(bytes.end)]
    }

    /// Where these bytes of the value are written. No bytes stand after the character before them.
    pub fn source(&self, bytes: Range<usize>) -> Range<usize> {
        match (self.origins_of(bytes.clone()), self.origins_of(0..bytes.start)) {
            (all @ [first, ..], _) => first.source().start..all[all.len() - 1].source().end,
            ([], [.., last]) => last.source().end..last.source().end,
            ([], []) => self.pieces[0].content.start..self.pieces[0].content.start,
        }
    }
}
