//! Any pattern and string: whatever the diagnosis advises does match.

#![no_main]

#[allow(dead_code)]
#[path = "../../tests/oracles/mod.rs"]
mod oracles;

use oracles::advice;
use oracles::generate::Case;
use rxtrace::internals::Connection;

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    let mut bytes = input.iter();
    let choose = &mut |options: usize| usize::from(*bytes.next().unwrap_or(&0)) % options;
    if let Some(case) = Case::from_fuzzer(input, choose) {
        let mut connection = Connection::with_options(&["--max-work", "1000000"]);
        advice::check(&mut connection, &case, ["whole", "first", "all"][choose(3)]);
    }
});
