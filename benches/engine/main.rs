//! In-process benchmarks. `cargo bench --bench engine -- [stages] [pcre2] [runaways] [diagnosis]` prints a
//! Markdown table for each part that is named, or for all.

mod diagnosis;
#[path = "../../tests/oracles/log_grammar.rs"]
mod log_grammar;
#[allow(dead_code)]
#[path = "../../tests/oracles/pcre2.rs"]
mod pcre2;
mod peer;
mod runaways;
mod stages;
mod timing;
mod workloads;

fn main() {
    let named: Vec<String> =
        std::env::args().skip(1).filter(|argument| !argument.starts_with('-')).collect();
    let parts: [(&str, fn()); 4] = [
        ("stages", stages::run),
        ("pcre2", peer::run),
        ("runaways", runaways::run),
        ("diagnosis", diagnosis::run),
    ];
    for (name, run) in parts {
        if named.is_empty() || named.iter().any(|wanted| wanted == name) {
            println!("\n## {name}\n");
            run();
        }
    }
}
