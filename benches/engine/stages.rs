//! Where the time of a traced request goes, and what a step costs on ASCII and on other text.

use rxtrace::internals::Stages;
use rxtrace::{Flags, Options, Regex};
use serde_json::json;

use crate::timing::{shown, side_by_side};

fn request(pattern: &str, text: &str) -> Vec<u8> {
    json!({"regex": pattern, "strings": [{"string": text, "fragment": "whole"}]}).to_string().into()
}

fn count_steps(pattern: &str, text: &str) -> f64 {
    let mut steps = 1.0;
    Regex::new(pattern, Flags::DOT_ALL).unwrap().trace(text, &Options::default(), |_| steps += 1.0);
    steps
}

pub fn run() {
    let latin = "lorem ipsum dolor sit amet ".repeat(200) + "end.";
    let workloads = [
        (
            "small match",
            "(?P<user>[a-z0-9._]+)@(?P<host>[a-z0-9]+(?:[.][a-z]+)+)",
            "ann.lee@mail.example.org",
        ),
        ("long match", "(?:[a-z]+ )*[a-z]+[.]", &latin),
        ("blow-up", "(a+)+b", "aaaaaaaaaaaaa"),
    ];
    println!("| workload | steps | JSON in | parse | compile | match | write | all |");
    println!("| --- | --- | --- | --- | --- | --- | --- | --- |");
    for (name, pattern, text) in workloads {
        let body = request(pattern, text);
        let [mut a, mut b, mut c, mut d, mut e] = std::array::from_fn(|_| Stages::default());
        d.parse(pattern, Flags::DOT_ALL, true);
        e.read_json(&body);
        let [json, parse, compiled, find, answer] = side_by_side([
            &mut || a.read_json(&body),
            &mut || b.parse(pattern, Flags::DOT_ALL, false),
            &mut || c.parse(pattern, Flags::DOT_ALL, true),
            &mut || _ = d.find(text, &Options::default()),
            &mut || _ = e.answer(),
        ]);
        let times = [json, parse, compiled - parse, find, answer - compiled - find, json + answer];
        println!("| {name} | {} | {} |", count_steps(pattern, text), times.map(shown).join(" | "));
    }

    let cyrillic = "лорем ипсум долор сит амет ".repeat(200) + "енд.";
    let pairs = [
        ("(?:[a-z]+ )*[a-z]+[.]", "(?:[а-я]+ )*[а-я]+[.]", &*latin, &*cyrillic),
        (r"(?:\p{L}+ )*\p{L}+[.]", r"(?:\p{L}+ )*\p{L}+[.]", &latin, &cyrillic),
        ("(?i)(?:[A-Z]+ )*[A-Z]+[.]", "(?i)(?:[А-Я]+ )*[А-Я]+[.]", &latin, &cyrillic),
        (".*", ".*", &latin, &cyrillic),
        ("(a+)+b", "(😀+)+b", "aaaaaaaaaaaaa", &"😀".repeat(13)),
    ];
    println!(
        "\n| pattern | a step, ASCII | a step, not ASCII | ratio |\n| --- | --- | --- | --- |"
    );
    for (ascii_pattern, other_pattern, ascii, other) in pairs {
        let (ascii_body, other_body) =
            (request(ascii_pattern, ascii), request(other_pattern, other));
        let serve = |stages: &mut Stages, body: &[u8]| {
            stages.read_json(body);
            stages.answer();
        };
        let (mut a, mut b) = Default::default();
        let [a, b] =
            side_by_side([&mut || serve(&mut a, &ascii_body), &mut || serve(&mut b, &other_body)]);
        let (a, b) = (a / count_steps(ascii_pattern, ascii), b / count_steps(other_pattern, other));
        println!("| `{other_pattern}` | {} | {} | {:.2} |", shown(a), shown(b), b / a);
    }
}
