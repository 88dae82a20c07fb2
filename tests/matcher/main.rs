//! The parser and the matcher, through the library and the API, without sockets.

mod api;
mod check;
mod diagnosis;
mod differential;
mod engines;
mod examples;
mod javascript;
mod limits;
mod nesting;
#[path = "../oracles/mod.rs"]
mod oracles;
mod properties;
mod replace;
mod runaways;
mod windows;

use oracles::generate::{self, Case, Choose, Generator};

/// Several failures show more of a fault than one.
const MAX_FAILURES: usize = 25;

fn for_each_case(count: u64, check: impl FnMut(Case, Choose<'_>)) {
    for_each_case_from(generate::case, count, check);
}

/// Runs `check` on `count` seeded cases. `RXTRACE_CASES` and `RXTRACE_SEED` ask for more, or others.
fn for_each_case_from(generator: Generator, count: u64, mut check: impl FnMut(Case, Choose<'_>)) {
    let setting =
        |name| std::env::var(name).ok().map(|value| value.parse::<u64>().expect("a number"));
    let first = setting("RXTRACE_SEED").unwrap_or(0);
    let mut failed = Vec::new();
    for seed in first..first + setting("RXTRACE_CASES").unwrap_or(count) {
        let mut rng = fastrand::Rng::with_seed(seed);
        let choose = &mut |options| rng.u32(..options as u32) as usize;
        let case = generator(choose);
        let shown = case.clone();
        let outcome =
            std::panic::catch_unwind(std::panic::AssertUnwindSafe(|| check(case, choose)));
        if outcome.is_err() {
            failed.push(format!("seed {seed}: {shown:?}"));
        }
        if failed.len() == MAX_FAILURES {
            break;
        }
    }
    assert!(failed.is_empty(), "{}", failed.join("\n"));
}
