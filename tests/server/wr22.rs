//! `--compat wr22`, as its client sees it: a reader that fails on whatever 0.2.1 does not name.
//!
//! The codes of HTTP and size errors in this mode are tested with the limits.

use std::path::Path;
use std::process::Command;
use std::{env, fs};

use serde::Deserialize;
use serde_json::{Value, json};

use crate::harness::{BINARY, Server, long_trace, runaway};
use crate::openapi::Contract;

const MODE: [&str; 2] = ["--compat", "wr22"];

const STEP_TYPES: &str = "match_literal match_wildcard match_char_class match_optional match_star \
    match_plus finish_optional finish_star finish_plus match_alternatives finish_alternatives \
    begin_group end_group backtrack end";
const REASONS: &str = "other_char end_of_input excluded_char options_exhausted";

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Reason {
    code: String,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Substring {
    string_span: [u32; 2],
}

fn matching(regex: &str, fragment: &str, strings: &[&str]) -> String {
    let subject = |string| json!({"string": string, "fragment": fragment});
    json!({"regex": regex, "strings": strings.iter().map(subject).collect::<Value>()}).to_string()
}

/// Reads a reply to `/match` as the client does, and puts it in the default shapes.
/// Adds the step types and reasons in it to `met`.
fn read_as_client(mut reply: Value, met: &mut Vec<String>) -> Value {
    assert_eq!(reply.get("error"), None);
    let unwrap_span =
        |span: &mut Value| *span = json!(Substring::deserialize(&*span).unwrap().string_span);
    for result in reply["data"]["match_results"].as_array_mut().unwrap() {
        assert!(result["matched"].is_boolean());
        for step in result["steps"].as_array_mut().unwrap() {
            met.push(step["type"].as_str().unwrap().into());
            if let Some(reason) = step.get_mut("failure_reason") {
                let Reason { code } = Reason::deserialize(&*reason).unwrap();
                *reason = json!(code);
                met.push(code);
            }
        }
        if let Some(captures) = result.get_mut("captures") {
            unwrap_span(&mut captures["whole"]);
            for table in ["by_index", "by_name"] {
                captures[table].as_object_mut().unwrap().values_mut().for_each(unwrap_span);
            }
        }
    }
    reply
}

#[test]
fn results_differ_only_in_their_shapes_and_use_only_known_names() {
    let (plain, wr22) = (Server::start(&[]), Server::start(&MODE));
    let strings = ["", "ab", "abé", "aab1", "bb", "\n"];
    let patterns = [r"(a|b)+(?P<rest>.[0-9]?)*", r"a*?\w(?>b++)(?i:É)?", r"(?-s).(?#note)", ""];
    let mut payloads = patterns.map(|regex| matching(regex, "whole", &strings)).to_vec();
    payloads.extend([long_trace(20_000), matching("a{2}", "whole", &[])]);
    let mut met = Vec::new();
    for payload in payloads {
        let read = read_as_client(wr22.post("/match", &payload).json(), &mut met);
        assert!(read == plain.post("/match", &payload).json(), "{payload}");
    }
    let mut known: Vec<_> = STEP_TYPES.split(' ').chain(REASONS.split(' ')).collect();
    known.sort_unstable();
    met.sort_unstable();
    met.dedup();
    assert_eq!(met, known);
}

#[test]
fn a_match_that_needs_newer_steps_is_not_implemented() {
    let server = Server::start(&MODE);
    let patterns = r"a{2} ^a a\b (a)\1 (?=a)a a(?<!b) (a)(?1) (a)(?(1)b) a\K \R \X a(*SKIP) (*:m)a (*F) (*ACCEPT) (*sr:a) (*asr:a) (*napla:a)a (a)(*scs:(1)a)";
    let newer = patterns.split(' ').map(|regex| matching(regex, "whole", &["a"]));
    for payload in newer.chain(["first", "all"].map(|fragment| matching("a", fragment, &["a"]))) {
        let reply = server.post("/match", payload);
        reply.assert_error(501, "not_implemented", "wr22");
    }
}

#[test]
fn an_undecided_string_fails_the_request_before_any_result() {
    // The first string alone would fill many buffers.
    let strings = ["a".repeat(14), "ab".repeat(500_000) + "c"];
    let payload = matching("(a+|b|b)+c", "whole", &[&strings[0], &strings[1]]);
    for limit in [["--max-work", "3000000"], ["--max-matcher-memory", "2MiB"]] {
        let plain = Server::start(&limit).post("/match", &payload).json();
        assert_eq!(plain["data"]["match_results"][0]["matched"], false);
        assert_eq!(plain["error"]["code"], "limit_exceeded");

        let server = Server::start(&[MODE, limit].concat());
        let reply = server.post("/match", &payload);
        reply.assert_error(501, "not_implemented", "undecided");
        let next = server.post("/match", matching("a", "whole", &["a"])).json();
        assert_eq!(next["data"]["match_results"][0]["matched"], true);
    }
    let reply = Server::start(&MODE).post("/match", runaway());
    assert_eq!(reply.json(), json!({"error": {"code": "not_implemented"}}));
}

#[test]
fn parse_errors_gain_a_hint_on_every_route() {
    let (plain, wr22) = (Server::start(&[]), Server::start(&MODE));
    for (regex, words) in [
        ("a)", "closes no group"),
        ("é**", "Unexpected '*'"),
        ("(", "ends early"),
        ("[é-\"]", "backwards"),
    ] {
        for path in ["/parse", "/match", "/explain"] {
            let payload = matching(regex, "whole", &["a"]);
            let mut reply = wr22.post(path, &payload).json();
            let data = reply["data"]["parse_error"]["data"].as_object_mut().unwrap();
            let hint = data.remove("hint").unwrap();
            let sentence = hint["hint"].as_str().unwrap();
            assert!(sentence.contains(words) && sentence.ends_with('.'), "{hint}");
            assert_eq!(reply, plain.post(path, &payload).json());
        }
    }
}

#[test]
fn trees_and_explanations_keep_their_shapes() {
    let (plain, wr22, mut contract) = (Server::start(&[]), Server::start(&MODE), Contract::load());
    for path in ["/parse", "/explain"] {
        let payload = json!({"regex": r"^(?P<a>[a-z]|.)+\d{2}"}).to_string();
        let reply = wr22.post(path, &payload).json();
        assert!(contract.admits(path, &reply));
        assert_eq!(reply, plain.post(path, &payload).json());
    }
}

#[test]
fn the_documented_wrapper_serves_this_mode() {
    let manual = include_str!("../../docs/wr22.md");
    let script = &manual[manual.find("#!/bin/sh").unwrap()..];
    let wrapper = Path::new(env!("CARGO_TARGET_TMPDIR")).join("wr22-regex-server");
    fs::write(&wrapper, script.split("```").next().unwrap()).unwrap();

    let mut folders = vec![Path::new(BINARY).parent().unwrap().to_owned()];
    folders.extend(env::split_paths(&env::var_os("PATH").unwrap_or_default()));
    let path = env::join_paths(folders).unwrap();
    let server = Server::spawn(Command::new("sh").arg(wrapper).env("PATH", path));
    let reply = server.post("/match", matching("a", "whole", &["a"])).json();
    let whole = &reply["data"]["match_results"][0]["captures"]["whole"];
    assert_eq!(*whole, json!({"string_span": [0, 1]}));
}
