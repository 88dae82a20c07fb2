//! A diagnosis within the request's budget.

use serde_json::json;

use crate::api::{payload, post_with};

#[test]
fn a_small_budget_gives_less_and_the_same_verdicts() {
    let runaway = "a".repeat(200) + "!";
    let strings = [&*runaway, "aab!", &runaway, "aab"];
    let mut fields = Vec::new();
    for max_work in ["300", "20000", "400000", "250000000"] {
        let ask = |diagnose| {
            let request = payload(
                r"^(a+)+b$",
                &strings,
                "first",
                json!({"max_steps": 0, "diagnose": diagnose}),
            );
            post_with(&["--max-work", max_work], "/match", &request, usize::MAX)
        };
        let mut diagnosed = ask(true);
        let results = diagnosed["data"]["match_results"].as_array_mut().unwrap().iter_mut();
        let diagnoses =
            results.map(|result| result.as_object_mut().unwrap().remove("diagnosis").unwrap());
        fields.push(diagnoses.map(|diagnosis| diagnosis.as_object().unwrap().len()).sum::<usize>());
        assert_eq!(diagnosed, ask(false), "under {max_work}");
    }
    // Only `hints` at first. At last: a failure, a nearest string and its change thrice, and two runaways.
    assert!(fields.is_sorted() && (fields[0], fields[3]) == (4, 4 + 9 + 2), "{fields:?}");
}

#[test]
fn a_diagnosis_is_the_same_however_slowly_the_reply_is_read() {
    let string = "ab ".repeat(300) + "!?!?";
    let request = payload(
        r"^(\w+\s?)+$",
        &[&string, &string],
        "first",
        json!({"diagnose": true, "narrate": true, "max_steps": 900}),
    );
    let [quick, slow] =
        [usize::MAX, 700].map(|sip| post_with(&["--max-work", "3000000"], "/match", &request, sip));
    assert!(quick["data"]["match_results"][1]["diagnosis"]["runaway"].is_object());
    assert!(quick == slow);
}

#[test]
fn an_undecided_string_is_told_what_runs_away() {
    let request = payload(
        r"(a*)(a*)(a*)\1\2\3[bc]",
        &[&"a".repeat(300)],
        "whole",
        json!({"max_steps": 0, "diagnose": true}),
    );
    let reply = post_with(&["--max-work", "20000000"], "/match", &request, usize::MAX);
    let result = &reply["data"]["match_results"][0];
    assert_eq!((result.get("matched"), result["diagnosis"].get("failure")), (None, None));
    assert_eq!(result["diagnosis"]["runaway"]["regex_spans"], json!([[1, 3], [5, 7], [9, 11]]));
}

#[test]
fn a_refused_pattern_with_thousands_of_marks_is_tried_on_a_long_string() {
    let string = "x".repeat(2_000_000) + "[()";
    let request =
        payload(&("(a)".repeat(5000) + "["), &[&string], "first", json!({"diagnose": true}));
    assert_eq!(post_with(&[], "/match", &request, usize::MAX)["data"]["hints"], json!([]));
}

#[test]
fn a_failure_deep_in_a_long_string_is_found() {
    let string = "12,é\n".repeat(20_000) + "1x,é\n";
    let request =
        payload(r"(?:\d+,é\n)*", &[&string], "whole", json!({"max_steps": 0, "diagnose": true}));
    let reply = post_with(&[], "/match", &request, usize::MAX);
    assert_eq!(reply["data"]["match_results"][0]["diagnosis"]["failure"]["string_pos"], 100_001);
}
