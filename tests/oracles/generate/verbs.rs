//! Small patterns that are dense in verbs and in the constructs that confine them.

use rxtrace::Dialect;

use super::{Case, Choose, VERBS};

const LEAVES: &[&str] = &["a", "b", ".", "a", "b", "c", "a+", ".*", "b?", "(?1)", "$"];
const OPENINGS: &[&str] =
    &["(?:", "(", "(?:", "(", "(?>", "(?=", "(?!", "(*napla:", "(*sr:", "(*scs:(1)"];
const QUANTIFIERS: &[&str] = &["", "", "", "", "+", "*", "?", "{2}", "*?", "++"];

pub fn case(choose: Choose<'_>) -> Case {
    let mut pattern = alternatives(choose, 2);
    if pattern.contains("1)") {
        pattern = format!("{pattern}({}){}", alternatives(choose, 1), pick(choose, &["", "{0}"]));
    }
    let text = (0..choose(7)).map(|_| pick(choose, &["a", "b", "a", "c"])).collect();
    Case { dialect: Dialect::Pcre2, pattern, flags: String::new(), text }
}

fn pick(choose: Choose<'_>, options: &[&'static str]) -> &'static str {
    options[choose(options.len())]
}

fn alternatives(choose: Choose<'_>, depth: u32) -> String {
    (0..=choose(2)).map(|_| sequence(choose, depth)).collect::<Vec<_>>().join("|")
}

fn sequence(choose: Choose<'_>, depth: u32) -> String {
    (0..=choose(3)).map(|_| item(choose, depth)).collect()
}

fn item(choose: Choose<'_>, depth: u32) -> String {
    match choose(if depth == 0 { 10 } else { 16 }) {
        0..6 => pick(choose, LEAVES).into(),
        6..10 => pick(choose, VERBS).into(),
        10..15 => {
            let (opening, inner) = (pick(choose, OPENINGS), alternatives(choose, depth - 1));
            format!("{opening}{inner}){}", pick(choose, QUANTIFIERS))
        }
        _ => {
            let [test, yes, no] = [(); 3].map(|()| sequence(choose, depth - 1));
            format!("(?({}{test}){yes}|{no})", pick(choose, &["?=", "?!"]))
        }
    }
}
