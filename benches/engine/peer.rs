//! Verdict and captures without a trace, against PCRE2. Every run compiles the pattern anew.

use rxtrace::internals::Stages;
use rxtrace::{Fragment, Options};

use crate::pcre2::{self, Pcre2};
use crate::timing::{shown, side_by_side};

const LOG_LINE: &str = r#"203.0.113.9 - ann [17/Mar/2031:10:15:32 +0000] "GET /docs/index.html?lang=en HTTP/1.1" 200 5213 "-" "curl/8.5""#;
const PROSE: &str = "The night train left the harbour town at 21:40, and the guard, who had been walking the \
    corridors since noon, finally sat down. Rain ran across the windows while the the passengers slept. ";
const RUSSIAN: &str =
    "Ночной поезд вышел из портового города, и проводник наконец присел отдохнуть. ";
const MIXED: &str = "Größe: 42 cm, naïve café à Zürich; 東京タワー is 333 m tall 😀. ";

fn cases() -> Vec<(&'static str, &'static str, &'static str, Fragment, String)> {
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

fn count_matches(peer: &mut Pcre2, text: &str, fragment: Fragment) -> usize {
    if fragment != Fragment::All {
        return peer.find(text, 0, 0).unwrap().iter().count();
    }
    let mut count = 0;
    peer.find_all(text, |_| count += 1).unwrap();
    count
}

pub fn run() {
    println!("| case | fragment | bytes | rxtrace | against the interpreter | against the JIT |");
    println!("| --- | --- | --- | --- | --- | --- |");
    let (cases, mut logs) = (cases(), [0.0; 2]);
    for (name, pattern, flags, fragment, text) in &cases {
        let mut options = Options::default();
        (options.fragment, options.max_steps) = (*fragment, 0);
        // The JIT takes anchoring only as an option of the pattern.
        let compile = || {
            Pcre2::new(pattern, flags, if *fragment == Fragment::Whole { pcre2::WHOLE } else { 0 })
                .unwrap()
        };
        let (mut stages, our_flags) = (Stages::default(), flags.parse().unwrap());
        let wanted = count_matches(&mut compile(), text, *fragment);
        let [ours, interpreter, jit] = side_by_side([
            &mut || {
                stages.parse(pattern, our_flags, true);
                assert_eq!(stages.find(text, &options), wanted);
            },
            &mut || assert_eq!(count_matches(&mut compile(), text, *fragment), wanted),
            &mut || assert_eq!(count_matches(&mut compile().jit(), text, *fragment), wanted),
        ]);
        let ratios = [ours / interpreter, ours / jit];
        logs = std::array::from_fn(|peer| logs[peer] + ratios[peer].ln());
        let fragment = format!("{fragment:?}").to_lowercase();
        println!(
            "| {name} | {fragment} | {} | {} | {:.2} | {:.2} |",
            text.len(),
            shown(ours),
            ratios[0],
            ratios[1]
        );
    }
    let [interpreter, jit] = logs.map(|sum| (sum / cases.len() as f64).exp());
    println!("| **geometric mean** | | | | **{interpreter:.2}** | **{jit:.2}** |");
}
