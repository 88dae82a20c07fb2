//! `--json` against the bytes that the server sends.

use rxtrace::internals::Connection;
use serde_json::{Value, json};

use crate::{run, run_on};

/// HTTP/1.0, so that a long body comes without chunks.
pub fn api_reply(path: &str, payload: &Value) -> String {
    let (body, mut reply) = (payload.to_string(), Vec::new());
    let request = format!("POST {path} HTTP/1.0\r\nContent-Length: {}\r\n\r\n{body}", body.len());
    Connection::default().send(request.as_bytes(), |bytes| {
        reply.extend(bytes);
        bytes.len()
    });
    let reply = String::from_utf8(reply).unwrap();
    reply.split_once("\r\n\r\n").unwrap().1.into()
}

#[track_caller]
fn assert_same(arguments: &[&str], payload: Value, code: i32) {
    let outcome = run(&[arguments, &["--json", "--color=always"]].concat());
    let expected = api_reply(&format!("/{}", arguments[0]), &payload) + "\n";
    assert!(outcome.stdout == expected, "{:.500}\n{expected:.500}", outcome.stdout);
    assert_eq!((outcome.code, outcome.stderr.as_str()), (code, ""));
}

fn matching(regex: &str, fragment: &str, strings: &[&str]) -> Value {
    let subject = |string| json!({"string": string, "fragment": fragment});
    json!({"regex": regex, "flags": "", "strings": strings.iter().map(subject).collect::<Value>()})
}

#[test]
fn trees_and_explanations() {
    for command in ["parse", "explain"] {
        for (regex, code) in [("(?<é>\"\x1b.)+\\1", 0), ("", 0), ("a(", 2)] {
            assert_same(&[command, regex], json!({"regex": regex, "flags": ""}), code);
        }
    }
}

#[test]
fn a_dialect_and_its_flags_reach_the_service() {
    for (options, dialect, flags, regex, string) in [
        (&["-dpcre2", "--flags=is"][..], "pcre2", "is", "a.", "A\n"),
        (&["--dialect=python", "--ascii", "--flags=i"], "python", "ai", r"a\W", "Aé"),
        (&["-djavascript", "-vy"], "javascript", "vy", r"[\w--a]", "b"),
    ] {
        let mut payload = matching(regex, "first", &[string]);
        (payload["dialect"], payload["flags"]) = (dialect.into(), flags.into());
        assert_same(&[&["match", regex, string], options].concat(), payload, 0);
    }
}

#[test]
fn a_diagnosis_is_the_services() {
    for (regex, code) in [("^a+b$", 1), ("/A(/", 2)] {
        let mut payload = matching(regex, "first", &["aAb"]);
        payload["diagnose"] = true.into();
        assert_same(&["match", "--diagnose", regex, "aAb"], payload, code);
    }
}

#[test]
fn each_option_is_its_flag() {
    for (flag, regex) in [
        ("i", "a"),
        ("m", "^"),
        ("s", "."),
        ("x", "a b"),
        ("n", "(a)"),
        ("J", "(?<a>)(?<a>)"),
        ("U", "a*"),
        ("u", r"\d"),
    ] {
        let payload = json!({"regex": regex, "flags": flag});
        assert_same(&["explain", &format!("-{flag}"), regex], payload.clone(), 0);
        assert_ne!(
            run(&["explain", "--json", regex]).stdout.trim(),
            api_reply("/explain", &payload)
        );
    }
}

#[test]
fn matches_and_their_exit_codes() {
    for (regex, strings, code) in [
        ("a.", &["xa\n", "ab"][..], 0),
        ("a.", &["ab", "x"], 0),
        ("a.", &["a\n", ""], 1),
        ("a|(?R)", &["a", "b"], 2),
        ("[b-a]", &["a"], 2),
    ] {
        let arguments = [&["match", regex], strings].concat();
        assert_same(&arguments, matching(regex, "first", strings), code);
    }
    assert_same(&["match", "-w", "a", "aa"], matching("a", "whole", &["aa"]), 1);
    assert_same(&["match", "-a", "a", "aa"], matching("a", "all", &["aa"]), 0);
}

#[test]
fn a_long_trace_and_a_window() {
    let string = "a".repeat(30);
    let mut payload = matching("(a+)+b", "first", &[&string]);
    assert_same(&["match", "(a+)+b", &string], payload.clone(), 1);
    payload["first_step"] = 1_000_000.into();
    payload["max_steps"] = 3.into();
    payload["profile"] = true.into();
    let window = ["--first-step=1000000", "--max-steps=3", "--profile"];
    assert_same(&[&["match", "(a+)+b", &string][..], &window].concat(), payload, 1);
}

#[test]
fn lines_make_one_request() {
    for (input, strings, code) in [("a\r\nb\n", &["a", "b"][..], 0), ("", &[], 1)] {
        let outcome = run_on(&["match", "--json", "a"], input.as_bytes());
        let expected = api_reply("/match", &matching("a", "first", strings)) + "\n";
        assert_eq!((outcome.code, outcome.stdout), (code, expected));
    }
}
