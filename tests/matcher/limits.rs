//! The matcher's limits.

use serde_json::{Value, json};

use crate::api::{payload, post, post_with, result};

const HOPELESS: &str = r"(a*)(a*)(a*)(a*)\1\2\3\4b|c";

fn limit_error(limit: &str, max: u64) -> Value {
    json!({"code": "limit_exceeded", "data": {"limit": limit, "max": max}})
}

#[test]
fn an_undecided_string_has_no_verdict_and_spares_the_next() {
    let request = payload(
        HOPELESS,
        &[&"a".repeat(300), "c"],
        "whole",
        json!({"max_steps": 5, "profile": true}),
    );
    let reply = post_with(&["--max-work", "200000"], "/match", &request, usize::MAX);
    assert_eq!(reply["error"], limit_error("work", 200_000));
    let [undecided, next] = &reply["data"]["match_results"].as_array().unwrap()[..] else {
        panic!("{reply}")
    };
    assert_eq!((undecided.get("matched"), &undecided["truncated"]), (None, &json!(true)));
    assert_eq!(undecided["steps"].as_array().unwrap().len(), 5);
    assert_eq!(
        (&undecided["profile"]["exact"], undecided["profile"].get("furthest")),
        (&json!(false), None)
    );
    assert_eq!(next["matched"], true);
}

#[test]
fn many_runaways_leave_an_easy_string_its_answer() {
    let hopeless = "a".repeat(300);
    let strings = [vec![&*hopeless; 20], vec!["c"]].concat();
    let reply = post_with(
        &["--max-work", "200000"],
        "/match",
        &payload(HOPELESS, &strings, "whole", json!({"max_steps": 0})),
        usize::MAX,
    );
    assert_eq!(reply["error"], limit_error("work", 200_000));
    assert_eq!(reply["data"]["match_results"][20]["matched"], true);
}

#[test]
fn a_trace_cut_off_by_the_limit_on_matches_is_not_taken_for_the_full_one() {
    let reply = post_with(
        &["--max-matches", "2"],
        "/match",
        &payload("a", &["aaaa"], "all", json!({"profile": true})),
        usize::MAX,
    );
    let found = &reply["data"]["match_results"][0];
    assert_eq!((&found["truncated"], &found["profile"]["exact"]), (&json!(true), &json!(false)));
}

#[test]
fn a_limit_falls_at_the_same_step_however_slowly_the_reply_is_read() {
    let request = payload(HOPELESS, &[&"a".repeat(300)], "whole", json!({}));
    let [quick, slow] =
        [usize::MAX, 1000].map(|sip| post_with(&["--max-work", "30000"], "/match", &request, sip));
    assert!(quick["data"]["match_results"][0]["steps"].as_array().unwrap().len() > 10_000);
    assert!(quick == slow);
}

#[test]
fn matcher_memory_is_limited() {
    let request = payload("(a|b)*", &[&"ab".repeat(100_000)], "whole", json!({"max_steps": 0}));
    let reply = post_with(&["--max-matcher-memory", "1000000"], "/match", &request, usize::MAX);
    assert_eq!(reply["error"], limit_error("matcher_memory", 1_000_000));
    assert_eq!(reply["data"]["match_results"][0]["steps"], json!([]));
}

#[test]
fn a_profile_that_runs_out_leaves_the_verdict() {
    let options = json!({"max_steps": 0, "profile": true});
    let request = payload("(?:a{20}x?y?z?)*", &[&"a".repeat(200_000)], "whole", options);
    let reply = post_with(&["--max-matcher-memory", "1000000"], "/match", &request, usize::MAX);
    let found = &reply["data"]["match_results"][0];
    assert_eq!(
        (reply.get("error"), &found["matched"], &found["profile"]["exact"]),
        (None, &json!(true), &json!(false))
    );
}

#[test]
fn a_profile_of_a_long_log_is_exact_in_little_memory() {
    let line = "203.0.113.9 - ann [17/Mar/2031:10:15:32] \"GET /docs/index.html\" 200 5213\n";
    let profile = |pattern: &str, fragment: &str, lines: usize| {
        let options = json!({"max_steps": 0, "profile": true});
        let request = payload(pattern, &[&line.repeat(lines)], fragment, options);
        let reply = post_with(&["--max-matcher-memory", "4MiB"], "/match", &request, usize::MAX);
        let profile = &reply["data"]["match_results"][0]["profile"];
        assert_eq!(profile["exact"], true, "{pattern}");
        profile["steps"].as_u64().unwrap()
    };
    for (pattern, fragment) in
        [(r"\w+@\w+", "all"), (".*@", "first"), (r"(?:.*\n)*", "whole"), ("(?s).*@", "whole")]
    {
        let [two, three, many] = [2, 3, 5002].map(|lines| profile(pattern, fragment, lines));
        assert_eq!(many, two + 5000 * (three - two), "{pattern}");
    }
}

