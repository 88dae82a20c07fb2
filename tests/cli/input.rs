//! Lines of standard input, pattern files, and their encodings.

use std::io::{BufRead, BufReader, Write};

use crate::{file, run, run_on, rxtrace};

/// U+010A and U+0A15 have the byte of a newline in UTF-16.
const LINES: &str = "café\n\n\u{10a}\u{a15}\u{100} 😀\nlast é\n";

fn utf16(text: &str, bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(bytes).collect()
}

fn utf32(text: &str, bytes: fn(u32) -> [u8; 4]) -> Vec<u8> {
    text.chars().map(u32::from).flat_map(bytes).collect()
}

/// `text` as different programs save it.
fn spellings(text: &str) -> Vec<Vec<u8>> {
    let crlf = text.replace('\n', "\r\n");
    let (marked, cr) = (format!("\u{feff}{crlf}"), text.replace('\n', "\r"));
    vec![
        text.into(),
        text.trim_end().into(),
        crlf.into(),
        utf16(&marked, u16::to_le_bytes),
        utf16(&marked, u16::to_be_bytes),
        utf16(marked.trim_end(), u16::to_le_bytes),
        marked.into(),
        cr.trim_end().into(),
        utf16(&format!("\u{feff}{cr}"), u16::to_le_bytes),
        utf16(&format!("\u{feff}{cr}"), u16::to_be_bytes),
        cr.into(),
    ]
}

#[test]
fn lines_are_read_alike_however_they_were_saved() {
    let arguments: Vec<_> = ["match", "^.*é$"].into_iter().chain(LINES.lines()).collect();
    let expected = run(&arguments).stdout.replace("\nstring ", "\nline ");
    let expected = expected.replacen("string 1", "line 1", 1);
    assert!(expected.ends_with("2 of 4 strings matched\n"));
    for input in spellings(LINES) {
        let outcome = run_on(&arguments[..2], &input);
        let expected = expected.replace("strings matched", "lines matched");
        assert_eq!((outcome.code, outcome.stdout), (0, expected), "{input:?}");
    }
}

#[test]
fn a_pattern_file_is_read_alike_however_it_was_saved() {
    let pattern = "é+ # the letter\n\\d";
    for flag in ["-x", "-i"] {
        let expected = run(&["match", flag, pattern, "xé1", "é"]);
        for contents in spellings(&format!("{pattern}\n")) {
            let path = file("saved.re", &contents);
            assert_eq!(run(&["match", flag, "-f", &path, "xé1", "é"]), expected);
            assert_eq!(run_on(&["match", flag, "-f", "-", "xé1", "é"], &contents), expected);
        }
    }
}

#[test]
fn a_pattern_file_loses_only_its_last_newline() {
    let path = file("newlines.re", b" a \n\n");
    for command in ["parse", "explain"] {
        assert_eq!(run(&[command, "-f", &path]).stdout, run(&[command, " a \n"]).stdout);
    }
}

#[test]
fn other_encodings_are_named() {
    let marked = format!("\u{feff}{LINES}");
    for (input, cause) in [
        (utf32(&marked, u32::to_le_bytes), "UTF-32,"),
        (utf32(&marked, u32::to_be_bytes), "UTF-32,"),
        (utf32("abc\n", u32::to_le_bytes), "UTF-32LE"),
        (utf32("abc\n", u32::to_be_bytes), "UTF-32BE"),
        (utf16("abc\n", u16::to_le_bytes), "UTF-16LE"),
        (utf16("abc\n", u16::to_be_bytes), "UTF-16BE"),
        (utf16("привет\n", u16::to_le_bytes), "UTF-16LE"),
        (utf16("привет", u16::to_le_bytes), "UTF-16LE"),
        (utf16("привет\nмир\n", u16::to_be_bytes), "UTF-16BE"),
        (utf16("上の日本語\n", u16::to_le_bytes), "UTF-16LE"),
        (utf16("上の日本語\n", u16::to_be_bytes), "UTF-16BE"),
    ] {
        run_on(&["match", "a"], &input).assert_error(cause);
        run(&["explain", "-f", &file("foreign.re", &input)]).assert_error(cause);
    }
}

