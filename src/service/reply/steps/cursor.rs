//! Writing one step without bounds checks, in safe code.

use crate::service::reply::json::{NUMBER_ROOM, small_number, write_number};
use crate::syntax::Span;

/// No step is longer than this.
pub(super) const MAX_STEP: usize = 256;
/// From any place in a step, the longest block can be copied.
pub(super) const ROOM: usize = MAX_STEP + 96;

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

/// `at` is a `u8` and `ROOM` is 256 plus the longest write, so the compiler can drop every check.
pub(super) struct StepCursor<'r> {
    pub room: &'r mut [u8; ROOM],
    pub at: u8,
}

impl StepCursor<'_> {
    #[inline(always)]
    fn ahead<const N: usize>(&mut self) -> &mut [u8; N] {
        self.room[usize::from(self.at)..]
            .first_chunk_mut()
            .expect("no write is longer than a block")
    }

    #[inline(always)]
    pub fn text<const N: usize>(mut self, text: &[u8; N]) -> Self {
        *self.ahead() = *text;
        self.at = self.at.wrapping_add(N as u8);
        self
    }

    /// Writes all of `bytes`, and keeps `length` of them.
    #[inline(always)]
    pub fn part<const N: usize>(mut self, bytes: &[u8; N], length: u8) -> Self {
        *self.ahead() = *bytes;
        self.at += length;
        self
    }

    #[inline(always)]
    pub fn block<const N: usize>(self, block: &Block<N>) -> Self {
        self.part(&block.0, block.0[N - 1])
    }

    /// Text of any length, which takes a call.
    pub fn slice(mut self, text: &[u8]) -> Self {
        self.room[usize::from(self.at)..][..text.len()].copy_from_slice(text);
        self.at += text.len() as u8;
        self
    }

    /// A number and the text `after` it, which mostly take one store together.
    #[inline(always)]
    pub fn number<const N: usize>(mut self, number: u64, after: &[u8; N]) -> Self {
        let mut tail = [0; 4];
        tail[..N].copy_from_slice(after);
        let tail = u64::from(u32::from_le_bytes(tail));
        if number < 10_000 {
            let (digits, length) = small_number(number as usize);
            let word = u64::from(digits) | tail << (8 * length);
            return self.part(&word.to_le_bytes(), length + N as u8);
        }
        self.at += write_number(self.ahead::<NUMBER_ROOM>(), number) as u8;
        self.text(after)
    }

    #[inline(always)]
    pub fn position<const N: usize>(self, position: u32, after: &[u8; N]) -> Self {
        self.block(&const { Block::<16>::new(r#","string_pos":"#) }).number(position.into(), after)
    }

    /// The two numbers of a span whose `[` is written, and the text `after` them.
    #[inline(always)]
    pub fn ends<const N: usize>(self, span: Span, after: &[u8; N]) -> Self {
        self.number(span.start.into(), b",").number(span.end.into(), after)
    }
}
