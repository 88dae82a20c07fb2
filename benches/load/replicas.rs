//! The nginx configuration in the docs, with one of its two replicas stopped under load.

use std::net::SocketAddr;
use std::thread;
use std::time::Instant;

use crate::Pace;
use crate::harness::{Client, Server, long_trace};
use crate::measure::{processor_time, show, table};
use crate::nginx::Nginx;
use crate::wire::post;
use crate::workloads::{batch, small_match};

const CLIENTS: usize = 8;

pub fn run(pace: Pace) {
    let (mut leaving, staying) = (Server::start(&[]), Server::start(&[]));
    let nginx = Nginx::start(|address| {
        include_str!("../../docs/nginx.conf")
            .replace("127.0.0.1:6671", &leaving.address.to_string())
            .replace("127.0.0.1:6672", &staying.address.to_string())
            .replace("127.0.0.1:6666", &address.to_string())
    });
    let requests = [small_match(), post("/match", long_trace(20_000)), batch(1000, 0)];
    let cases = requests.map(|request| (staying.ask(&request).body, request));

    let time = pace.seconds(10);
    let end = Instant::now() + time;
    thread::scope(|scope| {
        let client = |_| scope.spawn(|| ask_until(end, nginx.address, &cases));
        let clients: Vec<_> = (0..CLIENTS).map(client).collect();
        thread::sleep(time / 2);
        let shares = [&leaving, &staying].map(|replica| show(processor_time(&replica.process)));
        leaving.signal("TERM");
        let signalled = Instant::now();
        assert!(leaving.wait().success());
        let stopping = show(signalled.elapsed());
        let replies: usize = clients.into_iter().map(|client| client.join().unwrap()).sum();
        table(
            "Two replicas behind nginx, one stopped halfway",
            "replies, all right | CPU time of each until then | time to stop",
        );
        println!("| {replies} | {} | {stopping} |", shares.join(", "));
    });
}

/// Sends each request in turn and checks its reply's body. Returns the number of replies.
fn ask_until(end: Instant, address: SocketAddr, cases: &[(Vec<u8>, Vec<u8>)]) -> usize {
    let mut client = Client::connect(address);
    let ask = |(expected, request): &(Vec<u8>, Vec<u8>)| {
        let reply = client.ask(request);
        assert_eq!(reply.status, 200);
        assert!(reply.body == *expected);
        if reply.closes() {
            client = Client::connect(address);
        }
    };
    cases.iter().cycle().take_while(|_| Instant::now() < end).map(ask).count()
}
