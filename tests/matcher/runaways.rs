//! Catastrophic backtracking gets an answer. Work is counted in operations, so a small budget
//! shows that it is linear without a clock.

use rxtrace::internals::{trace_in_slices, with_shortcut_work};
use rxtrace::{Dialect, Flags, Fragment, Options, Regex, Report, Verdict};
use serde_json::json;

use crate::api::result;
use crate::oracles::agreement::options;

fn trace(pattern: &str, text: &str, options: &Options) -> Report {
    Regex::new(pattern, Flags::NONE).unwrap().trace(text, options, |_| {})
}

#[test]
fn trillions_of_steps_are_counted_exactly() {
    let found =
        result("(a+)+b", &"a".repeat(40), "whole", json!({"max_steps": 0, "profile": true}));
    let profile = &found["profile"];
    assert_eq!(
        (&profile["steps"], &profile["exact"]),
        (&json!(12_094_627_905_532u64), &json!(true))
    );
    let by_nodes: u64 = profile["nodes"]
        .as_array()
        .unwrap()
        .iter()
        .map(|node| node["steps"].as_u64().unwrap())
        .sum();
    assert_eq!(by_nodes + 1, 12_094_627_905_532);
    assert_eq!(profile["furthest"], json!({"string_pos": 40, "regex_span": [1, 2], "step": 43}));
}

#[test]
fn the_last_window_of_a_runaway_ends_as_a_short_trace_does() {
    let short = result("(a+)+b", "aaa", "whole", json!({}));
    let long = result(
        "(a+)+b",
        &"a".repeat(40),
        "whole",
        json!({"first_step": 12_094_627_905_532u64 - 4}),
    );
    let short = short["steps"].as_array().unwrap();
    assert_eq!(long["steps"], json!(short[short.len() - 4..]));
    assert_eq!(long["truncated"], true);
}

#[test]
fn counts_past_what_json_holds_are_lower_bounds() {
    let found =
        result("(a+)+b", &"a".repeat(10_000), "whole", json!({"max_steps": 3, "profile": true}));
    assert_eq!(found["matched"], false);
    assert_eq!(
        (&found["profile"]["steps"], &found["profile"]["exact"]),
        (&json!((1u64 << 53) - 1), &json!(false))
    );
    assert!(
        found["profile"]["nodes"]
            .as_array()
            .unwrap()
            .iter()
            .all(|node| node["steps"].as_u64().unwrap() < 1 << 53)
    );
}

#[test]
fn a_match_behind_a_runaway_keeps_its_captures() {
    let found = result("(?:(a+)+b|(a*)c)", &("a".repeat(5000) + "c"), "whole", json!({}));
    assert_eq!(
        found["captures"],
        json!({"whole": [0, 5001], "by_index": {"2": [0, 5000]}, "by_name": {}})
    );
    assert_eq!(found["steps"].as_array().unwrap().len(), 250_001);
    assert_eq!(
        found["steps"][250_000],
        json!({"type": "end", "string_pos": 5001, "success": true})
    );
}

#[test]
fn the_verdict_takes_work_in_proportion_to_the_string() {
    let text = "a".repeat(20_000) + "!";
    let patterns = [
        r"(a+)+b",
        r"(a*)*b",
        r"(a|aa)+$",
        r"(a|a?)+?b",
        r"\w+$",
        r"(?:\w+\s?)+$",
        r".*.*.*=",
        r"(?:a{1,3}){2,}b",
        r"(?:a{1,65535}){1,65535}b",
        r"a++b",
        r"(?>\w+)$",
        r"(?=.*!)b",
        r"(?:(?!.*!!).)*b",
        r"(?:(?<=a{1,3})a|a)+b",
        r"(b)?(?(1)a+|a+)+b",
        r"\G(a+)+b",
        r"(\w+)*+@",
        r"(?=.*(!))\w+@",
        r"(?&w)\w++@(?(DEFINE)(?<w>\w))",
        r"^(\w{1,20}\s?){1,1000}$",
        r"(?:a(*:m)|aa(*:n))+$",
        r"(a+)+(?:b(*COMMIT)|$(*ACCEPT))",
        r"(?:a+(*THEN)|a)+$",
        r"(a+)+(*PRUNE)$",
        r"(?:(*:m)a+)+(?:b(*SKIP:m)|$)",
        r"!(*SKIP)(*F)|(a+)+$",
        r"(?:\X+)+b",
    ];
    for (pattern, fragment) in patterns
        .into_iter()
        .flat_map(|pattern| [(pattern, Fragment::Whole), (pattern, Fragment::First)])
    {
        let mut options = options(fragment, 0, 0);
        options.max_work = 1000 * text.len() as u64;
        for options in [options, with_shortcut_work(options, 0)] {
            assert_eq!(
                trace(pattern, &text, &options).verdict,
                Verdict::NoMatch,
                "{pattern} under {options:?}"
            );
        }
    }
}

