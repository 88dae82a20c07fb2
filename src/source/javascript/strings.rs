//! JavaScript's strings, templates and regular expression literals.

use super::WRAPPERS;
use crate::source::literal::{
    self, Literal, Operand, Piece, Token, braced_code_point, digits, first_len, white_space_escape,
};
use crate::source::tree::{Node, Tree, children};

pub(super) const LINE_ENDS: [char; 4] = ['\n', '\r', '\u{2028}', '\u{2029}'];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::source) enum Quoting {
    Slashes,
    /// With its quote, which for a template is the backtick.
    Cooked(char),
    /// A template after `String.raw`.
    Raw,
}

/// The value of a string, of a template with no substitution, or of a sum of them.
pub(super) fn constant(tree: &Tree<'_>, node: Node<'_>) -> Option<Literal> {
    let piece = |node: Node<'_>, quoting| {
        let content = node.start_byte() + 1..node.end_byte().checked_sub(1)?;
        Some(Operand::Piece(Piece { quoting: literal::Quoting::JavaScript(quoting), content }))
    };
    let pieces = literal::pieces(node, |node| match node.kind() {
        "string" | "template_string" => {
            piece(node, Quoting::Cooked(tree.text_of(node).chars().next()?))
        }
        "call_expression" if tree.field(node, "function") == "String.raw" => {
            let template = node.child_by_field_name("arguments")?;
            piece(template, Quoting::Raw).filter(|_| template.kind() == "template_string")
        }
        "binary_expression" if tree.field(node, "operator") == "+" => {
            Some(Operand::Joined(children(node)))
        }
        kind if WRAPPERS.contains(&kind) => Some(Operand::Joined(vec![*children(node).first()?])),
        _ => None,
    });
    Literal::read(tree.text, pieces?)
}

impl Quoting {
    pub fn read(self, rest: &str) -> Option<Token> {
        let quote = match self {
            Self::Slashes => return Some(Token::Verbatim(rest.len())),
            Self::Cooked(quote) => quote,
            Self::Raw => '`',
        };
        if let Some(escaped) = rest.strip_prefix('\\') {
            return match self {
                Self::Cooked(_) => read_escape(escaped),
                _ => (!escaped.is_empty()).then(|| Token::Verbatim(1 + first_len(escaped))),
            };
        }
        let is_foreign =
            if quote == '`' { rest.starts_with("${") } else { rest.starts_with(['\n', '\r']) };
        (!is_foreign && !rest.starts_with(quote)).then(|| Token::Verbatim(first_len(rest)))
    }

    pub fn can_hold(self, content: &str) -> bool {
        if self != Self::Slashes {
            return true;
        }
        let (mut is_in_class, mut is_escaped) = (false, false);
        let stays_open = content.chars().all(|c| {
            if std::mem::take(&mut is_escaped) {
                return true;
            }
            is_escaped = c == '\\';
            is_in_class = c == '[' || is_in_class && c != ']';
            c != '/' || is_in_class
        });
        let is_comment = content.is_empty() || content.starts_with('*');
        stays_open && !is_in_class && !is_escaped && !is_comment && !content.contains(LINE_ENDS)
    }

    pub fn escape(self, c: char, is_plain: bool) -> Option<String> {
        let Self::Cooked(quote) = self else { return None };
        if c == '\\' || c == quote {
            return Some(format!("\\{c}"));
        }
        let by_units = || {
            let units = c.encode_utf16(&mut [0; 2]).to_vec();
            units.into_iter().map(|unit| format!("\\u{unit:04x}")).collect()
        };
        white_space_escape(c).or_else(|| (!is_plain).then(by_units))
    }
}

/// Takes the text after the backslash.
fn read_escape(text: &str) -> Option<Token> {
    let hexadecimal = |count: usize| {
        let (_, code) = digits(&text[1..], 16, count).filter(|&(found, _)| found == count)?;
        Some(Token::Escape(2 + count, code))
    };
    let code = match text.chars().next()? {
        'b' => 0x08,
        't' => 0x09,
        'n' => 0x0a,
        'v' => 0x0b,
        'f' => 0x0c,
        'r' => 0x0d,
        'x' => return hexadecimal(2),
        'u' => return text.strip_prefix("u{").map_or_else(|| hexadecimal(4), braced_code_point),
        c @ '0'..='7' => {
            let (count, code) = digits(text, 8, if c < '4' { 3 } else { 2 })?;
            return Some(Token::Escape(1 + count, code));
        }
        c if LINE_ENDS.contains(&c) => return Some(Token::Nothing(1 + first_len(text))),
        c => c.into(),
    };
    Some(Token::Escape(1 + first_len(text), code))
}
