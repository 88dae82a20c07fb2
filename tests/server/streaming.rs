//! Long replies, long pipelines and large uploads, and how they share a worker.

use std::io::Write;
use std::thread;

use serde_json::json;

use crate::harness::{SMALL, Server, assert_small, long_trace, runaway};
use crate::wire::{Reply, post};

fn steps_in(reply: &Reply) -> usize {
    reply.json()["data"]["match_results"][0]["steps"].as_array().unwrap().len()
}

#[test]
fn a_long_reply_comes_in_chunks() {
    let reply = Server::start(&[]).post("/match", long_trace(20_000));
    assert_eq!(reply.field("transfer-encoding"), Some("chunked"));
    assert_eq!(steps_in(&reply), 20_001);
}

#[test]
fn replies_around_the_size_of_one_piece_are_framed_rightly() {
    let server = Server::start(&[]);
    let mut client = server.connect();
    let mut is_chunked = |steps: u64| {
        let reply = client.ask(post("/match", long_trace(steps)));
        assert_eq!(steps_in(&reply) as u64, steps + 1);
        reply.field("content-length").is_none()
    };
    let counts: Vec<u64> = (1..20_000).collect();
    let first_chunked = counts[counts.partition_point(|&steps| !is_chunked(steps))];
    assert!(first_chunked > 100);
    assert!((first_chunked..first_chunked + 10).all(is_chunked));
}

#[test]
fn a_long_reply_to_http_1_0_ends_with_the_connection() {
    let body = long_trace(20_000);
    let length = body.len();
    let head =
        format!("POST /match HTTP/1.0\r\nConnection: keep-alive\r\nContent-Length: {length}");
    let reply = Server::start(&[]).ask(format!("{head}\r\n\r\n{body}"));
    assert!(reply.closes());
    assert_eq!(reply.field("transfer-encoding"), None);
    assert_eq!(steps_in(&reply), 20_001);
}

#[test]
fn a_half_closed_client_gets_every_reply_of_a_deep_pipeline_in_order() {
    let server = Server::start(&[]);
    let padded = json!({"regex": "b", "padding": "x".repeat(100_000)}).to_string();
    let mut requests = vec![post("/parse", SMALL), post("/parse", "["), post("/", SMALL)];
    requests.extend([3, 500, 5000].map(|steps| post("/match", long_trace(steps))));
    requests.push(post("/parse", padded));
    let alone: Vec<_> = requests.iter().map(|request| server.ask(request)).collect();

    let mut random = fastrand::Rng::with_seed(1);
    let mut pick = || {
        if random.u8(..20) == 0 { random.usize(..7) } else { random.usize(..4) }
    };
    let order: Vec<usize> = (0..3000).map(|_| pick()).collect();
    let pipeline: Vec<u8> = order.iter().flat_map(|&kind| requests[kind].clone()).collect();
    let mut client = server.connect();
    let mut socket = client.socket().try_clone().unwrap();
    thread::spawn(move || {
        socket.write_all(&pipeline).unwrap();
        socket.shutdown(std::net::Shutdown::Write).unwrap();
    });
    for kind in order {
        let reply = client.reply();
        assert!(reply.status == alone[kind].status && reply.body == alone[kind].body);
    }
    client.assert_closed();
}

#[test]
fn a_half_closed_client_gets_a_reply_that_takes_long() {
    let server = Server::start(&["--max-work", "30000000"]);
    let expected = server.post("/match", runaway());
    assert_eq!(expected.json()["error"]["data"]["limit"], "work");
    let mut client = server.connect();
    client.send(post("/match", runaway())).half_close();
    assert_eq!(client.reply().body, expected.body);
    client.assert_closed();
}

#[test]
fn a_client_that_does_not_read_holds_up_nobody_and_loses_nothing() {
    let server = Server::start(&[]);
    let request = post("/match", long_trace(200_000));
    let mut slow = server.connect();
    let mut paused = slow.send(&request).reply_head();
    let unhindered = server.ask(&request);
    paused.read_body(&mut slow.reader).unwrap();
    assert!(paused.body == unhindered.body);
    assert_small(&slow.ask(post("/parse", SMALL)));
}

#[test]
fn matches_that_never_end_hold_up_nobody() {
    let server = Server::start(&["--max-work", &u64::MAX.to_string()]);
    let mut hogs: Vec<_> = (0..4).map(|_| server.connect()).collect();
    for hog in &mut hogs {
        hog.send(post("/match", runaway()));
    }
    for _ in 0..20 {
        server.assert_serves();
    }
}

#[test]
fn a_large_upload_is_served_and_so_is_a_bad_one() {
    let server = Server::start(&[]);
    let strings = vec![json!({"string": "é".repeat(50), "fragment": "whole"}); 20_000];
    let body = json!({"regex": "é+", "strings": strings, "max_steps": 0}).to_string();
    let reply = server.post("/match", &body).json();
    let results = reply["data"]["match_results"].as_array().unwrap();
    assert_eq!(results.iter().filter(|result| result["matched"] == true).count(), 20_000);

    let mut client = server.connect();
    let bad = client.ask(post("/match", body + "]"));
    bad.assert_error(400, "invalid_request_json", "JSON");
    assert_small(&client.ask(post("/parse", SMALL)));
}
