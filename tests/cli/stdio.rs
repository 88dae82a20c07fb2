//! `rxtrace stdio`.

use std::io::{BufRead, BufReader, Read, Write};

use serde_json::{Value, json};

use crate::{run, run_on, rxtrace};

const PARSE: &str = r#"{"action":"parse","regex":"a"}"#;
const TREE: &str = r#"{"data":{"parse_tree":{"span":[0,1],"type":"literal","char":"a"}}}"#;

fn replies(options: &[&str], input: impl AsRef<[u8]>) -> Vec<String> {
    let outcome = run_on(&[&["stdio"], options].concat(), input.as_ref());
    assert!(outcome.code == 0 && outcome.stdout.ends_with('\n'), "{outcome:?}");
    outcome.stdout.split_terminator('\n').map(String::from).collect()
}

fn with_id(id: &str, reply: &str) -> String {
    format!(r#"{{"id":{id},{}"#, &reply[1..])
}

fn runaway(max_steps: u64) -> Value {
    let strings = [json!({"string": "a".repeat(40), "fragment": "first"})];
    json!({"action": "match", "regex": "(a+)+b", "strings": strings, "max_steps": max_steps})
}

#[test]
fn each_action_gives_its_routes_reply() {
    let strings = [json!({"string": "baa\n", "fragment": "first"})];
    for (action, rest) in [
        ("parse", &[][..]),
        ("explain", &[]),
        ("check", &[]),
        ("match", &["baa\n"]),
        ("replace", &["<$0>", "baa\n"]),
    ] {
        for regex in ["a+$", "("] {
            let request = json!({
                "action": action, "id": 7, "regex": regex, "flags": "", "replacement": "<$0>",
                "strings": strings
            });
            let expected = run(&[&[action, "--json", regex], rest].concat()).stdout;
            assert_eq!(replies(&[], request.to_string()), [with_id("7", expected.trim_end())]);
        }
    }
}

#[test]
fn an_id_comes_back_as_it_was_written() {
    for id in [
        "null",
        "-0.10",
        "123456789012345678901234567890",
        r#""a\"},\\""#,
        r#""\n\u0000é""#,
        r#"{"id": [1, {"action": "info"}], "}": ","}"#,
    ] {
        for request in [
            format!(r#"{{"id":{id},"action":"parse","regex":"a"}}"#),
            format!(r#"{{"x":{{"id":0}},"action" : "p\u0061rse","regex":"a", "\u0069d" : {id} }}"#),
        ] {
            assert_eq!(replies(&[], request), [with_id(id, TREE)]);
        }
    }
    let parted = format!("{{\"id\":[1,\r2],{}", &PARSE[1..]);
    assert_eq!(replies(&[], parted), [with_id("[1, 2]", TREE)]);
}

#[test]
fn a_bad_line_gets_its_error_and_the_next_is_served() {
    let (json, structure) = ("invalid_request_json", "invalid_request_json_structure");
    for (line, has_id, code, cause) in [
        (&br#"{"id":1,"regex":"a"}"#[..], true, structure, "action is missing"),
        (br#"{"id":1,"action":null}"#, true, structure, "action must be a string"),
        (br#"{"id":1,"action":"info","action":"info"}"#, true, structure, "action is repeated"),
        (br#"{"id":1,"id":1,"action":"info"}"#, false, structure, "id is repeated"),
        (br#"{"id":1,"action":"/match"}"#, true, "not_implemented", "action must be parse"),
        (br#"{"id":1,"action":"match","regex":"a"}"#, true, structure, "strings is missing"),
        (br#"[{"id":1,"action":"info"}]"#, false, structure, "must be an object"),
        (br#"{"id":1,"action":"info""#, true, json, "JSON"),
        (br#"{"action":"parse","regex":"\d","id":1}"#, true, json, "backslash"),
        (b"{\"action\":\"parse\",\"regex\":\"\xe9\",\"id\":1}", true, "invalid_utf8", "UTF-8"),
        (b"{\"id\":\"\xe9\",\"action\":\"info\"}", false, "invalid_utf8", "UTF-8"),
        (br#"{"id":1 2,"action":"info"}"#, false, json, "JSON"),
        (br#"{"id":,"action":"info"}"#, false, json, "JSON"),
        (br#"{"id":[1},"action":"info"}"#, false, json, "JSON"),
        (br#"{"id":"\ud800x","action":"info"}"#, false, json, "surrogate"),
        (b"hello", false, json, "JSON"),
    ] {
        let outcome = run_on(&["stdio"], &[b"\n", line, b"\n", PARSE.as_bytes()].concat());
        let error = json!({"error": {"code": code}}).to_string();
        let error = if has_id { with_id("1", &error) } else { error };
        assert_eq!((outcome.code, outcome.stdout), (0, format!("{error}\n{TREE}\n")), "{cause}");
        assert!(outcome.stderr.contains("line 2: ") && outcome.stderr.contains(cause), "{cause}");
    }
}

#[test]
fn any_damaged_line_gets_one_line_of_json_and_no_wrong_id() {
    let whole = br#"{"x":["id",{"id":0}],"id":{"a\"":[1,"]\\"]},"action":"parse","regex":"a,}"}"#;
    let mut random = fastrand::Rng::with_seed(1);
    let damage = |_| {
        let mut line = whole.to_vec();
        for _ in 0..random.usize(1..4) {
            let (at, byte) = (random.usize(..line.len()), random.choice(b"{}[]\",:\\ \r1\xff"));
            line.splice(at..at + random.usize(..2), byte.copied().filter(|_| random.bool()));
        }
        line
    };
    let lines: Vec<_> = (0..3000).map(damage).collect();
    let replies = replies(&[], lines.join(&b'\n'));
    assert_eq!(replies.len(), lines.len());
    let mut valid = 0;
    for (line, reply) in lines.iter().zip(replies) {
        let reply: Value = serde_json::from_str(&reply).unwrap();
        match serde_json::from_slice::<Value>(line) {
            Ok(request) => {
                assert_eq!(reply.get("id"), request.get("id"), "{request}");
                valid += 1;
            }
            Err(_) => assert!(reply["error"].is_object(), "{}", line.escape_ascii()),
        }
    }
    assert!((300..2700).contains(&valid), "{valid}");
}

#[test]
fn lines_are_read_however_they_were_saved() {
    for input in ["P\nP\n", "P\r\nP\r\n", "\u{feff}P\nP", "\u{feff}\r\nP\n\n \t\r\nP\n\n"] {
        assert_eq!(replies(&[], input.replace('P', PARSE)), [TREE, TREE], "{input:?}");
    }
    let outcome = run(&["stdio"]);
    assert_eq!((outcome.code, outcome.stdout + &outcome.stderr), (0, String::new()));
}

#[test]
fn the_servers_limits_hold() {
    let padded = |spaces| format!(r#"{{"action":"parse","regex":"a",{spaces}"id":1}}"#);
    let line = |length: usize| padded(" ".repeat(length - 37));
    let input = format!("{}\r\n{}\n{}\n{PARSE}", line(100), line(101), line(300_000));
    let limit = |name: &str, max: u32| {
        json!({"error": {"code": "limit_exceeded", "data": {"limit": name, "max": max}}})
            .to_string()
    };
    let refusal = with_id("1", &limit("request_body", 100));
    assert_eq!(
        replies(&["--max-request-body", "100"], input),
        [&with_id("1", TREE), &refusal, &refusal, TREE]
    );

    let input = r#"{"action":"parse","regex":"ab"}"#.to_owned() + "\n" + r#"{"action":"info"}"#;
    let replies = replies(&["--max-pattern-length", "1"], input);
    assert_eq!(replies[0], limit("pattern_length", 1));
    assert!(replies[1].contains(r#""pattern_length":1,"#));
}

#[cfg(target_os = "linux")]
#[test]
fn neither_a_refused_line_nor_a_long_reply_is_held_in_memory() {
    let mut process = rxtrace(&["stdio", "--max-request-body", "1M"]).spawn().unwrap();
    let mut stdin = process.stdin.take().unwrap();
    stdin.write_all(br#"{"id":""#).unwrap();
    (0..64).for_each(|_| stdin.write_all(&[b'x'; 1 << 20]).unwrap());
    writeln!(stdin, "\"}}\n{}", runaway(700_000)).unwrap();
    // The input stays open, so each reply has been flushed.
    let mut lines = BufReader::new(process.stdout.take().unwrap()).lines().map(Result::unwrap);
    assert!(lines.next().unwrap().starts_with(r#"{"error":{"code":"limit_exceeded""#));
    assert!(lines.next().unwrap().len() > 50 << 20);

    let status = std::fs::read_to_string(format!("/proc/{}/status", process.id())).unwrap();
    let peak = status.lines().find_map(|line| line.strip_prefix("VmHWM:")).unwrap();
    assert!(peak.trim_end_matches("kB").trim().parse::<u32>().unwrap() < 32 << 10, "{peak}");
    drop(stdin);
    assert!(process.wait().unwrap().success());
}

#[test]
fn a_long_reply_is_one_line_with_its_id() {
    let mut request = runaway(5000);
    request["id"] = "x".repeat(100_000).into();
    let reply: Value = serde_json::from_str(&replies(&[], request.to_string())[0]).unwrap();
    assert!(reply["id"] == request["id"]);
    assert_eq!(reply["data"]["match_results"][0]["steps"].as_array().unwrap().len(), 5001);
}

#[test]
fn a_closed_output_ends_it_quietly() {
    let mut process = rxtrace(&["stdio"]).spawn().unwrap();
    let mut stdin = process.stdin.take().unwrap();
    writeln!(stdin, "{}", runaway(10_000_000)).unwrap();
    process.stdout.take().unwrap().read_exact(&mut [0; 10]).unwrap();
    let output = process.wait_with_output().unwrap();
    assert_eq!((output.status.code(), output.stderr), (Some(0), vec![]));
}

#[test]
fn standard_error_need_not_be_read() {
    let mut process = rxtrace(&["stdio"]).spawn().unwrap();
    process.stdin.take().unwrap().write_all(&b"?\n".repeat(10_000)).unwrap();
    assert_eq!(BufReader::new(process.stdout.take().unwrap()).lines().count(), 10_000);
    assert!(process.wait().unwrap().success());
}
