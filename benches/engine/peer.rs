//! Verdict and captures without a trace, against PCRE2. Every run compiles the pattern anew.

use rxtrace::Fragment;
use rxtrace::internals::Stages;

use crate::pcre2::{self, Pcre2};
use crate::timing::{shown, side_by_side};
use crate::workloads::{self, options};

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
    let (cases, mut logs) = (workloads::untraced(), [0.0; 2]);
    for (name, pattern, flags, fragment, text) in &cases {
        let options = options(*fragment, 0, 0, false);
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
