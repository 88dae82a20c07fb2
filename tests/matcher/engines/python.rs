//! Against Python 3.13, which `RXTRACE_PYTHON` names.

use rxtrace::Dialect;

use super::{Engine, Kept, assert_our_answers, kept_cases};
use crate::oracles::generate;

/// The faults of `re` that docs/syntax.md lists.
const WORKAROUNDS: &[&str] = &["first class", "stale captures", "astral cases"];

fn python() -> Engine {
    let arguments = ["-I", "-c", include_str!("python.py")];
    Engine::start("RXTRACE_PYTHON", "python3.13", &arguments, WORKAROUNDS)
}

fn kept() -> Vec<Kept> {
    kept_cases(Dialect::Python, include_str!("python.txt"))
}

#[test]
#[ignore = "needs the Python dialect"]
fn kept_cases_get_their_answers() {
    assert_our_answers(&kept());
}

#[test]
#[ignore = "needs Python 3.13"]
fn kept_answers_are_pythons() {
    python().confirm(&kept());
}

#[test]
#[ignore = "needs Python 3.13"]
fn generated_patterns_get_pythons_answers() {
    python().compare_generated(generate::python::case, 20_000);
}
