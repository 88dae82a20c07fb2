//! The three formats, and the exit code.

use serde_json::{Value, json};

use super::Folder;
use crate::{finish, rxtrace};

#[test]
fn the_manual_shows_a_real_run() {
    let manual = include_str!("../../../docs/lint.md");
    let block = |start: &str| manual.split_once(start).unwrap().1.split_once("```").unwrap().0;
    let outcome = Folder::with(&[("names.py", block("```python\n"))]).lint(&[]);
    assert_eq!((outcome.code, &*outcome.stdout), (1, block("```text\n")));
}

#[test]
fn the_exit_code_follows_the_severity() {
    for (code, wanted) in [
        ("/a/", [0, 0, 0]),
        ("/[A-z]/", [0, 1, 0]),
        (r"/\s+$/", [0, 1, 0]),
        ("/(a+)+$/", [1, 1, 0]),
        ("/a**/", [1, 1, 0]),
    ] {
        let folder = Folder::with(&[("a.js", code)]);
        for format in ["text", "json", "sarif"] {
            let levels = [&[][..], &["--fail-on", "warning"], &["--fail-on", "never"]];
            let codes =
                levels.map(|level| folder.lint(&[&["--format", format], level].concat()).code);
            assert_eq!(codes, wanted, "{code} as {format}");
        }
    }
}

#[test]
fn sarif_has_rules_places_and_fixes() {
    let folder = Folder::with(&[("a b#.js", "'😀'.search(/\\s{1,}$/)")]);
    let log: Value = serde_json::from_str(&folder.lint(&["--format", "sarif"]).stdout).unwrap();
    let (run, artifact) = (&log["runs"][0], json!({ "uri": "a%20b%23.js" }));
    let region = |start, end| json!({ "startLine": 1, "startColumn": start, "endLine": 1, "endColumn": end });
    assert_eq!((&log["version"], &run["columnKind"]), (&json!("2.1.0"), &json!("utf16CodeUnits")));
    let result = &run["results"][0];
    assert_eq!((&result["ruleId"], &result["level"]), (&json!("polynomial"), &json!("warning")));
    assert_eq!(run["tool"]["driver"]["rules"][0]["id"], "polynomial");
    assert!(result["message"]["text"].as_str().unwrap().contains(r"`\s{{1,}}`"), "{result}");
    let place = json!({ "artifactLocation": artifact, "region": region(14, 20) });
    assert_eq!(result["locations"], json!([{ "physicalLocation": place }]));
    let insertion =
        json!({ "deletedRegion": region(14, 14), "insertedContent": { "text": r"(?<!\s)" } });
    let change = json!({ "artifactLocation": artifact, "replacements": [insertion] });
    assert_eq!(result["fixes"][0]["artifactChanges"], json!([change]));
}

#[test]
fn no_text_of_a_file_acts_on_the_terminal() {
    let hostile = "\x1b[2J\x07\u{9b}\u{202e}";
    let code =
        format!("x = '{hostile}'; RegExp('({0}+)+$'); RegExp('a', '{0}')", "\x1b\u{9b}\u{202e}");
    let name = if cfg!(unix) { format!("{hostile}.js") } else { "a.js".into() };
    let folder = Folder::with(&[(&name, code)]);
    for option in ["--format=text", "--format=json", "--format=sarif", "--list"] {
        let mut command = rxtrace(&["lint", "--color", "always", option, ".", hostile]);
        let outcome = finish(command.current_dir(folder.path(".")), b"");
        let mut all = outcome.stdout + &outcome.stderr;
        for style in ["0", "1", "2", "31", "32", "33"] {
            all = all.replace(&format!("\x1b[{style}m"), "");
        }
        assert!(all.contains(".js"), "{all}");
        assert!(!all.contains(['\x1b', '\x07', '\u{9b}', '\u{202e}']), "{all:?}");
    }
}
