//! From offsets in bytes to the positions that results count.

use super::vector::{self, Kernel, Vector};
use crate::engine::outcome::Capture;
use crate::unicode::Units;

/// Whether `text` is ASCII, where finding that out is quicker than converting.
#[inline(always)]
pub(super) fn is_short_ascii(text: &[u8]) -> bool {
    text.len() <= 1024 && text.is_ascii()
}

/// The positions that `text` takes.
pub(in crate::engine) fn count_units(text: &[u8], units: Units) -> usize {
    struct Count<'t>(&'t [u8], Units);
    impl Kernel for Count<'_> {
        type Output = usize;

        #[inline(always)]
        fn run(self, vector: impl Vector) -> usize {
            vector.count(self.1, self.0, 0, self.0.len())
        }
    }
    vector::dispatch(Count(text, units), false)
}

/// Moves through the text from one end of a capture to the next. Those mostly lie close together.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Cursor {
    byte: usize,
    position: usize,
    /// The ends that are converted: two for each capture.
    done: usize,
}

impl Cursor {
    /// Converts until `fuel` is spent, moving by at most `reach` bytes between two looks at it.
    /// Returns whether all `captures` are done.
    #[inline(always)]
    pub fn convert(
        &mut self,
        vector: impl Vector,
        text: &[u8],
        units: Units,
        captures: &mut [Capture],
        reach: usize,
        fuel: &mut i64,
    ) -> bool {
        let (Self { mut byte, mut position, mut done }, mut left) = (*self, *fuel);
        while left > 0
            && let Some(Capture { span, .. }) = captures.get_mut(done / 2)
        {
            let end = if done % 2 == 0 { &mut span.start } else { &mut span.end };
            let goal = *end as usize;
            let next = goal.clamp(byte.saturating_sub(reach), byte + reach);
            let passed = vector.count(units, text, byte.min(next), byte.max(next));
            position = if next < byte { position - passed } else { position + passed };
            left -= 1 + (next.abs_diff(byte) / 128) as i64;
            byte = next;
            if byte == goal {
                (*end, done) = (position as u32, done + 1);
            }
        }
        (*self, *fuel) = (Self { byte, position, done }, left);
        done == 2 * captures.len()
    }
}
