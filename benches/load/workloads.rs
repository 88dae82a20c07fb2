//! The requests that the scenarios send.

use serde_json::json;

use crate::wire::post;

pub const EMAIL: &str = "(?P<user>[a-z0-9._]+)@(?P<host>[a-z0-9]+(?:[.][a-z]+)+)";
pub const ADDRESS: &str = "ann.lee@mail.example.org";
pub const SENTENCE: &str = "(?:[a-z]+ )*[a-z]+[.]";

pub fn sentence(repeats: usize) -> String {
    "lorem ipsum dolor sit amet ".repeat(repeats) + "end."
}

pub fn parse_body(regex: &str) -> String {
    json!({"regex": regex}).to_string()
}

pub fn match_body(regex: &str, string: &str) -> String {
    json!({"regex": regex, "strings": [{"string": string, "fragment": "whole"}]}).to_string()
}

pub fn small_match() -> Vec<u8> {
    post("/match", match_body(EMAIL, ADDRESS))
}

/// `count` addresses to match, with `max_steps` for each. 140,000 of them nearly fill a body.
pub fn batch(count: usize, max_steps: u64) -> Vec<u8> {
    let strings = vec![json!({"string": ADDRESS, "fragment": "whole"}); count];
    post("/match", json!({"regex": EMAIL, "strings": strings, "max_steps": max_steps}).to_string())
}

/// A pattern of `length` characters, and a string that it matches.
pub fn long_pattern(length: usize) -> String {
    match_body(&"(a|[b-d])?".repeat(length / 10), &"a".repeat(length / 10))
}
