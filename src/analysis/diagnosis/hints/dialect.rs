//! A pattern that was written for another dialect.

use icu_properties::PropertyParser;
use icu_properties::props::{GeneralCategoryGroup, Script};

use super::hint::{Change, Hint, Slip};
use super::tokens::{Token, tokens};
use crate::analysis::diagnosis::case::Case;
use crate::explain::{code, list};
use crate::syntax::{Dialect, Flags};

use Dialect::{JavaScript, Pcre2, Python};

/// What is written elsewhere, the dialects that lack it, and what they write outside a class.
const SPELLINGS: [(&str, &[Dialect], &str); 20] = [
    ("[^]", &[Pcre2, Python], r"[\s\S]"),
    ("(?P<", &[JavaScript], "(?<"),
    ("{,", &[JavaScript], "{0,"),
    (r"\A", &[JavaScript], r"(?<![\s\S])"),
    (r"\Z", &[JavaScript], r"(?![\s\S])"),
    (r"\z", &[JavaScript], r"(?![\s\S])"),
    (r"\z", &[Python], r"\Z"),
    (r"\h", &[JavaScript, Python], r"[ \t]"),
    (r"\H", &[JavaScript, Python], r"[^ \t]"),
    (r"\R", &[JavaScript, Python], r"(?:\r\n|[\n\r])"),
    (r"\e", &[JavaScript, Python], r"\x1b"),
    (r"\a", &[JavaScript], r"\x07"),
    (r"\<", &Dialect::ALL, r"\b"),
    (r"\>", &Dialect::ALL, r"\b"),
    (r"\m", &Dialect::ALL, r"\b"),
    (r"\M", &Dialect::ALL, r"\b"),
    (r"\y", &Dialect::ALL, r"\b"),
    (r"\Y", &Dialect::ALL, r"\B"),
    ("[[:<:]]", &[JavaScript, Python], r"\b"),
    ("[[:>:]]", &[JavaScript, Python], r"\b"),
];
const POSIX_CLASSES: [(&str, &str); 10] = [
    ("[:alpha:]", "a-zA-Z"),
    ("[:digit:]", "0-9"),
    ("[:alnum:]", "a-zA-Z0-9"),
    ("[:upper:]", "A-Z"),
    ("[:lower:]", "a-z"),
    ("[:space:]", r"\s"),
    ("[:blank:]", r" \t"),
    ("[:xdigit:]", "0-9A-Fa-f"),
    ("[:word:]", r"\w"),
    ("[:punct:]", r"!-\/:-@\[-`\{-~"),
];
/// Text that is valid in several dialects, and means something else in each.
const AMBIGUOUS: [&str; 12] =
    [r"\p{", r"\P{", r"\K", r"\X", r"\G", r"\Q", r"\N", r"\v", r"\V", r"\Z", r"\k<", "[[:"];

/// The same pattern in this dialect's own spelling.
pub(super) fn translations(case: &Case) -> Option<Hint> {
    let (mut pattern, mut flags, mut changes) = (case.pattern.as_str(), case.flags, Vec::new());
    if case.dialect == JavaScript
        && let Some((letters, rest)) =
            pattern.strip_prefix("(?").and_then(|rest| rest.split_once(')'))
        && let Ok(leading) = JavaScript.flags(letters)
    {
        changes.push(format!("{} as a flag", code(&format!("(?{letters})"))));
        (pattern, flags) = (rest, flags | leading);
    }
    let (all, mut regex, mut done) = (tokens(pattern), String::new(), 0);
    for (index, token) in all.iter().enumerate() {
        let before = index.checked_sub(1).map(|index| all[index]);
        if token.start >= done
            && let Some((length, own)) = respell(&pattern[token.start..], *token, before, case)
        {
            let foreign = &pattern[token.start..token.start + length];
            let place = if foreign == "-" { " beside a named class" } else { "" };
            let change = format!("{}{place} as {}", code(foreign), code(&own));
            if changes.len() < 3 && !changes.contains(&change) {
                changes.push(change);
            }
            regex += &pattern[done..token.start];
            regex += &own;
            done = token.start + length;
        }
    }
    let change = Change {
        flags: Some(flags).filter(|&flags| flags != case.flags),
        ..Change::of_regex(regex + &pattern[done..])
    };
    let message = || {
        format!(
            "the pattern is in another dialect; {} writes {}",
            case.dialect,
            list(changes.clone(), "and")
        )
    };
    (!changes.is_empty()).then(|| Hint::new(Slip::Dialect, message(), change))
}

