//! `rxtrace replace` as a filter: what it must keep, and when it writes.

use std::io::{BufRead, BufReader, Write};

use serde_json::json;

use crate::json::api_reply;
use crate::{file, run, run_on, rxtrace};

/// Standard output as bytes, and standard error. The input must fit a pipe.
fn filter(arguments: &[&str], input: &[u8]) -> (Vec<u8>, String) {
    let mut process = rxtrace(&[&["replace"], arguments].concat()).spawn().unwrap();
    process.stdin.take().unwrap().write_all(input).unwrap();
    let output = process.wait_with_output().unwrap();
    assert_eq!(output.status.code(), Some(0), "{output:?}");
    (output.stdout, String::from_utf8(output.stderr).unwrap())
}

#[test]
fn marks_and_line_ends_are_kept_and_never_matched() {
    for (input, output) in [
        ("", ""),
        ("\u{feff}", "\u{feff}"),
        ("\u{feff}a\r\nb\n\r\n\nc", "\u{feff}<a>\r\n<b>\n\r\n\n<c>"),
        ("a\rb\r", "<a>\r<b>\r"),
        ("a\rb\nc\r", "<a\rb>\n<c>\r"),
        ("\x1b[1ma\0\n", "<\x1b[1ma\0>\n"),
    ] {
        assert_eq!(filter(&["^.+$", "<$0>"], input.as_bytes()), (output.into(), String::new()));
    }
}

#[test]
fn bytes_that_are_not_utf8_are_kept_even_in_a_match() {
    let input = b"caf\xe9 \xef\xbf\xbd\xf0\x9f\n\xff\n";
    let (output, warning) = filter(&[r"(\S+) (\S+)", r"$2 \U$1"], input);
    assert_eq!(output, b"\xef\xbf\xbd\xf0\x9f CAF\xe9\n\xff\n");
    assert!(
        warning.starts_with("warning: line 1 of standard input is not valid UTF-8"),
        "{warning}"
    );
    assert_eq!(warning.lines().count(), 1);
}

#[test]
fn utf16_stays_utf16() {
    for bytes in [u16::to_le_bytes, u16::to_be_bytes] {
        // With a lone half in the last line, and an odd byte after it.
        let encode = |text: &str| -> Vec<u8> {
            text.encode_utf16().chain([0xd800]).flat_map(bytes).chain([7]).collect()
        };
        let (output, _) = filter(&["-a", "a", "é😀"], &encode("\u{feff}aĊa\r\nb\na"));
        assert_eq!(output, encode("\u{feff}é😀Ċé😀\r\nb\né😀"));
    }
}

#[test]
fn a_line_is_written_before_the_next_is_read() {
    let mut process = rxtrace(&["replace", "a", "b"]).spawn().unwrap();
    let mut lines = BufReader::new(process.stdout.take().unwrap()).lines();
    for (input, output) in [("aa\n", "ba"), ("c\n", "c")] {
        process.stdin.as_ref().unwrap().write_all(input.as_bytes()).unwrap();
        assert_eq!(lines.next().unwrap().unwrap(), output);
    }
    drop(lines);
    process.stdin.as_ref().unwrap().write_all(b"for a closed pipe\n").unwrap();
    assert_eq!(process.wait().unwrap().code(), Some(0));
}

#[test]
fn a_line_may_have_more_matches_than_a_reply_lists() {
    let outcome = run_on(&["replace", "-a", "a", "b"], "a".repeat(150_000).as_bytes());
    assert!(outcome.code == 0 && outcome.stdout == "b".repeat(150_000));
}

#[test]
fn the_output_stops_before_an_undecided_line() {
    let input = format!("aab\n{}\naab\n", "a".repeat(3000));
    let outcome = run_on(&["replace", "--max-work=9000", r"(a+)+\1b|\dx", "x"], input.as_bytes());
    assert_eq!((outcome.code, outcome.stdout.as_str()), (2, "x\n"));
    assert!(outcome.stderr.contains("stops before line 2"), "{outcome:?}");
}

#[test]
fn with_a_pattern_file_the_replacement_comes_first() {
    let path = file("replace-pattern", b"a+\n");
    assert_eq!(run(&["replace", "-f", &path, "x", "baa", "ab"]).stdout, "bx\nxb\n");
    assert_eq!(run_on(&["replace", "-f", &path, ""], b"baa\n").stdout, "b\n");
    run(&["replace", "-f", &path]).assert_error("the replacement is missing");
    run_on(&["replace", "-f", "-", "x"], b"a").assert_error("the strings must be arguments");
}

#[test]
fn json_is_the_apis_reply() {
    for (regex, replacement, code) in
        [("a", "$0$0", 0), ("z", "", 0), ("(", "", 2), ("a", "$1", 2), ("(?R)", "", 2)]
    {
        let strings = json!([{"string": "aba", "fragment": "all"}]);
        let payload =
            json!({"regex": regex, "flags": "", "replacement": replacement, "strings": strings});
        let outcome = run_on(&["replace", "--json", "-a", regex, replacement], b"aba\r\n");
        assert_eq!((outcome.code, outcome.stdout), (code, api_reply("/replace", &payload) + "\n"));
    }
}

#[test]
fn files_and_whole_inputs_keep_their_bytes_too() {
    let first = file("replace-first", b"\xef\xbb\xbfa\r\n\xe9a\r\n");
    let second = file("replace-second", b"\xff\xfea\0\n\0");
    let (output, _) =
        filter(&["a$", "b", "--input", &first, "--input", "-", "--input", &second], b"a\n");
    assert_eq!(output, b"\xef\xbb\xbfb\r\n\xe9b\r\nb\n\xff\xfeb\0\n\0");

    let (output, warning) = filter(&["--slurp", r"a\r\n(.)", "$1$1", "--input", &first], b"");
    assert_eq!(output, b"\xef\xbb\xbf\xe9\xe9a\r\n");
    assert!(warning.contains("line 2 of "), "{warning}");
}
