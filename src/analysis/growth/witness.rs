//! Families of strings, made by repeating some of their parts.

use super::ambiguity::Attack;
use crate::analysis::automaton::{Alphabet, Letter};
use crate::analysis::report::WitnessPart;

/// Fixed and repeated parts by turns. The first and the last are fixed, and may be empty.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(in crate::analysis) struct Witness(pub Vec<WitnessPart>);

impl Witness {
    pub(super) fn new(attack: &Attack, alphabet: &Alphabet) -> Self {
        let part = |word: &[Letter], repeated| WitnessPart { text: alphabet.spell(word), repeated };
        let pumps = attack.pumps.iter();
        let parts = pumps.flat_map(|(fixed, pump)| [part(fixed, false), part(pump, true)]);
        Self(parts.chain([part(&attack.suffix, false)]).collect())
    }

    /// Much the same strings, more briefly: each repeated part is its own shortest period, and
    /// takes in the copies of it that stand around it.
    pub(super) fn tidied(&self) -> Self {
        let mut parts = vec![self.0[0].clone()];
        for [pump, fixed] in self.0[1..].as_chunks().0 {
            let mut ends = pump.text.char_indices().map(|(offset, c)| offset + c.len_utf8());
            let is_period =
                |&end: &usize| pump.text.trim_start_matches(&pump.text[..end]).is_empty();
            let period = &pump.text[..ends.find(is_period).unwrap_or_default()];
            let before = &mut parts.last_mut().expect("there is a first part").text;
            before.truncate(before.trim_end_matches(period).len());
            if matches!(&parts[..], [.., last, gap] if gap.text.is_empty() && last.text == period) {
                parts.pop();
            } else {
                parts.push(WitnessPart { text: period.into(), repeated: true });
            }
            let text = fixed.text.trim_start_matches(period).into();
            parts.push(WitnessPart { text, repeated: false });
        }
        Self(parts)
    }

    pub(super) fn with_suffix(&self, suffix: String) -> Self {
        let mut parts = self.0.clone();
        parts.last_mut().expect("there is a last part").text = suffix;
        Self(parts)
    }

    pub(super) fn text(&self, repeats: u32) -> String {
        let times = |part: &WitnessPart| if part.repeated { repeats as usize } else { 1 };
        self.0.iter().map(|part| part.text.repeat(times(part))).collect()
    }

    /// In characters.
    pub(super) fn length(&self, repeats: u64) -> u64 {
        let times = |part: &WitnessPart| if part.repeated { repeats } else { 1 };
        self.0.iter().map(|part| part.text.chars().count() as u64 * times(part)).sum()
    }
}