/// If `rest` starts with another dialect's spelling: its length, and this dialect's.
fn respell(
    rest: &str,
    token: Token<'_>,
    before: Option<Token<'_>>,
    case: &Case,
) -> Option<(usize, String)> {
    let dialect = case.dialect;
    if !rest.starts_with(['\\', '[', '(', '{', '-']) {
        return None;
    }
    if let Some((length, c)) = character_escape(rest, dialect, case.flags) {
        return Some((length, spell_character(c, dialect)));
    }
    if let Some(found) = property(rest, dialect) {
        return Some(found);
    }
    if token.in_class {
        let is_named = |text: &str| {
            [r"\w", r"\d", r"\s", r"\W", r"\D", r"\S"].iter().any(|class| text.starts_with(class))
        };
        let is_beside_named = before.is_some_and(|before| is_named(before.text))
            || is_named(&rest[token.text.len()..]);
        let is_inner = before.is_some_and(|before| before.in_class && before.text != "^")
            && !rest.starts_with("-]");
        if token.text == "-" && is_beside_named && is_inner {
            return Some((1, r"\-".into()));
        }
        let posix =
            POSIX_CLASSES.iter().find(|(name, _)| dialect != Pcre2 && rest.starts_with(name));
        return posix.map(|(name, own)| (name.len(), String::from(*own)));
    }
    // A mark that the string has is meant literally.
    let is_literal =
        |foreign: &str| matches!(foreign, r"\<" | r"\>") && case.sample().contains(&foreign[1..]);
    let known = SPELLINGS.iter().find(|(foreign, lacking, _)| {
        lacking.contains(&dialect) && rest.starts_with(foreign) && !is_literal(foreign)
    });
    known
        .map(|(foreign, _, own)| (foreign.len(), String::from(*own)))
        .or_else(|| group_name(rest, dialect))
}

/// What stands between `open` and `close` at the start of `rest`, and the length of all three.
fn between<'r>(rest: &'r str, open: &str, close: char) -> Option<(usize, &'r str)> {
    const MAX_NAME: usize = 128;
    let tail = rest.strip_prefix(open)?;
    let (inside, _) = tail[..tail.floor_char_boundary(MAX_NAME)].split_once(close)?;
    Some((open.len() + inside.len() + 1, inside))
}

fn group_name(rest: &str, dialect: Dialect) -> Option<(usize, String)> {
    let name = |open, close| {
        between(rest, open, close)
            .filter(|(_, name)| name.starts_with(|c: char| c.is_alphabetic() || c == '_'))
    };
    let (opening, reference) = match dialect {
        Pcre2 => return None,
        JavaScript => (name("(?'", '\''), name("(?P=", ')')),
        Python => (name("(?'", '\'').or_else(|| name("(?<", '>')), name(r"\k<", '>')),
    };
    let in_python = dialect == Python;
    let opening = opening
        .map(|(length, name)| (length, format!("(?{}<{name}>", if in_python { "P" } else { "" })));
    opening.or(reference.map(|(length, name)| {
        (length, if in_python { format!("(?P={name})") } else { format!(r"\k<{name}>") })
    }))
}

