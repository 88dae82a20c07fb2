//! Against Python 3.13, which `RXTRACE_PYTHON` names.

use std::collections::HashSet;

use rxtrace::Dialect;

use super::{Answer, Engine, Kept, assert_our_answers, kept_cases, our_answer, templates};
use crate::oracles::generate::{self, Case};
use crate::oracles::templates::case as template_case;

/// The differences that docs/syntax.md lists.
const WORKAROUNDS: &[&str] = &["first class", "stale captures", "astral cases", "loose aliases"];

fn python() -> Engine {
    run(include_str!("python.py"))
}

fn run(script: &str) -> Engine {
    Engine::start("RXTRACE_PYTHON", "python3.13", &["-I", "-c", script], WORKAROUNDS)
}

fn case(pattern: &str, flags: &str, text: &str) -> Case {
    Case {
        dialect: Dialect::Python,
        pattern: pattern.into(),
        flags: flags.into(),
        text: text.into(),
    }
}

fn kept() -> Vec<Kept> {
    kept_cases(Dialect::Python, include_str!("python.txt"))
}

#[test]
fn kept_cases_get_their_answers() {
    assert_our_answers(&kept());
}

#[test]
#[ignore = "needs Python 3.13"]
fn kept_answers_are_pythons() {
    python().confirm(&kept());
}

#[test]
fn a_lookbehind_steps_back_further_than_16_bits_count() {
    for (length, matches) in [(69_999, 0), (70_000, 1)] {
        let case = case(r"(?<=a{70000})b", "", &format!("{}b", "a".repeat(length)));
        let found = vec![vec![Some((70_000, 70_001))]; matches];
        assert_eq!(our_answer(&case), Answer::Matches([vec![], found.clone(), found]));
    }
}

#[test]
fn a_name_must_be_a_characters_own_to_the_letter() {
    let names = |name: &str, c: char| {
        let answer = our_answer(&case(&format!(r"\N{{{name}}}"), "", &c.to_string()));
        matches!(answer, Answer::Matches([whole, ..]) if !whole.is_empty())
    };
    let hyphenated = ['\u{f0a}', '\u{f60}', '\u{116c}', '\u{1180}'];
    for c in ('!'..='\u{1ffff}').step_by(37).chain(hyphenated) {
        let Some(name) = unicode_names2::name(c).map(|name| name.to_string()) else { continue };
        assert!(names(&name, c), "{name}");
        for wrong in [format!("{name}X"), format!("{name} "), format!("{name}-"), name[1..].into()]
        {
            assert!(!names(&wrong, c), "{wrong}");
        }
        assert!(!name.contains(' ') || !names(&name.replacen(' ', "", 1), c), "{name}");
    }
}

/// The characters that Python's version of Unicode assigns, but the private ones.
fn assigned(python: &mut Engine) -> String {
    let all: String = ('\0'..='\u{323ff}').chain('\u{e0000}'..='\u{e01ff}').collect();
    let Some(Answer::Matches([_, _, words])) = python.answer(&case(r"\w", "", &all), None) else {
        panic!("Python knows its word characters");
    };
    // Unicode 16 only added letters and numbers to those that a class holds.
    let known: HashSet<u32> = words.iter().map(|groups| groups[0].unwrap().0).collect();
    let is_old = |(place, c): &(u32, char)| known.contains(place) || !c.is_alphanumeric();
    (0..).zip(all.chars()).filter(is_old).map(|(_, c)| c).collect()
}

#[test]
#[ignore = "needs Python 3.13"]
fn classes_and_cases_hold_the_same_characters_as_in_python() {
    let mut python = python();
    let text = assigned(&mut python) + "\u{345}ⒶⓐΙ";
    for class in [r"\d+", r"\w+", r"\s+", r"[^\W\d]+", r"[\Wa]+"] {
        for flags in ["", "a", "i"] {
            assert_eq!(python.compare(&case(class, flags, &text)), "match");
        }
    }
    let is_cased = |c: &char| c.to_lowercase().ne([*c]) || c.to_uppercase().ne([*c]);
    let letters: String = text.chars().filter(is_cased).collect();
    for letter in letters.chars() {
        for pattern in [format!("{letter}"), format!("[{letter}~]")] {
            let outcome = python.compare(&case(&pattern, "i", &letters));
            assert_eq!(
                outcome == "match",
                pattern.len() != 7 || letter.is_lowercase(),
                "{pattern}"
            );
        }
        // At 0 the group takes the letter, and the lookahead then seeks its last other case.
        let others = letters.replace(letter, "");
        python.compare(&case(r"^(.)(?=.*(\1))", "i", &format!("{letter}{others}")));
    }
}

#[test]
#[ignore = "needs Python 3.13"]
fn generated_patterns_get_pythons_answers() {
    python().compare_generated(generate::python::case, 20_000);
}

#[test]
#[ignore = "needs Python 3.13"]
fn templates_get_pythons_answers() {
    let generator = |choose: generate::Choose<'_>| template_case(Dialect::Python, choose);
    templates::compare(run(include_str!("templates.py")), Dialect::Python, generator);
}
