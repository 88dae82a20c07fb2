//! Routes and payloads, through an ordinary HTTP client.

use std::process::Command;

use serde_json::json;

use crate::harness::{BINARY, SMALL, Server, assert_small};
use crate::{agent, collect};

const STRUCTURE: &str = "invalid_request_json_structure";

#[test]
fn harmless_differences_in_a_request_change_nothing() {
    let server = Server::start(&[]);
    for body in [
        SMALL,
        "\u{feff}{\"regex\":\"a\"}",
        "\r\n{\t\"r\\u0065gex\" : \"\\u0061\" }\r\n",
        r#"{"other":{"regex":[1,null]},"other":123456789012345678901234567890,"regex":"a"}"#,
        r#"{"regex":"a","strings":7,"max_steps":-1,"first_step":null,"profile":"x"}"#,
    ] {
        assert_small(&server.post("/parse", body));
    }
    assert_small(&server.post("/parse?cache=no", SMALL));
    let as_form = agent().post(server.url("/parse")).content_type("multipart/form-data");
    let reply = collect(as_form.send(SMALL).unwrap());
    assert_small(&reply);
    assert_eq!(reply.field("content-type"), Some("application/json"));
    assert_eq!(reply.field("content-length"), Some(&*reply.body.len().to_string()));
}

#[test]
fn a_client_may_stream_its_body_and_wait_for_leave_to_send_it() {
    let server = Server::start(&[]);
    let request = agent().post(server.url("/parse")).header("Expect", "100-continue");
    let mut body = SMALL.as_bytes();
    assert_small(&collect(request.send(ureq::SendBody::from_reader(&mut body)).unwrap()));
}

#[test]
fn escaped_strings_reach_the_matcher_unescaped() {
    let body = r#"{"strings":[{"string":"\ud83d\ude00\n\"","fragment":"whole"},
        {"fragment":"whole","string":""},{"string":"é","fragment":"whole"}],"regex":"😀.\u0022|\u00e9"}"#;
    let reply = Server::start(&[]).post("/match", body).json();
    let results = reply["data"]["match_results"].as_array().unwrap();
    let verdicts: Vec<_> = results.iter().map(|result| &result["matched"]).collect();
    assert_eq!(verdicts, [true, false, true]);
}

