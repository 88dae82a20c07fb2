//! What holds for every pattern and string.

use crate::for_each_case;
use crate::oracles::{agreement, spans};

#[test]
fn spans_nest_and_error_positions_are_true() {
    for_each_case(20_000, |case, choose| {
        let flags = case.flags.parse().unwrap();
        spans::check(&case.pattern, flags);
        let cut: String = case.pattern.chars().take(choose(case.pattern.len() + 1)).collect();
        spans::check(&cut, flags);
    });
}

#[test]
fn replays_counts_windows_and_pauses_agree_with_the_plain_trace() {
    let mut steps = 0;
    for_each_case(20_000, |case, choose| steps += agreement::with_plain_trace(&case, choose));
    assert!(steps > 100_000, "only {steps} steps were checked");
}
