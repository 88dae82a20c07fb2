//! Each limit: the last request that fits, and the first that does not.

use std::io::{ErrorKind, Write};
use std::thread;
use std::time::Duration;

use serde_json::json;

use crate::harness::{SMALL, Server, assert_small, eventually, long_trace};
use crate::wire::{Reply, post, post_with};

const CHUNKED: &str = "POST /parse HTTP/1.1\r\nHost: x\r\nTransfer-Encoding: chunked\r\n\r\n";

fn padded_to(length: usize) -> String {
    SMALL.to_owned() + &" ".repeat(length - SMALL.len())
}

#[test]
fn request_head() {
    let server = Server::start(&[]);
    let with_padding = |n| post_with("/parse", &format!("Pad: {}\r\n", "x".repeat(n)), SMALL);
    let room = 32_768 - (with_padding(0).len() - SMALL.len());
    assert_small(&server.ask(with_padding(room)));
    server.ask(with_padding(room + 1)).assert_limit(431, "request_head", 32_768);
    let with_query = |n| post(&format!("/parse?{}", "x".repeat(n)), SMALL);
    assert_small(&server.ask(with_query(30_000)));
    server.ask(with_query(40_000)).assert_limit(414, "request_head", 32_768);
    let trailers = "A: b\r\n".repeat(6000);
    server.ask(format!("{CHUNKED}0\r\n{trailers}\r\n")).assert_limit(431, "request_head", 32_768);
}

#[test]
fn header_fields() {
    let with_fields = |n: usize| post_with("/parse", &"A: b\r\n".repeat(n - 2), SMALL);
    for (options, max) in [(&[][..], 100), (&["--max-header-fields", "200"], 200)] {
        let server = Server::start(options);
        assert_small(&server.ask(with_fields(max)));
        server.ask(with_fields(max + 1)).assert_limit(431, "header_fields", max as u64);
    }
}

#[test]
fn request_body() {
    let server = Server::start(&[]);
    assert_small(&server.post("/parse", padded_to(8 << 20)));
    server.post("/parse", padded_to((8 << 20) + 1)).assert_limit(413, "request_body", 8 << 20);

    let server = Server::start(&["--max-request-body", "20"]);
    let chunks =
        |last: &str| format!("{CHUNKED}d\r\n{SMALL}\r\n{:x}\r\n{last}\r\n0\r\n\r\n", last.len());
    assert_small(&server.ask(chunks("       ")));
    for request in [
        chunks("        "),
        format!("{CHUNKED}ffffffffffffffff\r\n"),
        "POST /parse HTTP/1.1\r\nHost: x\r\nContent-Length: 18446744073709551617\r\n\r\n".into(),
    ] {
        server.ask(request).assert_limit(413, "request_body", 20);
    }
}

#[test]
fn a_client_that_is_still_sending_gets_to_read_its_refusal() {
    let server = Server::start(&[]);
    let flood = "x".repeat(30 << 20);
    assert_eq!(server.ask(post("/parse", &flood)).status, 413);
    assert_eq!(server.ask(post("/nowhere", &flood)).status, 404);
    assert_eq!(server.ask(format!("GET /{flood}")).status, 414);
    assert_eq!(server.ask(format!("GET / HTTP/1.1\r\nA: {flood}")).status, 431);
}

