//! Growth, rewrites and findings.

use rxtrace::internals::check_in_slices;
use rxtrace::{Check, CheckOptions, Dialect, Flags, Fragment, Growth, Rewrite};
use serde_json::json;

use crate::oracles::generate::{GENERATORS, loops};
use crate::oracles::growth;
use crate::{api, for_each_case_from};

/// `how` may name a dialect, a fragment, `anchored`, `/flags` and `to:dialect`.
fn check(how: &str, pattern: &str) -> Check {
    let (mut dialect, mut flags, mut options) = (Dialect::Pcre2, "", CheckOptions::default());
    for word in how.split_whitespace() {
        match (word, word.strip_prefix("to:")) {
            ("whole", _) => options.fragment = Fragment::Whole,
            ("all", _) => options.fragment = Fragment::All,
            ("anchored", _) => options.anchored = true,
            (_, Some(name)) => options.portable_to.push(Dialect::from_name(name).unwrap()),
            _ if word.starts_with('/') => flags = &word[1..],
            _ => dialect = Dialect::from_name(word).unwrap(),
        }
    }
    rxtrace::check(dialect, pattern, dialect.flags(flags).unwrap(), &options).expect(pattern)
}

fn class(growth: &Growth) -> String {
    match growth {
        Growth::Polynomial(degree, _) => format!("n^{degree}"),
        _ => growth.name().into(),
    }
}

fn rewrites(how: &str, pattern: &str) -> Vec<Rewrite> {
    check(how, pattern).growth.worst_case().expect(pattern).rewrites.clone()
}

/// Runs the lines of an examples file: how to check, a pattern, and what `answer` must give.
fn run_examples(examples: &str, answer: impl Fn(Check) -> String) {
    let lines = examples.lines().filter(|line| !line.is_empty() && !line.starts_with('#'));
    let wrong = lines.filter_map(|line| {
        let [how, pattern, wanted] = line.splitn(3, " ¦ ").collect::<Vec<_>>()[..] else {
            panic!("{line}");
        };
        let got = answer(check(how, pattern));
        (got != wanted).then(|| format!("{line}\n    got {got}"))
    });
    let wrong: Vec<_> = wrong.collect();
    assert!(wrong.is_empty(), "{}", wrong.join("\n"));
}

#[test]
fn growth_examples() {
    run_examples(include_str!("examples/growth.txt"), |Check { growth, .. }| {
        let rewrite = growth.worst_case().and_then(|worst| worst.rewrites.first());
        class(&growth) + &rewrite.map_or(String::new(), |rewrite| format!(" ¦ {}", rewrite.regex))
    });
}

#[test]
fn finding_examples() {
    run_examples(include_str!("examples/findings.txt"), |check| {
        let each = check.findings.iter().map(|finding| {
            let (code, span) = (finding.code.name(), finding.regex_span);
            let mended = finding.regex.as_ref().map_or(String::new(), |regex| format!(" {regex}"));
            format!("{code} {}..{}{mended}", span.start, span.end)
        });
        each.reduce(|all, one| all + " ¦ " + &one).unwrap_or("none".into())
    });
}

#[test]
fn a_rewrite_says_what_it_keeps() {
    let kept = |how, pattern| -> Vec<_> {
        let all = rewrites(how, pattern).into_iter();
        all.map(|rewrite| (rewrite.regex, rewrite.same_captures, rewrite.holds_anywhere)).collect()
    };
    // The guard skips a run that a search starts inside of.
    assert_eq!(
        kept("", "(x+)+y"),
        [("(?<!x)(x+)y".into(), true, false), ("(x+)y".into(), true, true)]
    );
    assert_eq!(kept("", "^(x+?)+?$"), [("^(x)+?$".into(), true, true)]);
    assert_eq!(kept("", "^(x+)(x+)$"), [("^(x+)(x)$".into(), true, true)]);
    assert_eq!(kept("", "^(?:(x)|(x))*$"), [("^(?:(x)|(x))*+$".into(), true, true)]);
    assert_eq!(
        kept("javascript", "^(?:xy?|y)*(z)"),
        [(r"^(?=((?:xy?|y)*))\1(z)".into(), false, true)]
    );
}

#[test]
fn the_length_that_costs_a_billion_steps_is_near_the_truth() {
    for pattern in [r"^\d*\d*\d*x", "^(?:x+)+y"] {
        let worst = check("", pattern).growth.worst_case().unwrap().clone();
        let pump = &worst.witness.iter().find(|part| part.repeated).unwrap().text;
        let text = pump.repeat(worst.billion_steps_at.unwrap() as usize);
        let result = api::result(pattern, &text, "first", json!({"profile": true, "max_steps": 0}));
        let steps = result["profile"]["steps"].as_u64().unwrap();
        assert!((800_000_000..2_000_000_000).contains(&steps), "{pattern}: {steps}");
    }
}

#[test]
fn a_limit_leaves_the_growth_unknown() {
    let payload = json!({"regex": r"^(?:\w{1,40}-){30}\s*\s*$"});
    for (option, limit) in [("--max-work=5000", "work"), ("--max-matcher-memory=8KiB", "memory")] {
        let reply = api::post_with(&[option], "/check", &payload, usize::MAX);
        assert_eq!(reply["data"]["growth"]["class"], "unknown");
        assert!(reply["data"]["growth"]["reason"].as_str().unwrap().contains(limit), "{reply}");
    }
}

#[test]
fn huge_and_deep_patterns_pause_and_keep_to_their_work() {
    const SLICE: i64 = 24_000;
    let distinct: String = ('\u{4e00}'..).take(15_000).collect();
    for pattern in [
        "(?:".repeat(999) + "a" + &")*".repeat(999) + "$",
        "(?=a*".repeat(999) + &")".repeat(999),
        "a*".repeat(40_000) + "$",
        format!("(?:{distinct})*$"),
        "(a+)".to_owned() + &r"\1".repeat(40_000),
        "(?:(?:a{1,9999}b?){1,9999}){9999}$".into(),
        "(?<=a.{200})b+.{40}c".into(),
    ] {
        let (mut options, mut slices) = (CheckOptions::default(), 0);
        options.max_work = 10_000_000;
        let count = || {
            slices += 1;
            SLICE
        };
        check_in_slices(Dialect::Pcre2, &pattern, Flags::NONE, &options, count).unwrap();
        assert!(
            (10..=options.max_work as i64 / SLICE + 2).contains(&slices),
            "{pattern:.40}: {slices}"
        );
    }
}

#[test]
fn answers_on_small_loops_agree_with_brute_force() {
    let (mut linear, mut slow, mut mended, mut unknown) = (0, 0, 0, 0);
    for_each_case_from(loops::case, 1500, |case, choose| {
        let Some(Check { growth, .. }) = growth::holds(&case, choose) else { return };
        match growth.worst_case() {
            Some(worst) => (slow, mended) = (slow + 1, mended + worst.rewrites.len().min(1)),
            None if growth == Growth::Linear => linear += 1,
            None => unknown += 1,
        }
    });
    let counts = format!("{linear} linear, {slow} slow, {mended} mended, {unknown} unknown");
    println!("{counts}");
    assert!(linear > 500 && slow > 100 && mended > 50 && unknown < linear / 20, "{counts}");
}

#[test]
fn answers_on_the_whole_grammar_agree_with_brute_force() {
    for (dialect, generator) in GENERATORS {
        let mut checked = 0;
        for_each_case_from(generator, 200, |case, choose| {
            checked += usize::from(growth::holds(&case, choose).is_some());
        });
        assert!(checked > 50, "only {checked} patterns of {dialect} were checked");
    }
}
