//! The command below a hint can be pasted into a shell as it stands.

use std::path::Path;
use std::process::Command;

use crate::run;

/// The line after each `hint`.
fn commands(arguments: &[&str]) -> Vec<String> {
    let outcome = run(&[&["match"], arguments].concat());
    let output = outcome.stdout + &outcome.stderr;
    let pairs = output.lines().zip(output.lines().skip(1));
    pairs.filter(|(line, _)| line.starts_with("  hint ")).map(|(_, next)| next.into()).collect()
}

#[test]
#[cfg(unix)]
fn a_pasted_command_finds_a_match() {
    let folder = Path::new(env!("CARGO_BIN_EXE_rxtrace")).parent().unwrap();
    for arguments in [
        &["/^it's \\$\\d+!$/i", "IT'S $5!"][..],
        &["--", "-a", "-A"],
        &["^`exit 3`;\\$\\(exit 4\\)x$", "`exit 3`;$(exit 4)X"],
        &["^a.'b!\\\\$", "a\n'b!\\"],
        &["\x1b\\[1mA\u{202e}", "\x1b[1ma\u{202e}"],
        &["--whole", "\\d+", "12\r"],
        &["-dpython", "--ascii", "a\\W", "Aé"],
        &["-djavascript", "(?P<n>a)", "a"],
        &["--all", "f(x", "f(x)"],
    ] {
        let commands = commands(arguments);
        assert!(!commands.is_empty(), "{arguments:?}");
        for command in commands {
            assert!(!command.contains(char::is_control), "{command:?}");
            let mut shell = Command::new("/bin/bash");
            let output = shell.args(["-c", &command]).env("PATH", folder).output().unwrap();
            assert!(output.status.success() && output.stderr.is_empty(), "{command}: {output:?}");
        }
    }
}

#[test]
fn a_string_that_matches_or_is_simply_different_gets_none() {
    assert_eq!(commands(&["/a/", "/a/"]), [""; 0]);
    assert_eq!(commands(&["gold", "silver"]), [""; 0]);
}
