//! The changes to a file that give a constant string a new value.

use std::ops::Range;

use similar::{Algorithm, DiffTag, capture_diff_slices};

use super::literal::{Literal, Piece};

/// New text for some bytes of a file.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Edit {
    pub range: Range<usize>,
    pub text: String,
}

/// `text` after `edits`, which are in order and do not overlap.
pub(crate) fn apply<'e>(text: &str, edits: impl IntoIterator<Item = &'e Edit>) -> String {
    apply_within(text, 0..text.len(), edits)
}

fn apply_within<'e>(
    text: &str,
    range: Range<usize>,
    edits: impl IntoIterator<Item = &'e Edit>,
) -> String {
    let (mut edited, mut at) = (String::new(), range.start);
    for edit in edits {
        edited.extend([&text[at..edit.range.start], &edit.text]);
        at = edit.range.end;
    }
    edited + &text[at..range.end]
}

/// A backslash stays with the character after it, since a string's escapes may depend on both.
fn tokens(mut value: &str) -> Vec<&str> {
    let next = || {
        let chars = value.chars().take(if value.starts_with('\\') { 2 } else { 1 });
        let token;
        (token, value) = value.split_at(chars.map(char::len_utf8).sum());
        Some(token).filter(|token| !token.is_empty())
    };
    std::iter::from_fn(next).collect()
}

impl Literal {
    /// The edits of `text` after which this reads as `wanted`, as has been checked. They keep the
    /// quotes, and if they can, all that does not change.
    pub(super) fn edits(&self, text: &str, wanted: &str) -> Option<Vec<Edit>> {
        let changes = self.changes(wanted);
        [Self::edit_in_place, Self::write_anew].into_iter().find_map(|attempt| {
            let edited = changes.iter().enumerate().map(|(piece, changes)| match changes.len() {
                0 => Some(Vec::new()),
                _ => attempt(self, text, piece, changes),
            });
            let edits = edited.collect::<Option<Vec<_>>>()?;
            (self.value_after(text, &edits)? == wanted).then(|| edits.concat())
        })
    }

    /// For each piece, the edits of the value that fall in it.
    fn changes(&self, wanted: &str) -> Vec<Vec<Edit>> {
        let (old, new) = (tokens(&self.value), tokens(wanted));
        let (mut changes, mut at) = (vec![Vec::new(); self.pieces.len()], 0);
        for operation in capture_diff_slices(Algorithm::Myers, &old, &new) {
            let (tag, old_range, new_range) = operation.as_tag_tuple();
            let range = at..at + old[old_range].iter().map(|token| token.len()).sum::<usize>();
            at = range.end;
            if tag == DiffTag::Equal {
                continue;
            }
            let mut text = new[new_range].concat();
            if range.is_empty() {
                let neighbour = self.origins_of(0..at).last().or(self.origins.first());
                let piece = neighbour.map_or(0, |origin| origin.piece as usize);
                changes[piece].push(Edit { range, text });
                continue;
            }
            for run in self.origins_of(range).chunk_by(|a, b| a.piece == b.piece) {
                let last = run[run.len() - 1].offset as usize;
                let range = run[0].offset as usize..self.value.ceil_char_boundary(last + 1);
                changes[run[0].piece as usize]
                    .push(Edit { range, text: std::mem::take(&mut text) });
            }
        }
        changes
    }

    fn edit_in_place(&self, text: &str, piece: usize, changes: &[Edit]) -> Option<Vec<Edit>> {
        let Piece { quoting, content } = &self.pieces[piece];
        let mut done = content.start;
        let edits = changes.iter().map(|change| {
            let range = self.source(change.range.clone());
            // Two changes can fall in one escape, and an escape can span two pieces.
            let fits =
                std::mem::replace(&mut done, range.end) <= range.start && done <= content.end;
            fits.then(|| Edit { range, text: quoting.write(&change.text, &text[content.clone()]) })
        });
        edits.collect()
    }

    fn write_anew(&self, text: &str, piece: usize, changes: &[Edit]) -> Option<Vec<Edit>> {
        let Piece { quoting, content } = &self.pieces[piece];
        let start = |piece: usize| {
            let first = self.origins.partition_point(|origin| (origin.piece as usize) < piece);
            self.origins.get(first).map_or(self.value.len(), |origin| origin.offset as usize)
        };
        let value = apply_within(&self.value, start(piece)..start(piece + 1), changes);
        let text = quoting.write(&value, &text[content.clone()]);
        Some(vec![Edit { range: content.clone(), text }])
    }

    fn value_after(&self, text: &str, edits: &[Vec<Edit>]) -> Option<String> {
        let mut contents = String::new();
        let pieces = self.pieces.iter().zip(edits).map(|(piece, edits)| {
            let start = contents.len();
            contents += &apply_within(text, piece.content.clone(), edits);
            Piece { quoting: piece.quoting, content: start..contents.len() }
        });
        let pieces: Vec<_> = pieces.collect();
        let is_allowed = |piece: &Piece| piece.quoting.can_hold(&contents[piece.content.clone()]);
        let is_valid = pieces.iter().all(is_allowed);
        Some(Self::read(&contents, pieces).filter(|_| is_valid)?.value)
    }
}
