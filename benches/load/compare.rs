//! rxtrace beside nginx, which sends the very same reply from a file.
//!
//! Each has one worker. nginx gets a `GET` with no body, since it takes no `POST` for a file. The
//! load generator shares the machine, so the figure to trust is the server's CPU time per request.

use std::fs;
use std::net::SocketAddr;
use std::process::{Child, Command};
use std::time::Duration;

use crate::Pace;
use crate::harness::{Client, Server};
use crate::measure::{Latency, processor_time, show, table, verdict};
use crate::nginx::Nginx;
use crate::wire::post;
use crate::workloads::{ADDRESS, EMAIL, SENTENCE, match_body, parse_body, sentence};

struct Workload {
    name: &'static str,
    path: &'static str,
    body: String,
    /// The most CPU time that it may take, as a multiple of nginx's.
    target: f64,
    connections: &'static [u32],
    /// Requests a second, for the run at a fixed rate.
    rate: u32,
}

fn workloads() -> [Workload; 5] {
    let small = |name, path, body| Workload {
        name,
        path,
        body,
        target: 0.9,
        connections: &[1, 64, 1000],
        rate: 5000,
    };
    let large = |name, body, rate| Workload {
        target: 1.0,
        connections: &[1, 64],
        rate,
        ..small(name, "/match", body)
    };
    [
        // The floor: what HTTP and the kernel cost when there is next to nothing to compute.
        Workload { connections: &[64], ..small("empty pattern", "/parse", parse_body("")) },
        small("parse", "/parse", parse_body(EMAIL)),
        small("small match", "/match", match_body(EMAIL, ADDRESS)),
        large("long match", match_body(SENTENCE, &sentence(200)), 200),
        large("blow-up", match_body("(a+)+b", &"a".repeat(13)), 25),
    ]
}

/// One server, and how to ask it for one workload's reply.
struct Contender<'a> {
    name: &'static str,
    process: &'a Child,
    address: SocketAddr,
    path: String,
    body: Option<&'a str>,
}

#[derive(Clone, Copy)]
struct Run {
    cpu: Duration,
    per_second: f64,
    latency: Latency,
}

pub fn run(pace: Pace) {
    let rxtrace = Server::start(&[]);
    let nginx = Nginx::start(|address| {
        format!(
            "sendfile off; open_file_cache max=16; keepalive_requests 1000000000;
             default_type application/json; server {{ listen {address} backlog=4096; root .; }}"
        )
    });
    let mut cpu_rows = Vec::new();
    let mut rate_rows = Vec::new();
    let columns = Latency::COLUMNS;
    table(
        "As fast as wrk can ask",
        &format!("workload | connections | server | requests/s | {columns}"),
    );
    for (index, workload) in workloads().iter().enumerate() {
        let Workload { name, target, rate, .. } = *workload;
        let reply = rxtrace.ask(post(workload.path, &workload.body)).body;
        fs::write(nginx.folder.join(index.to_string()), &reply).unwrap();
        let contenders = [
            Contender {
                name: "rxtrace",
                process: &rxtrace.process,
                address: rxtrace.address,
                path: workload.path.into(),
                body: Some(&workload.body),
            },
            Contender {
                name: "nginx",
                process: &nginx.process,
                address: nginx.address,
                path: format!("/{index}"),
                body: None,
            },
        ];

        for &connections in workload.connections {
            let runs = race(&contenders, connections, reply.len(), pace);
            for (Contender { name: server, .. }, run) in contenders.iter().zip(runs) {
                let (per_second, latency) = (run.per_second, run.latency.cells());
                println!("| {name} | {connections} | {server} | {per_second:.0} | {latency} |");
            }
            let ratio = runs[0].cpu.div_duration_f64(runs[1].cpu);
            let [ours, theirs] = runs.map(|run| show(run.cpu));
            let (bytes, verdict) = (reply.len(), verdict(ratio <= target));
            cpu_rows.push(format!(
                "| {name} | {bytes} | {connections} | {ours} | {theirs} | {ratio:.2} | {target}: {verdict} |"
            ));
        }
        for contender in &contenders {
            let (mut client, request) = (Client::connect(contender.address), contender.request());
            assert!(client.ask(&request).body == reply);
            let latency = Latency::at_fixed_rate(&mut client, &request, rate, pace.seconds(10));
            rate_rows.push(format!(
                "| {name} | {rate} | {} | {} |",
                contender.name,
                latency.cells()
            ));
        }
    }
    table("At a fixed arrival rate", &format!("workload | requests/s | server | {columns}"));
    println!("{}", rate_rows.join("\n"));
    table(
        "CPU time for each request",
        "workload | reply, bytes | connections | rxtrace | nginx | ratio | target",
    );
    println!("{}", cpu_rows.join("\n"));
}

/// Runs the two in turns, so that both meet the same noise. Returns each one's median run by CPU.
fn race(contenders: &[Contender; 2], connections: u32, reply_len: usize, pace: Pace) -> [Run; 2] {
    let (rounds, seconds) = if pace.quick { (1, 1) } else { (3, 3) };
    let round = |_| contenders.each_ref().map(|one| one.under_wrk(connections, seconds, reply_len));
    let mut rounds: Vec<[Run; 2]> = (0..rounds).map(round).collect();
    [0, 1].map(|side| {
        rounds.sort_by_key(|round| round[side].cpu);
        rounds[rounds.len() / 2][side]
    })
}

impl Contender<'_> {
    fn request(&self) -> Vec<u8> {
        match self.body {
            Some(body) => post(&self.path, body),
            None => format!("GET {} HTTP/1.1\r\nHost: x\r\n\r\n", self.path).into(),
        }
    }

    fn under_wrk(&self, connections: u32, seconds: u32, reply_len: usize) -> Run {
        let mut wrk = Command::new("wrk");
        wrk.args(["--threads=1", "--timeout=10s", "--script"])
            .arg(concat!(env!("CARGO_MANIFEST_DIR"), "/benches/load/wrk.lua"))
            .args([format!("--connections={connections}"), format!("--duration={seconds}s")])
            .arg(format!("http://{}{}", self.address, self.path))
            .args(self.body);
        let before = processor_time(self.process);
        let output = wrk.output().expect("wrk is installed");
        let cpu = processor_time(self.process) - before;

        let output = String::from_utf8(output.stdout).unwrap();
        let figures = output.lines().last().unwrap_or_default().split(' ');
        let figures: Vec<u64> = figures.map_while(|figure| figure.parse().ok()).collect();
        let [0, requests, bytes, duration, p50, p99, p999] = figures[..] else {
            panic!("wrk met errors with {}:\n{output}", self.name);
        };
        // Long replies that were under way at the end have cost CPU time too.
        let is_long = reply_len > 100_000;
        let replies = if is_long { bytes as f64 / reply_len as f64 } else { requests as f64 };
        let [p50, p99, p999] = [p50, p99, p999].map(Duration::from_micros);
        Run {
            cpu: cpu.div_f64(replies),
            per_second: replies * 1e6 / duration as f64,
            latency: Latency { p50, p99, p999 },
        }
    }
}
