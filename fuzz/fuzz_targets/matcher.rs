//! Any pattern and string: every way to the answer gives the same one, and in PCRE2's dialect
//! it is PCRE2's.

#![no_main]

#[allow(dead_code)]
#[path = "../../tests/oracles/mod.rs"]
mod oracles;

use oracles::agreement;
use oracles::generate::{Case, GENERATORS};

/// Longer inputs, and large counts, make runs slow and reach nothing new.
const MAX_INPUT: usize = 160;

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
        _ => GENERATORS[choose(GENERATORS.len())].1(choose),
    };
    let has_large_count = case
        .pattern
        .split(['{', ','])
        .skip(1)
        .any(|count| count.trim_start().bytes().take_while(u8::is_ascii_digit).count() > 2);
    if has_large_count {
        return;
    }
    if case.dialect == rxtrace::Dialect::Pcre2 {
        agreement::with_pcre2(&case);
    }
    agreement::with_plain_trace(&case, choose);
});
