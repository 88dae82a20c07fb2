//! Testing the characters of a string against classes.

use std::ops::Range;

use super::text::Text;
use crate::hir::{ClassId, Classes};
use crate::unicode::END;

/// The latest answers about characters that are not ASCII, since a text has few distinct ones.
///
/// An entry packs a class, a character and the answer. Zero would be about NUL, which is ASCII
/// and so never looked up.
#[derive(Debug)]
pub(super) struct ClassCache([u64; 256]);

impl Default for ClassCache {
    fn default() -> Self {
        Self([0; 256])
    }
}

impl ClassCache {
    /// Whether the character at `at` is in the class.
    #[inline(always)]
    pub fn matches(
        &mut self,
        classes: &Classes,
        id: ClassId,
        text: &Text<'_>,
        at: u32,
        fuel: &mut i64,
    ) -> bool {
        let digest = text.digest(at);
        classes.get(id).digests.contains(digest)
            && (digest.is_ascii() || self.contains(classes, id, text.wide(at), fuel))
    }

    #[inline(always)]
    fn contains(&mut self, classes: &Classes, id: ClassId, c: u32, fuel: &mut i64) -> bool {
        let question = u64::from(id.0) << 32 | u64::from(c) << 1;
        let entry = &mut self.0[usize::from(c.wrapping_add(id.0.wrapping_mul(67)) as u8)];
        if *entry & !1 != question {
            let class = classes.get(id);
            *fuel -= i64::from(class.cost);
            let holds = class.is_settled_by_digest() || classes.contains_beyond_ascii(id, c);
            *entry = question | u64::from(holds);
        }
        *entry & 1 == 1
    }

    /// The first position in `range` whose character is not in the class, or else its end.
    #[inline(always)]
    pub fn run_end(
        &mut self,
        classes: &Classes,
        id: ClassId,
        text: &Text<'_>,
        range: Range<u32>,
        fuel: &mut i64,
    ) -> u32 {
        let (class, start) = (classes.get(id), range.start);
        let digests = &text.digests[start as usize..range.end as usize];
        // With the power of two of the characters that one operation pays for.
        let (length, speed) = match class.only_stop {
            Some(END) => return range.end,
            Some(stop) => (memchr::memchr(stop, digests), 6),
            None if class.is_settled_by_digest() || text.is_ascii() => {
                (digests.iter().position(|&digest| !class.digests.contains(digest)), 2)
            }
            None => ({ range }.position(|at| !self.matches(classes, id, text, at, fuel)), 1),
        };
        let length = length.unwrap_or(digests.len()) as u32;
        *fuel -= i64::from(length >> speed);
        start + length
    }
}
