//! What holds for every pattern and string.

use rxtrace::Dialect;
use rxtrace::internals::Connection;

use crate::for_each_case_from;
use crate::oracles::generate::{Case, GENERATORS, searches};
use crate::oracles::{agreement, spans, written};

#[test]
fn spans_nest_and_error_positions_are_true() {
    for (_, generator) in GENERATORS {
        for_each_case_from(generator, 20_000, |case, choose| {
            spans::check(&case);
            let pattern = case.pattern.chars().take(choose(case.pattern.len() + 1)).collect();
            spans::check(&Case { pattern, ..case });
        });
    }
}

#[test]
fn replays_counts_windows_and_pauses_agree_with_the_plain_trace() {
    for (dialect, generator) in GENERATORS {
        let mut steps = 0;
        for_each_case_from(generator, 20_000, |case, choose| {
            steps += agreement::with_plain_trace(&case, choose);
        });
        assert!(steps > 100_000, "only {steps} steps of {dialect} were checked");
    }
}

#[test]
fn searches_of_longer_strings_agree_with_the_plain_trace() {
    for generator in
        GENERATORS.map(|(_, generator)| generator).into_iter().chain([searches::case as _])
    {
        let mut matches = 0;
        for_each_case_from(generator, 6000, |case, choose| {
            matches += agreement::on_a_longer_string(&case, choose);
        });
        assert!(matches > 5000, "only {matches} matches were checked");
    }
}

#[test]
fn a_reply_has_the_steps_of_the_plain_trace() {
    let (mut connection, mut steps) = (Connection::default(), 0);
    for generator in
        GENERATORS.map(|(_, generator)| generator).into_iter().chain([searches::case as _])
    {
        for_each_case_from(generator, 500, |case, choose| {
            let case = Case { text: agreement::longer_string(&case, choose), ..case };
            steps += written::check(&mut connection, &case, choose);
        });
    }
    assert!(steps > 50_000, "only {steps} steps were checked");
}

#[test]
fn a_run_is_written_whole_where_its_positions_gain_a_digit() {
    for (pattern, unit) in [("[a-z]+!", "a"), (".*", "é"), ("a{3,10010}a*!", "a")] {
        let (pattern, text) = (pattern.into(), unit.repeat(10_020) + "!");
        let case = Case { dialect: Dialect::Pcre2, pattern, flags: String::new(), text };
        assert!(written::check(&mut Connection::default(), &case, &mut |_| 0) > 10_000, "{case:?}");
    }
}
