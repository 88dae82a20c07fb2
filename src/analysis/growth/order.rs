//! Classes of growth, and the step counts that show them.

/// A count below this shows nothing.
const MIN_STEPS: u64 = 100_000;

/// What twice the repetitions must multiply the steps by, to be called exponential.
const EXPONENTIAL_RATIO: f64 = 1000.0;

/// A degree, or exponential. The faster growth is the greater.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(in crate::analysis) struct Order(u32);

impl Order {
    pub const LINEAR: Self = Self(1);
    pub const EXPONENTIAL: Self = Self(u32::MAX);

    pub const fn polynomial(degree: u32) -> Self {
        Self(degree)
    }

    /// `None` if it is exponential.
    pub fn degree(self) -> Option<u32> {
        (self != Self::EXPONENTIAL).then_some(self.0)
    }

    /// The highest order, up to this one, that the counts at some repetitions and at twice as
    /// many show.
    pub(super) fn shown_by(self, short: u64, long: u64) -> Self {
        let ratio = long as f64 / short as f64;
        if long < MIN_STEPS {
            Self::LINEAR
        } else if self == Self::EXPONENTIAL && ratio >= EXPONENTIAL_RATIO {
            self
        } else {
            // A degree needs a ratio of 2^(degree − ½). The margin covers rounding.
            Self((ratio.log2() + 0.499) as u32).clamp(Self::LINEAR, self)
        }
    }
}
