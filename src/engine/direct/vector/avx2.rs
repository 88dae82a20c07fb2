//! The vector loops for AVX2. They read memory only through checked slices, so all that is unsafe
//! here is to assume that the processor has the instructions.

use std::arch::x86_64::*;

use bytemuck::must_cast;

use super::{Kernel, Portable, Vector};
use crate::engine::cpu::Avx2;
use crate::engine::direct::characters::CharTest;
use crate::engine::direct::starts::{Encoding, Fingerprint, Probe};
use crate::unicode::{END, Units};

impl Avx2 {
    #[inline(always)]
    pub(super) fn enter<K: Kernel>(self, kernel: K) -> K::Output {
        #[target_feature(enable = "avx2,bmi1,bmi2,popcnt")]
        fn enter<K: Kernel>(avx2: Avx2, kernel: K) -> K::Output {
            kernel.run(avx2)
        }
        // SAFETY: only `detect` makes an `Avx2`.
        unsafe { enter(self, kernel) }
    }
}

impl Vector for Avx2 {
    #[inline(always)]
    fn run_end(self, test: &CharTest, text: &[u8], mut at: usize, limit: usize) -> usize {
        // SAFETY: only `detect` makes an `Avx2`.
        let stops = |block| unsafe { stops(test, block) };
        while let Some(block) = text[at..].first_chunk() {
            let stops = stops(block);
            if stops != 0 {
                return limit.min(at + stops.trailing_zeros() as usize);
            }
            at += 16;
            if at >= limit {
                return limit;
            }
        }
        let Some(last) = text.last_chunk() else {
            return Portable.run_end(test, text, at, limit);
        };
        let stops = (stops(last) | 1 << 16) >> (at + 16 - text.len());
        limit.min(at + stops.trailing_zeros() as usize)
    }

    #[inline(always)]
    fn find(
        self,
        fingerprint: &Fingerprint,
        text: &[u8],
        at: usize,
        limit: usize,
    ) -> Option<usize> {
        // SAFETY: only `detect` makes an `Avx2`.
        unsafe { find(fingerprint, text, at, limit) }
    }

    #[inline(always)]
    fn count(self, units: Units, text: &[u8], mut at: usize, limit: usize) -> usize {
        let mut count = 0;
        if limit - at > 32 {
            let (blocks, _) = text[at..limit].as_chunks();
            // SAFETY: only `detect` makes an `Avx2`.
            count = unsafe { count_blocks(units, blocks) };
            at += 32 * blocks.len();
        }
        let wanted = ((1u64 << (limit - at)) - 1) as u32;
        count
            + match text[at..].first_chunk() {
                // SAFETY: only `detect` makes an `Avx2`.
                Some(block) => unsafe { count_block(units, block, wanted) },
                None => Portable.count(units, text, at, limit),
            }
    }
}

/// A bit for each byte that `test` does not accept outright.
#[inline]
#[target_feature(enable = "avx2,bmi1,bmi2,popcnt")]
fn stops(test: &CharTest, block: &[u8; 16]) -> u32 {
    const ROW_BITS: [u8; 16] = [1, 2, 4, 8, 16, 32, 64, 128, 0, 0, 0, 0, 0, 0, 0, 0];
    let bytes: __m128i = must_cast(*block);
    let rows = _mm_and_si128(_mm_srli_epi16(bytes, 4), _mm_set1_epi8(15));
    let rows = _mm_shuffle_epi8(must_cast(ROW_BITS), rows);
    let listed = _mm_and_si128(_mm_shuffle_epi8(must_cast(test.columns), bytes), rows);
    _mm_movemask_epi8(_mm_cmpeq_epi8(listed, _mm_setzero_si128())) as u32 ^ u32::from(test.flip)
}

#[inline]
#[target_feature(enable = "avx2,bmi1,bmi2,popcnt")]
fn count_block(units: Units, block: &[u8; 32], wanted: u32) -> usize {
    let bytes: __m256i = must_cast(*block);
    let count = |flags| (_mm256_movemask_epi8(flags) as u32 & wanted).count_ones() as usize;
    let starts = count(_mm256_cmpgt_epi8(bytes, _mm256_set1_epi8(-0x41)));
    match units {
        Units::CodePoints => starts,
        // Only the lead of four bytes keeps its top bit.
        Units::Utf16 => starts + count(_mm256_subs_epu8(bytes, _mm256_set1_epi8(0x70))),
    }
}

#[target_feature(enable = "avx2,bmi1,bmi2,popcnt")]
fn count_blocks(units: Units, blocks: &[[u8; 32]]) -> usize {
    let mut count = 0;
    if units == Units::Utf16 {
        for block in blocks {
            count += count_block(Units::Utf16, block, u32::MAX);
        }
        return count;
    }
    for group in blocks.chunks(252) {
        let mut starts = _mm256_setzero_si256();
        for block in group {
            let is_start = _mm256_cmpgt_epi8(must_cast(*block), _mm256_set1_epi8(-0x41));
            starts = _mm256_sub_epi8(starts, is_start);
        }
        let sums: [u64; 4] = must_cast(_mm256_sad_epu8(starts, _mm256_setzero_si256()));
        count += sums.iter().sum::<u64>() as usize;
    }
    count
}

