//! Small requests on a single worker that other clients keep busy.

use std::io::{self, Write};
use std::net::{Shutdown, TcpStream};
use std::thread;
use std::time::Duration;

use crate::Pace;
use crate::harness::{Server, long_trace, runaway};
use crate::measure::{Latency, processor_time, table, verdict};
use crate::wire::post;
use crate::workloads::{batch, long_pattern, small_match};

const RATE: u32 = 500;
const TARGET_P99: Duration = Duration::from_millis(5);

pub fn run(pace: Pace) {
    table(
        &format!("{RATE} small matches a second, with `--threads 1`"),
        &format!("beside | server's CPU | {} | p99 under 5 ms", Latency::COLUMNS),
    );
    for (name, clients, request) in [
        ("nothing", 0, Vec::new()),
        ("4 runaway matches", 4, post("/match", runaway())),
        ("4 traces of 5,000,000 steps", 4, post("/match", long_trace(5_000_000))),
        ("an endless pipeline", 1, small_match().repeat(1000)),
        ("uploads of 8 MB", 1, batch(140_000, 0)),
        ("patterns of 100,000 characters", 1, post("/match", long_pattern(100_000))),
    ] {
        let server = Server::start(&[]);
        if clients > 0 {
            assert_eq!(server.connect().send(&request).reply_head().status, 200);
        }
        let before = processor_time(&server.process);
        let hogs: Vec<_> = (0..clients).map(|_| hog(&server, request.clone())).collect();
        let time = pace.seconds(10);
        let latency = Latency::at_fixed_rate(&mut server.connect(), &small_match(), RATE, time);
        let busy = 100.0 * (processor_time(&server.process) - before).div_duration_f64(time);
        let verdict = verdict(latency.p99 < TARGET_P99);
        println!("| {name} | {busy:.0}% | {} | {verdict} |", latency.cells());
        for socket in hogs {
            socket.shutdown(Shutdown::Both).expect("the hog stayed connected");
        }
    }
}

/// Sends `request` over and over and drops the replies, until the returned socket is shut down.
fn hog(server: &Server, request: Vec<u8>) -> TcpStream {
    let socket = TcpStream::connect(server.address).unwrap();
    let (mut sender, receiver) = (socket.try_clone().unwrap(), socket.try_clone().unwrap());
    thread::spawn(move || while sender.write_all(&request).is_ok() {});
    let mut replies = io::BufReader::with_capacity(1 << 20, receiver);
    thread::spawn(move || io::copy(&mut replies, &mut io::sink()));
    socket
}
