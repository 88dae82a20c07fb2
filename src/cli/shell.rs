//! Commands that can be pasted into a shell.

use crate::analysis::{Case, Change};
use crate::engine::Fragment;
use crate::explain::is_invisible;
use crate::syntax::Dialect;

/// A longer command would bury the rest of the output.
const MAX_BYTES: usize = 4096;

/// `rxtrace match` on the case with a change. No argument can hold a NUL, so then there is none.
pub(super) fn match_command(case: &Case, change: &Change) -> Option<String> {
    let pattern = change.regex.as_deref().unwrap_or(case.pattern.as_str());
    let string = change.string.as_deref().unwrap_or(case.string.as_str());
    if pattern.len() + string.len() > MAX_BYTES || pattern.contains('\0') || string.contains('\0') {
        return None;
    }
    let mut words = vec!["rxtrace match".to_owned()];
    let dialect = change.dialect.unwrap_or(case.dialect);
    words.extend((dialect != Dialect::default()).then(|| format!("-d {}", dialect.name())));
    let letters = change.flags.unwrap_or(case.flags).to_string();
    // Every flag is a short option too, but `-a` finds all matches.
    words.extend(match letters.contains('a') {
        true => Some(format!("--flags {letters}")),
        false => (!letters.is_empty()).then(|| format!("-{letters}")),
    });
    words.extend(match change.fragment.unwrap_or(case.fragment) {
        Fragment::Whole => Some("--whole".into()),
        Fragment::All => Some("--all".into()),
        Fragment::First => None,
    });
    words.extend((pattern.starts_with('-') || string.starts_with('-')).then(|| "--".into()));
    words.extend([quote(pattern), quote(string)]);
    Some(words.join(" "))
}

/// What cannot be seen is written in `$'…'`, which bash, zsh and POSIX since 2024 read.
pub(super) fn quote(text: &str) -> String {
    if !text.contains(is_invisible) {
        return format!("'{}'", text.replace('\'', r"'\''"));
    }
    let mut quoted = String::from("$'");
    for c in text.chars() {
        match c {
            '\\' | '\'' => quoted.extend(['\\', c]),
            '\n' => quoted += r"\n",
            '\t' => quoted += r"\t",
            '\r' => quoted += r"\r",
            _ if is_invisible(c) || c == '!' => {
                quoted.extend(c.to_string().bytes().map(|byte| format!(r"\{byte:03o}")))
            }
            _ => quoted.push(c),
        }
    }
    quoted + "'"
}
