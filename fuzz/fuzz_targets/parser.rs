//! Any pattern: spans nest, error positions are true, and PCRE2 accepts what we accept.

#![no_main]

#[allow(dead_code)]
#[path = "../../tests/oracles/mod.rs"]
mod oracles;

use oracles::generate::Case;

libfuzzer_sys::fuzz_target!(|input: &str| {
    let (flags, pattern) = input.split_once('\t').unwrap_or(("", input));
    let case = Case::written(rxtrace::Dialect::Pcre2, flags, pattern, "");
    oracles::spans::check(pattern, case.flags.parse().unwrap());
    _ = oracles::agreement::compile_both(&case);
});