const MASKED: u8 = Encoding::Masked as u8;
const EXACT: u8 = Encoding::Exact as u8;
const BUCKETS: u8 = Encoding::Buckets as u8;

#[inline]
#[target_feature(enable = "avx2,bmi1,bmi2,popcnt")]
fn find(fingerprint: &Fingerprint, text: &[u8], at: usize, limit: usize) -> Option<usize> {
    let probes = &fingerprint.probes;
    // The probes past the last repeat it, so a loop for more of them gives the same answer.
    match (fingerprint.encoding, fingerprint.count) {
        (Encoding::Masked, ..=1) => scan::<MASKED, 1>(probes, text, at, limit),
        (Encoding::Masked, 2) => scan::<MASKED, 2>(probes, text, at, limit),
        (Encoding::Masked, 3) => scan::<MASKED, 3>(probes, text, at, limit),
        (Encoding::Masked, 4) => scan::<MASKED, 4>(probes, text, at, limit),
        (Encoding::Masked, _) => scan::<MASKED, 8>(probes, text, at, limit),
        (Encoding::Exact, ..=1) => scan::<EXACT, 1>(probes, text, at, limit),
        (Encoding::Exact, 2) => scan::<EXACT, 2>(probes, text, at, limit),
        (Encoding::Exact, 3) => scan::<EXACT, 3>(probes, text, at, limit),
        (Encoding::Exact, 4) => scan::<EXACT, 4>(probes, text, at, limit),
        (Encoding::Exact, _) => scan::<EXACT, 8>(probes, text, at, limit),
        (Encoding::Buckets, ..=2) => scan::<BUCKETS, 2>(probes, text, at, limit),
        (Encoding::Buckets, 3) => scan::<BUCKETS, 3>(probes, text, at, limit),
        (Encoding::Buckets, 4) => scan::<BUCKETS, 4>(probes, text, at, limit),
        (Encoding::Buckets, 5 | 6) => scan::<BUCKETS, 6>(probes, text, at, limit),
        (Encoding::Buckets, _) => scan::<BUCKETS, 8>(probes, text, at, limit),
    }
}

#[inline(never)]
#[target_feature(enable = "avx2,bmi1,bmi2,popcnt")]
fn scan<const ENCODING: u8, const COUNT: usize>(
    probes: &[Probe; 8],
    text: &[u8],
    mut at: usize,
    limit: usize,
) -> Option<usize> {
    let unpadded_limit = limit.min(text.len().saturating_sub(63));
    let mut hits = 0;
    while at < unpadded_limit {
        hits = passes::<ENCODING, COUNT>(probes, text[at..].first_chunk()?);
        if hits != 0 {
            break;
        }
        at += 32;
    }
    if hits == 0 && at < limit {
        let (mut padded, rest) = ([END; 96], &text[at..]);
        padded[..rest.len()].copy_from_slice(rest);
        hits = passes::<ENCODING, COUNT>(probes, padded.first_chunk()?);
        if hits == 0 && rest.len() > 32 {
            hits = passes::<ENCODING, COUNT>(probes, padded.last_chunk()?);
            at += 32;
        }
    }
    at += hits.trailing_zeros() as usize;
    (hits != 0 && at < limit).then_some(at)
}

/// A bit for each of the first 32 offsets in `window` at which all the probes pass.
#[inline]
#[target_feature(enable = "avx2,bmi1,bmi2,popcnt")]
fn passes<const ENCODING: u8, const COUNT: usize>(probes: &[Probe; 8], window: &[u8; 64]) -> u32 {
    let (zero, nibble) = (_mm256_setzero_si256(), _mm256_set1_epi8(15));
    let mut passed = _mm256_set1_epi8(-1);
    for probe in &probes[..COUNT] {
        let block = window[usize::from(probe.offset & 31)..].first_chunk::<32>();
        let bytes: __m256i = must_cast(*block.expect("an offset is below 32"));
        let low = _mm256_broadcastsi128_si256(must_cast(probe.low));
        let high = _mm256_broadcastsi128_si256(must_cast(probe.high));
        passed = if ENCODING == MASKED {
            _mm256_and_si256(passed, _mm256_cmpeq_epi8(_mm256_and_si256(bytes, low), high))
        } else {
            let rows = _mm256_and_si256(_mm256_srli_epi16(bytes, 4), nibble);
            let bits = _mm256_and_si256(
                _mm256_shuffle_epi8(low, _mm256_and_si256(bytes, nibble)),
                _mm256_shuffle_epi8(high, rows),
            );
            match ENCODING {
                EXACT => _mm256_andnot_si256(_mm256_cmpeq_epi8(bits, zero), passed),
                _ => _mm256_and_si256(passed, bits),
            }
        };
    }
    match ENCODING {
        BUCKETS => !_mm256_movemask_epi8(_mm256_cmpeq_epi8(passed, zero)) as u32,
        _ => _mm256_movemask_epi8(passed) as u32,
    }
}
