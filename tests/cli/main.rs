//! The commands, tested from outside: the built binary, with arguments and standard input.

mod explain;
mod hints;
mod input;
mod json;
#[cfg(feature = "lint")]
mod lint;
mod logs;
#[cfg(feature = "lsp")]
mod lsp;
#[cfg(target_os = "linux")]
mod memory;
mod replace;
mod snapshots;
mod stdio;
mod terminal;

use std::ffi::OsStr;
use std::io::Write;
use std::path::PathBuf;
use std::process::{Command, Stdio};
use std::thread;

#[derive(Debug, PartialEq, Eq)]
struct Outcome {
    code: i32,
    stdout: String,
    stderr: String,
}

impl Outcome {
    /// Nothing but an error that has `cause` in it.
    #[track_caller]
    fn assert_error(&self, cause: &str) {
        assert_eq!((self.code, self.stdout.as_str()), (2, ""), "{self:?}");
        assert!(self.stderr.starts_with("error: "), "{self:?}");
        assert!(self.stderr.contains(cause), "{self:?} lacks {cause:?}");
    }
}

/// The binary with piped streams, and no say of the environment in its colours.
fn rxtrace(arguments: &[impl AsRef<OsStr>]) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_rxtrace"));
    for variable in ["NO_COLOR", "CLICOLOR", "CLICOLOR_FORCE", "COLUMNS"] {
        command.env_remove(variable);
    }
    command.args(arguments).stdin(Stdio::piped());
    command.stdout(Stdio::piped()).stderr(Stdio::piped());
    command
}

fn finish(command: &mut Command, input: &[u8]) -> Outcome {
    let mut process = command.spawn().unwrap();
    let mut stdin = process.stdin.take().unwrap();
    let output = thread::scope(|scope| {
        // The command may rightly end before it has read all.
        scope.spawn(move || stdin.write_all(input));
        process.wait_with_output().unwrap()
    });
    Outcome {
        code: output.status.code().expect("no signal ends it"),
        stdout: String::from_utf8(output.stdout).unwrap(),
        stderr: String::from_utf8(output.stderr).unwrap(),
    }
}

fn run(arguments: &[&str]) -> Outcome {
    run_on(arguments, b"")
}

fn run_on(arguments: &[&str], input: &[u8]) -> Outcome {
    finish(&mut rxtrace(arguments), input)
}

/// The path of a new file with these contents. Each test uses a name of its own.
fn file(name: &str, contents: &[u8]) -> String {
    let path = PathBuf::from(env!("CARGO_TARGET_TMPDIR")).join(name);
    std::fs::write(&path, contents).unwrap();
    path.to_str().unwrap().into()
}
