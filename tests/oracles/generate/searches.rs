//! The patterns that searches have shortcuts for: lists of words, literals among runs, and groups
//! around them.

use super::{Case, Choose, GENERATORS};

const LETTERS: &[&str] = &["a", "b", "a", "b", "k", "s", "A", "é", "о", "О", "中", "😀", " ", "1"];
const ONLY_IN_TEXT: &[&str] = &["B", "K", "\u{212a}", "ſ", "É", "ᲂ", "\n", "-", "\u{2028}"];
const CLASSES: &[&str] =
    &[r"\w", r"\s", r"\d", r"\S", ".", "[ab]", "[^a]", "[^ é]", "[a-kо]", "[Aa]"];
const COUNTS: &[&str] = &["", "+", "*", "?", "{2}", "{2,}", "{1,3}", "+?", "*?", "{0,4}?", "{17,}"];
const ASSERTIONS: &[&str] = &[r"\b", r"\b", r"\B", "^", "$", "(?=a)", "(?!b)", "(?<=a)", "(?<!ab)"];

fn pick(choose: Choose<'_>, options: &[&'static str]) -> &'static str {
    options[choose(options.len())]
}

fn word(choose: Choose<'_>, text: &mut String) -> String {
    let word: String = (0..=choose(5)).map(|_| pick(choose, LETTERS)).collect();
    if choose(3) > 0 {
        *text += &word;
    }
    word
}

fn item(choose: Choose<'_>, text: &mut String, depth: u32) -> String {
    match choose(if depth < 2 { 8 } else { 5 }) {
        0 | 1 => word(choose, text),
        2 | 3 => {
            (0..choose(4)).for_each(|_| *text += pick(choose, LETTERS));
            format!("{}{}", pick(choose, CLASSES), pick(choose, COUNTS))
        }
        4 => pick(choose, ASSERTIONS).into(),
        5 => format!("({}){}", sequence(choose, text, depth + 1), ["", "", "?", "+"][choose(4)]),
        _ => {
            let count = if depth == 0 { [2, 3, 5, 12, 40, 70][choose(6)] } else { 2 + choose(3) };
            let mut alternative = |_| {
                let unused = &mut String::new();
                let text = if choose(count) < 2 { &mut *text } else { unused };
                match choose(9) {
                    8 => {
                        pick(choose, &["[Aa]", "[Kk]", "[оО]", "[sſ]"]).to_owned()
                            + &word(choose, text)
                    }
                    7 => sequence(choose, text, depth + 1),
                    6 => word(choose, text) + &item(choose, text, depth + 1),
                    _ => word(choose, text),
                }
            };
            let list = (0..count).map(&mut alternative).collect::<Vec<_>>().join("|");
            format!("{}{list})", ["(?:", "(?:", "(?:", "(?:", "(?<=", "(?<!"][choose(6)])
        }
    }
}

fn sequence(choose: Choose<'_>, text: &mut String, depth: u32) -> String {
    (0..=choose(4 - depth as usize)).map(|_| item(choose, text, depth)).collect()
}

pub fn case(choose: Choose<'_>) -> Case {
    let (dialect, mut text) = (GENERATORS[choose(3)].0, String::new());
    let pattern = sequence(choose, &mut text, 0);
    let flags = "imsu".chars().filter(|_| choose(3) == 2).collect();
    for _ in 0..choose(3) {
        let at = text.floor_char_boundary(choose(text.len() + 1));
        text.insert_str(at, pick(choose, ONLY_IN_TEXT));
    }
    Case { dialect, pattern, flags, text }
}
