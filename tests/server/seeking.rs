//! `/seek`, against a scan of the listed trace.

use serde_json::{Value, json};

use crate::harness::Server;
use crate::wire::post;

const CASES: [(&str, &str, &str); 8] = [
    ("pcre2", "(a+)+b", "aaaa ab"),
    ("pcre2", r"(?:a|a|ab)*?c\K\b", "aaab ac"),
    ("pcre2", r"(a*)(?!(?:a|a)+x)\1(?>a|b)+$", "aaac"),
    ("pcre2", r"(?:(a|a)+(*THEN)b|a*(*PRUNE)c|(*sr:.))", "aaad"),
    ("pcre2", r"(<(?:.|(?1))*>)(?(1)x)", "<<>>"),
    ("javascript", r"(?<=(a|a)+😀)b|(?:a*)*!", "aa😀b"),
    ("javascript", r"(?:(a)|a|)*$", "aab"),
    ("python", r"(?:a{1,2}){2,}b|", "aaaa"),
];

fn seek(server: &Server, payload: Value) -> Value {
    server.ask(post("/seek", payload.to_string())).json()
}

fn arrives(step: &Value) -> bool {
    let kind = step["type"].as_str().unwrap();
    kind != "match_script_run"
        && ["match_", "begin_", "reset_"].iter().any(|start| kind.starts_with(start))
}

/// Calls `check` with a request that lacks its goal, and with the trace.
fn for_each_trace(server: &Server, check: impl Fn(&Value, &[Value], &Value)) {
    for (dialect, regex, string) in CASES {
        for fragment in ["whole", "first", "all"] {
            let base = json!({
                "regex": regex, "dialect": dialect, "string": string, "fragment": fragment,
                "strings": [{"string": string, "fragment": fragment}]
            });
            let reply = server.ask(post("/match", base.to_string())).json();
            let result = &reply["data"]["match_results"][0];
            check(&base, result["steps"].as_array().unwrap(), result);
        }
    }
}

#[track_caller]
fn assert_finds(server: &Server, base: &Value, goal: Value, expected: Option<usize>) {
    let mut payload = base.clone();
    payload.as_object_mut().unwrap().extend(goal.as_object().unwrap().clone());
    let reply = seek(server, payload.clone());
    let found = (&reply["data"]["found"], &reply["data"]["step"], &reply["error"]);
    assert_eq!(found, (&json!(expected.is_some()), &json!(expected), &Value::Null), "{payload}");
}

#[test]
fn a_breakpoint_is_found_where_a_scan_finds_it() {
    let server = Server::start(&[]);
    for_each_trace(&server, |base, steps, _| {
        let mut spans: Vec<_> = steps.iter().filter_map(|step| step.get("regex_span")).collect();
        spans.sort_by_key(|span| span.to_string());
        spans.dedup();
        for (offset, span) in spans.into_iter().enumerate() {
            let hits =
                |&index: &usize| steps[index]["regex_span"] == *span && arrives(&steps[index]);
            for from in (offset % 3..steps.len()).step_by(steps.len() / 8 + 1) {
                let goal = json!({"breakpoints": [span], "from_step": from});
                assert_finds(&server, base, goal, (from..steps.len()).find(hits));
                let goal = json!({"breakpoints": [span], "from_step": from, "backward": true});
                assert_finds(&server, base, goal, (0..=from).rfind(hits));
            }
        }
    });
}

#[test]
fn a_match_starts_with_its_attempt() {
    let server = Server::start(&[]);
    for_each_trace(&server, |base, steps, result| {
        let is = |index: usize, kind: &str| steps[index]["type"] == kind;
        let mut ends: Vec<_> = (0..steps.len()).filter(|&at| is(at, "accept_match")).collect();
        if base["fragment"] != "all" && result["matched"] == true {
            ends.push(steps.len());
        }
        let start = |&end: &usize| (0..end).rfind(|&at| is(at, "begin_attempt")).unwrap_or(0);
        for index in 0..=ends.len() {
            assert_finds(&server, base, json!({"match": index}), ends.get(index).map(start));
        }
    });
}

#[test]
fn trillions_of_steps_are_searched_in_little_work() {
    let server = Server::start(&["--max-work", "100000"]);
    let base = json!({"regex": "(a+)+b|x", "string": "a".repeat(40), "fragment": "whole"});
    // `(a+)+b` alone takes 12,094,627,905,531 steps and `end`. The alternation adds two before `x`.
    let x = Some(12_094_627_905_533);
    assert_finds(&server, &base, json!({"breakpoints": [[7, 8]]}), x);
    assert_finds(&server, &base, json!({"breakpoints": [[7, 8]], "backward": true}), x);
    let from_step = 6_000_000_000_000_u64;
    let goal = json!({"breakpoints": [[0, 5]], "from_step": from_step, "backward": true});
    assert_finds(&server, &base, goal, Some(1));
    assert_finds(&server, &base, json!({"breakpoints": [[0, 5]], "from_step": from_step}), None);
}

#[test]
fn a_search_ends_at_the_work_limit() {
    let server = Server::start(&["--max-work", "10000"]);
    let error = json!({"code": "limit_exceeded", "data": {"limit": "work", "max": 10000}});
    for (field, goal) in [("breakpoints", json!([[1, 2]])), ("match", json!(0))] {
        let reply =
            seek(&server, json!({"regex": "ab", "string": "c".repeat(50_000), field: goal}));
        assert_eq!(reply, json!({"data": {"found": false}, "error": error}));
    }
}

#[test]
fn a_bad_goal_is_named() {
    let server = Server::start(&[]);
    for (fields, cause) in [
        (r#""match":0"#, "string is missing"),
        (r#""string":"""#, "breakpoints or match must be given"),
        (r#""string":"","match":0,"breakpoints":[]"#, "not both"),
        (r#""string":"","match":-1"#, "match must be a whole number"),
        (r#""string":"","breakpoints":[1]"#, "array of spans"),
        (r#""string":"","breakpoints":[[1]]"#, "array of spans"),
        (r#""string":"","breakpoints":[[2,1]]"#, "array of spans"),
        (r#""string":"","breakpoints":[[0,1e10]]"#, "array of spans"),
    ] {
        let reply = server.post("/seek", format!(r#"{{"regex":"a",{fields}}}"#));
        reply.assert_error(400, "invalid_request_json_structure", cause);
    }
    let reply = server.post("/seek", r#"{"regex":"","string":"","match":0,"fragment":"x"}"#);
    reply.assert_error(501, "not_implemented", "whole, first or all");
}
