//! Any bytes on a connection.
//!
//! They must get the same replies whether they come at once, one by one or cut at random, and
//! however little the socket takes at a time. The replies must be well framed, none may be an
//! internal error, and none may follow one that closes the connection.
#![no_main]

#[allow(dead_code)]
#[path = "../../tests/server/wire.rs"]
mod wire;

use std::cell::RefCell;
use std::hash::{DefaultHasher, Hash, Hasher};

use fastrand::Rng;
use libfuzzer_sys::fuzz_target;
use rxtrace::internals::Connection;
use wire::Reply;

thread_local! {
    // Limits that short inputs can reach, and enough steps for a reply in several chunks.
    static SERVER: RefCell<Connection> = RefCell::new(Connection::with_options(&[
        "--max-request-head=300",
        "--max-header-fields=8",
        "--max-request-body=500",
        "--max-work=20000",
        "--max-reply-steps=3000",
        "--allow-origin=http://a.test",
    ]));
}

fuzz_target!(|input: &[u8]| {
    let replies = converse(input, || usize::MAX, |offered| offered);
    check(&replies, input);
    assert!(replies == converse(input, || 1, |offered| offered), "byte by byte");

    let mut hasher = DefaultHasher::new();
    input.hash(&mut hasher);
    let mut reads = Rng::with_seed(hasher.finish());
    let mut writes = reads.fork();
    let read = || reads.usize(1..=input.len().max(1)).div_ceil(reads.usize(1..8));
    let write = |offered| {
        if writes.bool() { 0 } else { writes.usize(1..=offered) }
    };
    assert!(replies == converse(input, read, write), "cut at random");
});

/// All that the server sends, when `read` and `write` choose how many bytes each call moves.
fn converse(
    mut input: &[u8],
    mut read: impl FnMut() -> usize,
    mut write: impl FnMut(usize) -> usize,
) -> Vec<u8> {
    let mut replies = Vec::new();
    let mut socket = |offered: &[u8]| {
        let taken = write(offered.len());
        replies.extend_from_slice(&offered[..taken]);
        taken
    };
    SERVER.with_borrow_mut(|server| {
        server.reconnect();
        while !input.is_empty() && !server.is_closed() {
            let piece;
            (piece, input) = input.split_at(read().min(input.len()));
            server.send(piece, &mut socket);
        }
        server.finish(&mut socket);
        assert!(server.is_closed());
    });
    replies
}

fn check(mut replies: &[u8], input: &[u8]) {
    let count = |word: &[u8]| input.windows(word.len()).filter(|bytes| *bytes == word).count();
    let (mut heads, mut answered) = (count(b"HEAD "), 0);
    while !replies.is_empty() {
        let mut reply = Reply::read_head(&mut replies).unwrap();
        assert_ne!(reply.status, 500);
        assert_eq!(reply.field("date").is_some(), reply.status != 100);
        let is_json = reply.field("content-type") == Some("application/json");
        let has_content = reply.field("content-length").is_some_and(|length| length != "0");
        if has_content && (replies.is_empty() || replies.starts_with(b"HTTP/")) {
            heads = heads.checked_sub(1).expect("only HEAD gets no body");
        } else {
            reply.read_body(&mut replies).unwrap();
            assert_eq!(
                is_json,
                serde_json::from_slice::<serde::de::IgnoredAny>(&reply.body).is_ok()
            );
        }
        assert!(replies.is_empty() || !reply.closes());
        answered += usize::from(reply.status != 100);
    }
    assert!(answered <= count(b" HTTP/1.") + 1, "more replies than requests");
}
