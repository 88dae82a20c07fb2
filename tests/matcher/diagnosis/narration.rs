//! What `narrate` adds to a reply.

use rxtrace::internals::Connection;
use serde_json::{Value, json};

use crate::api::{payload, post_with};
use crate::oracles::advice::{ask, changed};
use crate::oracles::generate::GENERATORS;

fn narrated(path: &str, request: Value) -> Value {
    post_with(&[], path, &changed(&request, &json!({"narrate": true})), usize::MAX)["data"].take()
}

#[test]
fn each_step_gets_one_printable_sentence_and_nothing_else_changes() {
    let (mut connection, mut sentences) = (Connection::with_options(&["--max-work", "900000"]), 0);
    for (_, generator) in GENERATORS {
        crate::for_each_case_from(generator, 500, |case, choose| {
            let request = json!({
                "regex": case.pattern, "flags": case.flags, "dialect": case.dialect.name(),
                "string": case.text, "fragment": (["whole", "first", "all"][choose(3)]),
                "first_step": choose(3) * 7, "max_steps": 60,
            });
            let mut data = ask(&mut connection, &changed(&request, &json!({"narrate": true})));
            let Some(result) = data.pointer_mut("/match_results/0") else {
                return assert!(data["parse_error"]["message"].is_string());
            };
            let narration = result.as_object_mut().unwrap().remove("narration").unwrap();
            let narration: Vec<String> = serde_json::from_value(narration).unwrap();
            assert_eq!(narration.len(), result["steps"].as_array().unwrap().len(), "{request}");
            let is_printable = |text: &String| !text.is_empty() && !text.contains(char::is_control);
            assert!(narration.iter().all(is_printable), "{request}: {narration:?}");
            assert_eq!(data, ask(&mut connection, &request));
            sentences += narration.len();
        });
    }
    assert!(sentences > 10_000, "{sentences}");
}

#[test]
fn a_long_trace_is_narrated_only_at_its_start() {
    let data = narrated("/match", payload("a*", &[&"a".repeat(12_000), "a"], "whole", json!({})));
    let count = |index: usize| data["match_results"][index]["narration"].as_array().unwrap().len();
    assert_eq!((count(0), count(1)), (10_000, 6));
}

#[test]
fn a_refused_lookbehind_has_the_part_to_blame_underlined() {
    for (dialect, regex, part) in [
        ("pcre2", r"x(?<=a?b\d+c)", r"\d+"),
        ("pcre2", r"(?<!(?=a*)b|c{2,})", "c{2,}"),
        ("pcre2", r"(a+)(?<=b\1)", r"\1"),
        ("pcre2", r"(?<=a\X)", r"\X"),
        ("python", r"(?<=a{2}b?)", "b?"),
        ("python", r"(?<=a(?:b|cd))", "b|cd"),
    ] {
        for path in ["/parse", "/explain", "/match", "/check", "/replace"] {
            let data = narrated(
                path,
                json!({"regex": regex, "dialect": dialect, "strings": [], "replacement": ""}),
            );
            let [start, end]: [usize; 2] =
                serde_json::from_value(data["parse_error"]["span"].clone()).unwrap();
            assert_eq!(&regex[start..end], part, "{path}");
        }
    }
}

#[test]
fn groups_get_their_numbers() {
    let data = narrated("/parse", json!({"regex": "(?|(a)|(b))(?:c)(?<n>d)"}));
    let items = &data["parse_tree"]["items"];
    let branches = &items[0]["inner"]["alternatives"];
    let groups = [&items[0], &branches[0], &branches[1], &items[1], &items[2]];
    assert_eq!(
        groups.map(|group| group["number"].as_u64()),
        [None, Some(1), Some(1), None, Some(2)]
    );
}
