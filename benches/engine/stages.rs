//! Where the time of a traced request goes, and what a step costs on ASCII and on other text.

use rxtrace::internals::Stages;
use rxtrace::{Flags, Options, Regex};

use crate::timing::{shown, side_by_side};
use crate::workloads::{self, request};

fn count_steps(pattern: &str, text: &str) -> f64 {
    let mut steps = 1.0;
    Regex::new(pattern, Flags::DOT_ALL).unwrap().trace(text, &Options::default(), |_| steps += 1.0);
    steps
}

pub fn run() {
    println!("| workload | steps | JSON in | parse | compile | match | write | all |");
    println!("| --- | --- | --- | --- | --- | --- | --- | --- |");
    for (name, pattern, text) in &workloads::traced() {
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

    println!(
        "\n| pattern | a step, ASCII | a step, not ASCII | ratio |\n| --- | --- | --- | --- |"
    );
    for (ascii_pattern, other_pattern, ascii, other) in &workloads::ascii_and_other() {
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
