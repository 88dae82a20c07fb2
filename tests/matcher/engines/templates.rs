//! Templates against Python and Node.
//!
//! Their scripts read `[pattern, flags, text, template]`, and write the new strings under `first`
//! and `all`, or `null` if the template is refused. `templates.txt` keeps such answers.

use rxtrace::Dialect;
use serde_json::json;

use super::Engine;
use crate::for_each_case_from;
use crate::oracles::generate::{Case, Generator};
use crate::oracles::{agreement, templates};

type Strings = Option<[String; 2]>;

fn ours(case: &Case, template: &str) -> Strings {
    let replaced = templates::replace(&agreement::compile(case).unwrap(), case, template);
    replaced.ok().map(|strings| strings.map(Option::unwrap))
}

fn theirs(engine: &mut Engine, case: &Case, template: &str) -> Strings {
    engine.ask(&json!([case.pattern, case.flags, case.text, template]))
}

fn kept() -> impl Iterator<Item = (Case, String, Strings)> {
    super::data_lines(include_str!("templates.txt")).map(|line| {
        let (dialect, pattern, flags, text, template, strings) =
            serde_json::from_str(line).expect(line);
        let dialect = Dialect::from_name(dialect).unwrap();
        (Case { dialect, pattern, flags, text }, template, strings)
    })
}

/// Confirms the kept answers of `dialect`, and compares generated templates.
pub(super) fn compare(mut engine: Engine, dialect: Dialect, generator: Generator) {
    for (case, template, strings) in kept().filter(|(case, ..)| case.dialect == dialect) {
        assert_eq!(theirs(&mut engine, &case, &template), strings, "{template:?} on {case:?}");
    }
    let (mut total, mut changed) = (0, 0);
    for_each_case_from(generator, 20_000, |case, choose| {
        let template = templates::template(dialect, choose);
        let strings = theirs(&mut engine, &case, &template);
        assert_eq!(ours(&case, &template), strings, "{template:?} on {case:?}");
        total += 1;
        changed += u32::from(strings.is_some_and(|[first, _]| first != case.text));
    });
    println!("{changed} of {total} strings changed");
    assert!(changed > total / 3);
}

#[test]
fn kept_templates_get_their_answers() {
    assert!(kept().count() > 0);
    for (case, template, strings) in kept() {
        assert_eq!(ours(&case, &template), strings, "{template:?} on {case:?}");
    }
}

#[test]
#[ignore = "needs Node 24"]
fn templates_get_nodes_answers() {
    let engine = Engine::start("RXTRACE_NODE", "node", &["-e", include_str!("templates.js")], &[]);
    compare(engine, Dialect::JavaScript, |choose| templates::case(Dialect::JavaScript, choose));
}
