//! What is measured, both in time and in instructions.

use rxtrace::{Flags, Fragment, Options, Regex, Report};

/// The body of a `/match` request. `{:?}` quotes printable text as JSON does.
pub fn request(pattern: &str, text: &str) -> Vec<u8> {
    format!(r#"{{"regex":{pattern:?},"strings":[{{"fragment":"whole","string":{text:?}}}]}}"#)
        .into()
}

fn latin() -> String {
    "lorem ipsum dolor sit amet ".repeat(200) + "end."
}

/// Name, pattern and string of each traced request.
pub fn traced() -> [(&'static str, &'static str, String); 3] {
    [
        (
            "small match",
            "(?P<user>[a-z0-9._]+)@(?P<host>[a-z0-9]+(?:[.][a-z]+)+)",
            "ann.lee@mail.example.org".into(),
        ),
        ("long match", "(?:[a-z]+ )*[a-z]+[.]", latin()),
        ("blow-up", "(a+)+b", "a".repeat(13)),
    ]
}

/// Two patterns and their two strings, which take the same steps. The first of each is ASCII.
pub fn ascii_and_other() -> [(&'static str, &'static str, String, String); 5] {
    let cyrillic = || "лорем ипсум долор сит амет ".repeat(200) + "енд.";
    [
        ("(?:[a-z]+ )*[a-z]+[.]", "(?:[а-я]+ )*[а-я]+[.]", latin(), cyrillic()),
        (r"(?:\p{L}+ )*\p{L}+[.]", r"(?:\p{L}+ )*\p{L}+[.]", latin(), cyrillic()),
        ("(?i)(?:[A-Z]+ )*[A-Z]+[.]", "(?i)(?:[А-Я]+ )*[А-Я]+[.]", latin(), cyrillic()),
        (".*", ".*", latin(), cyrillic()),
        ("(a+)+b", "(😀+)+b", "a".repeat(13), "😀".repeat(13)),
    ]
}

const LOG_LINE: &str = r#"203.0.113.9 - ann [17/Mar/2031:10:15:32 +0000] "GET /docs/index.html?lang=en HTTP/1.1" 200 5213 "-" "curl/8.5""#;
const PROSE: &str = "The night train left the harbour town at 21:40, and the guard, who had been walking the \
    corridors since noon, finally sat down. Rain ran across the windows while the the passengers slept. ";
const RUSSIAN: &str =
    "Ночной поезд вышел из портового города, и проводник наконец присел отдохнуть. ";
const MIXED: &str = "Größe: 42 cm, naïve café à Zürich; 東京タワー is 333 m tall 😀. ";

/// Name, pattern, flags, fragment and string of each match without a trace.
pub fn untraced() -> Vec<(&'static str, &'static str, &'static str, Fragment, String)> {
    use Fragment::{All, First, Whole};
    let prose = PROSE.repeat(50);
    let log = format!("{LOG_LINE}\n").repeat(100);
    vec![
        (
            "log line",
            r#"(\S+) \S+ (\S+) \[([^\]]+)\] "(\w+) ([^ "]+) HTTP/[\d.]+" (\d{3}) (\d+|-) "([^"]*)" "([^"]*)""#,
            "",
            Whole,
            LOG_LINE.into(),
        ),
        (
            "URL",
            r"(https?)://([^/:?#]+)(?::(\d+))?(/[^?#]*)?(?:\?([^#]*))?(?:#(.*))?",
            "",
            Whole,
            "https://www.example.org:8443/a/b/c.html?x=1&y=2#top".into(),
        ),
        (
            "date and time",
            r"(\d{4})-(0[1-9]|1[0-2])-(0[1-9]|[12]\d|3[01])T(\d\d):(\d\d):(\d\d)(?:\.\d+)?(Z|[+-]\d\d:\d\d)",
            "",
            Whole,
            "2031-03-17T10:15:32.250+01:00".into(),
        ),
        ("e-mail", r"[\w.+-]+@[\w-]+(?:\.[\w-]+)+", "", Whole, "ann.lee@mail.example.org".into()),
        (
            "password rules",
            r"(?=.*\d)(?=.*[a-z])(?=.*[A-Z]).{8,64}",
            "",
            Whole,
            "correct Horse battery 9".into(),
        ),
        (
            "CSV file",
            r#"(?:(?:"(?:[^"]|"")*"|[^,"\n]*)[,\n])*"#,
            "",
            Whole,
            "17,\"Lee, Ann\",\"said \"\"hi\"\"\",,3.50\n".repeat(20),
        ),
        (
            "CSV fields",
            r#""((?:[^"]|"")*)"|([^,\n]+)"#,
            "",
            All,
            "17,\"Lee, Ann\",\"said \"\"hi\"\"\",,3.50\n".repeat(100),
        ),
        (
            "addresses in a log",
            r"\b(?:(?:25[0-5]|2[0-4]\d|1?\d?\d)\.){3}(?:25[0-5]|2[0-4]\d|1?\d?\d)\b",
            "",
            All,
            log.clone(),
        ),
        ("lines of a log", r#"^(\S+) .*?"(GET|POST) (\S+).*" (\d{3}) .*$"#, "m", All, log.clone()),
        ("no error in a log", r"\b(?:error|fatal|panic)\b", "i", First, log),
        (
            "e-mail in prose",
            r"[\w.+-]+@[\w-]+(?:\.[\w-]+)+",
            "",
            First,
            prose.clone() + "ann.lee@mail.example.org",
        ),
        ("phrase in prose", "morning train", "", First, prose.clone() + "morning train"),
        ("words in -ing", r"\b[A-Za-z]+ing\b", "", All, prose.clone()),
        ("doubled words", r"\b(\w+)\s+\1\b", "i", All, prose),
        (
            "nested brackets",
            r"\((?:[^()]++|(?R))*\)",
            "",
            All,
            "f(a, (b + c) * (d - (e / 2))) + g(x) ".repeat(50),
        ),
        ("Russian words", r"\w+", "u", All, RUSSIAN.repeat(50)),
        ("Russian phrase", "утренний поезд", "iu", First, RUSSIAN.repeat(50) + "Утренний поезд"),
        ("scripts", r"[\p{Han}\p{Katakana}]+|\p{Lu}\p{Ll}+", "", All, MIXED.repeat(50)),
    ]
}

/// Pattern, string's name, string and fragment of each runaway that is decided within the budget.
pub fn runaways() -> Vec<(&'static str, &'static str, String, Fragment)> {
    use Fragment::{First, Whole};
    let a = |count| "a".repeat(count);
    let spaces = |count| " ".repeat(count) + "x";
    vec![
        ("(a+)+b", "40 `a`", a(40), Whole),
        ("(a+)+b", "10,000 `a`", a(10_000), Whole),
        ("(a+)+$", "10,000 `a`, `!`", a(10_000) + "!", Whole),
        ("(a+)+$", "100,000 `a`, `!`", a(100_000) + "!", Whole),
        ("(?:(a+)+b|(a*)c)", "5,000 `a`, `c`", a(5000) + "c", Whole),
        (r"\s+$", "200,000 spaces, `x`", spaces(200_000), First),
        (r"(?>\s+)$", "2,000 spaces, `x`", spaces(2000), First),
        (r"(a+)+\1$", "200 `a`, `!`", a(200) + "!", Whole),
    ]
}

/// The start, an early step, the middle and the end of the trace that [`answer_window`] reads.
pub const WINDOW_STARTS: [u64; 4] = [0, 1_000_000, 6_047_313_952_766, 12_094_627_905_432];

/// 100 steps of `(a+)+b` on 40 `a`.
pub fn answer_window(first_step: u64) -> Report {
    answer("(a+)+b", &"a".repeat(40), &options(Fragment::Whole, first_step, 100, false))
}

pub fn options(fragment: Fragment, first_step: u64, max_steps: u64, profile: bool) -> Options {
    let mut options = Options::default();
    (options.fragment, options.first_step, options.max_steps, options.profile) =
        (fragment, first_step, max_steps, profile);
    options
}

/// With fresh memory, as a request this large gets it.
pub fn answer(pattern: &str, text: &str, options: &Options) -> Report {
    Regex::new(pattern, Flags::NONE)
        .unwrap()
        .trace(text, options, |step| _ = std::hint::black_box(step))
}
