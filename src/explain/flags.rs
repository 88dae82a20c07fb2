//! Flags in words.

use crate::syntax::Flags;
use crate::syntax::ast::FlagChange;

/// A flag, how it is written, and what holds with and without it.
type Meaning = (Flags, &'static str, &'static str, &'static str);

#[rustfmt::skip]
const MEANINGS: [Meaning; 14] = [
    (Flags::CASELESS, "i", "case is ignored", "case matters"),
    (Flags::MULTILINE, "m", "^ and $ match at every line", "^ and $ match only at the ends of the string"),
    (Flags::DOT_ALL, "s", "a dot matches a newline too", "a dot does not match a newline"),
    (Flags::EXTENDED, "x", "white space and # comments in the pattern are ignored", "white space and # in the pattern stand for themselves"),
    (Flags::EXTENDED_MORE, "xx", "spaces and tabs in brackets are ignored", "spaces and tabs in brackets stand for themselves"),
    (Flags::NO_AUTO_CAPTURE, "n", "only named groups capture", "plain parentheses capture"),
    (Flags::DUPLICATE_NAMES, "J", "groups may share a name", "groups may not share a name"),
    (Flags::UNGREEDY, "U", "quantifiers are lazy, and greedy with ?", "quantifiers are greedy, and lazy with ?"),
    (Flags::CASELESS_RESTRICT, "r", "ASCII and other letters are never cases of each other", "ASCII and other letters may be cases of each other"),
    (Flags::ASCII_DIGIT, "aD", r"\d stays within ASCII", r"\d follows the u flag"),
    (Flags::ASCII_SPACE, "aS", r"\s stays within ASCII", r"\s follows the u flag"),
    (Flags::ASCII_WORD, "aW", r"\w and \b stay within ASCII", r"\w and \b follow the u flag"),
    (Flags::ASCII_POSIX, "aP", "POSIX classes stay within ASCII", "POSIX classes follow the u flag"),
    (Flags::ASCII_POSIX_DIGIT, "aT", "[:digit:] and [:xdigit:] stay within ASCII", "[:digit:] and [:xdigit:] are like other POSIX classes"),
];

/// What holds after `change`, for each flag that it names or alters.
pub(super) fn effects(before: Flags, change: &FlagChange<'_>) -> String {
    let mentioned = MEANINGS.iter().filter_map(|&(flag, letters, on, off)| {
        let is_set = change.result.contains(flag);
        let matters = is_set != before.contains(flag) || change.letters.contains(letters);
        matters.then_some(if is_set { on } else { off })
    });
    // Python's `a` goes by its effect alone, since PCRE2 has another flag of that letter.
    let alphabet = match (before.contains(Flags::ASCII), change.result.contains(Flags::ASCII)) {
        (false, true) => Some(r"\d, \w, \s, \b and cases keep to ASCII"),
        (true, false) => Some(r"\d, \w, \s, \b and cases follow Unicode"),
        _ => None,
    };
    let effects: Vec<_> = mentioned.chain(alphabet).collect();
    if effects.is_empty() { "the flags stay as they are".into() } else { effects.join("; ") }
}

/// The words to add to something that has cases.
pub(super) fn casing(flags: Flags) -> &'static str {
    match (flags.contains(Flags::CASELESS), flags.contains(Flags::CASELESS_RESTRICT)) {
        (false, _) => "",
        (true, false) if flags.contains(Flags::TURKISH_CASING) => {
            ", ignoring case (by Turkish rules)"
        }
        (true, false) if flags.contains(Flags::ASCII) => ", ignoring the case of ASCII letters",
        (true, false) => ", ignoring case",
        (true, true) => ", ignoring case (but never between ASCII and other letters)",
    }
}