#[test]
fn pythons_loops_take_work_in_proportion_too() {
    let text = "a".repeat(20_000) + "!";
    for pattern in [
        r"(a*)*b",
        r"(|a|aa)+?b",
        r"(?:a*){2,4000000000}b",
        r"(?:a?a?){0,30000}b",
        r"(?:a|aa){2,}+b",
        r"(?:(?:a|aa){2}+|a)+b",
        r"(?a:\w)(?:\B\w+)+$",
    ] {
        let regex = Regex::new_in(Dialect::Python, pattern, Flags::NONE).unwrap();
        let mut options = options(Fragment::First, 0, 0);
        options.max_work = 1000 * text.len() as u64;
        let report = regex.trace(&text, &with_shortcut_work(options, 0), |_| {});
        assert_eq!(report.verdict, Verdict::NoMatch, "{pattern}");
    }
}

#[test]
fn captures_inside_an_atomic_part_are_found_once_the_match_is_located() {
    let text = "a".repeat(20_000) + " ab@ cd@";
    let mut options = options(Fragment::All, 0, 0);
    options.max_work = 20_000_000;
    let groups = |found: &rxtrace::Match| found.group(1).map(|span| (span.start, span.end));
    let found: Vec<_> = trace(r"(\w+)*+@", &text, &options).matches.iter().map(groups).collect();
    assert_eq!(found, [Some((20_001, 20_003)), Some((20_005, 20_007))]);
}

#[test]
fn a_missing_literal_ends_the_search_at_once() {
    let report = trace("[a-z]{1,1000}@", &"a".repeat(500_000), &options(Fragment::First, 0, 0));
    assert_eq!(report.verdict, Verdict::NoMatch);
}

#[test]
fn no_step_is_listed_whose_index_json_cannot_hold() {
    let found = result(
        "(a+)+b",
        &"a".repeat(80),
        "whole",
        json!({"first_step": (1u64 << 53) - 2, "max_steps": 40}),
    );
    assert_eq!(found["steps"].as_array().unwrap().len(), 3);
}

#[test]
fn all_matches_share_what_is_remembered() {
    let mut options = options(Fragment::All, 0, 0);
    options.max_work = 20_000_000;
    assert_eq!(trace("(?:a|b)*c|a", &"a".repeat(20_000), &options).matches.len(), 20_000);
}

#[test]
fn backreferences_and_recursion_are_remembered_too() {
    for pattern in [r"(a+)+\1b", r"(a|aa)+\1b", r"(?:(?1)|a)+b(a|aa)", r"(a(?1)?|aa)+?b"] {
        let mut options = options(Fragment::Whole, 0, 0);
        options.max_work = 50_000_000;
        let length = if pattern.contains("(?1)?") { 12 } else { 100 };
        assert_eq!(
            trace(pattern, &"a".repeat(length), &with_shortcut_work(options, 0)).verdict,
            Verdict::NoMatch,
            "{pattern}"
        );
    }
}

#[test]
fn long_runs_are_scanned_across_pauses() {
    let text = format!("{0}é{0}x{0}", "a".repeat(10_000));
    for (pattern, start, end) in [
        ("a*x", 10_001, 20_002),
        (".*é", 0, 10_001),
        (".*?x", 0, 20_002),
        ("[^x]{15000,}?a", 0, 15_001),
        ("x", 20_001, 20_002),
    ] {
        let span = trace(pattern, &text, &options(Fragment::First, 0, 0)).matches[0].span();
        assert_eq!((span.start, span.end), (start, end), "{pattern}");
    }
}

