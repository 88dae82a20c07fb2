//! A template with no dialect left: a flat list of pieces, with jumps for its conditions.

use super::case::Forcing;
use super::error::TemplateError;
use crate::footprint::Footprint;
use crate::hir::{GroupId, GroupList};
use crate::syntax::Dialect;

/// The group that a reference means.
#[derive(Clone, Copy, Debug)]
pub(super) enum Target {
    Number(GroupId),
    /// The first that is set, of the groups that share a name.
    Name(GroupList),
}

impl Target {
    pub(super) const WHOLE: Self = Self::Number(GroupId::WHOLE);
}

/// A `to` is the index of a piece.
#[derive(Clone, Copy, Debug)]
pub(super) enum Piece {
    /// These bytes of [`Template::text`].
    Text {
        start: u32,
        end: u32,
    },
    /// What the group captured, or nothing if it is unset.
    Group(Target),
    /// The string before the match.
    Before,
    /// The string after the match.
    After,
    /// All of the string.
    Subject,
    Mark,
    Force(Forcing),
    JumpIfUnset {
        target: Target,
        to: u32,
    },
    Jump {
        to: u32,
    },
    /// The match is replaced, and the next one starts at the piece `to`.
    End {
        to: u32,
    },
}

/// A template for one pattern. It borrows nothing, and is parsed into again and again.
#[derive(Debug, Default)]
pub(crate) struct Template {
    pub(super) dialect: Dialect,
    pub(super) pieces: Vec<Piece>,
    pub(super) text: String,
    /// The first part that is valid, but very likely does not do what was meant.
    pub(super) warning: Option<TemplateError>,
    /// The last place that a jump leads to. Text on its two sides must stay two pieces.
    label: u32,
}

impl Template {
    pub(super) fn reset(&mut self, dialect: Dialect) {
        self.pieces.clear();
        self.text.clear();
        (self.dialect, self.warning, self.label) = (dialect, None, 0);
    }

    /// Returns the index of the piece.
    pub(super) fn push(&mut self, piece: Piece) -> u32 {
        self.pieces.push(piece);
        self.pieces.len() as u32 - 1
    }

    pub(super) fn push_char(&mut self, c: char) {
        let start = self.text.len() as u32;
        self.text.push(c);
        let end = self.text.len() as u32;
        match &mut self.pieces[self.label as usize..] {
            [.., Piece::Text { end: last_end, .. }] => *last_end = end,
            _ => self.pieces.push(Piece::Text { start, end }),
        }
    }

    /// Makes the piece at `jump` lead to the next piece that is pushed. Returns that one's index.
    pub(super) fn land(&mut self, jump: u32) -> u32 {
        self.label = self.pieces.len() as u32;
        if let Piece::JumpIfUnset { to, .. } | Piece::Jump { to } | Piece::End { to } =
            &mut self.pieces[jump as usize]
        {
            *to = self.label;
        }
        self.label
    }

    pub(crate) fn warning(&self) -> Option<&TemplateError> {
        self.warning.as_ref()
    }

    pub(crate) fn footprint(&self) -> Footprint {
        Footprint::default().and(&self.pieces).and_text(&self.text)
    }
}
