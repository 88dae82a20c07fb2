//! Replacing: the templates against real PCRE2, their errors, and the route with its limits.

use std::collections::BTreeMap;

use rxtrace::{Dialect, Flags, Fragment, Limit, Options, Regex};
use serde_json::{Value, json};

use crate::api::{payload, post, post_for_text, post_with};
use crate::for_each_case_from;
use crate::oracles::agreement::{Comparison, options};
use crate::oracles::generate::{self, Case, Generator};
use crate::oracles::templates;

fn tally(generator: Generator, count: u64) -> BTreeMap<Comparison, u64> {
    let mut tally = BTreeMap::new();
    for_each_case_from(generator, count, |case, choose| {
        let template = templates::template(Dialect::Pcre2, choose);
        *tally.entry(templates::with_pcre2(&case, &template)).or_insert(0) += 1;
    });
    println!("{tally:?}");
    tally
}

#[test]
fn generated_templates_get_pcre2s_answers() {
    let tally = tally(|choose| templates::case(Dialect::Pcre2, choose), 30_000);
    let total: u64 = tally.values().sum();
    assert!(tally[&Comparison::Match] > total / 3 && tally[&Comparison::BothRefuse] > total / 10);
}

#[test]
fn generated_patterns_are_replaced_as_in_pcre2() {
    let tally = tally(generate::case, 20_000);
    assert!(tally[&Comparison::Match] > tally.values().sum::<u64>() / 20);
}

fn pcre2_case(pattern: &str, text: &str) -> Case {
    Case { dialect: Dialect::Pcre2, pattern: pattern.into(), flags: "s".into(), text: text.into() }
}

#[test]
fn every_character_changes_case_as_in_pcre2() {
    for plane_part in (0..0x20000).step_by(0x4000) {
        let text: String = (plane_part..plane_part + 0x4000).filter_map(char::from_u32).collect();
        for template in [r"\U$0", r"\L$0"] {
            let outcome = templates::with_pcre2(&pcre2_case(".+", &text), template);
            assert_eq!(outcome, Comparison::Match);
        }
    }
}

#[test]
fn conditions_nest_as_deep_as_in_pcre2() {
    let nested = |depth| "${0:+a".repeat(depth) + &"}".repeat(depth);
    let compare = |depth| templates::with_pcre2(&pcre2_case("x", "x"), &nested(depth));
    assert_eq!(compare(10), Comparison::Match);
    assert_eq!([11, 100_000].map(compare), [Comparison::BothRefuse; 2]);
}

#[test]
fn the_library_gives_spans_or_the_limit_that_was_reached() {
    let regex = Regex::new("é", Flags::NONE).unwrap();
    let template = regex.template("<$0>").unwrap();
    let all = options(Fragment::All, 0, 0);
    let new = template.replace("é-é", &all).unwrap();
    let spans: Vec<_> = new.spans().map(|(from, to)| (from.start, to.start, to.end)).collect();
    assert_eq!((new.as_str(), spans), ("<é>-<é>", vec![(0, 0, 3), (2, 4, 7)]));

    let limited = |change: fn(&mut Options)| {
        let mut options = all;
        change(&mut options);
        template.replace("é-é", &options).map(drop).map_err(|error| error.limit())
    };
    assert_eq!(limited(|options| options.max_output = 9), Ok(()));
    assert_eq!(limited(|options| options.max_output = 8), Err(None));
    assert_eq!(limited(|options| options.max_matches = 2), Ok(()));
    assert_eq!(limited(|options| options.max_matches = 1), Err(None));
    assert_eq!(limited(|options| options.max_work = 5), Err(Some(Limit::Work)));
}

fn request(regex: &str, replacement: &str, strings: &[&str], fragment: &str) -> Value {
    payload(regex, strings, fragment, json!({"replacement": replacement}))
}