#[test]
fn json_depth() {
    let nested = |depth: usize| {
        format!(r#"{{"regex":"a","x":{}{}}}"#, "[".repeat(depth - 1), "]".repeat(depth - 1))
    };
    for (options, max) in [(&[][..], 128), (&["--max-json-depth", "1024"], 1024)] {
        let server = Server::start(options);
        assert_small(&server.post("/parse", nested(max)));
        for depth in [max + 1, 1_000_000] {
            server.post("/parse", nested(depth)).assert_error(
                400,
                "invalid_request_json",
                "nested",
            );
        }
    }
}

#[test]
fn pattern_length_counts_characters() {
    let server = Server::start(&[]);
    let body = |length| json!({"regex": "é".repeat(length), "strings": []}).to_string();
    assert_eq!(server.post("/match", body(100_000)).json(), json!({"data": {"match_results": []}}));
    for path in ["/parse", "/match", "/explain"] {
        server.post(path, body(100_001)).assert_limit(413, "pattern_length", 100_000);
    }
}

#[test]
fn reply_steps_and_matches() {
    let server = Server::start(&["--max-reply-steps", "7", "--max-matches", "2"]);
    let body = json!({"regex": "a", "strings": [{"string": "a".repeat(20), "fragment": "all"}]});
    let reply = server.post("/match", body.to_string()).json();
    let result = &reply["data"]["match_results"][0];
    assert_eq!(result["matches"].as_array().unwrap().len(), 2);
    assert_eq!(result["matches_truncated"], true);
    let reply = server.post("/match", long_trace(100)).json();
    assert_eq!(reply["data"]["match_results"][0]["steps"].as_array().unwrap().len(), 7 + 1);
}

#[test]
fn connections() {
    let server = Server::start(&["--max-connections", "3", "--threads", "2"]);
    let mut seated: Vec<_> = (0..3).map(|_| server.connect()).collect();
    server.ask(post("/parse", SMALL)).assert_limit(503, "connections", 3);
    for client in &mut seated {
        assert_small(&client.ask(post("/parse", SMALL)));
    }
    seated.pop();
    eventually(|| server.ask(post("/parse", SMALL)).status == 200);
}

#[test]
fn buffered_bytes() {
    let server = Server::start(&["--max-buffered-bytes", "2MiB"]);
    server.ask(post("/parse", padded_to(3 << 20))).assert_limit(503, "buffered_bytes", 2 << 20);

    // Clients that read nothing fill the server. The one that is refused is the newcomer.
    let mut holders = Vec::new();
    let refusal = (0..100).find_map(|_| {
        let mut client = server.connect();
        let mut reply = client.send(post("/match", long_trace(100_000))).reply_head();
        if reply.status == 200 {
            holders.push((client, reply));
            return None;
        }
        reply.read_body(&mut client.reader).unwrap();
        Some(reply)
    });
    refusal.expect("a refusal").assert_limit(503, "buffered_bytes", 2 << 20);
    server.assert_serves();
    let (mut client, mut reply) = holders.swap_remove(0);
    reply.read_body(&mut client.reader).unwrap();

    drop(holders);
    eventually(|| server.ask(post("/parse", padded_to(512 << 10))).status == 200);
}

#[test]
fn a_trickled_head_runs_out_of_time() {
    let server = Server::start(&["--head-timeout", "0.3"]);
    let mut client = server.connect();
    let mut socket = client.send("POST /parse HTTP/1.1\r\nSlow: ").socket().try_clone().unwrap();
    thread::spawn(move || {
        while socket.write_all(b"x").is_ok() {
            thread::sleep(Duration::from_millis(20));
        }
    });
    server.assert_serves();
    client.reply().assert_error(408, "invalid_http_request", "head");
    client.assert_closed();
}

#[test]
fn a_body_may_trickle_but_not_stop() {
    let server = Server::start(&["--head-timeout", "1", "--progress-timeout", "1.5"]);
    let request = post("/parse", SMALL);
    let (head, body) = request.split_at(request.len() - SMALL.len());
    let (mut stopped, mut trickling) = (server.connect(), server.connect());
    stopped.send(head).send("{");
    trickling.send(head);
    for byte in body {
        thread::sleep(Duration::from_millis(150));
        trickling.send([*byte]);
    }
    assert_small(&trickling.reply());
    stopped.reply().assert_error(408, "invalid_http_request", "body");
    stopped.assert_closed();
}

#[test]
fn a_body_may_not_trickle_for_ever() {
    let server = Server::start(&["--body-timeout", "0.3", "--progress-timeout", "600"]);
    let mut client = server.connect();
    client.send("POST /parse HTTP/1.1\r\nHost: x\r\nContent-Length: 8000000\r\n\r\n");
    let mut socket = client.socket().try_clone().unwrap();
    thread::spawn(move || {
        while socket.write_all(b" ").is_ok() {
            thread::sleep(Duration::from_millis(20));
        }
    });
    client.reply().assert_error(408, "invalid_http_request", "body took too long");
    client.assert_closed();
}

#[test]
fn each_body_of_a_pipeline_has_its_own_time() {
    let server = Server::start(&["--body-timeout", "2"]);
    let request = post("/parse", SMALL);
    let (most, last_byte) = request.split_at(request.len() - 1);
    let mut client = server.connect();
    client.send(most);
    for _ in 0..30 {
        thread::sleep(Duration::from_millis(100));
        assert_small(&client.ask([last_byte, most].concat()));
    }
}

#[test]
fn a_client_that_stops_reading_is_cut_off() {
    let server = Server::start(&["--progress-timeout", "0.2"]);
    let mut client = server.connect();
    client.send(post("/match", long_trace(5_000_000)));
    eventually(|| client.socket().take_error().unwrap().is_some());
    assert_eq!(Reply::read(&mut client.reader).unwrap_err().kind(), ErrorKind::UnexpectedEof);
    assert!(server.stop().contains("stopped reading"));
}

#[test]
fn an_idle_connection_is_closed_without_a_word() {
    let server = Server::start(&["--idle-timeout", "1"]);
    let (mut silent, mut served) = (server.connect(), server.connect());
    assert_small(&served.ask([&post("/parse", SMALL)[..], b"\r\n"].concat()));
    silent.assert_closed();
    served.assert_closed();
}

#[test]
fn the_wr22_frontend_only_meets_codes_that_it_knows() {
    let limits =
        ["--max-pattern-length", "1", "--max-request-body", "99", "--max-connections", "9"];
    let server = Server::start(&[&["--compat", "wr22"], &limits[..]].concat());
    let mut seated: Vec<_> = (0..9).map(|_| server.connect()).collect();
    server.ask(post("/parse", SMALL)).assert_error(500, "internal_error", "connections");
    let structure = "invalid_request_json_structure";
    for (request, status, code, cause) in [
        (post("/parse", r#"{"regex":"ab"}"#), 400, structure, "pattern_length"),
        (post("/parse", padded_to(100)), 400, structure, "99 bytes"),
        (post_with("/parse", &"A: b\r\n".repeat(200), SMALL), 400, structure, "100 fields"),
        (b"POST /parse HTTP/1.1\r\n\r\n".to_vec(), 400, "invalid_request_json", "Host"),
        (b"POST /parse HTTP/2.0\r\n\r\n".to_vec(), 501, "not_implemented", "HTTP/1.1"),
    ] {
        seated.pop().unwrap().ask(request).assert_error(status, code, cause);
    }
}
