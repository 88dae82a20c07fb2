//! Timing things side by side, so that a busy machine slows them all alike.

use std::time::{Duration, Instant};

const ROUNDS: usize = 15;
const BATCH: Duration = Duration::from_millis(4);

/// The median seconds that each task takes, over rounds in which they take turns.
pub fn side_by_side<const N: usize>(mut tasks: [&mut dyn FnMut(); N]) -> [f64; N] {
    let time = |task: &mut dyn FnMut(), runs: u32| {
        let start = Instant::now();
        (0..runs).for_each(|_| task());
        start.elapsed()
    };
    let runs = tasks.each_mut().map(|task| {
        let mut doubling = (0..30).map(|power| 1 << power);
        doubling.find(|&runs| time(*task, runs) >= BATCH).unwrap()
    });
    let mut samples = [[0.0; ROUNDS]; N];
    for round in 0..ROUNDS {
        for ((task, runs), samples) in tasks.iter_mut().zip(runs).zip(&mut samples) {
            samples[round] = time(*task, runs).as_secs_f64() / f64::from(runs);
        }
    }
    samples.map(|mut samples| {
        samples.sort_by(f64::total_cmp);
        samples[ROUNDS / 2]
    })
}

pub fn shown(seconds: f64) -> String {
    let (value, unit) = match seconds {
        ..1e-6 => (seconds * 1e9, "ns"),
        1e-6..1e-3 => (seconds * 1e6, "µs"),
        _ => (seconds * 1e3, "ms"),
    };
    format!("{value:.*} {unit}", usize::from(value < 100.0))
}
