//! `rxtrace lint`, on folders that each test makes.

mod files;
mod fixing;
mod interpreters;
mod patterns;
mod reports;

use std::fs;
use std::path::PathBuf;

use serde_json::Value;

use crate::{Outcome, finish, rxtrace};

/// It lies outside the repository, whose `.gitignore` would apply to it.
struct Folder(tempfile::TempDir);

impl Folder {
    fn with(files: &[(&str, impl AsRef<[u8]>)]) -> Self {
        let folder = Self(tempfile::tempdir().unwrap());
        for (name, contents) in files {
            fs::create_dir_all(folder.path(name).parent().unwrap()).unwrap();
            fs::write(folder.path(name), contents).unwrap();
        }
        folder
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    fn lint(&self, arguments: &[&str]) -> Outcome {
        finish(rxtrace(&["lint"]).args(arguments).current_dir(&self.0), b"")
    }

    fn list(&self, arguments: &[&str]) -> Vec<Value> {
        let outcome = self.lint(&[&["--list"], arguments].concat());
        assert_eq!(outcome.code, 0, "{outcome:?}");
        outcome.stdout.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
    }

    fn json(&self) -> Value {
        serde_json::from_str(&self.lint(&["--format", "json"]).stdout).unwrap()
    }
}

/// The text at each problem of one file, after its code.
fn problems(name: &str, code: &str) -> Vec<String> {
    let report = Folder::with(&[(name, code)]).json();
    let describe = |problem: &Value| {
        let offset = |line: &str, column: &str| {
            let [line, column] =
                [line, column].map(|key| problem[key].as_u64().unwrap() as usize - 1);
            let before = code.split_inclusive('\n').take(line);
            before.map(|line| line.chars().count()).sum::<usize>() + column
        };
        let (start, end) = (offset("line", "column"), offset("end_line", "end_column"));
        let text: String = code.chars().take(end).skip(start).collect();
        format!("{} {text}", problem["code"].as_str().unwrap())
    };
    report["problems"].as_array().unwrap().iter().map(describe).collect()
}
