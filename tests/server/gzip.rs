//! `--gzip`.

use std::io::Read;
use std::process::Command;

use flate2::bufread::GzDecoder;

use crate::harness::{BINARY, SMALL, Server, assert_small, long_trace, runaway};
use crate::wire::{Reply, post, post_with};

const ACCEPT: &str = "Accept-Encoding: gzip\r\n";

/// The body must be exactly one gzip member.
#[track_caller]
fn unpacked(reply: &Reply) -> Vec<u8> {
    assert_eq!(reply.field("content-encoding"), Some("gzip"));
    let (mut decoder, mut plain) = (GzDecoder::new(&reply.body[..]), Vec::new());
    decoder.read_to_end(&mut plain).unwrap();
    assert!(decoder.into_inner().is_empty());
    plain
}

#[test]
fn replies_of_any_length_unpack_to_the_plain_ones_in_a_pipeline() {
    let server = Server::start(&["--gzip"]);
    let bodies = [20, 1500, 200_000, 20, 3000].map(long_trace);
    let mut client = server.connect();
    for body in &bodies {
        client
            .send([post_with("/match", ACCEPT, body), post_with("/parse", ACCEPT, SMALL)].concat());
    }
    for body in &bodies {
        let (packed, plain) = (client.reply(), server.ask(post("/match", body)));
        assert!(unpacked(&packed) == plain.body);
        assert!(plain.body.len() < 100_000 || packed.body.len() * 15 < plain.body.len());
        assert_eq!(packed.field("transfer-encoding"), plain.field("transfer-encoding"));
        for reply in [packed, plain] {
            assert_eq!(reply.field("vary"), Some("Accept-Encoding"));
        }
        assert_small(&client.reply());
    }
}

#[test]
fn text_that_does_not_pack_survives() {
    let mut random = fastrand::Rng::with_seed(1);
    let noise: String = (0..400_000).map(|_| random.char('!'..='~')).collect();
    let strings = [serde_json::json!({"string": noise, "fragment": "first"})];
    let body = serde_json::json!({"regex": " ", "replacement": "", "strings": strings}).to_string();
    let server = Server::start(&["--gzip"]);
    let packed = server.ask(post_with("/replace", ACCEPT, &body));
    assert!(unpacked(&packed) == server.post("/replace", &body).body);
}

#[test]
fn only_a_client_that_accepts_it_gets_it_and_only_with_the_flag() {
    let (with, without) = (Server::start(&["--gzip"]), Server::start(&[]));
    for (codings, is_accepted) in [
        ("deflate, GZIP;q=0.001, br", true),
        ("x-gzip", true),
        ("*", true),
        ("*;q=0, gzip ; Q=1.0", true),
        ("br\r\nAccept-Encoding: gzip", true),
        ("", false),
        ("identity", false),
        ("gzipped", false),
        ("gzip;q=0", false),
        ("gzip; q=0.000, *", false),
        ("*;q=0", false),
    ] {
        let request =
            post_with("/match", &format!("Accept-Encoding: {codings}\r\n"), long_trace(50));
        let coding = with.ask(&request).field("content-encoding").map(String::from);
        assert_eq!(coding.as_deref(), is_accepted.then_some("gzip"), "{codings}");
        let plain = without.ask(&request);
        assert_eq!((plain.field("content-encoding"), plain.field("vary")), (None, None));
    }
}

#[test]
fn a_reply_that_starts_early_or_ends_with_the_connection_is_packed_too() {
    let server = Server::start(&["--gzip", "--max-work", "30000000"]);
    let mut client = server.connect();
    let early = client.send(post_with("/match", ACCEPT, runaway())).half_close().reply();
    // On a machine that finishes before the first probe, it is a short reply like any other.
    let body = if early.field("content-length").is_some() { early.body } else { unpacked(&early) };
    assert_eq!(body, server.post("/match", runaway()).body);

    let body = long_trace(20_000);
    let old =
        format!("POST /match HTTP/1.0\r\n{ACCEPT}Content-Length: {}\r\n\r\n{body}", body.len());
    assert!(unpacked(&server.ask(old)) == server.post("/match", body).body);
}

#[test]
fn the_pages_files_are_packed() {
    let options = ["web", "--gzip", "--allow-origin", "http://a.test"];
    let server = Server::spawn(Command::new(BINARY).args(options));
    let ask = |method| server.call(method, "/openapi.json", &[("Accept-Encoding", "gzip")]);
    let (got, head) = (ask("GET"), ask("HEAD"));
    assert!(unpacked(&got) == include_bytes!("../../docs/openapi.json"));
    assert_eq!(got.field("content-length"), head.field("content-length"));
    assert_eq!(got.field("vary"), Some("Origin, Accept-Encoding"));
}
