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
    let marked = format!("\u{feff}{crlf}");
    vec![
        text.into(),
        text.trim_end().into(),
        crlf.into(),
        utf16(&marked, u16::to_le_bytes),
        utf16(&marked, u16::to_be_bytes),
        utf16(marked.trim_end(), u16::to_le_bytes),
        marked.into(),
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
        let mut saved = spellings(&format!("{pattern}\n"));
        saved.push(format!("{pattern}\n").replace('\n', "\r").into());
        for contents in saved {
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
        assert_eq!(run(&[command, "-f", &path]), run(&[command, " a \n"]));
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
        (b"caf\xe9\n".into(), "0xE9, as Latin-1"),
        (b"\xff\xfea\0\x3d\xd8".into(), "half a character"),
        (b"\xff\xfea\0b".into(), "half a character"),
    ] {
        run_on(&["match", "a"], &input).assert_error(cause);
        run(&["explain", "-f", &file("foreign.re", &input)]).assert_error(cause);
    }
}

#[test]
fn a_stray_zero_is_only_a_character() {
    let outcome = run_on(&["match", r"\0"], b"one\0two\nthree\n");
    assert!(outcome.stdout.ends_with("1 of 2 lines matched\n"));
}

#[test]
fn lines_before_a_bad_one_are_answered() {
    let outcome = run_on(&["match", "a"], b"a\n\xff\na\n");
    assert_eq!((outcome.code, outcome.stdout.matches("match in").count()), (2, 1));
    assert!(outcome.stderr.contains("line 2 of standard input"));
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
