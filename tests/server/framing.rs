//! Where requests begin and end, by RFC 9112.

use std::time::{Duration, SystemTime};

use crate::harness::{SMALL, Server, assert_small};
use crate::wire::{get, post, post_with};

const CHUNKED: &str = "POST /parse HTTP/1.1\r\nHost: x\r\nTransfer-Encoding: chunked\r\n\r\n";

/// The request gets its error, and what follows it on the connection is never served.
#[track_caller]
fn assert_refused(server: &Server, request: &str, status: u16, code: &str, cause: &str) {
    let mut client = server.connect();
    let reply = client.ask([request.as_bytes(), &post("/parse", SMALL)].concat());
    reply.assert_error(status, code, cause);
    assert!(reply.closes());
    client.assert_closed();
}

#[test]
fn every_legal_form_of_a_request_is_served_on_one_connection() {
    let server = Server::start(&[]);
    let mut client = server.connect();
    for request in [
        "\r\n\r\nPOST /parse HTTP/1.1\r\nHost: x\r\nContent-Length: 13\r\n\r\nBODY\r\n",
        "POST /parse HTTP/1.1\nhOsT:[::1]:80\ncontent-length:\t013 \n\nBODY",
        "POST HTTP://a.test:1/parse?x=/y HTTP/1.1\r\nHost:\r\nContent-Length: 13\r\n\r\nBODY",
        "POST /parse HTTP/1.1\r\nHost: x\r\nConnection: Upgrade\r\nUpgrade: h2c\r\nContent-Length: 13\r\n\r\nBODY",
        "POST /parse HTTP/1.1\r\nHost: x\r\nTransfer-Encoding: , CHUNKED\r\n\r\nD\r\nBODY\r\n0\r\n\r\n",
        "POST /parse HTTP/1.2\r\nHost: x\r\nContent-Length: 13\r\n\r\nBODY",
        "POST /p%61r%73e?% HTTP/1.9\nHost: x\nContent-Length: 13\n\nBODY",
        "POST http://a.test/%70arse HTTP/1.1\r\nHost: x\r\nContent-Length: 13\r\n\r\nBODY",
        "CHUNKED1;a=\"b\"\r\n{\r\n00c ; c\r\n\"regex\":\"a\"}\r\n000\r\nSum: 1\r\nContent-Length: 5\r\n\r\n",
    ] {
        let request = request.replace("BODY", SMALL);
        let request =
            request.strip_prefix("CHUNKED").map_or(request.clone(), |r| CHUNKED.to_owned() + r);
        assert_small(&client.ask(&request));
        for byte in request.bytes() {
            client.send([byte]);
        }
        assert_small(&client.reply());
    }
}

#[test]
fn doubtful_header_fields_are_refused() {
    let server = Server::start(&[]);
    for (fields, cause) in [
        ("Content-Length: 2\r\nContent-Length: 3", "Content-Length is repeated"),
        ("Content-Length: 2, 2", "Content-Length"),
        ("Content-Length: +2", "Content-Length"),
        ("Content-Length: -1", "Content-Length"),
        ("Content-Length: 0x2", "Content-Length"),
        ("Content-Length:", "Content-Length"),
        ("Content-Length : 2", "name is malformed"),
        ("Content-Length: 2\r\nTransfer-Encoding: chunked", "comes with"),
        ("Transfer-Encoding: gzip", "does not end in chunked"),
        ("Transfer-Encoding:", "does not end in chunked"),
        ("Transfer-Encoding: chunked, gzip", "follows chunked"),
        ("Transfer-Encoding: chunked\r\nTransfer-Encoding: chunked", "follows chunked"),
        ("Host: x", "Host is repeated"),
        ("Folded: a\r\n b", "malformed"),
        ("Null: a\0b", "value is malformed"),
        ("Bare: a\rContent-Length: 2", "value is malformed"),
    ] {
        let request = format!("POST /parse HTTP/1.1\r\nHost: x\r\n{fields}\r\n\r\n{{}}");
        assert_refused(&server, &request, 400, "invalid_http_request", cause);
    }
    let gzipped = CHUNKED.replace("chunked", "gzip, chunked");
    assert_refused(&server, &gzipped, 501, "not_implemented", "transfer coding");
}

