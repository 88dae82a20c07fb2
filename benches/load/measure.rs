//! Taking and printing measurements.

use std::process::Child;
use std::time::{Duration, Instant};
use std::{fs, thread};

use crate::harness::{Client, thread_times};

/// Starts a Markdown table. `columns` are separated by ` | `.
pub fn table(title: &str, columns: &str) {
    let rule = " --- |".repeat(columns.split(" | ").count());
    println!("\n### {title}\n\n| {columns} |\n|{rule}");
}

pub fn verdict(met: bool) -> &'static str {
    if met { "met" } else { "**missed**" }
}

/// A time with three or four digits, in a unit that suits it.
pub fn show(time: Duration) -> String {
    let (value, unit) = match time.as_secs_f64() {
        seconds if seconds < 1e-3 => (seconds * 1e6, "µs"),
        seconds => (seconds * 1e3, "ms"),
    };
    let decimals = 2 - value.max(1.0).log10().min(2.0) as usize;
    format!("{value:.decimals$} {unit}")
}

/// User and system time of the threads that live as long as the process.
pub fn processor_time(process: &Child) -> Duration {
    thread_times(process).into_iter().filter(|(name, _)| name != "free").map(|(_, time)| time).sum()
}

pub fn resident_mib(process: &Child) -> f64 {
    status_mib(process, "VmRSS:")
}

pub fn peak_resident_mib(process: &Child) -> f64 {
    status_mib(process, "VmHWM:")
}

fn status_mib(process: &Child, name: &str) -> f64 {
    let status = fs::read_to_string(format!("/proc/{}/status", process.id())).unwrap();
    let value = status.lines().find_map(|line| line.strip_prefix(name)).unwrap();
    value.trim_end_matches("kB").trim().parse::<f64>().unwrap() / 1024.0
}

/// The machine's processor time so far, and the part of it that a hypervisor gave to others.
pub struct Ticks {
    all: f64,
    stolen: f64,
}

impl Ticks {
    pub fn now() -> Self {
        let stat = fs::read_to_string("/proc/stat").unwrap();
        let columns = stat.split_whitespace().skip(1).take(8);
        let ticks: Vec<f64> = columns.map(|ticks| ticks.parse().unwrap()).collect();
        Self { all: ticks.iter().sum(), stolen: ticks[7] }
    }

    pub fn report_steal(self) {
        let now = Self::now();
        let percent = 100.0 * (now.stolen - self.stolen) / (now.all - self.all);
        println!("\nProcessor time stolen by a hypervisor meanwhile: {percent:.0}%.");
    }
}

#[derive(Clone, Copy)]
pub struct Latency {
    pub p50: Duration,
    pub p99: Duration,
    pub p999: Duration,
}

impl Latency {
    pub const COLUMNS: &str = "p50 | p99 | p99.9";

    /// Sends `rate` requests a second, and checks each reply. Time counts from when a request was
    /// due, so a stall weighs on every request that it holds up.
    pub fn at_fixed_rate(client: &mut Client, request: &[u8], rate: u32, time: Duration) -> Self {
        let expected = client.ask(request);
        assert_eq!(expected.status, 200);
        let count = (time * rate).as_secs().max(1) as u32;
        let began = Instant::now();
        let time_one = |index: u32| {
            let due = began + Duration::from_secs(index.into()) / rate;
            wait_until(due);
            let reply = client.ask(request);
            let latency = due.elapsed();
            assert!(reply.body == expected.body);
            latency
        };
        let mut samples: Vec<_> = (1..=count).map(time_one).collect();
        samples.sort();
        let at = |thousandths: usize| samples[samples.len() * thousandths / 1000];
        Self { p50: at(500), p99: at(990), p999: at(999) }
    }

    pub fn cells(&self) -> String {
        [self.p50, self.p99, self.p999].map(show).join(" | ")
    }
}

/// Sleep overshoots, so the last part is spun.
fn wait_until(due: Instant) {
    let spun = Duration::from_micros(150);
    thread::sleep(due.saturating_duration_since(Instant::now() + spun));
    while Instant::now() < due {
        std::hint::spin_loop();
    }
}
