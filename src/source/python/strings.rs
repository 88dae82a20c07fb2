//! Python's strings and bytes.

use crate::source::literal::{
    self, Literal, Operand, Piece, Token, digits, first_len, white_space_escape,
};
use crate::source::tree::{Node, Tree, children};
use crate::syntax::python_named_character;

#[derive(Clone, Copy, Debug)]
pub(in crate::source) struct Quoting {
    quote: char,
    is_triple: bool,
    is_raw: bool,
    is_bytes: bool,
    /// An f-string, which is constant if it has no field.
    is_formatted: bool,
}

/// The value of strings that are adjacent or added, and whether they are bytes.
pub(super) fn constant(tree: &Tree<'_>, node: Node<'_>) -> Option<(Literal, bool)> {
    let pieces = literal::pieces(node, |node| match node.kind() {
        "string" => piece(tree.text_of(node), node.start_byte()).map(Operand::Piece),
        "binary_operator" if tree.field(node, "operator") != "+" => None,
        "binary_operator" | "concatenated_string" | "parenthesized_expression" => {
            let is_operand = |child: &Node<'_>| child.kind() != "line_continuation";
            Some(Operand::Joined(children(node).into_iter().filter(is_operand).collect()))
        }
        _ => None,
    })?;
    let is_bytes = matches!(pieces[0].quoting, literal::Quoting::Python(first) if first.is_bytes);
    Some((Literal::read(tree.text, pieces)?, is_bytes))
}

fn piece(written: &str, start: usize) -> Option<Piece> {
    let (prefix, quoted) = written.split_at(written.find(['\'', '"'])?);
    let has = |letter: char| prefix.contains([letter, letter.to_ascii_uppercase()]);
    let is_triple = quoted.starts_with("'''") || quoted.starts_with(r#"""""#);
    let quotes = &quoted[..if is_triple { 3 } else { 1 }];
    let length = quoted.strip_prefix(quotes)?.strip_suffix(quotes).filter(|_| !has('t'))?.len();
    let (quote, start) = (quotes.chars().next()?, start + prefix.len() + quotes.len());
    let quoting =
        Quoting { quote, is_triple, is_raw: has('r'), is_bytes: has('b'), is_formatted: has('f') };
    Some(Piece { quoting: literal::Quoting::Python(quoting), content: start..start + length })
}

impl Quoting {
    pub fn read(self, rest: &str) -> Option<Token> {
        let first = rest.chars().next()?;
        let after = &rest[first.len_utf8()..];
        let is_text = match first {
            '\\' if self.is_formatted && after.starts_with(['{', '}']) => true,
            '\\' if self.is_raw => {
                return (!after.is_empty()).then(|| Token::Verbatim(1 + first_len(after)));
            }
            '\\' => return self.read_escape(after),
            '{' | '}' if self.is_formatted => {
                return after.starts_with(first).then(|| Token::Escape(2, first.into()));
            }
            '\n' | '\r' => self.is_triple,
            // One at the end would run into the closing three.
            _ if first == self.quote => self.is_triple && after.chars().take(2).any(|c| c != first),
            _ => first.is_ascii() || !self.is_bytes,
        };
        is_text.then(|| Token::Verbatim(first_len(rest)))
    }

    /// Takes the text after the backslash.
    fn read_escape(self, text: &str) -> Option<Token> {
        let hexadecimal = |count: usize| {
            let (found, code) = digits(&text[1..], 16, count)?;
            (found == count && code <= char::MAX.into()).then_some(Token::Escape(2 + count, code))
        };
        let code = match text.chars().next()? {
            'a' => 0x07,
            'b' => 0x08,
            't' => 0x09,
            'n' => 0x0a,
            'v' => 0x0b,
            'f' => 0x0c,
            'r' => 0x0d,
            c @ ('\\' | '\'' | '"') => c.into(),
            '\n' | '\r' => return Some(Token::Nothing(1 + first_len(text))),
            '0'..='7' => {
                let (count, code) = digits(text, 8, 3)?;
                let code = if self.is_bytes { code & 0xff } else { code };
                return Some(Token::Escape(1 + count, code));
            }
            'x' => return hexadecimal(2),
            'u' if !self.is_bytes => return hexadecimal(4),
            'U' if !self.is_bytes => return hexadecimal(8),
            'N' if !self.is_bytes => {
                let (name, _) = text.strip_prefix("N{")?.split_once('}')?;
                return Some(Token::Escape(4 + name.len(), python_named_character(name)?.into()));
            }
            _ => return Some(Token::Verbatim(1)),
        };
        Some(Token::Escape(2, code))
    }

    pub fn escape(self, c: char, is_plain: bool) -> Option<String> {
        match u32::from(c) {
            _ if self.is_formatted && matches!(c, '{' | '}') => Some(format!("{c}{c}")),
            _ if self.is_raw => None,
            _ if c == '\\' || c == self.quote => Some(format!("\\{c}")),
            _ if is_plain => None,
            code @ ..=0xff => white_space_escape(c).or_else(|| Some(format!("\\x{code:02x}"))),
            code @ ..=0xffff => Some(format!("\\u{code:04x}")),
            code => Some(format!("\\U{code:08x}")),
        }
    }
}
