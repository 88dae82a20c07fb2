//! Colours, escapes, underlines, long text and closed pipes.

use unicode_width::UnicodeWidthChar;

use crate::{finish, run, run_on, rxtrace};

#[test]
fn colour_follows_the_option_and_the_environment() {
    let forced = ("CLICOLOR_FORCE", "1");
    let declined = ("NO_COLOR", "1");
    for (option, variables, is_coloured) in [
        ("auto", &[][..], false),
        ("auto", &[forced], true),
        ("auto", &[forced, declined], false),
        ("always", &[declined], true),
        ("never", &[forced], false),
    ] {
        for pattern in ["a", "(", "--unknown"] {
            let mut command = rxtrace(&["match", "--color", option, pattern, "a"]);
            let outcome = finish(command.envs(variables.iter().copied()), b"");
            let all = outcome.stdout + &outcome.stderr;
            assert_eq!(all.contains('\x1b'), is_coloured, "{option} {variables:?}");
        }
    }
}

#[test]
fn control_characters_are_escaped_everywhere() {
    let hostile = "\x1b]0;x\x07\r\u{9b}\u{202e}\u{2066}";
    let (unclosed, stray) = (format!("({hostile}"), format!("(?{hostile}"));
    let (option, comment) = (format!("--{hostile}"), format!("(?#{hostile})"));
    let class = format!("[{hostile}]");
    for arguments in [
        &["match", "--trace", "--profile", hostile, hostile, "a"][..],
        &["match", "--all", "(.)", hostile],
        &["match", &unclosed, "a"],
        &["match", &stray, "a"],
        &["match", "[\u{202e}-\x1b]", "a"],
        &["match", &option],
        &["match", "--max-steps", hostile, "a"],
        &["match", "--file", hostile],
        &["explain", hostile],
        &["explain", &comment],
        &["explain", &class],
        &["parse", &class],
        &["serve", "--listen", hostile],
        &[hostile],
    ] {
        // Without colours, escape sequences would be dropped along with the styles.
        let outcome = finish(rxtrace(arguments).env("CLICOLOR_FORCE", "1"), b"");
        let mut all = outcome.stdout + &outcome.stderr;
        for style in ["0", "1", "2", "31", "32", "33"] {
            all = all.replace(&format!("\x1b[{style}m"), "");
        }
        let acts = |c: char| c != '\n' && c.is_control() || "\u{202e}\u{2066}".contains(c);
        assert!(!all.contains(acts), "{arguments:?}: {all:?}");
        assert!(all.contains(r"\x{1b}"), "{arguments:?}: {all}");
    }
}

/// The characters that stand over the last row of marks.
fn underlined(output: &str) -> String {
    let lines: Vec<_> = output.lines().collect();
    let is_marks = |line: &str| line.trim_start().starts_with('^');
    let pair = lines.windows(2).rfind(|pair| is_marks(pair[1])).expect(output);
    let (mut column, mut is_marked) = (0, false);
    let over_marks = pair[0].chars().filter(|c| {
        let cells = column..column + c.width().unwrap();
        column = cells.end;
        if !cells.is_empty() {
            let marks = pair[1].get(cells);
            is_marked = marks.is_some_and(|marks| marks.bytes().all(|mark| mark == b'^'));
        }
        is_marked
    });
    over_marks.collect()
}

#[test]
fn underlines_stand_under_their_place_in_any_text() {
    let pieces = ["a", "日", "😀", "e\u{301}", "\t", "\x1b", "👩\u{200d}💻", "\"", "한", "é"];
    let mut random = fastrand::Rng::with_seed(7);
    let mut filler = || -> String {
        let length = random.choice([0, 1, 5, 30, 300]).unwrap();
        (0..length).map(|_| random.choice(pieces).unwrap()).collect()
    };
    for _ in 0..40 {
        let (before, after) = (filler(), filler());
        let refused = run(&["parse", &format!("{before}[語-z]{after}")]).stderr;
        assert_eq!(underlined(&refused), "語-z");
        let found = run(&["match", "語.+z", &format!("{before}語o\u{308}z{after}")]).stdout;
        assert_eq!(underlined(&found), "語o\u{308}z");
        for line in found.lines().chain(refused.lines().skip(1)) {
            assert!(line.chars().filter_map(char::width).sum::<usize>() <= 110, "{line}");
        }
    }
}

