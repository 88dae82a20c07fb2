//! A file's syntax tree, entered only at the places that its text makes likely.

use std::borrow::Cow;
use std::ops::{ControlFlow, Range};
use std::time::{Duration, Instant};

pub(super) use tree_sitter::Node;
use tree_sitter::{ParseOptions, ParseState, Parser};

use super::language::Language;

/// The parser ran out of time, as it can where a large file is mostly errors.
#[derive(Clone, Copy, Debug)]
pub(crate) struct TooSlow;

pub(super) struct Tree<'t> {
    pub text: &'t str,
    tree: tree_sitter::Tree,
}

impl<'t> Tree<'t> {
    /// The parser reads `code`, which is `text` or has comments in place of some of it.
    pub fn parse(
        text: &'t str,
        code: Cow<'_, [u8]>,
        language: Language,
        patience: Duration,
    ) -> Result<Self, TooSlow> {
        let mut parser = Parser::new();
        parser.set_language(&language.grammar()).expect("the grammars fit the library");
        let (bytes, started) = (with_line_feeds(text, code), Instant::now());
        let mut go_on = |_: &ParseState| match started.elapsed() < patience {
            true => ControlFlow::Continue(()),
            false => ControlFlow::Break(()),
        };
        let options = ParseOptions::new().progress_callback(&mut go_on);
        let mut read = |offset: usize, _| bytes.get(offset..).unwrap_or_default();
        let tree = parser.parse_with_options(&mut read, None, Some(options)).ok_or(TooSlow)?;
        Ok(Self { text, tree })
    }

    pub fn has_errors(&self) -> bool {
        self.tree.root_node().has_error()
    }

    pub fn text_of(&self, node: Node<'_>) -> &'t str {
        self.text.get(node.byte_range()).unwrap_or_default()
    }

    /// The text of the child in this field, or none.
    pub fn field(&self, node: Node<'_>, name: &str) -> &'t str {
        node.child_by_field_name(name).map_or("", |child| self.text_of(child))
    }

    /// Visits once each leaf that holds one of the rising `offsets`.
    pub fn leaves_at<'s>(
        &'s self,
        offsets: impl IntoIterator<Item = usize>,
        mut visit: impl FnMut(Path<'_, 's>),
    ) {
        let (mut cursor, mut path) = (self.tree.walk(), vec![self.tree.root_node()]);
        let mut visited_to = 0;
        for offset in offsets {
            if offset < visited_to {
                continue;
            }
            loop {
                let node = path[path.len() - 1];
                if node.end_byte() <= offset {
                    path.pop();
                    if cursor.goto_next_sibling() {
                        path.push(cursor.node());
                    } else if !cursor.goto_parent() {
                        return;
                    } else if path[path.len() - 1].end_byte() > offset {
                        // It lies after the last child, in a token that the grammar hides.
                        break;
                    }
                } else if node.start_byte() > offset {
                    break;
                } else if cursor.goto_first_child() {
                    path.push(cursor.node());
                } else {
                    visited_to = node.end_byte();
                    visit(Path(&path));
                    break;
                }
            }
        }
    }

    /// Visits each leaf that is a word which `is_wanted` accepts.
    pub fn words<'s>(
        &'s self,
        is_wanted: impl Fn(&str) -> bool,
        mut visit: impl FnMut(&'t str, Path<'_, 's>),
    ) {
        let offsets = words(self.text).filter(|(_, word)| is_wanted(word));
        self.leaves_at(offsets.map(|(offset, _)| offset), |path| {
            let word = self.text_of(path.node());
            if is_wanted(word) {
                visit(word, path);
            }
        });
    }
}

/// The grammars do not take a lone CR for the end of a line.
fn with_line_feeds<'c>(text: &str, mut bytes: Cow<'c, [u8]>) -> Cow<'c, [u8]> {
    for at in memchr::memchr_iter(b'\r', text.as_bytes()) {
        if bytes[at] == b'\r' && !text[at..].starts_with("\r\n") {
            bytes.to_mut()[at] = b'\n';
        }
    }
    bytes
}

/// The runs of characters that can be in a name, with their offsets.
pub(super) fn words(text: &str) -> impl Iterator<Item = (usize, &str)> {
    let is_in_name =
        |byte: &u8| byte.is_ascii_alphanumeric() || matches!(byte, b'_' | b'$' | 128..);
    let (bytes, mut end) = (text.as_bytes(), 0);
    std::iter::from_fn(move || {
        let start = end + bytes[end..].iter().position(is_in_name)?;
        end = start + bytes[start..].iter().take_while(|byte| is_in_name(byte)).count();
        Some((start, &text[start..end]))
    })
}

/// The named children of `node`, without comments.
pub(super) fn children(node: Node<'_>) -> Vec<Node<'_>> {
    node.named_children(&mut node.walk()).filter(|child| child.kind() != "comment").collect()
}

/// A node with its ancestors, the root first. tree-sitter finds a parent only by a search.
#[derive(Clone, Copy)]
pub(super) struct Path<'p, 't>(&'p [Node<'t>]);

/// The most ancestors to look through, so that deep nesting costs linear time.
const MAX_ANCESTORS: usize = 200;

impl<'t> Path<'_, 't> {
    pub fn node(self) -> Node<'t> {
        self.0[self.0.len() - 1]
    }

    pub fn kind(self) -> &'t str {
        self.node().kind()
    }

    pub fn parent(self) -> Option<Self> {
        (self.0.len() > 1).then(|| Self(&self.0[..self.0.len() - 1]))
    }

    /// The parent, if it is of this kind and has the node in this field.
    pub fn as_field(self, kind: &str, field: &str) -> Option<Self> {
        self.parent().filter(|parent| {
            parent.kind() == kind && parent.node().child_by_field_name(field) == Some(self.node())
        })
    }

    /// The outermost of the nodes of these kinds that stand directly around this one, or itself.
    pub fn outside(self, kinds: &[&str]) -> Self {
        self.ancestors().take_while(|outer| kinds.contains(&outer.kind())).last().unwrap_or(self)
    }

    /// The nearest first.
    pub fn ancestors(self) -> impl Iterator<Item = Self> {
        std::iter::successors(self.parent(), |path| path.parent()).take(MAX_ANCESTORS)
    }

    /// The bytes of the nearest ancestor of one of these kinds, or all.
    pub fn within(self, kinds: &[&str]) -> Range<usize> {
        let nearest = self.ancestors().find(|outer| kinds.contains(&outer.kind()));
        nearest.map_or(0..usize::MAX, |outer| outer.node().byte_range())
    }
}