#[test]
fn a_stray_zero_is_only_a_character() {
    for input in [&b"one\0two\nthree\n"[..], b"boot\n\0\0\0\0boot\n", b"a\0\0\nb\n"] {
        let outcome = run_on(&["match", r"\0"], input);
        assert!(outcome.stdout.ends_with("1 of 2 lines matched\n"), "{outcome:?}");
    }
}

#[test]
fn a_stray_byte_is_matched_as_a_replacement_character_with_one_warning() {
    for (input, cause) in [
        (&b"a\ncaf\xe9\n\xff\xfe\nb\n"[..], "UTF-8: it has the stray byte 0xE9"),
        (b"\xff\xfea\0\n\0\x3d\xd8\n\0\x00\xdc\n\0b\0\n\0", "UTF-16: it has half a character"),
    ] {
        let outcome = run_on(&["match", "\u{fffd}$"], input);
        assert!(outcome.code == 0 && outcome.stdout.ends_with("2 of 4 lines matched\n"));
        let warning = format!("warning: line 2 of standard input is not valid {cause}");
        assert!(outcome.stderr.starts_with(&warning), "{outcome:?}");
        assert_eq!(outcome.stderr.lines().count(), 1);
        let json = run_on(&["match", "--json", "\u{fffd}$"], input);
        assert_eq!(
            (json.stdout.matches(r#""matched":true"#).count(), json.stderr),
            (2, outcome.stderr)
        );
        run_on(&["explain", "-f", "-"], input).assert_error(cause);
    }
    run_on(&["explain", "-f", "-"], b"\xff\xfea\0b").assert_error("half a character");
}

#[test]
fn a_cr_is_a_character_where_lines_end_in_lf() {
    let outcome = run_on(&["match", r"^1%\r2%$"], b"1%\r2%\ndone\n");
    assert!(outcome.stdout.ends_with("1 of 2 lines matched\n"), "{outcome:?}");
}

#[test]
fn a_dropped_cr_is_reported_once_where_it_would_change_a_verdict() {
    let input = b"x\r\n12\r\n34\r\n";
    for (arguments, warning) in [
        (&[r"\d$"][..], "line 2 ends in CRLF, and matches only because"),
        (&["--whole", "--json", r"\d+"], "line 2 ends in CRLF, and matches only because"),
        (&["--failures", r"4\s"], "line 3 ends in CRLF, and fails only because"),
        (&[r"\d"], ""),
        (&["-djavascript", "-m", r"\d$"], ""),
        (&["--slurp", r"\d$"], ""),
    ] {
        let stderr = run_on(&[&["match"], arguments].concat(), input).stderr;
        assert!(stderr.contains(warning), "{arguments:?}: {stderr}");
        assert_eq!(stderr.lines().count(), usize::from(!warning.is_empty()), "{arguments:?}");
    }
    assert_eq!(run_on(&["match", r"\d$"], b"1\r2\r").stderr, "");
}

#[test]
fn a_files_name_or_a_dash_stays_a_string_and_gets_a_hint() {
    let path = file("named.log", b"zzz\n");
    for (string, advice) in [(path.as_str(), "use --input '"), ("-", "leave it out")] {
        let outcome = run_on(&["match", "zzz", string, string], b"zzz\n");
        assert_eq!((outcome.code, outcome.stderr.lines().count()), (1, 1));
        assert!(outcome.stderr.starts_with("hint: ") && outcome.stderr.contains(advice));
        let replaced = run(&["replace", "zzz", "", string]);
        assert_eq!((replaced.stdout.trim_end(), replaced.stderr), (string, outcome.stderr));
    }
    assert_eq!(run(&["match", "a", "no-such.log", "src"]).stderr, "");
    #[cfg(unix)]
    assert!(run(&["match", "a", "/dev/stdin"]).stderr.contains("use --input '/dev/stdin'"));
}

#[test]
fn strings_come_from_files() {
    let (first, second) = (file("first.log", b"a\nb"), file("second.log", b"\xff\xfea\0\r\0"));
    assert_eq!(run(&["match", "a", "--input", &first]), run_on(&["match", "a"], b"a\nb"));

    let inputs = ["--input", &first, "--input", "-", "--input", &second];
    let verdicts = |options: &[&str]| {
        let stdout = run_on(&[&["match", "^a$"], options, &inputs].concat(), b"a\n").stdout;
        let lines = stdout.lines().filter(|line| line.starts_with(|c| c != ' '));
        let verdict = |line: &str| line.split_inclusive("match").next().unwrap().to_owned();
        lines
            .map(|line| verdict(&line.replace(&first, "A").replace(&second, "B")))
            .collect::<Vec<_>>()
    };
    assert_eq!(
        verdicts(&[]),
        [
            "line 1 of A: match",
            "line 2 of A: no match",
            "line 1 of standard input: match",
            "line 1 of B: match",
            "3 of 4 lines match"
        ]
    );
    assert_eq!(
        verdicts(&["--slurp"]),
        ["A: no match", "standard input: match", "B: no match", "1 of 3 inputs match"]
    );
    assert_eq!(run_on(&["match", "-f", "-", "--input", &first], b"b").code, 0);
    run(&["match", "a", "--input", &first, &second]).assert_error("an --input of its own");
    run(&["match", "a", "--input", "no-such.log"]).assert_error("cannot read no-such.log");
    run_on(&["match", "-f", "-", "--input", "-"], b"a").assert_error("holds the pattern");
}

#[test]
fn a_whole_input_is_one_string_with_all_its_line_ends() {
    for text in ["", "a\r\n\nb\r", "a\rb\n"] {
        let saved = format!("\u{feff}{text}");
        let whole = run_on(&["match", "--slurp", "-s", ".*"], saved.as_bytes());
        assert_eq!(whole, run(&["match", "-s", ".*", text]));
    }
}

#[test]
fn white_space_at_an_end_of_a_pattern_file_gets_a_hint_if_it_must_be_matched() {
    for (contents, options, hint) in [
        ("a\n\n", &[][..], "ends with a blank line"),
        ("😀\r\n \r\n", &["-djavascript"], "ends with a blank line"),
        ("\na\n", &[], "starts with a blank line"),
        ("a \n", &[], "ends with white space"),
        ("a\\ \n", &[], ""),
        ("a\n", &[], ""),
        ("a\n\nb\n", &[], ""),
        ("\na\n\n", &["-x"], ""),
        ("(?x)a # note\n\n", &[], ""),
    ] {
        let arguments = [&["match", "-f", "-", "a"], options].concat();
        let stderr = run_on(&arguments, contents.as_bytes()).stderr;
        assert!(stderr.contains(hint) && stderr.is_empty() == hint.is_empty(), "{contents:?}");
    }
}

#[test]
fn input_past_a_limit_is_refused() {
    run_on(&["match", "a"], &vec![b'a'; 65 << 20]).assert_error("64 MiB");
    let longest = "é".repeat(100_000);
    assert_eq!(run_on(&["explain", "-f", "-"], longest.as_bytes()).code, 0);
    run_on(&["explain", "-f", "-"], (longest + "é").as_bytes()).assert_error("100,000");
}

#[test]
fn a_missing_or_empty_file_is_an_error() {
    run(&["match", "-f", &file("empty.re", b""), "a"]).assert_error("is empty");
    run(&["match", "-f", "no-such.re", "a"]).assert_error("cannot read no-such.re");
}

#[cfg(unix)]
#[test]
fn arguments_that_are_not_utf8_are_refused() {
    use std::os::unix::ffi::OsStrExt;
    let run = |arguments: &[&[u8]]| {
        let arguments: Vec<_> =
            arguments.iter().copied().map(std::ffi::OsStr::from_bytes).collect();
        crate::finish(&mut rxtrace(&arguments), b"")
    };
    run(&[b"parse", b"caf\xe9"]).assert_error("the pattern is not UTF-8");
    run(&[b"match", b"a", b"a", b"caf\xe9"]).assert_error("string 2 is not UTF-8");
}

#[test]
fn a_line_is_answered_before_the_next_is_complete() {
    let mut process = rxtrace(&["match", "a"]).spawn().unwrap();
    let mut stdin = process.stdin.take().unwrap();
    stdin.write_all(b"a\nunfinish").unwrap();
    let mut lines = BufReader::new(process.stdout.take().unwrap()).lines();
    assert_eq!(lines.next().unwrap().unwrap(), "line 1: match in 3 steps");
    drop(stdin);
    assert_eq!(lines.last().unwrap().unwrap(), "1 of 2 lines matched");
    assert!(process.wait().unwrap().success());
}