#[test]
fn bad_request_lines_and_hosts_are_refused() {
    let server = Server::start(&[]);
    for (request, status, cause) in [
        ("POST /parse HTTP/1.1\r\n\r\n", 400, "Host is missing"),
        ("POST /parse HTTP/1.1\r\nHost: a b\r\n\r\n", 400, "Host is malformed"),
        ("POST /parse HTTP/1.1\r\nHost: a:xx\r\n\r\n", 400, "Host is malformed"),
        ("POST /parse HTTP/1.1\r\nHost: [\r\n\r\n", 400, "Host is malformed"),
        ("POST http:///parse HTTP/1.1\r\nHost: x\r\n\r\n", 400, "target"),
        ("POST http://me@x/parse HTTP/1.1\r\nHost: x\r\n\r\n", 400, "target"),
        ("POST parse HTTP/1.1\r\nHost: x\r\n\r\n", 400, "target"),
        ("POST /a b HTTP/1.1\r\nHost: x\r\n\r\n", 400, "request line"),
        ("POST /parse HTTP/1.0\r\nTransfer-Encoding: chunked\r\n\r\n", 400, "HTTP/1.0"),
        ("POST /parse HTTP/1.2\r\n\r\n", 400, "Host is missing"),
        ("POST /parse HTTP/1.10\r\nHost: x\r\n\r\n", 400, "line"),
        ("POST /parse HTTP/3.0\r\nHost: x\r\n\r\n", 505, "HTTP/1.1"),
        ("PRI * HTTP/2.0\r\n\r\nSM\r\n\r\n", 505, "HTTP/1.1"),
    ] {
        assert_refused(&server, request, status, "invalid_http_request", cause);
    }
}

#[test]
fn only_an_unreserved_character_may_be_escaped_in_a_path() {
    let server = Server::spawn(std::process::Command::new(crate::harness::BINARY).arg("web"));
    assert_eq!(server.ask(get("/model/%61pi%2ejs")).status, 200);
    for path in ["/model%2Fapi.js", "/%2569nfo", "/info%", "/inf%6", "/info%00", "/%é", "/%+9"] {
        assert_eq!(server.ask(get(path)).status, 404, "{path}");
    }
}

#[test]
fn another_protocol_is_refused_without_waiting_for_a_blank_line() {
    let server = Server::start(&[]);
    server.ask(b"\x16\x03\x01").assert_error(400, "invalid_http_request", "not plain HTTP");
    server.ask("GET /\r\n").assert_error(400, "invalid_http_request", "request line");
}

#[test]
fn bad_chunks_are_refused() {
    let server = Server::start(&[]);
    for (body, cause) in [
        ("\r\n\r\n", "size is malformed"),
        ("x\r\n", "size is malformed"),
        ("+2\r\n{}\r\n", "size is malformed"),
        ("0x2\r\n{}\r\n", "size is malformed"),
        ("2 \r\n{}\r\n", "size is malformed"),
        ("2;a\rb\r\n{}\r\n", "size is malformed"),
        ("10000000000000002\r\n{}\r\n", "overflows"),
        ("2;a\n{}\r\n", "CRLF"),
        ("1\r\n{}\r\n", "where its size says"),
        ("2\r\n{}\n0\r\n\r\n", "where its size says"),
        ("0\r\n\n", "CRLF"),
        ("0\r\n", "trailer"),
        (&format!("2;{}", "e".repeat(5000)), "too long"),
    ] {
        assert_refused(&server, &format!("{CHUNKED}{body}"), 400, "invalid_http_request", cause);
    }
}

