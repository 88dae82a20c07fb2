//! The flags that a call of `re` is given.

use super::names::Names;
use crate::source::tree::{Node, children};

const LOCALE: u32 = 4;
const ASCII: u32 = 256;
/// Each with its bit and its long name. The short name is the letter's capital.
const FLAGS: [(char, u32, &str); 7] = [
    ('a', ASCII, "ASCII"),
    ('i', 2, "IGNORECASE"),
    ('l', LOCALE, "LOCALE"),
    ('m', 8, "MULTILINE"),
    ('s', 16, "DOTALL"),
    ('u', 32, "UNICODE"),
    ('x', 64, "VERBOSE"),
];
/// It ends the reading of names that are defined by each other.
const MAX_OPERANDS: usize = 64;

/// The bits of an expression of flags, numbers and names that hold those, joined by `|`.
pub(super) fn value(node: Node<'_>, names: &Names<'_, '_>) -> Option<u32> {
    value_within(node, names, &mut { MAX_OPERANDS })
}

fn value_within(node: Node<'_>, names: &Names<'_, '_>, left: &mut usize) -> Option<u32> {
    *left = left.checked_sub(1)?;
    let tree = names.tree;
    let in_enum = || {
        let is_enum = names.member(node.child_by_field_name("object")?)? == "RegexFlag";
        is_enum.then(|| tree.field(node, "attribute"))
    };
    if let Some(bit) = names.member(node).or_else(in_enum).and_then(bit) {
        return Some(bit);
    }
    let mut operand = |index: usize| value_within(*children(node).get(index)?, names, left);
    match (node.kind(), tree.field(node, "operator")) {
        ("integer", _) => tree.text_of(node).parse().ok(),
        ("parenthesized_expression", _) => operand(0),
        ("binary_operator", "|") => Some(operand(0)? | operand(1)?),
        ("binary_operator", "+") => operand(0)?.checked_add(operand(1)?),
        ("identifier", _) => value_within(names.constant(node)?, names, left),
        _ => None,
    }
}

fn bit(name: &str) -> Option<u32> {
    let is_named = |&(letter, _, long): &(char, u32, &str)| {
        name == long || name.chars().eq([letter.to_ascii_uppercase()])
    };
    match name {
        "NOFLAG" | "DEBUG" => Some(0),
        _ => FLAGS.into_iter().find(is_named).map(|(_, bit, _)| bit),
    }
}

/// A pattern of bytes reads as one under `a`. `None` if it follows the locale.
pub(super) fn letters(bits: u32, is_bytes: bool, regex: &str) -> Option<String> {
    let sets_locale =
        |rest: &str| rest.chars().take_while(|c| "aiLmsux".contains(*c)).any(|c| c == 'L');
    if bits & LOCALE != 0 || is_bytes && regex.split("(?").skip(1).any(sets_locale) {
        return None;
    }
    let bits = if is_bytes { bits | ASCII } else { bits };
    Some(FLAGS.iter().filter(|(_, bit, _)| bits & bit != 0).map(|(letter, ..)| letter).collect())
}
