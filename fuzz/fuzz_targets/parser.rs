//! Any pattern of any dialect: spans nest, error positions are true, and PCRE2 accepts what we
//! accept in its name.

#![no_main]

#[allow(dead_code)]
#[path = "../../tests/oracles/mod.rs"]
mod oracles;

use oracles::generate::Case;

libfuzzer_sys::fuzz_target!(|input: &str| {
    let (flags, pattern) = input.split_once('\t').unwrap_or(("", input));
    let case = Case::written(flags, pattern, "");
    oracles::spans::check(&case);
    if case.dialect == rxtrace::Dialect::Pcre2 {
        _ = oracles::agreement::compile_both(&case);
    } else {
        _ = oracles::agreement::compile(&case);
    }
});
