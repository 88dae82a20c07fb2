//! In-process benchmarks. `cargo bench --bench engine -- [PART]...` prints a Markdown table for
//! each part that is named, or for all. Any other argument picks workloads of `search` by name.

mod corpus;
mod diagnosis;
#[path = "../../tests/oracles/log_grammar.rs"]
mod log_grammar;
#[allow(dead_code)]
#[path = "../../tests/oracles/pcre2.rs"]
mod pcre2;
mod peer;
mod runaways;
mod search;
mod stages;
mod timing;
mod workloads;

type Part = (&'static str, fn(&[String]));

const PARTS: [Part; 6] = [
    ("search", search::run),
    ("lists", search::word_lists),
    ("stages", |_| stages::run()),
    ("pcre2", |_| peer::run()),
    ("runaways", |_| runaways::run()),
    ("diagnosis", |_| diagnosis::run()),
];

fn main() {
    let arguments = std::env::args().skip(1).filter(|argument| !argument.starts_with('-'));
    let (named, filters): (Vec<_>, Vec<_>) =
        arguments.partition(|argument| PARTS.iter().any(|(name, _)| name == argument));
    for (name, run) in PARTS {
        if named.is_empty() || named.iter().any(|wanted| wanted == name) {
            println!("\n## {name}\n");
            run(&filters);
        }
    }
}
