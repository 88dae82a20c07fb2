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
    let fields: Vec<_> =
        str::from_utf8(input).map_or(vec![], |text| text.splitn(3, '\t').collect());
    let case = match fields[..] {
        [flags, pattern, text] => Case::written(flags, pattern, text),
        _ => loops::case(choose),
    };
    // A large count makes a linear pattern grow faster for as far as brute force looks.
    let mut counts = case.pattern.split(['{', ',']).skip(1);
    if !counts.any(|count| count.trim_start().bytes().take_while(u8::is_ascii_digit).count() > 1) {
        growth::holds(&case, choose);
    }
});
