//! Transcripts: after each `$ rxtrace …` stands what it prints, and then its exit code.
//!
//! `UPDATE_SNAPSHOTS=1 cargo test --test cli` writes them anew; read the difference.

use std::path::Path;
use std::{env, fs};

use crate::{Outcome, run};

const PROMPT: &str = "$ rxtrace ";

/// Runs a command line in which only spaces and single quotes are special.
fn run_line(line: &str) -> Outcome {
    let mut is_quoted = false;
    let words = line.split(|c| {
        is_quoted ^= c == '\'';
        c == ' ' && !is_quoted
    });
    run(&words.map(|word| word.trim_matches('\'')).collect::<Vec<_>>())
}

fn read(path: &Path) -> String {
    fs::read_to_string(path).unwrap().replace("\r\n", "\n")
}

fn check(name: &str) {
    let path = Path::new("tests/cli/snapshots").join(name);
    let (recorded, mut fresh) = (read(&path), Vec::new());
    for line in recorded.lines().filter_map(|line| line.strip_prefix(PROMPT)) {
        let Outcome { code, stdout, stderr } = run_line(line);
        let stderr: String = stderr.lines().flat_map(|line| ["2>", line, "\n"]).collect();
        fresh.push(format!("{PROMPT}{line}\n{stdout}{stderr}[exit {code}]\n"));
    }
    assert!(!fresh.is_empty());
    if env::var_os("UPDATE_SNAPSHOTS").is_some() {
        return fs::write(path, fresh.join("\n")).unwrap();
    }
    for entry in &fresh {
        assert!(recorded.contains(entry), "{name} differs from:\n{entry}");
    }
    assert_eq!(recorded, fresh.join("\n"));
}

#[test]
fn match_reports() {
    check("match.txt");
}

#[test]
fn traces() {
    check("trace.txt");
}

#[test]
fn explanations() {
    check("explain.txt");
}

#[test]
fn trees() {
    check("parse.txt");
}

#[test]
fn replacements() {
    check("replace.txt");
}

#[test]
fn checks() {
    check("check.txt");
}

#[test]
fn errors() {
    check("errors.txt");
}

#[test]
fn javascript() {
    check("javascript.txt");
}

#[test]
fn python() {
    check("python.txt");
}

#[test]
fn the_manual_shows_real_output() {
    let pages =
        ["README.md", "docs/check.md", "docs/cli.md", "docs/diagnosis.md", "docs/replace.md"];
    let manual = pages.map(|page| read(Path::new(page))).concat();
    let blocks = manual.split("```console\n").filter(|block| block.starts_with(PROMPT));
    let examples: Vec<_> = blocks.filter_map(|block| block.split("```").next()).collect();
    assert!(!examples.is_empty());
    for example in examples {
        let (line, shown) = example.split_once('\n').unwrap();
        let outcome = run_line(line.strip_prefix(PROMPT).unwrap());
        assert_eq!(outcome.stdout + &outcome.stderr, shown, "{line}");
    }
}

#[test]
fn the_manual_names_every_option() {
    let manual = read(Path::new("docs/cli.md"));
    for command in ["match", "replace", "check", "explain", "parse"] {
        let help = run(&[command, "--help"]).stdout;
        let words = help.split(|c: char| !c.is_ascii_alphabetic() && c != '-');
        let options: Vec<_> = words.filter(|word| word.starts_with("--")).collect();
        assert!(options.contains(&"--json"));
        for option in options {
            assert!(manual.contains(option), "{option}");
        }
    }
}