#[test]
fn the_body_of_a_refused_request_is_never_taken_for_a_request() {
    let server = Server::start(&[]);
    let hidden = "GET /match HTTP/1.1\r\nHost: x\r\n\r\n";
    let length = hidden.len();
    let mut client = server.connect();
    for (start, status) in [("POST /nowhere", 404), ("PUT /parse", 405)] {
        for rest in [
            format!("Content-Length: {length}\r\n\r\n{hidden}"),
            format!("Transfer-Encoding: chunked\r\n\r\n{length:x}\r\n{hidden}\r\n0\r\n\r\n"),
        ] {
            assert_eq!(client.ask(format!("{start} HTTP/1.1\r\nHost: x\r\n{rest}")).status, status);
            assert_small(&client.ask(post("/parse", SMALL)));
        }
    }
    // It has had its one reply, so a fault in the skipped body only closes the connection.
    assert_eq!(client.ask(CHUNKED.replace("/parse", "/x") + hidden).status, 404);
    client.assert_closed();
}

#[test]
fn continue_is_sent_only_for_a_body_that_is_wanted() {
    let server = Server::start(&[]);
    let head = |path: &str, length: usize| {
        format!(
            "POST {path} HTTP/1.1\r\nHost: x\r\nExpect: 100-Continue\r\nContent-Length: {length}\r\n\r\n"
        )
    };
    let mut client = server.connect();
    assert_eq!(client.ask(head("/parse", SMALL.len())).status, 100);
    assert_small(&client.ask(SMALL));
    for (request, status) in [(head("/nowhere", 5), 404), (head("/parse", 1 << 30), 413)] {
        let mut client = server.connect();
        assert_eq!(client.ask(request).status, status);
        client.assert_closed();
    }
}

#[test]
fn a_connection_persists_as_its_version_and_fields_say() {
    let server = Server::start(&[]);
    let old =
        |fields: &str| format!("POST /parse HTTP/1.0\r\n{fields}Content-Length: 13\r\n\r\n{SMALL}");
    let mut client = server.connect();
    let kept = client.ask(old("Connection: Keep-Alive\r\nExpect: 100-continue\r\n"));
    assert_small(&kept);
    assert_eq!(kept.field("connection"), Some("keep-alive"));
    assert_small(&client.ask(old("")));
    client.assert_closed();

    let mut client = server.connect();
    assert_eq!(client.ask(post("/parse", "{")).status, 400);
    let last = post_with("/parse", "Connection: TE, Close\r\n", SMALL);
    assert!(client.ask([last, post("/parse", SMALL)].concat()).closes());
    client.assert_closed();
}

#[test]
fn a_reply_to_head_has_no_body_even_if_it_is_an_error() {
    let server = Server::start(&[]);
    let mut client = server.connect();
    let reply = client.send("HEAD /parse HTTP/1.1\r\n\r\n").reply_head();
    assert_eq!(reply.status, 400);
    assert_ne!(reply.field("content-length"), Some("0"));
    client.assert_closed();
}

#[test]
fn a_request_that_is_cut_short_is_answered() {
    let server = Server::start(&[]);
    let request = post("/parse", SMALL);
    for (length, cause) in [(10, "inside a head"), (request.len() - 1, "inside a body")] {
        let mut client = server.connect();
        client.send([&request, &request[..length]].concat()).half_close();
        assert_small(&client.reply());
        client.reply().assert_error(400, "invalid_http_request", cause);
        client.assert_closed();
    }
}

#[test]
fn every_reply_is_dated() {
    let server = Server::start(&[]);
    for request in [post("/parse", SMALL), post("/", ""), b"?\n".to_vec()] {
        let earliest = SystemTime::now() - Duration::from_secs(1);
        let date = httpdate::parse_http_date(server.ask(request).field("date").unwrap()).unwrap();
        assert!(earliest - Duration::from_secs(5) <= date && date <= SystemTime::now());
    }
}
