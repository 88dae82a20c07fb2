//! The server under load, on loopback. Each scenario prints Markdown tables.
//!
//! ```sh
//! cargo bench --bench load -- compare          # one scenario
//! cargo bench --bench load -- --quick          # all of them, briefly
//! ```
//!
//! It needs Linux. `compare` needs nginx and wrk, and `replicas` nginx. A wrong reply fails a run;
//! a missed target only shows in its table.
//!
//! On a virtual machine whose host is busy, latency mostly measures the host. Each scenario says
//! how much time the host took away; `taskset -c 0 cargo bench ...` suffers less from it.

#[allow(dead_code)]
#[path = "../../tests/server/harness.rs"]
mod harness;
#[allow(dead_code)]
#[path = "../../tests/server/wire.rs"]
mod wire;

mod compare;
mod fairness;
mod measure;
mod memory;
mod nginx;
mod replicas;
mod soak;
mod workloads;

use std::time::Duration;

use clap::{Parser, ValueEnum};

#[derive(Parser)]
struct Arguments {
    /// What to run [default: everything]
    scenarios: Vec<Scenario>,
    #[command(flatten)]
    pace: Pace,
    /// Cargo passes this.
    #[arg(long, hide = true)]
    bench: bool,
}

#[derive(Clone, Copy, clap::Args)]
struct Pace {
    /// Run for a tenth of the time, which gives rough figures
    #[arg(long)]
    quick: bool,
}

impl Pace {
    fn seconds(self, seconds: u32) -> Duration {
        Duration::from_secs(seconds.into()) / if self.quick { 10 } else { 1 }
    }
}

#[derive(Clone, Copy, ValueEnum)]
enum Scenario {
    /// CPU, throughput and latency beside nginx, which sends the same bytes from a file
    Compare,
    /// The latency of small requests while others hog the same worker
    Fairness,
    /// Memory under stalled and idle clients, and after a large request
    Memory,
    /// Time and memory at ten times the pattern, string or batch
    Scaling,
    /// Two minutes of mixed traffic and faults, with every reply checked
    Soak,
    /// Two replicas behind the documented nginx configuration, restarted in turn under load
    Replicas,
}

fn main() {
    let Arguments { scenarios, pace, .. } = Arguments::parse();
    rlimit::increase_nofile_limit(20_000).unwrap();
    let scenarios = if scenarios.is_empty() { Scenario::value_variants() } else { &scenarios };
    for scenario in scenarios {
        let before = measure::Ticks::now();
        match scenario {
            Scenario::Compare => compare::run(pace),
            Scenario::Fairness => fairness::run(pace),
            Scenario::Memory => memory::under_clients(),
            Scenario::Scaling => memory::scaling(pace),
            Scenario::Soak => soak::run(pace),
            Scenario::Replicas => replicas::run(pace),
        }
        before.report_steal();
    }
}
