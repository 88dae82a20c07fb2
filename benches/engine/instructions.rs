//! The program that `benches/instructions` runs under callgrind. It prints a line for each call of
//! [`counted`]: the workload, a tab, and the stage.
//!
//! With the argument `time`, it prints the seconds of each traced request instead.
//!
//! It is also built against older revisions, so it uses only the public API and `Stages`.

#[allow(dead_code)]
mod timing;
mod workloads;

use std::hint::black_box;

use rxtrace::internals::Stages;
use rxtrace::{Flags, Options};

use workloads::{WINDOW_STARTS, answer, answer_window, options, request};

/// Callgrind counts the instructions inside this function, which it finds by name.
#[inline(never)]
fn counted(task: &mut dyn FnMut()) {
    black_box(&mut *task)();
    // Without this the call above is a jump, and callgrind would not see this function return.
    black_box(task);
}

/// Counts one run of `task`, after `warm_ups` runs that grow its buffers.
fn measure(workload: &str, stage: &str, warm_ups: u32, mut task: impl FnMut()) {
    (0..warm_ups).for_each(|_| task());
    counted(&mut task);
    println!("{workload}\t{stage}");
}

/// An arena takes a few resets to settle on one chunk.
const WARM: u32 = 3;

fn time_requests() {
    for (name, pattern, text) in &workloads::traced() {
        let (body, mut stages) = (request(pattern, text), Stages::default());
        let [seconds] = timing::side_by_side([&mut || {
            stages.read_json(&body);
            stages.answer();
        }]);
        println!("{name}\t{seconds}");
    }
}

fn main() {
    if std::env::args().any(|argument| argument == "time") {
        return time_requests();
    }
    for (name, pattern, text) in &workloads::traced() {
        let (body, mut stages) = (request(pattern, text), Stages::default());
        measure(name, "JSON in", WARM, || stages.read_json(&body));
        measure(name, "parse", WARM, || stages.parse(pattern, Flags::DOT_ALL, false));
        measure(name, "parse and compile", WARM, || stages.parse(pattern, Flags::DOT_ALL, true));
        measure(name, "match", WARM, || _ = stages.find(text, &Options::default()));
        measure(name, "answer", WARM, || _ = stages.answer());
    }
    for (ascii_pattern, other_pattern, ascii, other) in &workloads::ascii_and_other() {
        for (stage, body) in [
            ("request, ASCII", request(ascii_pattern, ascii)),
            ("request, not ASCII", request(other_pattern, other)),
        ] {
            let mut stages = Stages::default();
            measure(&format!("`{other_pattern}`"), stage, WARM, || {
                stages.read_json(&body);
                stages.answer();
            });
        }
    }
    for (name, pattern, flags, fragment, text) in &workloads::untraced() {
        let (mut stages, flags) = (Stages::default(), flags.parse().unwrap());
        let options = options(*fragment, 0, 0, false);
        measure(name, "compile", WARM, || stages.parse(pattern, flags, true));
        // As in the timed benchmark, a search follows a compilation, and so has cached nothing.
        measure(name, "compile and find", WARM, || {
            stages.parse(pattern, flags, true);
            stages.find(text, &options);
        });
    }
    // These take fresh memory for each run, so there is nothing to warm.
    for (pattern, name, text, fragment) in &workloads::runaways() {
        for (stage, profile) in [("verdict", false), ("profile", true)] {
            let options = options(*fragment, 0, 0, profile);
            measure(&format!("`{pattern}` on {name}"), stage, 0, || {
                _ = answer(pattern, text, &options)
            });
        }
    }
    for first_step in WINDOW_STARTS {
        measure(&format!("from step {first_step}"), "window", 0, || _ = answer_window(first_step));
    }
}
