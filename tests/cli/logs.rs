//! Many strings at once: `--failures`, and what the default output may cost.

use crate::{run, run_on};

#[test]
fn failures_are_grouped_by_the_part_that_the_diagnosis_blames() {
    let pattern = r"^(GET|POST) /\S* \d{3}$";
    let log = b"GET / 200\nPUT /a 200\nGET /a 20x\nPOST /b 404\nGET /\x1b 5\n";
    let outcome = run_on(&["match", "--failures", pattern], log);
    let places = outcome.stdout.lines().filter(|line| line.contains("line"));
    let places: Vec<_> = places.map(|line| line.trim().split("  ").next().unwrap()).collect();
    assert_eq!(
        places,
        [
            "2 lines failed at 17..19",
            "line 3",
            "line 5",
            "1 line failed at 7..8",
            "line 2",
            "2 of 5 lines matched"
        ]
    );
    assert!(outcome.code == 0 && !outcome.stdout.contains('\x1b'));

    let full = run_on(&["match", pattern], log).stdout;
    for failure in full.lines().filter(|line| line.starts_with("  failure")) {
        assert!(outcome.stdout.contains(failure.split_once("): ").unwrap().1), "{failure}");
    }
}

/// An alternation of `count` words, and 20 lines of which it matches the first 10.
fn word_list(count: usize) -> (String, String) {
    let mut random = fastrand::Rng::with_seed(1);
    let words: Vec<String> =
        (0..count + 20).map(|_| (0..7).map(|_| random.lowercase()).collect()).collect();
    let line = |index: usize| format!("{} {}\n", words[count + index], words[count - 10 + index]);
    (words[..count].join("|"), (0..20).map(line).collect())
}

#[test]
fn with_a_huge_pattern_only_an_argument_is_counted_unasked() {
    let (pattern, log) = word_list(6000);
    let stdout = run_on(&["match", &pattern], log.as_bytes()).stdout;
    assert!(stdout.contains("to save time, 20 lines got no"), "{stdout}");
    assert!(stdout.ends_with("10 of 20 lines matched\n"));
    assert!(run(&["match", &pattern, "0"]).stdout.contains("  failure  "));
}

#[test]
fn costly_lines_keep_their_verdicts_and_lose_only_what_nobody_asked_for() {
    let (pattern, log) = word_list(600);
    let output =
        |options: &[&str]| run_on(&[&["match", &pattern], options].concat(), log.as_bytes()).stdout;
    let counted = |output: &str| output.lines().filter(|line| line.ends_with(" steps")).count();

    let (quick, full) = (output(&[]), output(&["--diagnose"]));
    assert_eq!(counted(&full), 20);
    assert!(!full.contains("to save time"));
    assert!((1..20).contains(&counted(&quick)), "{quick}");
    assert!(quick.contains(&format!("to save time, {} lines got no", 20 - counted(&quick))));
    // Nothing is said in a poorer form.
    for (short, long) in quick.split("\n\n").zip(full.split("\n\n")).take(20) {
        let verdict = short.lines().next().unwrap();
        assert!(if verdict.ends_with("match") { long.starts_with(verdict) } else { short == long });
    }
    assert!(quick.ends_with("10 of 20 lines matched\n"));
}

#[test]
fn every_line_of_an_ordinary_log_is_counted_and_diagnosed() {
    let pattern = r#"^(\S+) \S+ \S+ \[([^\]]+)\] "(GET|POST) (\S+) HTTP/1\.[01]" (\d{3}) (\d+)$"#;
    let line = r#"10.0.0.7 - - [10/Oct/2031:13:55:36 +0000] "DELETE /a/b.html HTTP/1.1" 200 -"#;
    let stdout = run_on(&["match", pattern], format!("{line}\n").repeat(500).as_bytes()).stdout;
    assert_eq!(stdout.matches("  failure  ").count(), 500);
    assert!(stdout.contains(&run(&["match", pattern, line]).stdout));
}