#[test]
fn endless_recursion_is_named_and_left_recursion_that_ends_is_matched() {
    for (pattern, length) in [
        ("(?R)", 0),
        ("((?2))((?1))", 3),
        ("a?(?R)", 10),
        ("(?=(?R))", 5000),
        (&format!("(?R){}", "()".repeat(200)), 1000),
    ] {
        for max_steps in [0, 10] {
            let reply = post(
                "/match",
                &payload(pattern, &[&"a".repeat(length)], "first", json!({"max_steps": max_steps})),
            );
            assert_eq!(reply["error"], limit_error("endless_recursion", 1000), "{pattern}");
        }
    }
    assert_eq!(result("(a|(?1)b)", "abbb", "whole", json!({}))["matched"], true);
}

#[test]
fn steps_are_limited_for_the_whole_reply() {
    let reply = post_with(
        &["--max-reply-steps", "5"],
        "/match",
        &payload("abc", &["abc"; 3], "whole", json!({})),
        usize::MAX,
    );
    let summary = |found: &Value| {
        json!([found["steps"].as_array().unwrap().len(), found["truncated"], found["matched"]])
    };
    let results: Vec<_> =
        reply["data"]["match_results"].as_array().unwrap().iter().map(summary).collect();
    assert_eq!(json!(results), json!([[4, null, true], [3, true, true], [1, true, true]]));
}

#[test]
fn matches_are_limited_for_each_string() {
    let reply = post_with(
        &["--max-matches", "2"],
        "/match",
        &payload("a", &["aa", "aaa"], "all", json!({})),
        usize::MAX,
    );
    for (found, truncated) in
        reply["data"]["match_results"].as_array().unwrap().iter().zip([None, Some(&json!(true))])
    {
        assert_eq!(
            (found["matches"].as_array().unwrap().len(), found.get("matches_truncated")),
            (2, truncated)
        );
    }
}

/// 6,000 words, and a text of 100 kB that ends in the last of them.
fn words_and_text() -> (Vec<String>, String) {
    let mut rng = fastrand::Rng::with_seed(1);
    let mut word = || (0..rng.usize(5..10)).map(|_| rng.lowercase()).collect::<String>();
    let words: Vec<_> = (0..6000).map(|_| word()).collect();
    let text: String =
        (0..12_000).map(|_| word() + " ").chain([format!("é😀 {}", words[5999])]).collect();
    (words, text)
}

#[test]
fn a_list_of_words_takes_work_in_proportion_to_the_string_alone() {
    let (words, text) = words_and_text();
    let each = |before: &str, after: &str| {
        words.iter().map(|word| format!("{before}{word}{after}")).collect::<Vec<_>>().join("|")
    };
    let list = each("", "");
    for pattern in [format!(r"\b(?:{list})\b"), each("(", ")"), each(r"\b", r"s?\b"), list] {
        for (dialect, flags, end) in [("pcre2", "", 0), ("python", "i", 0), ("javascript", "i", 1)]
        {
            let options = json!({"max_steps": 0, "dialect": dialect, "flags": flags});
            let request = payload(&pattern, &[&text], "all", options);
            let reply = post_with(&["--max-work", "1000000"], "/match", &request, usize::MAX);
            let found = &reply["data"]["match_results"][0]["matches"];
            let last = found.as_array().and_then(|found| found.last()).expect("it is decided");
            assert_eq!(last["whole"][1], text.chars().count() + end, "{dialect}");
        }
    }
}

#[test]
fn a_list_in_mixed_cases_in_a_lookbehind_or_beside_rare_constructs_stays_within_the_work() {
    let (words, text) = words_and_text();
    let (list, text) = (words.join("|"), text + "\r\n");
    let capitalised =
        |word: &String| format!("[{}{}]{}", word[..1].to_uppercase(), &word[..1], &word[1..]);
    let capitalised: Vec<_> = words.iter().map(capitalised).collect();
    for (dialect, pattern, past_word) in [
        ("pcre2", format!("the quick brown fox|(?i){list}"), 0),
        ("python", capitalised.join("|"), 0),
        ("pcre2", format!(r"(?:{list})\R"), 2),
        ("pcre2", format!(r"(?:{list})\K\X"), 2),
        ("pcre2", format!(r"(?<={list})\s"), 1),
        ("pcre2", format!(r"(?<={list})\K\s"), 1),
        ("javascript", format!(r"(?<={list})\r"), 1),
        // Without `u`, `\W` matches half of the emoji.
        ("javascript", format!(r"(?:^|\W)(?:{list})(?:\W|$)"), 1),
        ("javascript", format!(r"(?<={list})\W"), 1),
    ] {
        let request =
            payload(&pattern, &[&text], "all", json!({"max_steps": 0, "dialect": dialect}));
        let reply = post_with(&["--max-work", "10000000"], "/match", &request, usize::MAX);
        let name = pattern.replace(&list, "…");
        let found = reply["data"]["match_results"][0]["matches"].as_array();
        let last = found.and_then(|found| found.last()).unwrap_or_else(|| panic!("{name:.40}"));
        let word_end = text.chars().count() - 2 + usize::from(dialect == "javascript");
        assert_eq!(last["whole"][1], word_end + past_word, "{name:.40}");
    }
}