#[test]
fn a_mark_that_is_split_from_its_letter_is_spelt_out() {
    let outcome = run(&["match", "--whole", "ex", "e\u{301}"]);
    let (failure, _) = outcome.stdout.split_once("  nearest").unwrap();
    assert_eq!(underlined(failure), r"\x{301}");
}

#[test]
fn a_pattern_of_several_lines_is_shown_by_the_line() {
    let pattern = "\\d+  # amount\n  px  # unit\n  ;";
    let missed = run(&["match", "-x", pattern, "1pt"]).stdout;
    assert!(missed.contains("\n  line 2     px  # unit\n              ^\n"), "{missed}");
    let refused = run(&["explain", "-x", "a\n  b)\nc"]).stderr;
    assert!(refused.ends_with("\n  line 2     b)\n              ^\n"), "{refused}");
}

#[test]
fn a_long_string_makes_no_long_output() {
    for filler in [" ", "\u{301}"] {
        let line = format!("a{}x", filler.repeat(200_000));
        let outcome = run_on(&["match", "--trace", r"[^ax]+$"], line.as_bytes());
        for words in ["runaway  the search runs `[^ax]+` over ", " at 1..200001 "] {
            assert!(outcome.stdout.contains(words), "{}", outcome.stdout);
        }
        assert!(outcome.stdout.len() < 40_000);
    }
}

#[test]
fn a_failure_far_into_a_string_is_still_pointed_at() {
    let line = "a".repeat(2_100_000);
    let outcome = run_on(&["match", "^a*+b"], line.as_bytes());
    assert!(outcome.stdout.contains("failure  position 2100000:"), "{outcome:?}");
}

/// No snapshot, since how far a budget goes is the matcher's business.
#[test]
fn a_spent_budget_is_undecided_and_names_the_runaway() {
    let (pattern, string) = (r"(a*)(a*)(a*)(a*)(a*)\1\2\3\4\5b", "a".repeat(41) + "cb");
    let outcome = run(&["match", "--max-work", "1000000", pattern, &string]);
    assert_eq!(outcome.code, 2);
    for words in ["undecided after at least ", "--max-work raises it", "`a*` compete for "] {
        assert!(outcome.stdout.contains(words), "{outcome:?}");
    }
}

#[test]
fn a_wide_alternation_is_no_runaway() {
    let words: Vec<_> = (0..200).map(|number| format!("w{number}")).collect();
    let outcome = run(&["match", &words.join("|"), &"z".repeat(50)]);
    assert!(outcome.stdout.starts_with("no match after 20,"), "{outcome:?}");
    assert!(outcome.stdout.contains(": expected “w”, found “z”\n"), "{outcome:?}");
    assert!(!outcome.stdout.contains("runaway"), "{outcome:?}");
}

#[test]
fn a_closed_pipe_ends_quietly_with_the_verdict() {
    let (string, lines) = ("a".repeat(30), "a\n".repeat(100_000));
    for (arguments, code) in [
        (&["match", "a"][..], 0),
        (&["match", "--max-steps=100000", "(a+)+b", &string], 1),
        (&["match", "--json", "(a+)+b|a", &string], 0),
        (&["explain", "a"], 0),
        (&["parse", "--json", "a"], 0),
        (&["completions", "zsh"], 0),
        (&["--help"], 0),
    ] {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let outcome = finish(rxtrace(arguments).stdout(writer), lines.as_bytes());
        assert_eq!((outcome.code, outcome.stderr.as_str()), (code, ""), "{arguments:?}");
    }
}

#[cfg(target_os = "linux")]
#[test]
fn a_full_disk_is_an_error() {
    for arguments in [["match", "a", "a"], ["parse", "--json", "a"], ["explain", "-i", "a"]] {
        let full = std::fs::File::create("/dev/full").unwrap();
        finish(rxtrace(&arguments).stdout(full), b"").assert_error("cannot write");
    }
}

#[test]
fn completions_know_the_commands_and_their_options() {
    for shell in ["bash", "zsh", "fish", "elvish", "powershell"] {
        let outcome = run(&["completions", shell]);
        assert_eq!(outcome.code, 0);
        for word in ["explain", "first-step", "ignore-case", "listen"] {
            assert!(outcome.stdout.contains(word), "{shell} lacks {word}");
        }
    }
}
