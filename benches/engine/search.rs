//! All matches with their captures, through the public API, against PCRE2's JIT and the `regex`
//! crate. All three are compiled beforehand.

use std::hint::black_box;

use rxtrace::{Fragment, Regex, Verdict};

use crate::corpus::{self, CHINESE, ENGLISH, KEYWORDS, OPERATORS, RUSSIAN};
use crate::pcre2::Pcre2;
use crate::timing::{shown, side_by_side};
use crate::workloads::options;

struct Workload<'w> {
    name: String,
    pattern: String,
    flags: &'static str,
    /// Each is searched by a call of its own.
    strings: Vec<&'w str>,
}

fn lexer() -> String {
    let keywords = KEYWORDS.split_whitespace().map(|word| format!(r"\b{word}\b"));
    let operators = OPERATORS.split_whitespace().map(regex::escape);
    let first =
        [r"\r\n|\r|\n", r"[ \t]+", r"//.*", r#""(?:[^"\\]|\\.)*""#, r"[0-9]+\.[0-9]+", "[0-9]+"];
    let last = ["[a-zA-Z_][0-9a-zA-Z_]*", "."];
    let tokens = first.map(String::from).into_iter().chain(operators).chain(keywords);
    let groups: Vec<_> =
        tokens.chain(last.map(String::from)).map(|token| format!("({token})")).collect();
    groups.join("|")
}

/// The matches and the groups that they set.
type Found = (usize, usize);

fn ours(regex: &Regex, strings: &[&str]) -> Found {
    let mut options = options(Fragment::All, 0, 0, false);
    options.max_matches = usize::MAX;
    strings.iter().fold((0, 0), |(matches, groups), string| {
        let report = regex.trace(string, &options, |_| {});
        assert!(!matches!(report.verdict, Verdict::Undecided(_)));
        let set: usize = report.matches.iter().map(|found| found.groups().count()).sum();
        (matches + report.matches.len(), groups + set)
    })
}

fn jit(peer: &mut Pcre2, strings: &[&str]) -> Found {
    let (mut matches, mut groups) = (0, 0);
    let mut count = |offsets: &[usize]| {
        matches += 1;
        groups += offsets[2..].iter().step_by(2).filter(|&&start| start != usize::MAX).count();
    };
    strings.iter().for_each(|string| peer.find_all(string, &mut count).unwrap());
    (matches, groups)
}

fn regex_crate(regex: &regex::Regex, strings: &[&str]) -> Found {
    if regex.captures_len() == 1 {
        return (strings.iter().map(|string| regex.find_iter(string).count()).sum(), 0);
    }
    let (mut places, mut matches, mut groups) = (regex.capture_locations(), 0, 0);
    for string in strings {
        let mut start = 0;
        // No workload matches the empty string.
        while let Some(found) = regex.captures_read_at(&mut places, string, start) {
            (matches, start) = (matches + 1, found.end());
            groups += (1..places.len()).filter_map(|group| places.get(group)).count();
        }
    }
    (matches, groups)
}

/// The same pattern for the `regex` crate, whose shorthands are Unicode's unless it is told otherwise.
fn translate(pattern: &str, flags: &str) -> String {
    let shorthands = [r"\b", r"\w", r"\d", r"\s"].into_iter().filter(|_| !flags.contains('u'));
    let ascii = |pattern: String, name| pattern.replace(name, &format!("(?-u:{name})"));
    format!("(?u{}){}", flags.replace('u', ""), shorthands.fold(pattern.into(), ascii))
}

/// The ratios of our time to those of the JIT and of the `regex` crate.
fn measure(Workload { name, pattern, flags, strings }: &Workload<'_>) -> [f64; 2] {
    let regex = Regex::new(pattern, flags.parse().unwrap()).unwrap();
    let mut peer = Pcre2::new(pattern, flags, 0).unwrap().jit();
    let other = regex::Regex::new(&translate(pattern, flags)).unwrap();
    let found = ours(&regex, strings);
    assert_eq!([jit(&mut peer, strings), regex_crate(&other, strings)], [found; 2], "{name}");
    let [time, jit, other] = side_by_side([
        &mut || _ = black_box(ours(&regex, strings)),
        &mut || _ = black_box(jit(&mut peer, strings)),
        &mut || _ = black_box(regex_crate(&other, strings)),
    ]);
    let (bytes, ratios) =
        (strings.iter().map(|string| string.len()).sum::<usize>(), [time / jit, time / other]);
    println!(
        "| {name} | {} | {} | {} | {:.3} | {:.3} |",
        bytes / 1000,
        found.0,
        shown(time),
        ratios[0],
        ratios[1]
    );
    ratios
}

/// Runs the workloads whose names hold any of `filters`, or all.
pub fn run(filters: &[String]) {
    let [english, russian, chinese] =
        [(ENGLISH, 900_000), (RUSSIAN, 1_600_000), (CHINESE, 800_000)]
            .map(|(language, bytes)| language.prose(bytes));
    let (table, log, source) = (corpus::table(35_000), corpus::log(2000), corpus::source(20_000));
    let start = |text: &str, bytes| text.floor_char_boundary(bytes);
    let [some_english, some_russian, some_source] =
        [&english, &russian, &source].map(|text| &text[..start(text, 150_000)]);

    let long_words: Vec<_> = ENGLISH
        .words(20_000, 1..=4)
        .into_iter()
        .filter(|word| word.len() >= 11)
        .take(1000)
        .collect();

    let mut workloads = Vec::new();
    let mut add = |name: &str, pattern: &str, flags, strings| {
        workloads.push(Workload { name: name.into(), pattern: pattern.into(), flags, strings })
    };
    for (name, language, text) in [
        ("English", ENGLISH, &english),
        ("Russian", RUSSIAN, &russian),
        ("Chinese", CHINESE, &chinese),
    ] {
        for (kind, pattern) in
            [("a name", language.names[0].into()), ("five names", language.names.join("|"))]
        {
            add(&format!("{kind}, {name}"), &pattern, "", vec![&**text]);
            if name != "Chinese" {
                add(&format!("{kind}, {name}, any case"), &pattern, "i", vec![text]);
            }
        }
    }
    let fields = r"^([0-9A-F]+);([^;]+);(\w\w);(\d+);([A-Z]+);([^;]*);(\d*);(\d*);([-/0-9]*);([NY]);([^;]*);([^;]*);([0-9A-F]*);([0-9A-F]*);([0-9A-F]*)$";
    add("15 fields, by line", fields, "", table.lines().collect());
    let entry = r"^(\S+ \S+) ([A-Z])\d: ((?:\[.*?\]: |\(.*?\): )*)(.*?) \{(.*)\}$";
    add("a log's five captures, by line", entry, "", log.lines().collect());
    add(
        "a rare directive, by line",
        r"(\s*)# nolint(?::((?: ?[A-Z]\d+,?)+))?",
        "",
        source.lines().collect(),
    );
    add("a rare key, by line", "(KEYA|KEYB|TOKA|SECB)([A-Z2-7]{16})", "", source.lines().collect());
    add("a lexer of 100 groups", &lexer(), "", vec![some_source]);
    add("1,000 long words", &long_words.join("|"), "", vec![&english[..start(&english, 50_000)]]);
    add(r"`\b\w+\b`, English", r"\b\w+\b", "", vec![some_english]);
    add(r"`\b\w+\b`, Russian", r"\b\w+\b", "u", vec![some_russian]);
    add(r"`\b\w{12,}\b`, English", r"\b\w{12,}\b", "", vec![some_english]);
    add(r"`\b\w{12,}\b`, Russian", r"\b\w{12,}\b", "u", vec![some_russian]);
    add("`[A-Za-z]{8,13}`", "[A-Za-z]{8,13}", "", vec![some_english]);
    add(r"`\p{L}{8,13}`, Russian", r"\p{L}{8,13}", "", vec![some_russian]);
    add("capitalised words in a row", r"(?:[A-Z][a-z]+\s*){3,20}", "", vec![some_english]);
    add(
        "a name in its context",
        r"[a-z]{6}\s.{0,60}Arden.{0,60}\s[a-z]{6}",
        "s",
        vec![some_english],
    );
    add("words in -ing", r"\b[a-z]+ing\b", "", vec![some_english]);
    let octet = r"(?:25[0-5]|2[0-4]\d|1?\d?\d)";
    add("addresses in a log", &format!(r"\b(?:{octet}\.){{3}}{octet}\b"), "", vec![&log]);

    println!("| workload | kB | matches | rxtrace | against the JIT | against `regex` |");
    println!("| --- | ---: | ---: | ---: | ---: | ---: |");
    workloads.retain(|workload| {
        filters.is_empty() || filters.iter().any(|part| workload.name.contains(part))
    });
    let ratios: Vec<_> = workloads.iter().map(measure).collect();
    let mean = |peer: usize| {
        (ratios.iter().map(|ratios| ratios[peer].ln()).sum::<f64>() / ratios.len() as f64).exp()
    };
    println!("| **geometric mean** | | | | **{:.2}** | **{:.2}** |", mean(0), mean(1));
}

/// Lists of growing length, of which the text has the same ten words.
pub fn word_lists(_: &[String]) {
    let (text, present) = (ENGLISH.prose(500_000), ENGLISH.words(20_000, 1..=4));
    let absent = ENGLISH
        .words(40_000, 3..=5)
        .into_iter()
        .filter(|word| word.len() >= 6 && !text.contains(word));
    let present: Vec<_> = present.into_iter().filter(|word| word.len() >= 6).take(10).collect();
    let mut rng = fastrand::Rng::with_seed(3);
    let random = || (0..rng.usize(6..14)).map(|_| rng.lowercase()).collect();
    // The longer a list of the text's own syllables is, the more of the text starts like a word of it.
    let alike: Vec<String> = present.iter().cloned().chain(absent.take(9990)).collect();
    let unlike: Vec<String> =
        present.into_iter().chain(std::iter::repeat_with(random).take(9990)).collect();
    println!("| list | 100 words | 1,000 | 10,000 |\n| --- | ---: | ---: | ---: |");
    for (name, words, before, after, flags) in [
        ("random letters", &unlike, "", "", ""),
        ("the text's syllables", &alike, "", "", ""),
        ("the same, any case", &alike, "", "", "i"),
        (r"the same, between `\b`", &alike, r"\b(?:", r")\b", ""),
    ] {
        let [mut a, mut b, mut c] = [100, 1000, 10_000].map(|count| {
            let pattern = format!("{before}{}{after}", words[..count].join("|"));
            let (regex, text) = (Regex::new(&pattern, flags.parse().unwrap()).unwrap(), &text);
            move || _ = black_box(ours(&regex, &[text]))
        });
        println!("| {name} | {} |", side_by_side([&mut a, &mut b, &mut c]).map(shown).join(" | "));
    }
}
