//! A warm worker serves ordinary requests without touching the heap.
//!
//! The real server runs in this process, under an allocator that counts the worker's calls.
//! So this file holds one test only.

#[allow(dead_code)]
#[path = "server/wire.rs"]
mod wire;

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;
use std::io::{BufReader, Write};
use std::net::TcpStream;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::SeqCst};

use serde_json::json;
use wire::{Reply, post};

static ALLOCATIONS: AtomicUsize = AtomicUsize::new(0);
/// While this is set, only the worker has cause to allocate much, which is how it is recognised.
static MARKING: AtomicBool = AtomicBool::new(false);
const MARK_SIZE: usize = 8 << 10;

thread_local! {
    static IS_CLIENT: Cell<bool> = const { Cell::new(false) };
    static IS_WORKER: Cell<bool> = const { Cell::new(false) };
}

struct Counting;

// SAFETY: every call is passed on to the system's allocator unchanged. The default `realloc` and
// `alloc_zeroed` go through `alloc`.
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        if MARKING.load(SeqCst) && layout.size() >= MARK_SIZE && !IS_CLIENT.get() {
            IS_WORKER.set(true);
        }
        if IS_WORKER.get() {
            ALLOCATIONS.fetch_add(1, SeqCst);
        }
        // SAFETY: the caller keeps the same contract.
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        // SAFETY: the block came from `System.alloc`.
        unsafe { System.dealloc(block, layout) }
    }
}

#[global_allocator]
static ALLOCATOR: Counting = Counting;

#[test]
fn a_warm_worker_does_not_allocate() {
    IS_CLIENT.set(true);
    let address = rxtrace::internals::serve_in_background().unwrap();
    let mut client = BufReader::new(TcpStream::connect(address).unwrap());
    let mut allocations_for = |request: &[u8]| {
        let before = ALLOCATIONS.load(SeqCst);
        client.get_mut().write_all(request).unwrap();
        let reply = Reply::read(&mut client).unwrap();
        assert!(reply.status == 200 && reply.json()["data"].get("parse_error").is_none());
        ALLOCATIONS.load(SeqCst) - before
    };

    MARKING.store(true, SeqCst);
    let cold = post("/parse", json!({"regex": "a".repeat(MARK_SIZE)}).to_string());
    assert!(allocations_for(&cold) > 0, "the worker's allocations are not being counted");
    MARKING.store(false, SeqCst);

    let sentence = "lorem ipsum dolor sit amet ".repeat(200) + "end.";
    let all = &["pcre2", "javascript", "python"][..];
    let cases = [
        (
            &["pcre2", "python"][..],
            "(?P<user>[a-z0-9._]+)@(?P<host>[a-z0-9]+(?:[.][a-z]+)+)",
            "ann.lee@mail.example.org",
        ),
        (all, "(привет|héllo) [а-яё😀]+.?", "привет мир😀\n"),
        (all, "(a|ab)(c|bcd)(d*)\"", "abcd"),
        (all, "(a+)+b", "aaaaaaaaaa"),
        (&["pcre2"], r"(*:start)(?:a+(*THEN)b|(*sr:\X+)(*:word)(*SKIP:start)(*ACCEPT))", "aaé"),
        (&["javascript"], r"(?:(?<n>a)|(?<n>😀)|)*(?<=\k<n>.+)", "a😀a"),
        (all, "(?:[a-z]+ )*[a-z]+[.]", &sentence),
    ];
    let mut requests = Vec::new();
    for (dialects, regex, string) in cases {
        let strings = [string, ""].map(|string| json!({"string": string, "fragment": "whole"}));
        for dialect in dialects {
            let body = json!({"regex": regex, "dialect": dialect, "strings": strings}).to_string();
            requests.extend(["/parse", "/match"].map(|path| (path, regex, post(path, &body))));
        }
        let replacement = if dialects[0] == "pcre2" { r"\U$0${0:+é}" } else { "$&$<n>" };
        let body = json!({"regex": regex, "dialect": dialects[0], "replacement": replacement, "strings": strings});
        requests.push(("/replace", regex, post("/replace", body.to_string())));
    }
    for (_, _, request) in requests.iter().cycle().take(3 * requests.len()) {
        allocations_for(request);
    }
    for (path, regex, request) in requests.iter().cycle().take(5 * requests.len()) {
        assert_eq!(allocations_for(request), 0, "{path} {regex}");
    }
}
