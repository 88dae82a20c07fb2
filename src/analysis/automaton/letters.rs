//! Sets of the letters of an [`Alphabet`](super::Alphabet).

use smallvec::SmallVec;

use crate::index::index_type;

index_type! {
    /// Characters that no part of a pattern tells apart. The more readable have the lower numbers.
    pub(in crate::analysis) struct Letter;
}

/// One bit for each letter. The last word is never zero.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(in crate::analysis) struct Letters(SmallVec<[u64; 2]>);

impl Letters {
    pub fn insert(&mut self, letter: Letter) {
        let word = letter.index() / 64;
        if word >= self.0.len() {
            self.0.resize(word + 1, 0);
        }
        self.0[word] |= 1 << (letter.0 % 64);
    }

    #[inline]
    pub fn contains(&self, letter: Letter) -> bool {
        self.0.get(letter.index() / 64).is_some_and(|word| word >> (letter.0 % 64) & 1 == 1)
    }

    pub fn iter(&self) -> impl Iterator<Item = Letter> {
        (0..).zip(&self.0).flat_map(|(index, &word)| {
            let rests = std::iter::successors(Some(word), |rest| Some(rest & rest.wrapping_sub(1)));
            rests
                .take_while(|&rest| rest != 0)
                .map(move |rest| Letter(index * 64 + rest.trailing_zeros()))
        })
    }

    /// The first letter that is in all of `sets`.
    #[inline]
    pub fn first_common<const N: usize>(sets: [&Self; N]) -> Option<Letter> {
        let words = sets.iter().map(|set| set.0.len()).min()?;
        (0..words).find_map(|word| {
            let common = sets.iter().fold(u64::MAX, |common, set| common & set.0[word]);
            (common != 0).then(|| Letter(word as u32 * 64 + common.trailing_zeros()))
        })
    }
}

impl FromIterator<Letter> for Letters {
    fn from_iter<I: IntoIterator<Item = Letter>>(letters: I) -> Self {
        let mut set = Self::default();
        letters.into_iter().for_each(|letter| set.insert(letter));
        set
    }
}
