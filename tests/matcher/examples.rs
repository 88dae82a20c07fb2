//! Examples that are data: each file under `examples/` says how it is laid out.

use serde_json::{Value, json};

use crate::api::{post, result};

/// The paragraphs of a file, without its comments, each as its lines.
fn paragraphs(file: &str) -> Vec<Vec<&str>> {
    let lines = |paragraph| {
        str::lines(paragraph).filter(|line| !line.starts_with("//")).collect::<Vec<_>>()
    };
    let found: Vec<_> = file.split("\n\n").map(lines).filter(|lines| !lines.is_empty()).collect();
    assert!(found.len() > 10);
    found
}

#[test]
fn trees() {
    for lines in paragraphs(include_str!("examples/trees.txt")) {
        let wanted: Value = serde_json::from_str(&lines[1..].concat()).expect(lines[0]);
        assert_eq!(
            post("/parse", &json!({"regex": lines[0]}))["data"]["parse_tree"],
            wanted,
            "{}",
            lines[0]
        );
    }
}

#[test]
fn parse_errors() {
    check_errors("pcre2", include_str!("examples/errors.txt"));
    check_errors("javascript", include_str!("examples/javascript-errors.txt"));
    check_errors("python", include_str!("examples/python-errors.txt"));
}

fn check_errors(dialect: &str, file: &str) {
    for lines in paragraphs(file) {
        let [pattern, marker] = lines[..] else { panic!("{lines:?}") };
        let (indent, words) = marker.split_once("^ ").unwrap();
        let error =
            &post("/parse", &json!({"regex": pattern, "dialect": dialect}))["data"]["parse_error"];
        let code = if indent.len() == pattern.chars().count() {
            "unexpected_end"
        } else {
            "unexpected_char"
        };
        assert_eq!(
            (&error["code"], &error["data"]["position"]),
            (&json!(code), &json!(indent.len())),
            "{pattern}"
        );
        assert!(error["data"]["expected"].as_str().unwrap().contains(words), "{pattern}: {error}");
    }
}

#[test]
fn traces() {
    const FIELDS: [&str; 14] = [
        "type",
        "regex_span",
        "literal",
        "success",
        "holds",
        "string_span",
        "string_pos",
        "num_repetitions",
        "alternative_chosen",
        "continue_after_step",
        "passed_at_step",
        "left_after_step",
        "substring_end",
        "failure_reason",
    ];
    let in_words = |step: &Value| {
        let values: Vec<_> =
            FIELDS.iter().filter_map(|field| step.get(field)).map(Value::to_string).collect();
        assert_eq!(values.len(), step.as_object().unwrap().len(), "{step}");
        values.join(" ").replace('"', "")
    };
    for lines in paragraphs(include_str!("examples/traces.txt")) {
        let [pattern, fragment, string] =
            std::array::from_fn(|word| lines[0].split(' ').nth(word).unwrap_or(""));
        let result = result(pattern, string, fragment, json!({}));
        let steps: Vec<_> = result["steps"].as_array().unwrap().iter().map(in_words).collect();
        assert_eq!(steps, lines[1..], "{}", lines[0]);
    }
}

#[test]
fn captures_are_reported_by_index_or_by_name() {
    let found =
        result("(?J)(a)(?<z>b)(x)?(?:(?<n>y)|(?<n>c))(?<n>d)(e)+", "abcdee", "whole", json!({}));
    let wanted = json!({"whole": [0, 6], "by_index": {"1": [0, 1], "7": [5, 6]}, "by_name": {"z": [1, 2], "n": [2, 3]}});
    assert_eq!(found["captures"], wanted);
}

#[test]
fn all_lists_every_match_and_reports_the_first_as_captures() {
    let found = result("é*", "aéé", "all", json!({"max_steps": 0}));
    let wholes: Vec<_> =
        found["matches"].as_array().unwrap().iter().map(|found| &found["whole"]).collect();
    assert_eq!(json!(wholes), json!([[0, 0], [1, 3], [3, 3]]));
    assert_eq!(found["captures"], found["matches"][0]);
    assert_eq!(result("b", "a", "all", json!({}))["matches"], json!([]));
}

#[test]
fn a_result_and_each_match_have_their_mark() {
    let found = result("a(*:A)|b(*:B)|c", "bca", "all", json!({}));
    let marks: Vec<_> = (0..3).map(|index| &found["matches"][index]["mark"]).collect();
    assert_eq!(json!([found["mark"], marks]), json!(["B", ["B", null, "A"]]));
    assert_eq!(result("a(*:A)b|c(*:C)d", "acx", "first", json!({}))["mark"], "C");
}

#[test]
fn a_scan_that_was_accepted_leaves_the_string_whole_for_later_choices() {
    let found = result("(a)(?:(*scs:(1)(*ACCEPT))x|b)", "ab", "whole", json!({}));
    assert_eq!(found["captures"]["whole"], json!([0, 2]));
}
