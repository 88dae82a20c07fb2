//! Long patterns in the style of log grammars, each with a line that it matches.

use fastrand::Rng;

pub struct Grammar {
    pub pattern: String,
    pub line: String,
}

fn letters(rng: &mut Rng, length: std::ops::Range<usize>) -> String {
    (0..rng.usize(length)).map(|_| rng.lowercase()).collect()
}

fn digits(rng: &mut Rng, length: std::ops::Range<usize>) -> String {
    (0..rng.usize(length)).map(|_| rng.digit(10)).collect()
}

/// One field's pattern, and a text for it.
fn field(rng: &mut Rng) -> (String, String) {
    let own = |pattern: &str, text: String| (pattern.to_owned(), text);
    match rng.usize(..12) {
        0 | 1 => {
            let words: Vec<_> = (0..rng.usize(40..160)).map(|_| letters(rng, 3..9)).collect();
            (format!("(?:{})", words.join("|")), words[rng.usize(..words.len())].clone())
        }
        2 => own(r"\[(.*?)\]", format!("[{} {}]", letters(rng, 2..8), digits(rng, 1..5))),
        3 => own(r#""(.*?)""#, format!("\"{} /{}\"", letters(rng, 3..6), letters(rng, 2..12))),
        4 => own(r"(\d{1,3}(?:\.\d{1,3}){3})", [0; 4].map(|_| digits(rng, 1..4)).join(".")),
        5 => own(
            r"(\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d)(?:\.\d+)?Z?",
            format!("2031-0{}-17T10:{}:32Z", digits(rng, 1..2), digits(rng, 2..3)),
        ),
        6 => own(r"([+-]?\d+)(?:ms|s)?", digits(rng, 1..7) + ["", "ms", "s"][rng.usize(..3)]),
        7 => {
            own(r"(\w+)(?:\[(\d+)\])?:", format!("{}[{}]:", letters(rng, 3..10), digits(rng, 2..6)))
        }
        8 => own(r"([0-9a-f]{8})", (0..8).map(|_| rng.digit(16)).collect()),
        9 => own(
            r"([\w.+-]+@[a-z]+(?:\.[a-z]+)+)",
            format!("{}@{}.org", letters(rng, 3..8), letters(rng, 3..8)),
        ),
        _ => {
            let key = letters(rng, 2..9);
            (format!(r"{key}=(\w+)"), format!("{key}={}", letters(rng, 1..9)))
        }
    }
}

/// Fields are added until the pattern and the line have at least these lengths.
pub fn grammar(rng: &mut Rng, pattern_length: usize, line_length: usize) -> Grammar {
    let (mut pattern, mut line) = field(rng);
    while pattern.len() < pattern_length || line.len() < line_length {
        let (part, text) = field(rng);
        if part.len() > 200 && pattern.len() >= pattern_length {
            continue;
        }
        let (separator, gap) =
            [(" ", " "), (r"\s+", " "), (", ", ", "), (" - ", " - ")][rng.usize(..4)];
        let is_optional = rng.usize(..5) == 0;
        pattern += &if is_optional {
            format!("(?:{separator}{part})?")
        } else {
            format!("{separator}{part}")
        };
        if !is_optional || rng.bool() {
            line += &format!("{gap}{text}");
        }
    }
    Grammar { pattern, line }
}

/// The line with one character replaced by another, and where.
pub fn spoil(rng: &mut Rng, line: &str) -> (String, usize) {
    const STRAYS: &str = "#~!?%&;|^xQ7 _";
    let at = rng.usize(..line.len());
    let others: Vec<_> = STRAYS.chars().filter(|&stray| !line[at..].starts_with(stray)).collect();
    (format!("{}{}{}", &line[..at], others[rng.usize(..others.len())], &line[at + 1..]), at)
}
