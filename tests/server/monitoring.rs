//! `/health`, `/info` and `/metrics`.

use std::collections::BTreeMap;
use std::io::Write;
use std::process::{Command, Stdio};

use serde_json::{Value, json};

use crate::harness::{BINARY, SMALL, Server, assert_small, eventually, runaway};
use crate::wire::{Reply, get, post};

/// Each series with its value. Every one must belong to the metric that was declared last.
fn metrics(server: &Server) -> BTreeMap<String, f64> {
    let reply = server.ask(get("/metrics"));
    assert_eq!(reply.field("content-type"), Some("text/plain; version=0.0.4; charset=utf-8"));
    let (mut series, mut declared) = (BTreeMap::new(), "none");
    for line in str::from_utf8(&reply.body).unwrap().lines() {
        if let Some(declaration) = line.strip_prefix("# TYPE ") {
            declared = declaration.split(' ').next().unwrap();
        } else if !line.starts_with("# HELP ") {
            assert!(line.starts_with(declared), "{line}");
            let (name, value) = line.split_once(' ').unwrap();
            assert_eq!(series.insert(name.to_owned(), value.parse().unwrap()), None);
        }
    }
    series
}

#[test]
fn they_take_get_and_head() {
    let server = Server::start(&[]);
    for path in ["/health", "/info", "/metrics"] {
        let (got, head) = (server.call("GET", path, &[]), server.call("HEAD", path, &[]));
        assert_eq!((got.status, head.status, head.body.len()), (200, 200, 0));
        assert_eq!(got.field("cache-control"), Some("no-store"));
        let posted = server.post(path, SMALL);
        assert_eq!((posted.status, posted.field("allow")), (405, Some("GET, HEAD")));
    }
}

#[test]
fn health_fails_while_the_server_is_full() {
    let server = Server::start(&["--max-buffered-bytes", "1K"]);
    assert_eq!(server.ask(get("/health")).json(), json!({"data": {"status": "ok"}}));
    // A reply that is written in one go is never refused, and stays buffered until it is read.
    let mut stalled = server.connect();
    stalled.send(get("/metrics").repeat(1500));
    eventually(|| server.ask(get("/health")).status != 200);
    server.ask(get("/health")).assert_limit(503, "buffered_bytes", 1024);
    stalled.reset();
    eventually(|| server.ask(get("/health")).status == 200);
}

pub fn health_after_a_signal() -> Reply {
    let server = Server::start(&["--shutdown-timeout", "600"]);
    let (mut idle, mut asking) = (server.connect(), server.connect());
    asking.send("GET /health HTTP/1.1\r\n");
    server.signal("TERM");
    idle.assert_closed();
    asking.ask("Host: x\r\n\r\n")
}

#[test]
fn health_fails_once_the_server_is_stopping() {
    health_after_a_signal().assert_error(503, "stopping", "stopping");
}

