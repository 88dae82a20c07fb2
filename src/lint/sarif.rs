//! A run's problems as SARIF 2.1.0.

use std::io::{self, Write};
use std::ops::Range;
use std::path::{self, Path};

use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, percent_encode};
use serde_json::{Value, json};

use super::files::File;
use super::json::write_line;
use super::problem::{Code, Problem};
use super::run::Report;
use crate::source::Columns;

const SCHEMA: &str =
    "https://docs.oasis-open.org/sarif/sarif/v2.1.0/errata01/os/schemas/sarif-schema-2.1.0.json";
const ESCAPED_IN_PATH: &AsciiSet =
    &NON_ALPHANUMERIC.remove(b'-').remove(b'.').remove(b'_').remove(b'~').remove(b'/');

pub(crate) fn write_sarif(out: &mut impl Write, report: &Report) -> io::Result<()> {
    let mut codes: Vec<Code> = report.problems().map(|(.., problem)| problem.code).collect();
    codes.sort_by_key(|code| code.name());
    codes.dedup();
    let rules = codes.iter().map(|code| {
        json!({
            "id": code.name(),
            "shortDescription": { "text": code.description() },
            "defaultConfiguration": { "level": code.severity().name() },
        })
    });
    let notices = report.notices.iter().map(|notice| (&notice.path, "warning", &*notice.message));
    let missing = report.missing.iter().map(|path| (path, "error", "no such file or folder"));
    let notifications = notices.chain(missing).map(|(path, level, text)| {
        let location = json!({ "physicalLocation": { "artifactLocation": artifact(path) } });
        json!({ "level": level, "message": message(text), "locations": [location] })
    });
    let run = json!({
        "tool": { "driver": {
            "name": "rxtrace",
            "version": env!("CARGO_PKG_VERSION"),
            "rules": Value::from_iter(rules),
        } },
        "invocations": [{
            "executionSuccessful": report.missing.is_empty(),
            "toolExecutionNotifications": Value::from_iter(notifications),
        }],
        "columnKind": "utf16CodeUnits",
        "newlineSequences": ["\r\n", "\n", "\r"],
        "results": Value::from_iter(report.problems().map(|(file, _, problem)| result(file, problem))),
    });
    write_line(out, &json!({ "$schema": SCHEMA, "version": "2.1.0", "runs": [run] }))
}

fn result(file: &File, problem: &Problem) -> Value {
    let fixes = problem.fixes.iter().filter_map(|fix| {
        let replacements = fix.edits.as_ref()?.iter().map(|edit| {
            json!({ "deletedRegion": region(file, &edit.range), "insertedContent": { "text": edit.text } })
        });
        let replacements = Value::from_iter(replacements);
        Some(json!({
            "description": message(&fix.title()),
            "artifactChanges": [{ "artifactLocation": artifact(&file.path), "replacements": replacements }],
            "properties": { "safe": fix.is_safe },
        }))
    });
    json!({
        "ruleId": problem.code.name(),
        "level": problem.code.severity().name(),
        "message": message(&problem.message()),
        "locations": [{ "physicalLocation": {
            "artifactLocation": artifact(&file.path),
            "region": region(file, &problem.range()),
        } }],
        "fixes": Value::from_iter(fixes),
    })
}

/// In a message, braces would be placeholders, and brackets before a parenthesis a link.
fn message(text: &str) -> Value {
    let text = text.replace('{', "{{").replace('}', "}}");
    let may_link = text.contains("](");
    json!({ "text": if may_link { text.replace('[', r"\[").replace(']', r"\]") } else { text } })
}

fn region(file: &File, bytes: &Range<usize>) -> Value {
    let [start, end] = [bytes.start, bytes.end].map(|at| file.lines.position(at, Columns::Utf16));
    json!({
        "startLine": start.line + 1,
        "startColumn": start.column + 1,
        "endLine": end.line + 1,
        "endColumn": end.column + 1,
    })
}

/// A relative path stays relative, as services that scan a repository expect.
fn artifact(path: &Path) -> Value {
    let bytes = path.as_os_str().as_encoded_bytes().iter();
    let bytes: Vec<_> =
        bytes.map(|&byte| if path::is_separator(byte.into()) { b'/' } else { byte }).collect();
    let uri = percent_encode(&bytes, ESCAPED_IN_PATH).to_string();
    match path.is_absolute() {
        true => json!({ "uri": format!("file:///{}", uri.trim_start_matches('/')) }),
        false => json!({ "uri": uri }),
    }
}
