//! The peak memory of the process, on a log of 5 MB that is one string.

use std::io::Write;
use std::thread;
use std::time::Duration;

use serde_json::json;

use crate::rxtrace;

/// Each repetition leaves a choice and a capture, so that the matcher soon reaches its limit.
const HUNGRY: &str = "(?s)(.)*";

fn log() -> String {
    "203.0.113.9 - ann [17/Mar/2031:10:15:32] \"GET /docs/index.html\" 200 5213\n".repeat(68_000)
}

/// In MiB, with the output. The peak is last read shortly before the process ends.
fn peak(arguments: &[&str], input: &str) -> (u32, String) {
    let mut process = rxtrace(arguments).spawn().unwrap();
    process.stdin.take().unwrap().write_all(input.as_bytes()).unwrap();
    let (path, mut kib) = (format!("/proc/{}/status", process.id()), 0);
    while process.try_wait().unwrap().is_none() {
        let status = std::fs::read_to_string(&path).unwrap();
        if let Some(peak) = status.lines().find_map(|line| line.strip_prefix("VmHWM:")) {
            kib = peak.trim_end_matches("kB").trim().parse().unwrap();
        }
        thread::sleep(Duration::from_millis(5));
    }
    (kib >> 10, String::from_utf8(process.wait_with_output().unwrap().stdout).unwrap())
}

#[test]
fn stdio_keeps_to_the_limit() {
    let strings = [json!({"string": log(), "fragment": "whole"})];
    let request = json!({
        "action": "match", "regex": HUNGRY, "strings": strings, "max_steps": 0, "profile": true,
    });
    let (mib, reply) = peak(&["stdio"], &request.to_string());
    assert!(reply.contains(r#""profile":{"steps":"#), "{reply}");
    assert!((10..256).contains(&mib), "{mib} MiB");
}

#[test]
fn match_keeps_to_the_limit() {
    let (mib, output) = peak(&["match", "--slurp", "--whole", "--profile", HUNGRY], &log());
    assert!(output.contains(" steps\n"), "{output}");
    assert!((10..256).contains(&mib), "{mib} MiB");
}
