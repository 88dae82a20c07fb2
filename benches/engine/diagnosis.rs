//! A spoiled log line: its diagnosis against its profile, each as a whole request.

use rxtrace::internals::Stages;
use serde_json::json;

use crate::log_grammar::{grammar, spoil};
use crate::timing::{shown, side_by_side};

const LINES: u64 = 40;

pub fn run() {
    println!("| fragment | lines | profile | diagnosis | ratio, median | ratio, worst |");
    println!("| --- | --- | --- | --- | --- | --- |");
    for fragment in ["whole", "first"] {
        let mut times: Vec<[f64; 2]> = (0..LINES).map(|seed| time(seed, fragment)).collect();
        times.sort_by(|a, b| (a[1] / a[0]).total_cmp(&(b[1] / b[0])));
        let ([profile, diagnosis], worst) = (times[times.len() / 2], times[times.len() - 1]);
        let (median, worst) = (diagnosis / profile, worst[1] / worst[0]);
        println!(
            "| {fragment} | {LINES} | {} | {} | {median:.1} | {worst:.1} |",
            shown(profile),
            shown(diagnosis)
        );
    }
}

fn time(seed: u64, fragment: &str) -> [f64; 2] {
    let mut rng = fastrand::Rng::with_seed(seed);
    let grammar = grammar(&mut rng, 2000, 200);
    let regex = rxtrace::Regex::new(&grammar.pattern, rxtrace::Flags::DOT_ALL).unwrap();
    let mut options = rxtrace::Options::default();
    (options.fragment, options.max_steps) = (rxtrace::Fragment::First, 0);
    let mut spoiled = std::iter::repeat_with(|| spoil(&mut rng, &grammar.line).0);
    let string =
        spoiled.find(|line| regex.trace(line, &options, |_| {}).matches.is_empty()).unwrap();
    let [mut profile, mut diagnosis] = ["profile", "diagnose"].map(|field| {
        let strings = [json!({"string": string, "fragment": fragment})];
        let body =
            json!({"regex": grammar.pattern, "strings": strings, "max_steps": 0, field: true})
                .to_string();
        let mut stages = Stages::default();
        move || {
            stages.read_json(body.as_bytes());
            stages.answer();
        }
    });
    side_by_side([&mut profile, &mut diagnosis])
}
