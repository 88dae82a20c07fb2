//! Mixed traffic and faults. Every reply must equal the one that an idle server gave.

use std::io::Write;
use std::thread;
use std::time::Instant;

use fastrand::Rng;

use crate::Pace;
use crate::harness::{Client, Server, long_trace, runaway};
use crate::measure::{resident_mib, table, verdict};
use crate::wire::{Reply, post};
use crate::workloads::{EMAIL, SENTENCE, batch, match_body, parse_body, sentence, small_match};

const CLIENTS: u64 = 8;
const PERIODS: u32 = 6;
const SAMPLES_PER_PERIOD: u32 = 40;

/// A request with its right reply.
struct Case {
    request: Vec<u8>,
    reply: Reply,
}

struct Mix {
    light: Vec<Case>,
    heavy: Vec<Case>,
}

pub fn run(pace: Pace) {
    let server = Server::start(&["--threads", "2", "--max-work", "5000000"]);
    let mix = Mix::learn(&server);
    let time = pace.seconds(120);
    let end = Instant::now() + time;
    let (mut medians, mut checked) = (Vec::new(), 0);
    table("Resident memory during the soak, MiB", "until | least | median | most");
    thread::scope(|scope| {
        let (server, mix) = (&server, &mix);
        let client = |seed| scope.spawn(move || mix.send_until(end, server, Rng::with_seed(seed)));
        let clients: Vec<_> = (0..CLIENTS).map(client).collect();
        for period in 1..=PERIODS {
            let sample = |_| {
                thread::sleep(time / PERIODS / SAMPLES_PER_PERIOD);
                resident_mib(&server.process)
            };
            let mut samples: Vec<_> = (0..SAMPLES_PER_PERIOD).map(sample).collect();
            samples.sort_by(f64::total_cmp);
            let [least, median, most] =
                [0, samples.len() / 2, samples.len() - 1].map(|at| samples[at]);
            let until = (time * period / PERIODS).as_secs();
            println!("| {until} s | {least:.1} | {median:.1} | {most:.1} |");
            medians.push(median);
        }
        checked = clients.into_iter().map(|client| client.join().unwrap()).sum();
    });
    assert!(!server.stop().contains("panic"));
    // The first period includes warming up.
    let flat = verdict(medians[medians.len() - 1] <= 1.25 * medians[1]);
    println!("\n{checked} replies, all right. Last median within 25% of the second: {flat}.");
}

impl Mix {
    fn learn(server: &Server) -> Self {
        let case = |(request, status): (Vec<u8>, u16)| {
            let reply = server.ask(&request);
            assert_eq!(reply.status, status);
            assert!(reply.body.is_empty() || reply.json().is_object());
            Case { request, reply }
        };
        let chunked = "POST /parse HTTP/1.1\r\nHost: x\r\nTransfer-Encoding: chunked\r\n\r\n\
            5\r\n{\"reg\r\n8\r\nex\":\"a\"}\r\n0\r\n\r\n";
        let light = [
            (post("/parse", parse_body(EMAIL)), 200),
            (post("/explain", parse_body(EMAIL)), 200),
            (post("/parse", parse_body("[z-a]")), 200),
            (small_match(), 200),
            (post("/match", match_body(r"(\p{L}+) \1😀", "café café😀")), 200),
            (chunked.into(), 200),
            (post("/match", "{"), 400),
            (post("/match", parse_body("a")), 400),
            (post("/nowhere", parse_body("a")), 404),
        ];
        let heavy = [
            (post("/match", match_body(SENTENCE, &sentence(200))), 200),
            (post("/match", long_trace(50_000)), 200),
            (post("/match", runaway()), 200),
            (batch(5000, 0), 200),
            (post("/parse", parse_body(&"a".repeat(100_001))), 413),
            (b"POST /parse HTTP/1.1\r\nContent-Length: x\r\n\r\n".into(), 400),
        ];
        Self { light: light.map(case).into(), heavy: heavy.map(case).into() }
    }

    /// Returns the number of replies checked.
    fn send_until(&self, end: Instant, server: &Server, mut random: Rng) -> usize {
        let (mut client, mut checked) = (server.connect(), 0);
        while Instant::now() < end {
            let heavy = random.choice(&self.heavy).unwrap();
            let count = if random.bool() { 1 } else { random.usize(2..30) };
            let mut cases: Vec<_> = (0..count).flat_map(|_| random.choice(&self.light)).collect();
            match random.u8(..20) {
                0 => cases = vec![heavy],
                1 => abandon(server.connect(), &heavy.request, &mut random),
                _ => {}
            }

            let bytes: Vec<u8> = cases.iter().flat_map(|case| &case.request).copied().collect();
            let (first, second) = bytes.split_at(random.usize(..bytes.len()));
            client.send(first).send(second);
            let mut closed = random.u8(..50) == 0;
            if closed {
                // The server may have closed first.
                let _ = client.socket().shutdown(std::net::Shutdown::Write);
            }
            for case in &cases {
                let reply = client.reply();
                assert!(reply.status == case.reply.status && reply.body == case.reply.body);
                closed |= reply.closes();
            }
            checked += cases.len();
            if closed {
                client.assert_closed();
                client = server.connect();
            }
        }
        checked
    }
}

/// Vanishes in the middle of a request, or of its reply.
fn abandon(mut client: Client, request: &[u8], random: &mut Rng) {
    if random.bool() {
        client.socket().write_all(&request[..random.usize(..request.len())]).unwrap();
    } else {
        client.send(request).reply_head();
    }
    if random.bool() {
        client.reset();
    }
}
