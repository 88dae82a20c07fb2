//! Against engines that run in a process of their own. Tests that need one are `#[ignore]`d.
//!
//! The process reads a line of JSON, `{"pattern", "flags", "text", "workaround"}`, and writes one:
//! an [`Answer`], or `null` if it gave up. `workaround` is null, or names a fault of the engine's
//! that the script is to steer round. A difference is explained only if one of those removes it.

mod javascript;
mod python;
mod templates;

use std::collections::BTreeMap;
use std::io::{BufRead, BufReader, Write};
use std::process::{Child, ChildStdout, Command, Stdio};

use rxtrace::{Dialect, Match, Options, Verdict};
use serde::Deserialize;
use serde::de::DeserializeOwned;
use serde_json::{Value, json};

use crate::for_each_case_from;
use crate::oracles::agreement::{self, FRAGMENTS, MAX_TRACE};
use crate::oracles::generate::{Case, Generator};

/// The span of each group from 0 on, up to the last that is set.
type Groups = Vec<Option<(u32, u32)>>;

#[derive(Debug, PartialEq, Deserialize)]
#[serde(rename_all = "snake_case")]
enum Answer {
    /// `"refused"`
    Refused,
    /// `{"failed": why}`: the engine broke down.
    Failed(String),
    /// `{"matches": [whole, first, all]}`, each a list of matches.
    Matches([Vec<Groups>; 3]),
}

/// What we answer, which must be the same traced and untraced.
fn our_answer(case: &Case) -> Answer {
    let Ok(regex) = agreement::compile(case) else { return Answer::Refused };
    Answer::Matches(FRAGMENTS.map(|fragment| {
        let [untraced, traced] = [0, MAX_TRACE].map(|max_steps| {
            let mut options = agreement::options(fragment, 0, max_steps);
            (options.max_work, options.max_matches) = (Options::default().max_work, usize::MAX);
            let report = regex.trace(&case.text, &options, |_| {});
            assert!(!matches!(report.verdict, Verdict::Undecided(_)), "{case:?} is undecided");
            report.matches.iter().map(groups_of).collect::<Vec<_>>()
        });
        assert_eq!(untraced, traced, "{case:?} under {fragment:?}");
        traced
    }))
}

fn groups_of(found: &Match) -> Groups {
    let set = agreement::spans_of(found);
    let last = set.keys().max().copied().unwrap_or_default();
    (0..=last).map(|group| set.get(&group).copied()).collect()
}

struct Engine {
    process: Child,
    answers: BufReader<ChildStdout>,
    workarounds: &'static [&'static str],
}

impl Engine {
    /// Runs the program that the environment's `variable` names, or else `program`.
    fn start(
        variable: &str,
        program: &str,
        arguments: &[&str],
        workarounds: &'static [&'static str],
    ) -> Self {
        let program = std::env::var_os(variable).unwrap_or(program.into());
        let mut command = Command::new(&program);
        let process = command.args(arguments).stdin(Stdio::piped()).stdout(Stdio::piped()).spawn();
        let mut process =
            process.unwrap_or_else(|error| panic!("{program:?}: {error}; set {variable}"));
        let answers = BufReader::new(process.stdout.take().unwrap());
        Self { process, answers, workarounds }
    }

    fn answer(&mut self, case: &Case, workaround: Option<&str>) -> Option<Answer> {
        let Case { pattern, flags, text, .. } = case;
        let question =
            json!({"pattern": pattern, "flags": flags, "text": text, "workaround": workaround});
        self.ask(&question)
    }

    fn ask<T: DeserializeOwned>(&mut self, question: &Value) -> T {
        self.process.stdin.as_ref().unwrap().write_all(format!("{question}\n").as_bytes()).unwrap();
        let mut line = String::new();
        self.answers.read_line(&mut line).unwrap();
        serde_json::from_str(&line).unwrap()
    }

    /// Names the outcome, which may be a workaround. Panics at a difference that none explains.
    fn compare(&mut self, case: &Case) -> &'static str {
        let Some(theirs) = self.answer(case, None) else { return "the engine gave up" };
        let ours = our_answer(case);
        if ours != theirs {
            let mut workarounds = self.workarounds.iter();
            let found =
                workarounds.find(|name| self.answer(case, Some(name)).as_ref() == Some(&ours));
            return found
                .unwrap_or_else(|| panic!("{case:?}\n    ours {ours:?}\n  theirs {theirs:?}"));
        }
        match ours {
            Answer::Matches(found) if found.iter().all(Vec::is_empty) => "no match",
            Answer::Matches(_) => "match",
            Answer::Refused | Answer::Failed(_) => "both refuse",
        }
    }

    fn compare_generated(&mut self, generator: Generator, count: u64) {
        let mut tally = BTreeMap::new();
        for_each_case_from(generator, count, |case, _| {
            *tally.entry(self.compare(&case)).or_insert(0) += 1;
        });
        println!("{tally:?}");
        let total: u32 = tally.values().sum();
        // The comparison means little unless each of these is common.
        for outcome in ["both refuse", "no match", "match"] {
            assert!(tally[outcome] > total / 10, "{tally:?}");
        }
    }

    /// Each kept answer is the engine's, or else is so under the workaround that it names.
    fn confirm(&mut self, kept: &[Kept]) {
        for Kept { case, answer, workaround } in kept {
            let theirs = self.answer(case, workaround.as_deref());
            assert_eq!(theirs.as_ref(), Some(answer), "{case:?}");
            assert!(workaround.is_none() || self.answer(case, None) != theirs, "{case:?}");
        }
    }
}

impl Drop for Engine {
    /// Waiting closes its input, at which it ends.
    fn drop(&mut self) {
        _ = self.process.wait();
    }
}

/// A case with its answer, which `cargo test` checks without the engine.
struct Kept {
    case: Case,
    answer: Answer,
    workaround: Option<String>,
}

/// Reads lines of `[pattern, flags, text, answer, workaround]`, between empty ones and `#` comments.
fn kept_cases(dialect: Dialect, lines: &str) -> Vec<Kept> {
    let read = |line| {
        let (pattern, flags, text, answer, workaround) = serde_json::from_str(line).expect(line);
        Kept { case: Case { dialect, pattern, flags, text }, answer, workaround }
    };
    data_lines(lines).map(read).collect()
}

fn data_lines(text: &str) -> impl Iterator<Item = &str> {
    text.lines().filter(|line| !line.is_empty() && !line.starts_with('#'))
}

fn assert_our_answers(kept: &[Kept]) {
    assert!(!kept.is_empty());
    for Kept { case, answer, .. } in kept {
        assert_eq!(&our_answer(case), answer, "{case:?}");
    }
}
