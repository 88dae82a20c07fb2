//! Patterns at the parser's limit of depth.

use rxtrace::{Flags, Options, ParseError, Regex, Span, Verdict};
use serde_json::json;

use crate::api::post_for_text;

fn nested(opening: &str, depth: usize) -> String {
    format!("{}a{}", opening.repeat(depth), ")?".repeat(depth))
}

/// The JSON of a node, left open after its type.
fn node(start: usize, end: usize, kind: &str) -> String {
    format!(r#"{{"span":[{start},{end}],"type":"{kind}""#)
}

fn literal(at: usize, c: char) -> String {
    format!(r#"{},"char":"{c}"}}"#, node(at, at + 1, "literal"))
}

fn optional_literal(at: usize, c: char) -> String {
    format!(r#"{},"inner":{}}}"#, node(at, at + 2, "optional"), literal(at, c))
}

/// The JSON before and after the next level, for the group that `opening` starts at `at`.
fn level(opening: &str, at: usize, end: usize) -> (String, &'static str) {
    let (group, b) = (node(at, end, "group"), literal(at + 1, 'b'));
    let choice = node(at + 1, end - 1, "alternatives");
    let choice =
        format!(r#"{group},"capture":{{"type":"index"}},"inner":{choice},"alternatives":[{b},"#);
    match opening {
        "(b|" => (choice, "]}}"),
        "(b|c?" => {
            let (sequence, c) = (node(at + 3, end - 1, "sequence"), optional_literal(at + 3, 'c'));
            (format!(r#"{choice}{sequence},"items":[{c},"#), "]}]}}")
        }
        "(?=" => {
            (node(at, end, "lookaround") + r#","direction":"ahead","negated":false,"inner":"#, "}")
        }
        "(?>" => (group + r#","capture":{"type":"none"},"atomic":true,"inner":"#, "}"),
        "(?(R)b|" => {
            let (head, yes) = (node(at, end, "conditional"), literal(at + 5, 'b'));
            let condition = node(at + 2, at + 5, "in_subroutine");
            (format!(r#"{head},"condition":{condition}}},"yes":{yes},"no":"#), "}")
        }
        _ => unreachable!(),
    }
}

/// The tree of `nested(opening, depth)` at `start`. It is text, since serde_json would recurse.
fn nested_tree(opening: &str, depth: usize, start: usize) -> String {
    let end = start + nested(opening, depth).len();
    let (mut before, mut after) = (String::new(), String::new());
    for index in 0..depth {
        let (at, end) = (start + index * opening.len(), end - 2 * index);
        let (open, close) = level(opening, at, end - 1);
        before += &format!(r#"{},"inner":{open}"#, node(at, end, "optional"));
        after += &format!("{close}}}");
    }
    before + &literal(start + depth * opening.len(), 'a') + &after
}

fn assert_deep_pattern_works(opening: &str, groups: u32) {
    let first = nested(opening, 1000);
    let pattern = format!("{first}a?(?<={})", nested("(b|", 999));
    let mut options = Options::default();
    options.profile = true;
    let report = Regex::new(&pattern, Flags::NONE).unwrap().trace("a", &options, |_| {});
    assert_eq!(report.verdict, Verdict::Match);
    let captured: Vec<_> = report.matches[0].groups().collect();
    let the_letter = Span { start: 0, end: 1 };
    assert_eq!(captured, (1..=groups).map(|group| (group, the_letter)).collect::<Vec<_>>());

    let (at, end) = (first.len(), pattern.len());
    let behind = node(at + 2, end, "lookaround") + r#","direction":"behind","negated":false"#;
    let wanted = format!(
        r#"{{"data":{{"parse_tree":{},"items":[{},{},{behind},"inner":{}}}]}}}}}}"#,
        node(0, end, "sequence"),
        nested_tree(opening, 1000, 0),
        optional_literal(at, 'a'),
        nested_tree("(b|", 999, at + 6),
    );
    let reply = post_for_text(&[], "/parse", &json!({"regex": pattern}), usize::MAX);
    let same = reply.bytes().zip(wanted.bytes()).take_while(|(got, wanted)| got == wanted).count();
    assert!(reply == wanted, "{opening}: from byte {same}, the reply has {:.200}", &reply[same..]);
}

#[test]
fn the_deepest_nesting_needs_no_deep_stack() {
    let work = || {
        for (opening, groups) in [("(b|c?", 1999), ("(?=", 999), ("(?>", 999), ("(?(R)b|", 999)] {
            assert_deep_pattern_works(opening, groups);
        }
    };
    std::thread::Builder::new().stack_size(256 << 10).spawn(work).unwrap().join().unwrap();
    let error = Regex::new(&nested("(", 1001), Flags::NONE).unwrap_err();
    assert!(matches!(error, ParseError::UnexpectedChar { position: 1000, .. }), "{error}");
}
