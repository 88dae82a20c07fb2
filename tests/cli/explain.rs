//! What holds for every explanation. Their wording is in the snapshots.

use std::collections::HashSet;

use serde_json::{Value, json};

use crate::json::api_reply;
use crate::run_on;

/// The lines, or none if the pattern is refused.
fn explain(regex: &str, flags: &str) -> Option<Vec<Value>> {
    let reply = api_reply("/explain", &json!({"regex": regex, "flags": flags}));
    let reply: Value = serde_json::from_str(&reply).unwrap();
    reply["data"]["explanation"].as_array().cloned()
}

fn text(line: &Value) -> &str {
    line["explanation"].as_str().unwrap()
}

fn span(line: &Value) -> (u64, u64) {
    serde_json::from_value(line["span"].clone()).unwrap()
}

#[test]
fn lines_form_an_outline_whose_spans_nest_and_advance() {
    let pieces: Vec<_> = r"a é \t \Qb|\E . [^a-c\d_] \w \R ^ \b | ( (?: (?<n> (?> (?| (?i: (?= (?<! (?(1) (?(?=a) (?(R) (?(DEFINE) ) ) ) ) * +? {2} \1 (?1) \K (?x) (?#c)"
        .split(' ')
        .collect();
    let (mut random, mut explained) = (fastrand::Rng::with_seed(1), 0);
    while explained < 2000 {
        let length = random.usize(..12);
        let regex: String = (0..length).map(|_| *random.choice(&pieces).unwrap()).collect();
        let Some(lines) = explain(&regex, "") else {
            continue;
        };
        explained += 1;
        // For each open line, the part of its span that is still to come.
        let mut rests = vec![(0, regex.chars().count() as u64)];
        let mut has_just_opened = true;
        for line in &lines {
            let (depth, (start, end)) = (line["depth"].as_u64().unwrap() as usize, span(line));
            assert!(depth < rests.len(), "{regex}: {line}");
            assert!(!has_just_opened || depth + 1 == rests.len(), "{regex}: {line}");
            rests.truncate(depth + 1);
            assert!(rests[depth].0 <= start && end <= rests[depth].1, "{regex}: {line}");
            rests[depth].0 = end;
            has_just_opened = line["bold"] == true;
            rests.extend(has_just_opened.then_some((start, end)));
        }
        assert!(!has_just_opened, "{regex}");
    }
}

#[test]
fn invisible_characters_are_named() {
    for (regex, words) in [
        (" ", "A space"),
        ("\n", "A newline (U+000A)"),
        ("\x01", "A control character (U+0001)"),
        ("\u{a0}", "The no-break space (U+00A0)"),
        ("\u{202e}", "The right-to-left override (U+202E)"),
        ("\u{fe0f}", "The variation selector-16 (U+FE0F)"),
        ("\u{3164}", "The hangul filler (U+3164)"),
        ("\u{301}", "The combining acute accent (U+0301)"),
        ("\u{e000}", "A private-use character (U+E000)"),
        ("\u{10ffff}", "An unassigned character (U+10FFFF)"),
        ("e\u{301} a", "The text “e\u{301} a”"),
        ("\t\t  ", "A tab (U+0009) 2 times, then a space 2 times"),
    ] {
        let lines = explain(regex, "").unwrap();
        assert_eq!(lines.iter().map(text).collect::<Vec<_>>(), [words]);
    }
}

#[test]
fn no_two_general_categories_read_alike() {
    let names = "C Cc Cf Cn Co Cs L L& Ll Lm Lo Lt Lu M Mc Me Mn N Nd Nl No P Pc Pd Pe Pf Pi Po Ps \
                 S Sc Sk Sm So Z Zl Zp Zs Any Xan Xsp Xuc Xwd";
    let mut seen = HashSet::new();
    for name in names.split(' ') {
        let lines = explain(&format!(r"\p{{{name}}}"), "").unwrap();
        assert!(seen.insert(text(&lines[0]).to_owned()), "{name}");
    }
}

/// Where a flag changes what a part matches, it must change the words.
#[test]
fn words_change_whenever_flags_change_the_matches() {
    let posix =
        "alnum alpha ascii blank cntrl digit graph lower print punct space upper word xdigit";
    let posix = posix.split(' ').map(|name| format!("[[:{name}:]]"));
    let others = r"k [k] [^j-l] . ^ $ \d \W \s \h \N \b \B \p{Lu} \P{Ll} (k)\1 \w+".split(' ');
    let probe = "kK\u{212a} kk\u{212a}\né É\u{663}\u{a0}\u{85}\u{2014}Ａ_5\n";
    for part in posix.chain(others.map(String::from)) {
        let mut seen: Vec<(Vec<String>, Value)> = Vec::new();
        for flags in ["", "u"] {
            for inline in "- i ir m s U a aD aS aW aP aT".split(' ') {
                let regex = format!("(?{inline}){part}");
                let lines = explain(&regex, flags).expect(&regex);
                let words: Vec<_> = lines[1..].iter().map(|line| text(line).to_owned()).collect();
                let strings = json!([{"string": probe, "fragment": "all"}]);
                let payload = json!({"regex": regex, "flags": flags, "strings": strings});
                let reply: Value = serde_json::from_str(&api_reply("/match", &payload)).unwrap();
                let matches = reply["data"]["match_results"][0]["matches"].clone();
                assert!(matches.is_array());
                let alike = seen.iter().find(|(known, _)| *known == words);
                assert!(
                    alike.is_none_or(|(_, known)| *known == matches),
                    "{regex} under {flags:?}"
                );
                seen.push((words, matches));
            }
        }
    }
}

#[test]
fn the_deepest_and_longest_patterns_get_output_in_proportion() {
    let deepest = "(a|b".repeat(1000) + &")*".repeat(1000);
    let longest =
        ["a\t", "[a-z]", "(?i)", "|", "(?<n>)"].map(|unit| unit.repeat(99_000 / unit.len()));
    for pattern in longest.iter().chain([&deepest]) {
        for command in ["explain", "parse"] {
            let outcome = run_on(&[command, "-J", "-f", "-"], pattern.as_bytes());
            assert_eq!(outcome.code, 0, "{}", outcome.stderr);
            assert!(outcome.stdout.len() < 200 * pattern.len());
        }
    }
}
