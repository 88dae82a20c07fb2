//! Writing one step without bounds checks, in safe code.

use crate::service::reply::json::{NUMBER_ROOM, SmallNumber, write_number};
use crate::syntax::Span;

/// No step is longer than this.
pub(super) const MAX_STEP: usize = 256;
/// The compiler can see that no step writes past this, even with a line whose length is any byte.
pub(super) const ROOM: usize = 512;

/// Text in a block of fixed size, whose last byte is its length.
#[derive(Clone, Copy, Debug)]
pub(super) struct Block<const N: usize>(pub [u8; N]);

impl<const N: usize> Block<N> {
    pub const fn new(text: &str) -> Self {
        assert!(text.len() < N);
        let mut bytes = [0; N];
        bytes.split_at_mut(text.len()).0.copy_from_slice(text.as_bytes());
        bytes[N - 1] = text.len() as u8;
        Self(bytes)
    }
}

/// Each write moves `at` by an amount with an evident bound, so the compiler can drop every check.
pub(super) struct StepCursor<'r> {
    pub room: &'r mut [u8; ROOM],
    pub at: usize,
}

impl StepCursor<'_> {
    #[inline(always)]
    fn ahead<const N: usize>(&mut self) -> &mut [u8; N] {
        self.room[self.at..].first_chunk_mut().expect("a step fits its room")
    }

    #[inline(always)]
    pub fn text<const N: usize>(self, text: &[u8; N]) -> Self {
        self.part(text, N)
    }

    /// Writes all of `bytes`, and keeps `length` of them.
    #[inline(always)]
    pub fn part<const N: usize>(mut self, bytes: &[u8; N], length: usize) -> Self {
        *self.ahead() = *bytes;
        self.at += length;
        self
    }

    #[inline(always)]
    pub fn block<const N: usize>(self, block: &Block<N>) -> Self {
        self.part(&block.0, usize::from(block.0[N - 1]) % N.next_power_of_two())
    }

    /// Text of any length, which takes a call.
    pub fn slice(mut self, text: &[u8]) -> Self {
        self.room[self.at..][..text.len()].copy_from_slice(text);
        self.at += text.len();
        self
    }

    #[inline(always)]
    pub fn number(mut self, number: u64) -> Self {
        if let Some(small) = SmallNumber::get(number) {
            return self.part(&small.bytes(), small.digits());
        }
        self.at += write_number(self.ahead::<NUMBER_ROOM>(), number);
        self
    }

    #[inline(always)]
    pub fn position(self, position: u32) -> Self {
        self.block(&const { Block::<16>::new(r#","string_pos":"#) }).number(position.into())
    }

    /// The two numbers of a span whose `[` is written.
    #[inline(always)]
    pub fn ends(self, span: Span) -> Self {
        match (SmallNumber::get(span.start.into()), SmallNumber::get(span.end.into())) {
            (Some(start), Some(end)) => self.small_ends(start, end),
            _ => self.number(span.start.into()).text(b",").number(span.end.into()),
        }
    }

    #[inline(always)]
    pub fn small_ends(self, start: SmallNumber, end: SmallNumber) -> Self {
        self.part(&start.bytes(), start.digits() + 1).part(&end.bytes(), end.digits())
    }
}
