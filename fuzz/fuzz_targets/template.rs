//! Any template, in each dialect: its errors point into it, its spans are true, pausing changes
//! nothing, and in PCRE2's language the new strings are those of `pcre2_substitute`.

#![no_main]

#[allow(dead_code)]
#[path = "../../tests/oracles/mod.rs"]
mod oracles;

use oracles::{agreement, templates};
use rxtrace::Dialect;

/// Longer templates reach nothing new.
const MAX_INPUT: usize = 200;
/// The bytes that choose the pattern, its flags and the string.
const CHOICES: usize = 8;

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    let Some((choices, rest)) = input.split_at_checked(CHOICES) else { return };
    if input.len() > MAX_INPUT {
        return;
    }
    for dialect in [Dialect::Pcre2, Dialect::JavaScript, Dialect::Python] {
        let mut bytes = choices.iter().chain(rest);
        let choose = &mut |options: usize| usize::from(*bytes.next().unwrap_or(&0)) % options;
        let case = templates::case(dialect, choose);
        let template = match str::from_utf8(rest) {
            Ok(written) => written.into(),
            Err(_) => templates::template(dialect, choose),
        };
        if dialect == Dialect::Pcre2 {
            templates::with_pcre2(&case, &template);
        } else {
            let replaced =
                templates::replace(&agreement::compile(&case).unwrap(), &case, &template);
            assert!(replaced.is_ok() || dialect == Dialect::Python);
        }
    }
});
