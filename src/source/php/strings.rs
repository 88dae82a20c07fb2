//! PHP's strings, heredocs and nowdocs.

use crate::source::literal::{
    self, Literal, Operand, Piece, Token, braced_code_point, digits, first_len, white_space_escape,
};
use crate::source::tree::{Node, Tree, children};

#[derive(Clone, Copy, Debug)]
pub(in crate::source) struct Quoting {
    /// A heredoc and a nowdoc have none.
    quote: Option<char>,
    /// Whether it has variables and the full set of escapes.
    interpolates: bool,
    /// The blanks that are dropped from each line.
    indent: usize,
    /// Whether escapes of bytes spell UTF-8. If not, each is the character with its number.
    is_utf8: bool,
}

/// The value of strings with no variable in them, joined by dots.
pub(super) fn constant(tree: &Tree<'_>, node: Node<'_>, is_utf8: bool) -> Option<Literal> {
    let pieces = literal::pieces(node, |node| {
        let (written, start) = (tree.text_of(node), node.start_byte());
        let (quote, indent, content) = match node.kind() {
            "string" | "encapsed_string" => {
                let opening = written.find(['\'', '"'])?;
                (written[opening..].chars().next(), 0, opening + 1..written.len() - 1)
            }
            "heredoc" | "nowdoc" => {
                let (first_end, last_end) =
                    (written.find(['\n', '\r'])?, written.rfind(['\n', '\r'])?);
                let closing = &written[last_end + 1..];
                let start = first_end + first_len(&written[first_end..]);
                let end = last_end - usize::from(written[..=last_end].ends_with("\r\n"));
                (None, closing.len() - closing.trim_start().len(), start..end.max(start))
            }
            "binary_expression" if tree.field(node, "operator") != "." => return None,
            "binary_expression" | "parenthesized_expression" => {
                return Some(Operand::Joined(children(node)));
            }
            _ => return None,
        };
        let interpolates = quote == Some('"') || node.kind() == "heredoc";
        let quoting = literal::Quoting::Php(Quoting { quote, interpolates, indent, is_utf8 });
        Some(Operand::Piece(Piece { quoting, content: start + content.start..start + content.end }))
    });
    Literal::read(tree.text, pieces?)
}

impl Quoting {
    pub fn read(self, before: &str, rest: &str) -> Option<Token> {
        if self.indent > 0 && (before.is_empty() || before.ends_with(['\n', '\r'])) {
            let blanks = rest.bytes().take(self.indent).take_while(|byte| b" \t".contains(byte));
            match blanks.count() {
                0 if rest.starts_with(['\n', '\r']) => {}
                0 => return None,
                count => return Some(Token::Nothing(count)),
            }
        }
        let first = rest.chars().next()?;
        let after = &rest[first.len_utf8()..];
        let starts_variable =
            |c: char| c.is_ascii_alphabetic() || "_{".contains(c) || !c.is_ascii();
        match first {
            '\\' if self.interpolates || self.quote.is_some() => self.read_escape(after),
            '$' if self.interpolates && after.starts_with(starts_variable) => None,
            '{' if self.interpolates && after.starts_with('$') => None,
            _ if Some(first) == self.quote => None,
            _ => Some(Token::Verbatim(first_len(rest))),
        }
    }

    /// Takes the text after the backslash.
    fn read_escape(self, text: &str) -> Option<Token> {
        let Some(first) = text.chars().next() else {
            return self.quote.is_none().then_some(Token::Verbatim(1));
        };
        let code = match first {
            _ if first == '\\' || Some(first) == self.quote => first.into(),
            _ if !self.interpolates => return Some(Token::Verbatim(1)),
            't' => 0x09,
            'n' => 0x0a,
            'v' => 0x0b,
            'f' => 0x0c,
            'r' => 0x0d,
            'e' => 0x1b,
            '$' => first.into(),
            '{' => return Some(Token::Verbatim(2)),
            'u' if text.starts_with("u{") => {
                let is_whole = |token: &Token| !matches!(token, Token::Escape(_, 0xd800..0xe000));
                return braced_code_point(&text[2..]).filter(is_whole);
            }
            _ if byte_escape(text).is_some() => return self.read_bytes(text),
            _ => return Some(Token::Verbatim(1)),
        };
        Some(Token::Escape(2, code))
    }

    /// Reads the escapes of one character's bytes, after the first backslash.
    fn read_bytes(self, text: &str) -> Option<Token> {
        let (mut length, first) = byte_escape(text)?;
        if !self.is_utf8 {
            return Some(Token::Escape(1 + length, first.into()));
        }
        let mut bytes = vec![first];
        for _ in 1..first.leading_ones() {
            let (more, byte) = byte_escape(text[length..].strip_prefix('\\')?)?;
            length += 1 + more;
            bytes.push(byte);
        }
        Some(Token::Escape(1 + length, str::from_utf8(&bytes).ok()?.chars().next()?.into()))
    }

    /// A backslash is doubled only where it must be, as is the custom in patterns.
    pub fn escape(self, c: char, is_plain: bool, next: Option<char>) -> Option<String> {
        let is_special = match c {
            _ if self.quote.is_none() && !self.interpolates => false,
            '\\' => next.is_none_or(|next| {
                let is_kept =
                    matches!(self.read_escape(&format!("{next}0")), Some(Token::Verbatim(1)));
                !is_kept || self.interpolates && (!matches!(next, ' '..='~') || next == 'u')
            }),
            '$' => self.interpolates,
            _ => Some(c) == self.quote,
        };
        match u32::from(c) {
            _ if is_special => Some(format!("\\{c}")),
            _ if is_plain || !self.interpolates => None,
            code @ ..=0xff if c.is_ascii() || !self.is_utf8 => {
                white_space_escape(c).or_else(|| Some(format!("\\x{code:02x}")))
            }
            code => Some(format!("\\u{{{code:x}}}")),
        }
    }
}

/// The length and the value of an octal or a hexadecimal escape, after its backslash.
fn byte_escape(text: &str) -> Option<(usize, u8)> {
    let (length, code) = match text.strip_prefix('x') {
        Some(rest) => digits(rest, 16, 2).map(|(count, code)| (1 + count, code))?,
        None => digits(text, 8, 3)?,
    };
    Some((length, code as u8))
}