/// Each letter more doubles the steps and adds a constant, so short plain traces predict the count.
#[test]
fn runaways_with_verbs_are_counted_exactly_and_have_windows() {
    for pattern in
        ["(a+(*:m))+b", "(*COMMIT)(a+)+b|c", "(?:a+(?:(*THEN)x|))+b", "(?:a+(?!a?(*PRUNE)x))+(*F)"]
    {
        let plain = |length| result(pattern, &"a".repeat(length), "whole", json!({}));
        let count = |length| plain(length)["steps"].as_array().unwrap().len() as i64;
        let constant = count(7) - 2 * count(6);
        assert_eq!(count(9), 2 * count(8) + constant, "{pattern}");
        let wanted = (9..40).fold(count(9), |steps, _| 2 * steps + constant);

        let options = json!({"first_step": wanted - 2, "profile": true});
        let (long, short) = (result(pattern, &"a".repeat(40), "whole", options), plain(9));
        let profile = &long["profile"];
        assert_eq!(json!([profile["steps"], profile["exact"]]), json!([wanted, true]), "{pattern}");
        assert_eq!((&long["matched"], &long["mark"]), (&json!(false), &short["mark"]), "{pattern}");
        let short = short["steps"].as_array().unwrap();
        assert_eq!(long["steps"], json!(short[short.len() - 2..]), "{pattern}");
    }
}

#[test]
fn long_clusters_and_script_runs_are_read_across_pauses() {
    let (accents, latin) = ("\u{301}".repeat(10_000), "a".repeat(10_000));
    for (pattern, text, end) in [
        (r"^\X", format!("e{accents}x"), Some(10_001)),
        (r"^\X\X", format!("e{accents}o{accents}x"), Some(20_002)),
        (r"^(*sr:.+)$", latin.clone(), Some(10_000)),
        (r"^(*sr:.+)", format!("{latin}яя"), Some(10_000)),
        (r"^(*asr:.+)", format!("{latin}я"), None),
        // The two sets of digits lie in different turns of the instruction.
        (r"^(*asr:.+)", format!("1{latin}１"), None),
    ] {
        let regex = Regex::new(pattern, Flags::NONE).unwrap();
        for (max_steps, slice) in [(0, 1), (0, i64::MAX), (100_000, 1), (100_000, 5000)] {
            let options = options(Fragment::First, 0, max_steps);
            let report = trace_in_slices(&regex, &text, &options, |_| {}, || slice);
            let verdict = end.map_or(Verdict::NoMatch, |_| Verdict::Match);
            let found = report.matches.first().map(|found| found.span().end);
            assert_eq!((report.verdict, found), (verdict, end), "{pattern} in slices of {slice}");
        }
    }
}

#[test]
fn a_long_backreference_is_compared_across_pauses() {
    let (upper, lower) = ("É".repeat(100_000), "é".repeat(100_000));
    for (dialect, pattern) in
        [(Dialect::Pcre2, r"^([^x]+)x\1$"), (Dialect::JavaScript, r"^([^x]+)x.+$(?<=x\1)")]
    {
        let regex = Regex::new_in(dialect, pattern, dialect.flags("i").unwrap()).unwrap();
        for (last, verdict) in [("é", Verdict::Match), ("e", Verdict::NoMatch)] {
            let text = format!("{upper}Éx{lower}{last}");
            for max_steps in [0, u64::MAX] {
                let mut options = Options::default();
                options.max_steps = max_steps;
                let report = trace_in_slices(&regex, &text, &options, |_| {}, || 1000);
                assert_eq!(report.verdict, verdict, "{pattern} with {max_steps} steps");
            }
        }
    }
}

#[test]
fn long_strings_give_the_same_matches_with_a_plan_as_the_plain_trace() {
    let mut rng = fastrand::Rng::with_seed(1);
    let pieces = ["a", "ab ", "Жук ", "é", "\n", "😀", "x@y", "12"];
    let repeats =
        |rng: &mut fastrand::Rng| if rng.u8(..100) == 0 { 9000 } else { rng.usize(1..40) };
    let text: String =
        (0..600).map(|_| pieces[rng.usize(..pieces.len())].repeat(repeats(&mut rng))).collect();
    for dialect in [Dialect::Pcre2, Dialect::JavaScript, Dialect::Python] {
        let flags = dialect.flags(if dialect == Dialect::JavaScript { "iu" } else { "i" }).unwrap();
        for pattern in
            [r"(жук) (\d+)", r"\b(\w)[^\n]*?(\n|$)", r"\n(.+)(@|$)", r"[^a]{3,9000}", "y1|😀é"]
        {
            let regex = Regex::new_in(dialect, pattern, flags).unwrap();
            let mut listed = Options::default();
            (listed.fragment, listed.max_steps) = (Fragment::All, u64::MAX);
            let plain = regex.trace(&text, &listed, |_| {});
            assert!(!plain.truncated && !plain.matches.is_empty(), "{pattern}");
            listed.max_steps = 0;
            let report = trace_in_slices(&regex, &text, &listed, |_| {}, || 1000);
            assert!(report.matches == plain.matches, "{pattern} in {dialect}");
        }
    }
}
