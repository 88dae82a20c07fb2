//! The `dialect` field.

use serde_json::{Value, json};

use crate::harness::Server;

const ROUTES: [&str; 4] = ["/parse", "/match", "/explain", "/replace"];
const STRUCTURE: &str = "invalid_request_json_structure";

/// A request that every route takes, with `fields` added.
fn payload(regex: &str, string: &str, fields: Value) -> String {
    let mut payload = json!({"regex": regex, "replacement": "", "strings": [{"string": string, "fragment": "whole"}]});
    payload.as_object_mut().unwrap().extend(fields.as_object().unwrap().clone());
    payload.to_string()
}

#[test]
fn data_repeats_a_dialect_only_if_it_was_named() {
    let server = Server::start(&[]);
    for (path, regex) in ROUTES.into_iter().flat_map(|path| [(path, "a"), (path, "(")]) {
        for dialect in ["pcre2", "javascript", "python"] {
            for fields in [json!({"dialect": dialect}), json!({"dialect": dialect, "strings": []})]
            {
                let reply = server.post(path, payload(regex, "a", fields)).json();
                assert_eq!(reply["data"]["dialect"], dialect, "{path} {regex}");
            }
        }
        let reply = server.post(path, payload(regex, "a", json!({}))).json();
        assert_eq!(reply["data"].as_object().unwrap().len(), 1, "{reply}");
    }
}

#[test]
fn only_pcre2_has_a_flag_by_default() {
    let server = Server::start(&[]);
    let dot_takes_newline = |fields| {
        let reply = server.post("/match", payload(".", "\n", fields)).json();
        reply["data"]["match_results"][0]["matched"].as_bool().unwrap()
    };
    for (dialect, by_default) in [("pcre2", true), ("javascript", false), ("python", false)] {
        assert_eq!(dot_takes_newline(json!({"dialect": dialect})), by_default, "{dialect}");
        assert!(dot_takes_newline(json!({"flags": "s", "dialect": dialect})), "{dialect}");
    }
}

#[test]
fn each_dialect_takes_its_own_flags() {
    let server = Server::start(&[]);
    for (dialect, letters) in
        [("pcre2", "i m s x n J U u"), ("javascript", "d g i m s u v y"), ("python", "a i m s u x")]
    {
        for letter in "adgimnsuvxyJUL".chars() {
            let fields = json!({"dialect": dialect, "flags": letter});
            let reply = server.post("/parse", payload("a", "", fields));
            match letters.contains(letter) {
                true => assert!(reply.json()["data"]["parse_tree"].is_object(), "{letter}"),
                false => reply.assert_error(400, STRUCTURE, letters),
            }
        }
    }
}

#[test]
fn an_unknown_dialect_is_not_implemented_unless_more_is_wrong() {
    let server = Server::start(&[]);
    for path in ROUTES {
        let reply = server.post(path, payload("(", "", json!({"dialect": "ruby", "flags": "o"})));
        reply.assert_error(501, "not_implemented", "pcre2, javascript or python");
        server.post(path, r#"{"dialect":"ruby"}"#).assert_error(400, STRUCTURE, "regex is missing");
        let reply = server.post(path, payload("a", "", json!({"dialect": null})));
        reply.assert_error(400, STRUCTURE, "dialect must be a string");
    }
}

#[test]
fn the_wr22_mode_ignores_the_field() {
    let server = Server::start(&["--compat", "wr22"]);
    for path in ROUTES {
        let plain = server.post(path, payload(".", "\n", json!({}))).json();
        for dialect in [json!("python"), json!("ruby"), json!(7)] {
            let reply = server.post(path, payload(".", "\n", json!({"dialect": dialect})));
            assert_eq!(reply.json(), plain);
        }
    }
}
