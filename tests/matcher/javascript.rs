//! What replies hold only in JavaScript, and what its own constructs cost.

use rxtrace::internals::with_shortcut_work;
use rxtrace::{Dialect, Flags, Fragment, Regex, Verdict};
use serde_json::{Value, json};

use crate::api::{post, result};
use crate::oracles::agreement::options;

fn parse(regex: &str, flags: &str) -> Value {
    post("/parse", &json!({"dialect": "javascript", "regex": regex, "flags": flags}))["data"].take()
}

fn steps(regex: &str, flags: &str, string: &str) -> Value {
    result(regex, string, "whole", json!({"dialect": "javascript", "flags": flags}))["steps"].take()
}

#[test]
fn half_a_pair_is_a_replacement_character_with_its_unit() {
    let half = |span, unit| json!({"span": span, "type": "literal", "char": "\u{fffd}", "code_unit": unit});
    assert_eq!(
        parse("😀", "")["parse_tree"]["items"],
        json!([half([0, 1], 0xd83d), half([1, 2], 0xde00)])
    );
    assert_eq!(
        parse("😀", "u")["parse_tree"],
        json!({"span": [0, 2], "type": "literal", "char": "😀"})
    );
    assert_eq!(
        parse(r"[\ud800-\udfff]", "")["parse_tree"]["ranges"][0]["range"],
        json!({"single_char": false, "first_char": "\u{fffd}", "first_code_unit": 0xd800, "last_char": "\u{fffd}", "last_code_unit": 0xdfff})
    );
    assert_eq!(
        steps("😀", "", "😀")[1],
        json!({"type": "match_literal", "regex_span": [1, 2], "literal": "\u{fffd}", "code_unit": 0xde00, "success": true, "string_span": [1, 2]})
    );
}

#[test]
fn set_operations_and_strings_have_nodes() {
    let literal = |at, c| json!({"span": [at, at + 1], "type": "literal", "char": c});
    let strings = json!({"span": [4, 11], "type": "class_strings", "strings": [
        {"span": [7, 9], "type": "sequence", "items": [literal(7, "b"), literal(8, "c")]},
        {"span": [10, 10], "type": "empty"},
    ]});
    let inner = json!({"span": [1, 11], "type": "set_operation", "operator": "difference", "operands": [literal(1, "a"), strings]});
    assert_eq!(
        parse(r"[a--\q{bc|}]", "v")["parse_tree"],
        json!({"span": [0, 12], "type": "extended_class", "inner": inner})
    );
    assert_eq!(parse(r"[^a-c\d]", "v"), parse(r"[^a-c\d]", "u"));
}

#[test]
fn a_lookbehind_gives_positions_as_it_moves_backwards() {
    let found = steps("a😀(?<=a.+)", "u", "a😀");
    let step = |kind, span, at| json!({"type": kind, "regex_span": span, "success": true, "string_pos": at});
    assert_eq!(found[1]["string_span"], json!([1, 3]));
    assert_eq!(found[4], step("match_wildcard", [8, 9], 1));
    assert_eq!(found[5], step("match_wildcard", [8, 9], 0));
    assert_eq!(found[6]["failure_reason"], "start_of_input");
    assert_eq!((&found[8]["num_repetitions"], found[8].get("string_span")), (&json!(2), None));
}

#[test]
fn clearing_and_an_empty_repetition_are_steps() {
    assert_eq!(
        steps("()*", "", ""),
        json!([
            {"type": "match_star", "regex_span": [0, 3], "string_pos": 0},
            {"type": "clear_captures", "regex_span": [0, 3], "string_pos": 0},
            {"type": "begin_group", "regex_span": [0, 2], "string_pos": 0},
            {"type": "end_group", "string_pos": 0},
            {"type": "reject_repetition", "regex_span": [0, 3], "success": false, "string_pos": 0, "failure_reason": "empty_repetition"},
            {"type": "backtrack", "string_pos": 0, "continue_after_step": 0},
            {"type": "finish_star", "regex_span": [0, 3], "success": true, "string_span": [0, 0], "num_repetitions": 0},
            {"type": "end", "string_pos": 0, "success": true},
        ])
    );
}

#[test]
fn errors_under_u_and_v_say_what_to_write() {
    let too_deep = "[".repeat(1001);
    let too_many = r"\p{Basic_Emoji}".repeat(17);
    for (regex, flags, position, words) in [
        (r"😀\A", "u", 2, "^ without the m flag"),
        (r"\x{e9}", "u", 0, r"\u{…}"),
        (r"\p{Greek}", "u", 0, "Script="),
        (r"\p{Id_Start}", "u", 0, "spelling"),
        (r"\p{RGI_Emoji}", "u", 0, "the v flag"),
        (r"a{,2}", "u", 1, "{0,5}"),
        (r"[\w-a]", "u", 3, r"\-"),
        (r"[a-z--b]", "v", 4, "[[a-z]--[aeiou]]"),
        (r"[(]", "v", 1, "needs a backslash"),
        (r"[^\q{ab}]", "v", 1, "may hold strings"),
        ("a", "uv", 0, "only one of"),
        (&too_deep, "v", 1000, "1000 deep"),
        (&too_many, "v", 240, "at most 16"),
    ] {
        let error = &parse(regex, flags)["parse_error"]["data"];
        assert_eq!(error["position"], position, "{regex}");
        assert!(error["expected"].as_str().unwrap().contains(words), "{regex}: {error}");
    }
}

#[test]
fn the_verdict_takes_work_in_proportion_to_the_string() {
    let text = "a".repeat(20_000) + "😀";
    for pattern in [
        r"(a*)*b",
        r"(?:(a)|a|)+?b",
        r"(?:a?a?){0,30000}b",
        r"(?<=b(?:a|aa)*)a",
        r"(?<=^(a+)+)[^a😀]",
        r"(?<!^a{0,30000})a",
        r"(?<=(?=a*!)a*)a",
        r"[\q{aa|a|}]*[^a😀]",
    ] {
        let regex = Regex::new_in(Dialect::JavaScript, pattern, Flags::UNICODE_SETS).unwrap();
        let mut options = options(Fragment::First, 0, 0);
        options.max_work = 1000 * text.len() as u64;
        let report = regex.trace(&text, &with_shortcut_work(options, 0), |_| {});
        assert_eq!(report.verdict, Verdict::NoMatch, "{pattern}");
    }
}