#[test]
fn bad_json_is_named() {
    let server = Server::start(&[]);
    for (body, cause) in [
        ("", "empty"),
        (" \n", "empty"),
        ("{", "JSON"),
        ("{'regex':'a'}", "double quotes (near byte 1)"),
        ("// a\n{}", "comments"),
        ("```json\n{}\n```", "Markdown"),
        (r#"{"x":NaN}"#, "NaN"),
        (r#"{"x":[1,]}"#, "trailing comma"),
        (r#"{"regex":"a",}"#, "near byte 13"),
        (r#"{"regex":"a"}{}"#, "JSON"),
        (r#"{"regex":7,"#, "JSON"),
        (r#"{"regex":"\w"}"#, "backslash"),
        (r#"{"regex":"\udc00"}"#, "surrogate"),
        ("{\"regex\":\"a\nb\"}", "line break"),
    ] {
        server.post("/parse", body).assert_error(400, "invalid_request_json", cause);
    }
}

#[test]
fn other_encodings_are_named() {
    let server = Server::start(&[]);
    let wide =
        |text: &str, bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(bytes).collect();
    let marked = format!("\u{feff}{SMALL}");
    for (body, cause) in [
        (b"{\"regex\":\"\xe9\"}".to_vec(), "near byte 10"),
        (b"{,\"\xe9".to_vec(), "not UTF-8"),
        (b"\x1f\x8b\x08\x00".to_vec(), "compressed"),
        (wide(&marked, u16::to_le_bytes), "UTF-16"),
        (wide(&marked, u16::to_be_bytes), "UTF-16"),
        (wide(SMALL, u16::to_le_bytes), "UTF-16"),
        (wide(SMALL, u16::to_be_bytes), "UTF-16"),
    ] {
        server.post("/parse", body).assert_error(400, "invalid_utf8", cause);
    }
}

#[test]
fn a_wrong_structure_is_located() {
    let server = Server::start(&[]);
    for (body, cause) in [
        (r#"["a"]"#, "the payload must be an object"),
        ("null", "the payload must be an object"),
        ("{}", "regex is missing"),
        (r#"{"regex":null}"#, "regex must be a string"),
        (r#"{"regex":"a","regex":"a"}"#, "regex is repeated"),
        (r#"{"regex":"a","flags":["i"]}"#, "flags must be a string"),
        (r#"{"regex":"a","flags":"g"}"#, "flags may only hold"),
    ] {
        for path in ["/parse", "/match", "/explain"] {
            let body = body.replacen(r#"{"regex":"a""#, r#"{"strings":[],"regex":"a""#, 1);
            server.post(path, body).assert_error(400, STRUCTURE, cause);
        }
    }
    let good = r#"{"string":"a","fragment":"whole"}"#;
    for (fields, cause) in [
        (r#""x":1"#, "strings is missing"),
        (r#""strings":{}"#, "strings must be an array"),
        (r#""strings":[],"strings":[]"#, "strings is repeated"),
        (r#""strings":[["a","whole"]]"#, "strings[0] must be an object"),
        (r#""strings":[GOOD,{"string":"a"}]"#, "strings[1].fragment is missing"),
        (r#""strings":[{"fragment":"all"}]"#, "strings[0].string is missing"),
        (r#""strings":[{"string":0}]"#, "strings[0].string must be a string"),
        (r#""strings":[{"string":"","string":""}]"#, "strings[0].string is repeated"),
        (r#""strings":[{"string":"","fragment":"x"},7]"#, "strings[1] must be an object"),
        (r#""strings":[],"max_steps":-1"#, "max_steps must be a whole number"),
        (r#""strings":[],"max_steps":1.5"#, "max_steps must be a whole number"),
        (r#""strings":[],"max_steps":"1""#, "max_steps must be a whole number"),
        (r#""strings":[],"first_step":null"#, "first_step must be a whole number"),
        (r#""strings":[],"profile":1"#, "profile must be true or false"),
    ] {
        // The pattern is bad too: service errors come first.
        let body = format!(r#"{{"regex":"(",{}}}"#, fields.replace("GOOD", good));
        server.post("/match", body).assert_error(400, STRUCTURE, cause);
    }
    for (body, cause) in [
        (r#"{"regex":"(","strings":[]}"#, "replacement is missing"),
        (r#"{"regex":"(","strings":[],"replacement":1}"#, "replacement must be a string"),
        (r#"{"regex":"(","replacement":""}"#, "strings is missing"),
    ] {
        server.post("/replace", body).assert_error(400, STRUCTURE, cause);
    }
}

#[test]
fn an_unknown_fragment_is_not_implemented_and_not_repeated() {
    let strings =
        ["whole", "se\r\ncret"].map(|fragment| json!({"string": "", "fragment": fragment}));
    let body = json!({"regex": "(", "strings": strings}).to_string();
    let reply = Server::start(&[]).post("/match", body);
    reply.assert_error(501, "not_implemented", "strings[1].fragment");
    assert!(!format!("{:?}", reply.fields).contains("cret"));
}

#[test]
fn whole_numbers_may_be_spelled_in_any_way() {
    let server = Server::start(&[]);
    let steps_listed = |max_steps: &str| {
        let strings = r#"[{"string":"aaaaaaaaaaaa","fragment":"whole"}]"#;
        let body =
            format!(r#"{{"regex":"aaaaaaaaaaaa","strings":{strings},"max_steps":{max_steps}}}"#);
        let reply = server.post("/match", body).json();
        reply["data"]["match_results"][0]["steps"].as_array().unwrap().len() - 1
    };
    for (spelling, steps) in [("5", 5), ("5.0", 5), ("1e1", 10), ("-0", 0), ("1e30", 12)] {
        assert_eq!(steps_listed(spelling), steps, "{spelling}");
    }
    assert_eq!(steps_listed("99999999999999999999999"), 12);
}

#[test]
fn options_of_one_request_do_not_reach_the_next() {
    let server = Server::start(&[]);
    let strings = [json!({"string": "A\n", "fragment": "whole"})];
    let plain = json!({"regex": "A.", "strings": strings}).to_string();
    let first = server.post("/match", &plain);
    assert_eq!(first.json()["data"]["match_results"][0]["matched"], true);
    let other = json!({"regex": "a.", "strings": strings, "flags": "i", "max_steps": 1,
        "first_step": 1, "profile": true});
    let reply = server.post("/match", other.to_string()).json();
    assert_eq!(reply["data"]["match_results"][0]["matched"], false);
    assert_eq!(server.post("/match", &plain).body, first.body);
}

#[test]
fn unknown_paths_and_methods_are_refused() {
    let server = Server::start(&[]);
    for method in ["GET", "HEAD", "PUT", "DELETE", "OPTIONS"] {
        for path in ["/parse", "/match", "/explain"] {
            let reply = server.call(method, path, &[("Origin", "http://a.test")]);
            assert_eq!((reply.status, reply.field("allow")), (405, Some("POST")));
        }
        for path in ["/", "/parse/", "/MATCH", "/openapi.json"] {
            assert_eq!(server.call(method, path, &[]).status, 404, "{method} {path}");
        }
    }
    let lost = server.post("/", SMALL);
    assert_eq!(lost.status, 404);
    let routes = lost.field("error-detail").unwrap();
    assert!(routes.starts_with("the API is POST /parse, /match, /explain"), "{routes}");
    assert!(routes.contains(" and /") && routes.contains(" /replace"), "{routes}");
}

#[test]
fn web_adds_the_page_to_the_api() {
    let server = Server::spawn(Command::new(BINARY).arg("web"));
    server.assert_serves();
    let page = server.call("GET", "/?from=link", &[]);
    assert_eq!(page.status, 200);
    assert!(page.field("content-type").unwrap().starts_with("text/html"));
    assert!(page.field("content-security-policy").unwrap().contains("default-src"));
    assert_eq!(page.field("x-content-type-options"), Some("nosniff"));
    assert_eq!(page.field("cache-control"), Some("no-cache"));

    let mut client = server.connect();
    let head = client.send("HEAD / HTTP/1.1\r\nHost: x\r\n\r\n").reply_head();
    assert_eq!(head.field("content-length"), Some(&*page.body.len().to_string()));
    assert_eq!(client.ask("GET /../Cargo.toml HTTP/1.1\r\nHost: x\r\n\r\n").status, 404);

    let refused = server.post("/", SMALL);
    assert_eq!((refused.status, refused.field("allow")), (405, Some("GET, HEAD")));
}
