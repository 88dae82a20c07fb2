//! Any pattern: its growth, its rewrites and its findings agree with brute force.

#![no_main]

#[allow(dead_code)]
#[path = "../../tests/oracles/mod.rs"]
mod oracles;

use oracles::generate::{Case, loops};
use oracles::growth;

/// Longer inputs make runs slow and reach nothing new.
const MAX_INPUT: usize = 80;

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    if input.len() > MAX_INPUT {
        return;
    }
    let mut bytes = input.iter();
    let choose = &mut |options: usize| usize::from(*bytes.next().unwrap_or(&0)) % options;
    let case = Case::from_fields(input).unwrap_or_else(|| loops::case(choose));
    // A large count makes a linear pattern grow faster for as far as brute force looks.
    if !case.has_count_over(1) {
        growth::holds(&case, choose);
    }
});
