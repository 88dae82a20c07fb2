//! What the server counts, and its display in Prometheus's text format.
//!
//! Each worker has counters of its own, so a request takes no lock and shares no cache line. Labels
//! come from closed sets, so no client can add a series.

use std::fmt;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::time::Duration;

use super::endpoint::Endpoint;
use super::session::Outcome;
use super::share::Share;
use crate::http::Status;

pub(super) const CONTENT_TYPE: &str = "text/plain; version=0.0.4; charset=utf-8";

/// The upper bounds of the latency buckets, in microseconds. One more bucket has none.
const BOUNDS: [u64; 11] =
    [100, 500, 1_000, 5_000, 10_000, 50_000, 100_000, 500_000, 1_000_000, 5_000_000, 30_000_000];

/// A count that one thread writes, and any reads.
#[derive(Debug, Default)]
struct Counter(AtomicU64);

impl Counter {
    fn add(&self, amount: u64) {
        self.0.store(self.0.load(Relaxed).wrapping_add(amount), Relaxed);
    }
}

#[derive(Debug, Default)]
struct EndpointCounters {
    by_status: [Counter; Status::COUNT],
    by_latency: [Counter; BOUNDS.len() + 1],
    nanoseconds: Counter,
}

/// What one worker counts.
#[derive(Debug, Default)]
#[repr(align(128))]
pub(super) struct WorkerMetrics {
    endpoints: [EndpointCounters; Endpoint::COUNT],
    undecided_strings: Counter,
    pub connections: Share,
}

impl WorkerMetrics {
    /// Only the worker itself may call this.
    pub(super) fn record(&self, outcome: &Outcome, took: Duration) {
        let counters = &self.endpoints[outcome.exchange.endpoint.index()];
        let nanoseconds = took.as_nanos() as u64;
        let bucket = BOUNDS.iter().take_while(|&&bound| nanoseconds > 1000 * bound).count();
        counters.by_status[outcome.status.index()].add(1);
        counters.by_latency[bucket].add(1);
        counters.nanoseconds.add(nanoseconds);
        self.undecided_strings.add(outcome.undecided_strings.into());
    }
}

/// The counts of a whole server. It displays as the body of `/metrics`.
#[derive(Debug, Default)]
pub(crate) struct Metrics {
    pub(super) workers: Box<[WorkerMetrics]>,
    pub(super) buffered: Share,
}

impl Metrics {
    pub(super) fn new(workers: usize) -> Self {
        let workers = (0..workers).map(|_| WorkerMetrics::default()).collect();
        Self { workers, buffered: Share::default() }
    }

    fn sum(&self, counter: impl Fn(&WorkerMetrics) -> &Counter) -> u64 {
        self.workers.iter().map(|worker| counter(worker).0.load(Relaxed)).fold(0, u64::wrapping_add)
    }

    fn write_requests(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let name = "rxtrace_requests_total";
        describe(out, name, "counter", "Requests answered, by route and status.")?;
        for route in Endpoint::all() {
            for status in Status::all() {
                let count = self.sum(|of| &of.endpoints[route.index()].by_status[status.index()]);
                if count > 0 || status == Status::OK && route != Endpoint::Unknown {
                    let code = status.code();
                    writeln!(out, r#"{name}{{route="{route}",status="{code}"}} {count}"#)?;
                }
            }
        }
        Ok(())
    }

    fn write_latencies(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let name = "rxtrace_request_duration_seconds";
        let help = "Time from the first byte of a request until its reply is written.";
        describe(out, name, "histogram", help)?;
        for route in Endpoint::all() {
            let mut count = 0;
            for bucket in 0..=BOUNDS.len() {
                count += self.sum(|of| &of.endpoints[route.index()].by_latency[bucket]);
                let bound = BOUNDS.get(bucket).map(|&bound| (bound as f64 / 1e6).to_string());
                let bound = bound.as_deref().unwrap_or("+Inf");
                writeln!(out, r#"{name}_bucket{{route="{route}",le="{bound}"}} {count}"#)?;
            }
            let seconds = self.sum(|of| &of.endpoints[route.index()].nanoseconds) as f64 / 1e9;
            writeln!(out, r#"{name}_sum{{route="{route}"}} {seconds}"#)?;
            writeln!(out, r#"{name}_count{{route="{route}"}} {count}"#)?;
        }
        Ok(())
    }
}

impl fmt::Display for Metrics {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.write_requests(out)?;
        self.write_latencies(out)?;
        let connections: usize = self.workers.iter().map(|of| of.connections.total()).sum();
        for (name, kind, help, value) in [
            (
                "rxtrace_undecided_strings_total",
                "counter",
                "Strings that reached a limit before their verdict.",
                self.sum(|of| &of.undecided_strings),
            ),
            ("rxtrace_connections", "gauge", "Open connections.", connections as u64),
            (
                "rxtrace_buffered_bytes",
                "gauge",
                "Memory held by requests and replies under way.",
                self.buffered.total() as u64,
            ),
        ] {
            describe(out, name, kind, help)?;
            writeln!(out, "{name} {value}")?;
        }
        Ok(())
    }
}

fn describe(out: &mut fmt::Formatter<'_>, name: &str, kind: &str, help: &str) -> fmt::Result {
    writeln!(out, "# HELP {name} {help}\n# TYPE {name} {kind}")
}
