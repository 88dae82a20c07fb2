//! Any pattern and string: every way to the answer gives the same one, and in PCRE2's dialect
//! it is PCRE2's.

#![no_main]

#[allow(dead_code)]
#[path = "../../tests/oracles/mod.rs"]
mod oracles;

use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};

use oracles::generate::{Case, searches};
use oracles::{agreement, written};

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    let mut bytes = input.iter();
    let choose = &mut |options: usize| usize::from(*bytes.next().unwrap_or(&0)) % options;
    let Some(case) = Case::from_fuzzer(input, choose) else {
        return;
    };
    if case.dialect == rxtrace::Dialect::Pcre2 {
        agreement::with_pcre2(&case);
    }
    agreement::with_plain_trace(&case, choose);
    // These take more choices than an input has bytes.
    let mut rng =
        fastrand::Rng::with_seed(BuildHasherDefault::<DefaultHasher>::new().hash_one(input));
    let choose = &mut |options: usize| rng.usize(..options);
    let case = if choose(4) == 0 { searches::case(choose) } else { case };
    agreement::on_a_longer_string(&case, choose);
    if choose(4) == 0 {
        let case = Case { text: agreement::longer_string(&case, choose), ..case };
        written::check(&mut Default::default(), &case, choose);
    }
});
