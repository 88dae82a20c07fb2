//! The nginx configuration in the docs: a rolling restart under load, and the errors that pass
//! through it.

use std::net::SocketAddr;
use std::process::Command;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::thread;
use std::time::{Duration, Instant};

use crate::Pace;
use crate::harness::{BINARY, Client, SMALL, Server, assert_small, long_trace};
use crate::measure::{show, table};
use crate::nginx::Nginx;
use crate::wire::{get, post, post_with};
use crate::workloads::{batch, small_match};

const CLIENTS: usize = 8;
/// Each replica is restarted so many times.
const ROUNDS: u32 = 3;
const ORIGIN: &str = "http://a.test";

pub fn run(pace: Pace) {
    rolling_restart(pace);
    errors();
}

fn proxy(replicas: &[Server; 2]) -> Nginx {
    Nginx::start(|address| {
        include_str!("../../docs/nginx.conf")
            .replace("127.0.0.1:6671", &replicas[0].address.to_string())
            .replace("127.0.0.1:6672", &replicas[1].address.to_string())
            .replace("127.0.0.1:6666", &address.to_string())
    })
}

fn rolling_restart(pace: Pace) {
    let mut replicas = [Server::start(&[]), Server::start(&[])];
    let nginx = proxy(&replicas);
    let requests = [small_match(), post("/match", long_trace(20_000)), batch(1000, 0)];
    let cases = requests.map(|request| (replicas[0].ask(&request).body, request));

    let is_over = AtomicBool::new(false);
    thread::scope(|scope| {
        let client = |_| scope.spawn(|| ask_until(&is_over, nginx.address, &cases));
        let clients: Vec<_> = (0..CLIENTS).map(client).collect();
        // On a thread of its own, so that the clients stop even if it panics.
        let restarts = scope.spawn(|| restart_in_turn(&mut replicas, pace.seconds(10))).join();
        is_over.store(true, Relaxed);
        let replies: usize = clients.into_iter().map(|client| client.join().unwrap()).sum();
        table(
            "Two replicas behind nginx, restarted in turn under load",
            "restarts | replies, all right | longest time to stop",
        );
        println!("| {} | {replies} | {} |", 2 * ROUNDS, show(restarts.unwrap()));
    });
}

/// The second replica stops as soon as the first is back. Returns the longest time to stop.
fn restart_in_turn(replicas: &mut [Server; 2], time: Duration) -> Duration {
    let (pause, mut longest) = (time / (3 * ROUNDS + 1), Duration::ZERO);
    for _ in 0..ROUNDS {
        thread::sleep(pause);
        for replica in &mut *replicas {
            replica.signal("TERM");
            let signalled = Instant::now();
            assert!(replica.wait().success());
            longest = longest.max(signalled.elapsed());
            thread::sleep(pause);
            let options = ["--threads", "1", "--listen", &replica.address.to_string()];
            *replica = Server::spawn(Command::new(BINARY).args(options));
        }
    }
    thread::sleep(pause);
    longest
}

/// Sends each request in turn and checks its reply's body. Returns the number of replies.
fn ask_until(is_over: &AtomicBool, address: SocketAddr, cases: &[(Vec<u8>, Vec<u8>)]) -> usize {
    let mut client = Client::connect(address);
    let ask = |(expected, request): &(Vec<u8>, Vec<u8>)| {
        let reply = client.ask(request);
        assert_eq!(reply.status, 200);
        assert!(reply.body == *expected);
        if reply.closes() {
            client = Client::connect(address);
        }
    };
    cases.iter().cycle().take_while(|_| !is_over.load(Relaxed)).map(ask).count()
}

/// A page gets the replicas' own errors, and the request after each is served.
fn errors() {
    let start = |_| Server::start(&["--allow-origin", ORIGIN, "--max-buffered-bytes", "1M"]);
    let replicas = [0, 1].map(start);
    let nginx = proxy(&replicas);
    let ask = |request: Vec<u8>| Client::connect(nginx.address).ask(request);

    let (origin, huge) = (format!("Origin: {ORIGIN}\r\n"), " ".repeat(9 << 20));
    let chunked = format!(
        "POST /parse HTTP/1.1\r\nHost: x\r\n{origin}Transfer-Encoding: chunked\r\n\r\n\
         {:x}\r\n{huge}\r\n0\r\n\r\n",
        huge.len()
    );
    for (request, status, limit) in [
        (post_with("/parse", &origin, " ".repeat(2 << 20)), 503, "buffered_bytes"),
        (post_with("/parse", &origin, &huge), 413, "request_body"),
        (chunked.into(), 413, "request_body"),
    ] {
        let reply = ask(request);
        assert_eq!(reply.status, status);
        assert_eq!(reply.json()["error"]["data"]["limit"], limit);
        assert_eq!(reply.field("access-control-allow-origin"), Some(ORIGIN));
        assert_small(&ask(post("/parse", SMALL)));
    }
    let cookie = format!("Cookie: {}\r\n", "a".repeat(20_000));
    assert_small(&ask(post_with("/parse", &cookie, SMALL)));
    assert_eq!((ask(get("/health")).status, ask(get("/metrics")).status), (200, 404));
    println!("\nA 503 and a 413 came through as JSON with their CORS fields, and harmed no other.");
}
