//! A pattern that was pasted from source code, with its delimiters, quotes or doubled backslashes.

use super::hint::{Change, Hint, Slip};
use super::tokens::tokens;
use crate::analysis::diagnosis::case::Case;
use crate::syntax::Flags;

const CALLS: [&str; 6] = [
    "new RegExp(",
    "RegExp(",
    "re.compile(",
    "Regex::new(",
    "Pattern.compile(",
    "regexp.MustCompile(",
];
/// How a string opens and closes, and whether backslashes in it stand for themselves.
const QUOTES: [(&str, &str, bool); 15] = [
    ("r\"\"\"", "\"\"\"", true),
    ("r'''", "'''", true),
    ("r#\"", "\"#", true),
    ("R\"(", ")\"", true),
    ("r\"", "\"", true),
    ("r'", "'", true),
    ("R\"", "\"", true),
    ("R'", "'", true),
    ("@\"", "\"", true),
    ("\"\"\"", "\"\"\"", false),
    ("'''", "'''", false),
    ("\"", "\"", false),
    ("'", "'", false),
    ("`", "`", false),
    ("“", "”", false),
];
const DELIMITERS: [&str; 6] = ["/", "#", "~", "%", "@", "!"];

pub(super) fn proposals(case: &Case) -> Vec<Hint> {
    let (pattern, mut proposals) = (case.pattern.as_str(), Vec::new());
    let written = pattern.trim().trim_end_matches([';', ',']);
    let argument = CALLS.iter().find_map(|call| written.strip_prefix(call)?.strip_suffix(')'));
    let (written, letters) = argument.map_or((written, String::new()), without_flags);
    let mut propose = |what: &str, regex: String, flags: Flags| {
        let flags = with_letters(flags, &letters, case);
        let change = Change {
            flags: Some(flags).filter(|&flags| flags != case.flags),
            ..Change::of_regex(regex)
        };
        let message = format!(
            "the pattern was pasted with its {what}, which are matched as text here: leave them out"
        );
        proposals.push(Hint::new(Slip::Literal, message, change));
    };
    for contents in unquoted(written, case) {
        // PHP puts delimiters inside the quotes.
        match undelimited(&contents, case) {
            Some((regex, flags)) => propose("quotes and delimiters", regex, flags),
            None => propose("quotes", contents, case.flags),
        }
    }
    if let Some((regex, flags)) = undelimited(written, case) {
        propose("delimiters", regex, flags);
    }
    if pattern.contains(r"\\") && !case.string.as_str().contains('\\') || pattern.contains(r"\\\\")
    {
        let message = "the backslashes are doubled, as in a string in source code; write each once";
        proposals.push(Hint::new(Slip::Escaping, message, Change::of_regex(unescape(pattern))));
    }
    proposals
}

/// Takes one level of backslashes off.
fn unescape(text: &str) -> String {
    let unescaped =
        |text| if matches!(text, r"\\" | r#"\""# | r"\'" | r"\`") { &text[1..] } else { text };
    tokens(text).into_iter().map(|token| unescaped(token.text)).collect()
}

/// Whether `mark` around `contents` encloses a pattern, and is not what the pattern looks for.
fn encloses(mark: &str, contents: &str, has_other_sign: bool, case: &Case) -> bool {
    let is_anchored = contents.starts_with('^') || contents.ends_with('$');
    let holds_mark = || {
        tokens(contents).iter().any(|token| token.text == mark && !(token.in_class && mark == "/"))
    };
    !contents.is_empty()
        && (is_anchored || has_other_sign || !holds_mark() && !case.string.as_str().contains(mark))
}

/// What a quoted string may stand for, the likelier first.
fn unquoted(written: &str, case: &Case) -> Vec<String> {
    let found = QUOTES.iter().find_map(|&(open, close, is_raw)| {
        let contents = written.strip_prefix(open)?.strip_suffix(close)?;
        let has_other_sign =
            open.chars().count() > 1 || contents.contains(r"\\") || contents.starts_with('/');
        encloses(close, contents, has_other_sign, case).then_some((contents, is_raw))
    });
    match found {
        Some((contents, false)) if contents.contains(r"\\") => {
            vec![unescape(contents), contents.into()]
        }
        Some((contents, _)) => vec![contents.into()],
        None => Vec::new(),
    }
}

/// The pattern between delimiters, and the request's flags with those after it.
fn undelimited(written: &str, case: &Case) -> Option<(String, Flags)> {
    let written = ["qr/", "m/"]
        .iter()
        .find_map(|perl| {
            written.strip_prefix(&perl[..perl.len() - 1]).filter(|_| written.starts_with(perl))
        })
        .unwrap_or(written);
    let mark = DELIMITERS.into_iter().find(|mark| written.starts_with(mark))?;
    let (contents, letters) = written[1..].rsplit_once(mark)?;
    let is_flag = |(index, letter): (usize, char)| {
        "dgimsuvxyADJSUXn".contains(letter) && !letters[..index].contains(letter)
    };
    // A few letters after a slash may as well be the end of a path.
    let has_other_sign =
        contents.contains('\\') && !letters.is_empty() || mark == "/" && contents.contains(r"\/");
    if !letters.char_indices().all(is_flag) || !encloses(mark, contents, has_other_sign, case) {
        return None;
    }
    Some((contents.into(), with_letters(case.flags, letters, case)))
}

/// `flags`, and those of `letters` that the dialect has.
fn with_letters(flags: Flags, letters: &str, case: &Case) -> Flags {
    let known = letters.chars().filter_map(|letter| case.dialect.flags(&letter.to_string()).ok());
    known.fold(flags, Flags::with)
}

/// The first of a call's `arguments`, and the letters of a second such as `"gi"` or `re.I | re.M`.
fn without_flags(arguments: &str) -> (&str, String) {
    let letter = |name: &str| match name.trim().strip_prefix("re.")? {
        "DOTALL" => Some('s'),
        "VERBOSE" => Some('x'),
        name => name.chars().next().map(|initial| initial.to_ascii_lowercase()),
    };
    let split = arguments.rsplit_once(',').and_then(|(first, second)| {
        let second = second.trim().trim_start_matches("flags=");
        let quoted =
            second.strip_prefix(['"', '\'']).and_then(|rest| rest.strip_suffix(['"', '\'']));
        let letters = match quoted {
            Some(letters) => letters.into(),
            None => second.split('|').map(letter).collect::<Option<String>>()?,
        };
        letters.chars().all(|c| c.is_ascii_lowercase()).then(|| (first.trim(), letters))
    });
    split.unwrap_or((arguments.trim(), String::new()))
}
