//! Where a grapheme cluster ends, as PCRE2 10.46 decides it.
//!
//! Its rules are those of Unicode's annex 29, except that Indic conjuncts do not join, no mark
//! joins a flag, a prepended mark joins no pictograph, and only one joiner may stand between two
//! pictographs.

use icu_properties::props::{ExtendedPictographic, GraphemeClusterBreak as Break};
use icu_properties::{CodePointMapData, CodePointSetData};

/// A character's part in clusters. `None` is a pictograph.
type Role = Option<Break>;

fn role(c: u32) -> Role {
    let is_pictograph = c >= 0x80 && CodePointSetData::new::<ExtendedPictographic>().contains32(c);
    (!is_pictograph).then(|| CodePointMapData::<Break>::new().get32(c))
}

pub(crate) fn is_regional_indicator(c: u32) -> bool {
    matches!(c, 0x1f1e6..=0x1f1ff)
}

/// A cluster that is read one character at a time.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Cluster {
    /// The role of the last character. Extending characters leave a pictograph's in place.
    last: Role,
    joins_pictograph: bool,
    awaits_second_indicator: bool,
}

impl Cluster {
    /// `ends_flag` says that an odd number of regional indicators come right before `first`.
    pub(crate) fn new(first: u32, ends_flag: bool) -> Self {
        Self { last: role(first), joins_pictograph: false, awaits_second_indicator: !ends_flag }
    }

    /// Takes in `c`, unless a new cluster starts there.
    pub(crate) fn extend(&mut self, c: u32) -> bool {
        let next = role(c);
        let joins = match (self.last, next) {
            (Some(Break::CR), _) => next == Some(Break::LF),
            (Some(Break::LF | Break::Control), _) => false,
            (Some(Break::RegionalIndicator), _) => {
                next == self.last && self.awaits_second_indicator
            }
            (_, Some(Break::Extend | Break::SpacingMark | Break::ZWJ)) => true,
            (_, Some(Break::CR | Break::LF | Break::Control)) => false,
            (_, None) => self.joins_pictograph,
            (Some(Break::Prepend), _)
            | (Some(Break::L), Some(Break::L | Break::V | Break::LV | Break::LVT))
            | (Some(Break::LV | Break::V), Some(Break::V | Break::T))
            | (Some(Break::LVT | Break::T), Some(Break::T)) => true,
            _ => false,
        };
        self.joins_pictograph = self.last.is_none() && next == Some(Break::ZWJ);
        self.awaits_second_indicator = self.last != next;
        if self.last.is_some() || next != Some(Break::Extend) {
            self.last = next;
        }
        joins
    }
}