#[test]
fn each_fragment_has_its_spans() {
    let results = |fragment| post("/replace", &request(".*", "x", &["a", "b\n"], fragment));
    let pair = |from: [u32; 2], to: [u32; 2]| json!({"from": from, "to": to});
    let first = pair([0, 1], [0, 1]);
    assert_eq!(
        results("whole"),
        json!({"data": {"replace_results": [
            {"string": "x", "replaced": [first]}, {"string": "b\n", "replaced": []}
        ]}})
    );
    assert_eq!(
        results("first")["data"]["replace_results"][1],
        json!({"string": "x\n", "replaced": [first]})
    );
    assert_eq!(
        results("all")["data"]["replace_results"][0],
        json!({"string": "xx", "replaced": [first, pair([1, 1], [1, 2])]})
    );
}

#[test]
fn the_pattern_and_then_the_template_are_checked_even_with_no_strings() {
    let data =
        |regex, template| post("/replace", &request(regex, template, &[], "all"))["data"].take();
    assert_eq!(data("(", "$")["parse_error"]["code"], "unexpected_end");
    assert_eq!(data("(a)", "$1"), json!({"replace_results": []}));
    let error = data("(a)", "é${1:+x:$100}")["replacement_error"].take();
    assert_eq!((&error["position"], &error["span"]), (&json!(8), &json!([8, 12])));
    assert!(error["message"].as_str().unwrap().contains("write ${1}00"), "{error}");
}

#[test]
fn a_string_past_a_limit_is_withheld_and_the_others_are_not() {
    let long = "a".repeat(3000);
    for (option, max, limit, regex, template) in [
        ("--max-output-bytes", 5999, "output_bytes", "a", "é"),
        ("--max-matches", 2999, "matches", "a", ""),
        ("--max-work", 50_000, "work", r"(a*)*\1\d", ""),
        // Matching is cheap here, and writing is not.
        ("--max-work", 500_000, "work", "a", "$_"),
        ("--max-matcher-memory", 9000, "matcher_memory", "(a|c)*$", "$0"),
    ] {
        let options = [option, &max.to_string()];
        let request = request(regex, template, &["-", &long, "+"], "all");
        let reply = post_with(&options, "/replace", &request, usize::MAX);
        let results = &reply["data"]["replace_results"];
        assert_eq!([&results[0]["string"], &results[2]["string"]], ["-", "+"], "{limit}");
        assert_eq!(results[1], json!({"limit": limit}));
        let error = json!({"code": "limit_exceeded", "data": {"limit": limit, "max": max}});
        assert_eq!(reply["error"], error);
    }
}

#[test]
fn the_strings_of_a_reply_share_the_limit_on_output() {
    let request = request("a", "bb", &["aa", "aa", "a"], "all");
    let reply = post_with(&["--max-output-bytes", "6"], "/replace", &request, usize::MAX);
    let results = reply["data"]["replace_results"].as_array().unwrap();
    let strings: Vec<_> = results.iter().map(|result| result["string"].as_str()).collect();
    assert_eq!(strings, [Some("bbbb"), None, Some("bb")]);
}

#[test]
fn output_is_limited_to_64_mib_by_default() {
    let reply = post("/replace", &request("a", "$_", &[&"a".repeat(8193)], "all"));
    assert_eq!(reply["error"]["data"], json!({"limit": "output_bytes", "max": 64 << 20}));
}

#[test]
fn a_long_reply_is_the_same_for_a_slow_reader() {
    let text = "é\"😀\u{1}word ".repeat(20_000);
    let request = request(r"(\w)(\w+)", r"\U$2\E$1\n", &[&text, &text], "all");
    let reply = post_for_text(&[], "/replace", &request, usize::MAX);
    assert!(reply == post_for_text(&[], "/replace", &request, 1000));
    let result =
        serde_json::from_str::<Value>(&reply).unwrap()["data"]["replace_results"][1].take();
    assert!(result["string"] == text.replace("word", "ORDw\n"));
    assert_eq!(
        result["replaced"][19_999],
        json!({"from": [179_995, 179_999], "to": [199_994, 199_999]})
    );
}
