//! Examples that are data. `UPDATE_SNAPSHOTS=1` rewrites their answers.

use std::fmt::Write;

use rxtrace::Dialect;
use rxtrace::internals::Connection;
use serde_json::Value;

use crate::oracles::advice;
use crate::oracles::generate::Case;

const FILE: &str = "tests/matcher/diagnosis/examples.txt";

#[test]
fn diagnoses() {
    let (recorded, mut found) = (std::fs::read_to_string(FILE).unwrap(), String::new());
    let mut connection = Connection::default();
    for line in recorded.lines().filter(|line| !line.starts_with("  ")) {
        writeln!(found, "{line}").unwrap();
        if !line.is_empty() && !line.starts_with("// ") {
            let (case, fragment) = read_case(line);
            write_diagnosis(&mut found, &case, &advice::check(&mut connection, &case, fragment));
        }
    }
    if std::env::var_os("UPDATE_SNAPSHOTS").is_some() {
        return std::fs::write(FILE, found).unwrap();
    }
    found.lines().zip(recorded.lines()).for_each(|(found, recorded)| assert_eq!(found, recorded));
    assert_eq!(found.len(), recorded.len());
}

fn read_case(line: &str) -> (Case, &'static str) {
    let (pattern, rest) = line.split_once("  on ").expect(line);
    let mut strings = serde_json::Deserializer::from_str(rest).into_iter::<String>();
    let text = strings.next().unwrap().unwrap();
    let mut case =
        Case { dialect: Dialect::Pcre2, pattern: pattern.into(), flags: String::new(), text };
    let mut fragment = "first";
    for word in rest[strings.byte_offset()..].split_whitespace() {
        match (word.split_at(1), Dialect::from_name(word)) {
            (_, Some(dialect)) => case.dialect = dialect,
            (("-", flags), _) => case.flags = flags.into(),
            (("*", count), _) => case.text = case.text.repeat(count.parse().unwrap()),
            (("+", tail), _) => case.text += tail,
            (("^", head), _) => case.text.insert_str(0, head),
            _ if word == "whole" => fragment = "whole",
            _ => panic!("{line}"),
        }
    }
    (case, fragment)
}

fn write_diagnosis(out: &mut String, case: &Case, diagnosis: &Value) {
    let parts = |spans: &Value| {
        let spans: Vec<[usize; 2]> = serde_json::from_value(spans.clone()).unwrap();
        let part = |[start, end]: [usize; 2]| case.pattern.chars().take(end).skip(start).collect();
        format!("{:?}", spans.into_iter().map(part).collect::<Vec<String>>()).replace(r"\\", r"\")
    };
    let message = |value: &Value| value["message"].as_str().unwrap().to_owned();
    if let Some(failure) = diagnosis.get("failure") {
        writeln!(
            out,
            "  at {} {}: {}",
            failure["string_pos"],
            parts(&failure["regex_spans"]),
            message(failure)
        )
        .unwrap();
    }
    if let Some(nearest) = diagnosis["nearest"].as_str().filter(|nearest| nearest.len() < 60) {
        writeln!(out, "  nearest {nearest:?}").unwrap();
    }
    if let Some(runaway) = diagnosis.get("runaway") {
        writeln!(out, "  runaway {}: {}", parts(&runaway["regex_spans"]), message(runaway))
            .unwrap();
    }
    for hint in diagnosis["hints"].as_array().unwrap() {
        writeln!(
            out,
            "  hint {} {}: {}",
            hint["code"].as_str().unwrap(),
            hint["change"],
            message(hint)
        )
        .unwrap();
    }
}
