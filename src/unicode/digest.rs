//! One byte for each character, its *digest*: itself if it is ASCII, and otherwise a hash with the
//! top bit set. Most tests need only the digest, and an ASCII string is its own digests.

/// The digest read past the end of a string. No character has it.
pub(crate) const END: u8 = 0xff;
/// In a set of first characters: the part may also match without one. No character has it.
const EMPTY: u8 = 0xfe;

#[inline]
pub(crate) fn digest_of(c: u32) -> u8 {
    if c < 0x80 { c as u8 } else { (c as u8 | 0x80).min(EMPTY - 1) }
}

/// A set of digests. As a set of characters it is exact for ASCII, and a superset elsewhere.
///
/// UTF-8 has neither [`END`] nor [`EMPTY`], so it also serves as a set of the bytes of a text.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct DigestSet([u64; 4]);

impl DigestSet {
    /// Every character, and the end of the string.
    pub(crate) const ANYTHING: Self = Self([!0, !0, !0, !Self::EMPTY.0[3]]);
    pub(crate) const NOT_ASCII: Self = Self([0, 0, !0, !0 >> 2]);
    /// The first characters of a part that consumes nothing.
    pub(crate) const EMPTY: Self = Self::of(EMPTY);

    #[inline]
    pub(crate) const fn of(digest: u8) -> Self {
        let mut words = [0; 4];
        words[digest as usize >> 6] = 1 << (digest & 63);
        Self(words)
    }

    pub(crate) const fn range(first: u8, last: u8) -> Self {
        let (mut words, mut digest) = ([0; 4], first as usize);
        while digest <= last as usize {
            words[digest >> 6] |= 1 << (digest & 63);
            digest += 1;
        }
        Self(words)
    }

    /// By the high four bits of its members: a bit for each value of their low four.
    pub(crate) fn rows(&self) -> [u16; 16] {
        std::array::from_fn(|row| (self.0[row / 4] >> (16 * (row % 4))) as u16)
    }

    pub(crate) fn from_rows(rows: [u16; 16]) -> Self {
        let word = |rows: &[u16]| rows.iter().rfold(0, |word, &row| word << 16 | u64::from(row));
        Self(std::array::from_fn(|index| word(&rows[4 * index..][..4])))
    }

    pub(crate) fn len(&self) -> u32 {
        self.0.iter().map(|word| word.count_ones()).sum()
    }

    /// In rising order.
    pub(crate) fn members(self) -> impl Iterator<Item = u8> {
        (0..4).flat_map(move |word: u8| {
            let mut bits = self.0[usize::from(word)];
            std::iter::from_fn(move || {
                let digest = (bits != 0).then(|| word * 64 + bits.trailing_zeros() as u8)?;
                bits &= bits - 1;
                Some(digest)
            })
        })
    }

    pub(crate) fn and(self, other: Self) -> Self {
        Self(std::array::from_fn(|word| self.0[word] & other.0[word]))
    }

    pub(crate) fn ascii(bits: u128) -> Self {
        Self([bits as u64, (bits >> 64) as u64, 0, 0])
    }

    pub(crate) fn ascii_bits(&self) -> u128 {
        u128::from(self.0[0]) | u128::from(self.0[1]) << 64
    }

    #[inline]
    pub(crate) fn contains(&self, digest: u8) -> bool {
        self.0[usize::from(digest >> 6)] >> (digest & 63) & 1 == 1
    }

    #[inline]
    pub(crate) fn or(self, other: Self) -> Self {
        Self(std::array::from_fn(|word| self.0[word] | other.0[word]))
    }

    /// The first characters of this part followed by `next`.
    #[inline]
    pub(crate) fn then(mut self, next: Self) -> Self {
        self.append(&next);
        self
    }

    /// The same, in place.
    #[inline]
    pub(crate) fn append(&mut self, next: &Self) {
        if self.contains(EMPTY) {
            self.0 = std::array::from_fn(|word| self.0[word] & !Self::EMPTY.0[word] | next.0[word]);
        }
    }

    #[inline]
    pub(crate) fn insert(&mut self, digest: u8) {
        self.0[usize::from(digest >> 6)] |= 1 << (digest & 63);
    }

    #[inline]
    pub(crate) fn overlaps(&self, other: &Self) -> bool {
        let (a, b) = (&self.0, &other.0);
        a[0] & b[0] | a[1] & b[1] | a[2] & b[2] | a[3] & b[3] != 0
    }

    /// Its members, if it has one to three. The first stands in for any that are missing.
    #[inline]
    pub(crate) fn few(&self) -> Option<[u8; 3]> {
        let (mut found, mut count) = ([0; 3], 0);
        for word in 0..4 {
            let mut bits = self.0[usize::from(word)];
            while bits != 0 {
                let digest = word * 64u8 + bits.trailing_zeros() as u8;
                if count == 0 {
                    found = [digest; 3];
                }
                *found.get_mut(count)? = digest;
                (bits, count) = (bits & (bits - 1), count + 1);
            }
        }
        (count > 0).then_some(found)
    }
}
