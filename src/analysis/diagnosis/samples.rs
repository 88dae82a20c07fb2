//! Text that a part of a pattern matches, to put into a string.

use crate::hir::{Hir, Kind, NodeId};

/// Tried in this order, so that a repair looks ordinary.
const ORDINARY: &str = "aA0 _-.,:/\"\n";

/// A character that a test of one character takes. The other case of `instead_of` comes first.
pub(super) fn character(hir: &Hir, node: NodeId, instead_of: Option<char>) -> Option<char> {
    let kind = hir.nodes[node].kind;
    let Kind::Class(class, _) = kind else {
        return if let Kind::Literal(c) = kind {
            char::from_u32(c)
        } else if let Kind::LineBreak(_) = kind {
            Some('\n')
        } else {
            matches!(kind, Kind::NotCrLf(_) | Kind::Grapheme).then_some('a')
        };
    };
    let cases = instead_of.into_iter().flat_map(|c| c.to_lowercase().chain(c.to_uppercase()));
    let mut candidates = cases.chain(ORDINARY.chars()).chain('!'..='~');
    candidates.find(|&c| hir.classes.contains(class, c.into())).or_else(|| {
        let set = hir.classes.to_set(class);
        set.ranges().flatten().find_map(char::from_u32)
    })
}

/// A short text for the contents of a lookaround, if there is one of at most `limit` characters.
/// Assertions in it are taken to hold.
pub(super) fn text(hir: &Hir, lookaround: NodeId, limit: usize) -> Option<String> {
    let (mut text, mut pending, mut length) = (String::new(), vec![lookaround.next()], 0);
    while let Some(id) = pending.pop() {
        let node = &hir.nodes[id];
        let shortest = |child: &NodeId| hir.nodes[*child].facts.width.min;
        if node.facts.width.min as usize > limit - length {
            return None;
        } else if node.facts.width.min == 0 {
            continue;
        } else if node.end == id.next() {
            text.push(character(hir, id, None)?);
            length += 1;
        } else if let Kind::Repeat(repeat) = node.kind {
            pending.extend(std::iter::repeat_n(id.next(), repeat.min as usize));
        } else if let Kind::Alternatives = node.kind {
            pending.extend(hir.children(id).min_by_key(shortest));
        } else {
            let first = pending.len();
            pending.extend(hir.children(id));
            pending[first..].reverse();
        }
    }
    Some(text)
}