/// An escape for one character that `dialect` lacks.
fn character_escape(rest: &str, dialect: Dialect, flags: Flags) -> Option<(usize, char)> {
    let hex = |digits: &str| u32::from_str_radix(digits, 16).ok();
    let fixed = |text: &str, open: &str, count| hex(text.strip_prefix(open)?.get(..count)?);
    let braced =
        |open| between(rest, open, '}').and_then(|(length, digits)| Some((length, hex(digits)?)));
    let pair = || {
        let units =
            [fixed(rest, r"\u", 4)?, fixed(rest.get(6..)?, r"\u", 4)?].map(|unit| unit as u16);
        char::decode_utf16(units)
            .next()?
            .ok()
            .filter(|c| c.len_utf16() == 2)
            .map(|c| (12, c.into()))
    };
    let named = || {
        between(rest, r"\N{", '}')
            .and_then(|(length, name)| Some((length, unicode_names2::character(name)?.into())))
    };
    let has_braces = dialect == JavaScript
        && (flags.contains(Flags::UNICODE) || flags.contains(Flags::UNICODE_SETS));
    let (length, code) = (dialect != JavaScript)
        .then(pair)
        .flatten()
        .or_else(|| fixed(rest, r"\u", 4).filter(|_| dialect == Pcre2).map(|code| (6, code)))
        .or_else(|| fixed(rest, r"\U", 8).filter(|_| dialect != Python).map(|code| (10, code)))
        .or_else(|| braced(r"\u{").filter(|_| !has_braces && dialect != JavaScript))
        .or_else(|| braced(r"\x{").filter(|_| dialect != Pcre2))
        .or_else(|| (dialect != Python).then(named).flatten())?;
    Some((length, char::from_u32(code)?))
}

fn spell_character(c: char, dialect: Dialect) -> String {
    match (dialect, u32::from(c)) {
        (Pcre2, code) => format!(r"\x{{{code:x}}}"),
        (Python, code @ 0x1_0000..) => format!(r"\U{code:08x}"),
        (JavaScript | Python, _) => {
            c.encode_utf16(&mut [0; 2]).iter().map(|unit| format!(r"\u{unit:04x}")).collect()
        }
    }
}

/// PCRE2 wants short names and bare scripts, and JavaScript wants `Script=`.
fn property(rest: &str, dialect: Dialect) -> Option<(usize, String)> {
    const SHORT_NAMES: &str = "L Lu Ll Lt Lm Lo M Mn Mc Me N Nd Nl No P Pc Pd Ps Pe Pi Pf Po S Sm Sc Sk So Z Zs Zl Zp C Cc Cf Co Cn";
    let (length, written) = between(rest, r"\p{", '}').or_else(|| between(rest, r"\P{", '}'))?;
    let name = ["Is", "In", "gc=", "General_Category="]
        .iter()
        .find_map(|prefix| written.strip_prefix(prefix))
        .unwrap_or(written);
    let categories = PropertyParser::<GeneralCategoryGroup>::new();
    let short = categories.get_loose(name).and_then(|group| {
        SHORT_NAMES.split(' ').find(|short| categories.get_strict(short) == Some(group))
    });
    let is_script = PropertyParser::<Script>::new().get_loose(name).is_some();
    let own = match dialect {
        Pcre2 => short.or(is_script.then_some(name))?.to_owned(),
        JavaScript if is_script => format!("Script={name}"),
        JavaScript | Python => return None,
    };
    (own != written).then(|| (length, format!("{}{own}}}", &rest[..3])))
}

/// The same pattern in the other dialects, where this one refuses it or may read it otherwise.
pub(super) fn switches(case: &Case, is_refused: bool) -> Vec<Hint> {
    let pattern = case.pattern.as_str();
    if !is_refused && !AMBIGUOUS.iter().any(|part| pattern.contains(part)) {
        return Vec::new();
    }
    let switch = |dialect: Dialect| {
        // Only these letters mean the same everywhere.
        let shared = ["i", "m", "s", "x"].iter().filter_map(|letter| dialect.flags(letter).ok());
        let mut flags =
            shared.filter(|&flag| case.flags.contains(flag)).fold(Flags::NONE, Flags::with);
        if dialect == JavaScript && pattern.contains(r"\p{") {
            flags = flags | Flags::UNICODE;
        }
        let change = Change { dialect: Some(dialect), flags: Some(flags), ..Change::default() };
        let here = if is_refused { "refuses it" } else { "reads it otherwise" };
        Hint::new(
            Slip::Dialect,
            format!("the pattern matches as {dialect} reads it; {} {here}", case.dialect),
            change,
        )
    };
    Dialect::ALL.into_iter().filter(|&dialect| dialect != case.dialect).map(switch).collect()
}
