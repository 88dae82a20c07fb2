//! The loops that vector instructions speed up, in a portable form and for AVX2. The processor is
//! asked at run time which to use.

#[cfg(target_arch = "x86_64")]
mod avx2;

use super::characters::{CharTest, Verdict};
use super::starts::Fingerprint;
use super::utf8::is_continuation;
use crate::unicode::Units;

/// Each method gives the same answer in every implementation.
pub(super) trait Vector: Copy {
    /// The first offset from `at` whose byte `test` does not accept outright, or else `limit`.
    fn run_end(self, test: &CharTest, text: &[u8], at: usize, limit: usize) -> usize;

    /// The first offset from `at` and before `limit` at which all the probes pass.
    fn find(self, fingerprint: &Fingerprint, text: &[u8], at: usize, limit: usize)
    -> Option<usize>;

    /// The positions taken by the characters that start from `at` and before `limit`.
    fn count(self, units: Units, text: &[u8], at: usize, limit: usize) -> usize;
}

/// Work that is compiled once for each [`Vector`]. Its `run` must be inlined for that.
pub(super) trait Kernel {
    type Output;

    fn run(self, vector: impl Vector) -> Self::Output;
}

/// Runs `kernel` with the best instructions that the processor has, unless it `is_portable`.
#[inline(always)]
pub(super) fn dispatch<K: Kernel>(kernel: K, is_portable: bool) -> K::Output {
    #[cfg(target_arch = "x86_64")]
    if let Some(avx2) = crate::engine::cpu::Avx2::detect().filter(|_| !is_portable) {
        return avx2.enter(kernel);
    }
    let _ = is_portable;
    run_portably(kernel)
}

#[inline(never)]
fn run_portably<K: Kernel>(kernel: K) -> K::Output {
    kernel.run(Portable)
}

#[derive(Clone, Copy)]
pub(super) struct Portable;

impl Vector for Portable {
    #[inline(always)]
    fn run_end(self, test: &CharTest, text: &[u8], at: usize, limit: usize) -> usize {
        let stop = text[at..limit].iter().position(|&byte| test.of(byte) != Verdict::Yes);
        stop.map_or(limit, |length| at + length)
    }

    fn find(
        self,
        fingerprint: &Fingerprint,
        text: &[u8],
        mut at: usize,
        limit: usize,
    ) -> Option<usize> {
        let Some((offset, [a, b, c])) = fingerprint.rare_bytes() else {
            return (at..limit).find(|&at| fingerprint.passes(text, at));
        };
        while at < limit {
            at += memchr::memchr3(a, b, c, text.get(at + offset..text.len().min(limit + offset))?)?;
            if fingerprint.passes(text, at) {
                return Some(at);
            }
            at += 1;
        }
        None
    }

    #[inline(always)]
    fn count(self, units: Units, text: &[u8], at: usize, limit: usize) -> usize {
        let has_pairs = units == Units::Utf16;
        let width =
            |&byte: &u8| u8::from(!is_continuation(byte)) + u8::from(has_pairs && byte >= 0xf0);
        // A sum that fits a byte is one that compilers vectorise well.
        text[at..limit]
            .chunks(64)
            .map(|chunk| usize::from(chunk.iter().map(width).sum::<u8>()))
            .sum()
    }
}
