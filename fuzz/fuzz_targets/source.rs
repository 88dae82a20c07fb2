//! Any source file, in each language: see `internals::check_source` for what must hold.

#![no_main]

/// Longer files reach nothing new.
const MAX_INPUT: usize = 400;

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    if input.len() <= MAX_INPUT {
        rxtrace::internals::check_source(input);
    }
});
