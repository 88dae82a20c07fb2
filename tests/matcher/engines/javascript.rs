//! Against Node 24, which `RXTRACE_NODE` names.

use rxtrace::{Dialect, Fragment};

use super::{Engine, Kept, assert_our_answers, kept_cases};
use crate::oracles::agreement::{compile, options};
use crate::oracles::generate::{self, Case};

/// The faults of V8 that docs/syntax.md lists.
const WORKAROUNDS: &[&str] =
    &["inside a pair", "repeated name", "lone letter", "modifier", "ASCII"];

fn node() -> Engine {
    Engine::start("RXTRACE_NODE", "node", &["-e", include_str!("javascript.js")], WORKAROUNDS)
}

fn kept() -> Vec<Kept> {
    kept_cases(Dialect::JavaScript, include_str!("javascript.txt"))
}

#[test]
fn kept_cases_get_their_answers() {
    assert_our_answers(&kept());
}

#[test]
#[ignore = "needs Node 24"]
fn kept_answers_are_nodes() {
    node().confirm(&kept());
}

#[test]
#[ignore = "needs Node 24"]
fn generated_patterns_get_nodes_answers() {
    node().compare_generated(generate::javascript::case, 20_000);
}

#[test]
#[ignore = "needs Node 24"]
fn every_letter_has_nodes_cases() {
    let case = |pattern: &str, flags: &str, text: &str| Case {
        dialect: Dialect::JavaScript,
        pattern: pattern.into(),
        flags: flags.into(),
        text: text.into(),
    };
    let has_cases = compile(&case(r"\p{Changes_When_Casemapped}|\p{CWCF}", "u", "")).unwrap();
    let options = options(Fragment::Whole, 0, 0);
    let is_letter =
        |c: &char| !has_cases.trace(&c.to_string(), &options, |_| {}).matches.is_empty();
    let (letters, mut node): (String, _) =
        (('\0'..'\u{20000}').filter(is_letter).collect(), node());
    for letter in letters.chars() {
        for (pattern, flags) in [(format!("{letter}"), "i"), (format!("[{letter}]"), "iu")] {
            assert_eq!(node.compare(&case(&pattern, flags, &letters)), "match", "{letter}");
        }
    }
}
