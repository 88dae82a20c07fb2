//! Spans nest, and error positions are true.

use rxtrace::ast::{Kind, Node};
use rxtrace::{Arena, Dialect, Flags, ParseError, Span};

use super::generate::Case;

const HALF: char = char::REPLACEMENT_CHARACTER;

pub fn nodes<'a>(root: &'a Node<'a>) -> Vec<&'a Node<'a>> {
    let (mut all, mut pending) = (Vec::new(), vec![root]);
    while let Some(node) = pending.pop() {
        all.push(node);
        pending.extend(children(node));
    }
    all
}

fn children<'a>(node: &'a Node<'a>) -> impl Iterator<Item = &'a Node<'a>> {
    (0..).map_while(|index| node.child(index))
}

/// The character at each position of `text`. The second half of a surrogate pair is U+FFFD.
pub fn positions(dialect: Dialect, text: &str) -> Vec<char> {
    let is_pair = |c: char| dialect == Dialect::JavaScript && c.len_utf16() == 2;
    text.chars().flat_map(|c| [Some(c), is_pair(c).then_some(HALF)]).flatten().collect()
}

pub fn check(case: &Case) {
    let pattern = &case.pattern;
    let chars = positions(case.dialect, pattern);
    match case.parse(&Arena::default()) {
        Ok(root) => {
            assert!(root.span.end as usize <= chars.len(), "{pattern:?}");
            nodes(root).into_iter().for_each(|node| check_node(node, &chars, pattern));
        }
        Err(error) => check_error(error, &chars, pattern),
    }
}

fn assert_inside(outer: Span, parts: impl IntoIterator<Item = Span>, pattern: &str) {
    let mut end = outer.start;
    for part in parts {
        assert!(
            end <= part.start && part.start <= part.end,
            "{part:?} is out of order in {pattern:?}"
        );
        end = part.end;
    }
    assert!(end <= outer.end, "a part sticks out of {outer:?} in {pattern:?}");
}

fn check_node(node: &Node<'_>, chars: &[char], pattern: &str) {
    assert_inside(node.span, children(node).map(|child| child.span), pattern);
    let written = &chars[node.span.start as usize..node.span.end as usize];
    let is_true = match node.kind {
        Kind::Empty => written.is_empty(),
        Kind::Literal(c) => written == [c] || written == [c, HALF] || written.contains(&'\\'),
        Kind::Wildcard => written == ['.'],
        Kind::Sequence(parts) | Kind::Alternatives(parts) => parts.len() >= 2,
        Kind::Group(_) | Kind::Lookaround(_) | Kind::Conditional(_) | Kind::SetFlags(_) => {
            matches!(written, ['(', .., ')'])
        }
        Kind::Repeat(repeat) => {
            repeat.inner.span.start == node.span.start
                && matches!(written, [.., '?' | '*' | '+' | '}'])
        }
        Kind::Class(class) => {
            assert_inside(node.span, class.ranges.iter().map(|range| range.span), pattern);
            assert_inside(node.span, class.named.iter().map(|named| named.span), pattern);
            // In a union under v, a run of plain members is a class without brackets.
            let members = class.ranges.iter().map(|range| range.span);
            let members = members.chain(class.named.iter().map(|named| named.span));
            let is_run = node.flags.contains(Flags::UNICODE_SETS)
                && members.map(|span| span.end - span.start).sum::<u32>() == written.len() as u32;
            (is_run || matches!(written, ['[', .., ']']))
                && class.ranges.iter().all(|range| is_ordered(range.first, range.last))
        }
        _ => !written.is_empty(),
    };
    assert!(is_true, "{:?} does not stand at {:?} in {pattern:?}", node.kind, node.span);
}

fn is_ordered(first: char, last: char) -> bool {
    first <= last || [first, last].contains(&HALF)
}

fn check_error(error: ParseError, chars: &[char], pattern: &str) {
    let is_true = match error {
        ParseError::ExpectedEnd { position, found } => {
            found == ')' && chars[position as usize] == found
        }
        ParseError::UnexpectedChar { position, found, expected } => {
            chars[position as usize] == found && !expected.is_empty()
        }
        ParseError::UnexpectedEnd { position, expected } => {
            position as usize == chars.len() && !expected.is_empty()
        }
        ParseError::InvalidRange { span, first, last } => {
            (first > last || [first, last].contains(&HALF))
                && chars[span.start as usize..span.end as usize].contains(&'-')
        }
    };
    assert!(is_true, "{error:?} is not true of {pattern:?}");
}