#[test]
fn info_has_the_limits_in_force_and_stdio_gives_the_same() {
    let options = ["--max-work", "7", "--max-request-body", "2K"];
    let info = Server::start(&options).ask(get("/info")).json();
    let limits = json!({
        "connections": 10_000, "buffered_bytes": 1 << 30, "request_head": 32_768,
        "header_fields": 100, "request_body": 2048, "json_depth": 128, "pattern_length": 100_000,
        "reply_steps": 10_000_000, "matches": 100_000, "work": 7, "matcher_memory": 256 << 20,
        "output_bytes": 64 << 20
    });
    let data = json!({
        "version": env!("CARGO_PKG_VERSION"), "interface": "0.2.1",
        "dialects": ["pcre2", "javascript", "python"], "limits": limits
    });
    assert_eq!(info, json!({"data": data}));

    let mut command = Command::new(BINARY);
    command.arg("stdio").args(options).stdin(Stdio::piped()).stdout(Stdio::piped());
    let mut stdio = command.spawn().unwrap();
    stdio.stdin.take().unwrap().write_all(br#"{"action": "info"}"#).unwrap();
    let line = stdio.wait_with_output().unwrap().stdout;
    assert_eq!(serde_json::from_slice::<Value>(&line).unwrap(), info);

    let wr22 = Server::start(&["--compat", "wr22"]).ask(get("/info")).json();
    assert_eq!(wr22["data"]["dialects"], json!(["pcre2"]));
}

#[test]
fn metrics_add_up_the_workers_and_hold_nothing_that_a_client_wrote() {
    let server = Server::start(&["--threads", "2", "--max-work", "100000"]);
    let mut undecided: Value = serde_json::from_str(&runaway()).unwrap();
    let slow = undecided["strings"][0].clone();
    undecided["strings"] = json!([slow, {"string": "b", "fragment": "whole"}, slow]);
    undecided["replacement"] = "".into();
    let mut clients = [server.connect(), server.connect()];
    for (client, path) in clients.iter_mut().zip(["/match", "/replace"]) {
        assert_small(&client.ask(post("/parse?secret", SMALL)));
        client.ask(post("/parse", "secret"));
        client.ask(get("/secret"));
        client.ask(post(path, undecided.to_string()));
    }
    let series = metrics(&server);
    assert!(series.keys().all(|name| !name.contains("secret")));
    for (name, value) in [
        (r#"requests_total{route="/parse",status="200"}"#, 2),
        (r#"requests_total{route="/parse",status="400"}"#, 2),
        (r#"requests_total{route="other",status="404"}"#, 2),
        (r#"requests_total{route="/match",status="200"}"#, 1),
        (r#"requests_total{route="/check",status="200"}"#, 0),
        (r#"request_duration_seconds_count{route="/parse"}"#, 4),
        (r#"request_duration_seconds_bucket{route="/parse",le="+Inf"}"#, 4),
        ("undecided_strings_total", 4),
        ("connections", 3),
    ] {
        assert_eq!(series[&format!("rxtrace_{name}")], f64::from(value), "{name}");
    }
}

#[test]
fn a_request_that_waits_shows_in_the_buffered_bytes_and_the_latency() {
    let server = Server::start(&[]);
    let request = post("/parse", SMALL.to_owned() + &" ".repeat(500_000));
    let mut client = server.connect();
    client.send(&request[..400_000]);
    eventually(|| metrics(&server)["rxtrace_buffered_bytes"] >= 400_000.0);
    std::thread::sleep(std::time::Duration::from_millis(60));
    assert_small(&client.ask(&request[400_000..]));

    let series = metrics(&server);
    let latency = |part: &str| series[&format!("rxtrace_request_duration_seconds_{part}")];
    assert_eq!(latency(r#"bucket{route="/parse",le="0.05"}"#), 0.0);
    assert_eq!(latency(r#"bucket{route="/parse",le="30"}"#), 1.0);
    assert!(latency(r#"sum{route="/parse"}"#) >= 0.06);
    assert_eq!(series["rxtrace_buffered_bytes"], 0.0);
}

/// Its stack grows with every step here, so running ahead would cost memory.
#[cfg(target_os = "linux")]
#[test]
fn the_matcher_does_not_run_far_ahead_of_a_client_that_reads_nothing() {
    let server = Server::start(&["--access-log", "--progress-timeout", "0.3"]);
    let strings = [json!({"string": "a".repeat(100_000), "fragment": "whole"})];
    let request = json!({"regex": "(a+)+b", "strings": strings, "max_steps": 5_000_000});
    let mut stalled = server.connect();
    stalled.send(post("/match", request.to_string()));
    eventually(|| metrics(&server)[r#"rxtrace_requests_total{route="/match",status="200"}"#] > 0.0);
    let log = server.stop();
    let written = log.split_once(" /match 200 ").unwrap().1.split(' ').next().unwrap();
    assert!(written.parse::<u32>().unwrap() < 1 << 20, "{written}");
}
