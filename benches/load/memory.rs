//! Resident memory under many clients, and how it and time grow with a request.

use std::thread;
use std::time::Duration;

use serde_json::json;

use crate::Pace;
use crate::harness::{Server, eventually, long_trace};
use crate::measure::{peak_resident_mib, processor_time, resident_mib, show, table, verdict};
use crate::wire::post;
use crate::workloads::{SENTENCE, batch, long_pattern, sentence, small_match};

/// Long enough for the server to give free pages back.
const SETTLING: Duration = Duration::from_secs(3);

pub fn under_clients() {
    table("Resident memory, MiB", "load | before | peak | afterwards | target");
    let stall = |server: &Server, payload: String| {
        let mut clients: Vec<_> = (0..100).map(|_| server.connect()).collect();
        for client in &mut clients {
            assert_eq!(client.send(post("/match", &payload)).reply_head().status, 200);
        }
        wait_for_rest(server);
    };
    row("100 clients ask for 5,000,000 steps and read nothing", Some(100.0), |server| {
        stall(server, long_trace(5_000_000))
    });
    let strings = [json!({"string": "a".repeat(100_000), "fragment": "whole"})];
    let deep = json!({"regex": "(a+)+b", "strings": strings, "max_steps": 5_000_000});
    row("the same, each with a string of 100 kB", Some(100.0), |server| {
        stall(server, deep.to_string())
    });
    row("10,000 connections, idle after one request", Some(50.0), |server| {
        let request = small_match();
        let mut clients: Vec<_> = (0..10_000).map(|_| server.connect()).collect();
        for client in &mut clients {
            assert_eq!(client.ask(&request).status, 200);
        }
    });
    let numbers = json!({"regex": "a", "unknown": vec![0; 4_000_000]}).to_string();
    for (name, request) in [
        ("a batch of 8 MB", batch(140_000, 0)),
        ("8 MB of the densest JSON", post("/parse", numbers)),
        ("a string of 8 MB", long_string(300_000, 0)),
        ("a pattern of 100,000 characters", post("/parse", long_pattern(100_000))),
    ] {
        // The connection stays open, so that what it keeps is counted.
        row(name, None, |server| {
            let mut client = server.connect();
            assert_eq!(client.ask(&request).status, 200);
            client
        });
    }
}

/// Measures `load` on a fresh server. With no target for the peak, memory must come back.
fn row<T>(name: &str, peak_target: Option<f64>, load: impl FnOnce(&Server) -> T) {
    let server = Server::start(&[]);
    server.assert_serves();
    let before = resident_mib(&server.process);
    let _kept = load(&server);
    thread::sleep(SETTLING);
    let (peak, after) = (peak_resident_mib(&server.process), resident_mib(&server.process));
    let target = match peak_target {
        Some(target) => format!("peak under {target}: {}", verdict(peak < target)),
        None => format!("back to within 5: {}", verdict(after < before + 5.0)),
    };
    println!("| {name} | {before:.1} | {peak:.1} | {after:.1} | {target} |");
}

/// Returns when the server has filled every socket, and has no more to do.
fn wait_for_rest(server: &Server) {
    eventually(|| {
        let before = processor_time(&server.process);
        thread::sleep(Duration::from_millis(300));
        processor_time(&server.process) - before < Duration::from_millis(5)
    });
}

fn long_string(repeats: usize, max_steps: u64) -> Vec<u8> {
    let strings = [json!({"string": sentence(repeats), "fragment": "whole"})];
    let body = json!({"regex": SENTENCE, "strings": strings, "max_steps": max_steps});
    post("/match", body.to_string())
}

pub fn scaling(pace: Pace) {
    table(
        "Ten times the input",
        "input | CPU time | tenfold | growth | added memory, MiB | tenfold | growth",
    );
    let pattern = |path| [10_000, 100_000].map(|length| post(path, long_pattern(length)));
    for (name, requests) in [
        ("/parse, a pattern of 10,000 characters", pattern("/parse")),
        ("/match, a pattern of 10,000 characters", pattern("/match")),
        ("a string of 27 kB, traced", [1000, 10_000].map(|repeats| long_string(repeats, u64::MAX))),
        ("a string of 270 kB, untraced", [10_000, 100_000].map(|repeats| long_string(repeats, 0))),
        ("a batch of 1,000 strings, traced", [1000, 10_000].map(|count| batch(count, 1000))),
        ("a batch of 14,000 strings, untraced", [14_000, 140_000].map(|count| batch(count, 0))),
    ] {
        let [(time, memory), (time_10, memory_10)] = requests.map(|request| cost(&request, pace));
        println!(
            "| {name} | {} | {} | {:.1} | {memory:.1} | {memory_10:.1} | {:.1} |",
            show(time),
            show(time_10),
            time_10.div_duration_f64(time),
            memory_10 / memory,
        );
    }
}

/// The median CPU time of a request, and the MiB that it adds to the peak. Each run has a fresh
/// server, because a warm one would have buffers ready for the smaller request only.
fn cost(request: &[u8], pace: Pace) -> (Duration, f64) {
    let run = |_| {
        let server = Server::start(&[]);
        let mut client = server.connect();
        let mut usage_after = |request: &[u8]| {
            let reply = client.ask(request);
            assert!(reply.status == 200 && !reply.body.windows(6).any(|word| word == b"error\""));
            // A thread's time is brought up to date when it goes to sleep.
            thread::sleep(Duration::from_millis(20));
            (processor_time(&server.process), peak_resident_mib(&server.process))
        };
        let (before, after) = (usage_after(&small_match()), usage_after(request));
        (after.0 - before.0, after.1 - before.1)
    };
    let mut runs: Vec<_> = (0..if pace.quick { 1 } else { 9 }).map(run).collect();
    runs.sort_by_key(|(time, _)| *time);
    runs[runs.len() / 2]
}
