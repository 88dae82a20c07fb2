//! Small patterns over two letters, dense in loops that compete, in any dialect.

use rxtrace::Dialect;

use super::{Case, Choose};

const ATOMS: &[&str] = &["a", "b", "a", "a", "[ab]", ".", "[^a]", r"\w", r"\s", "ab", r"\n"];
const ANCHORS: &[&str] = &["$", "^", r"\b", r"\B", "(?<!a)", "(?<=ab)", "(?!a)", r"\1"];
const QUANTIFIERS: &[&str] = &["*", "+", "*", "+", "?", "{2}", "{0,2}", "{2,}", "{1,3}"];
const GROUPS: &[&str] = &["(?:", "(", "(?:", "(", "(?=", "(?!", "(?>", "(?<="];
const PCRE2_ONLY: &[&str] =
    &[r"\K", r"\G", r"\R", "(?1)", "(?(1)a|b)", "(*PRUNE)", "(*SKIP)", "(*THEN)", "(?(?=a)a+|b)"];

fn pick(choose: Choose<'_>, options: &[&'static str]) -> &'static str {
    options[choose(options.len())]
}

pub fn case(choose: Choose<'_>) -> Case {
    let dialect = [Dialect::Pcre2, Dialect::JavaScript, Dialect::Python][choose(3)];
    let (start, end) = (pick(choose, &["", "^"]), pick(choose, &["", "$", "b"]));
    let pattern = [start, &alternatives(choose, dialect, 2), end].concat();
    let flags = pick(choose, &["", "", "", "m", "s"]).into();
    Case { dialect, pattern, flags, text: pick(choose, &[" ", "\n"]).into() }
}

fn alternatives(choose: Choose<'_>, dialect: Dialect, depth: u32) -> String {
    let branches = (0..1 + choose(4) / 3 + choose(8) / 7).map(|_| {
        (0..[1, 2, 1, 2, 3, 0][choose(6)]).map(|_| item(choose, dialect, depth)).collect::<String>()
    });
    branches.collect::<Vec<_>>().join("|")
}

fn item(choose: Choose<'_>, dialect: Dialect, depth: u32) -> String {
    let atom = match choose(12) {
        6..10 if depth > 0 => {
            let opening = pick(choose, GROUPS);
            let group = format!("{opening}{})", alternatives(choose, dialect, depth - 1));
            if matches!(opening, "(?=" | "(?!" | "(?<=") {
                return group;
            }
            group
        }
        10 => return pick(choose, ANCHORS).into(),
        11 if dialect == Dialect::Pcre2 && choose(2) == 1 => {
            return pick(choose, PCRE2_ONLY).into();
        }
        _ => pick(choose, ATOMS).into(),
    };
    if choose(3) == 0 {
        return atom;
    }
    let modes = &["", "", "", "?", "+"][..if dialect == Dialect::JavaScript { 4 } else { 5 }];
    [&atom, pick(choose, QUANTIFIERS), pick(choose, modes)].concat()
}
