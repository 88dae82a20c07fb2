//! Timing things side by side, so that a busy machine slows them all alike.

use std::time::Duration;

const ROUNDS: usize = 15;
const BATCH: Duration = Duration::from_millis(4);

/// The processor time of this thread, which other work on the machine stretches less than the clock.
#[cfg(all(target_os = "linux", target_env = "gnu"))]
pub fn now() -> Duration {
    let mut time = libc::timespec { tv_sec: 0, tv_nsec: 0 };
    // SAFETY: the pointer is to a live `timespec`.
    assert_eq!(unsafe { libc::clock_gettime(libc::CLOCK_THREAD_CPUTIME_ID, &mut time) }, 0);
    Duration::new(time.tv_sec as u64, time.tv_nsec as u32)
}

#[cfg(not(all(target_os = "linux", target_env = "gnu")))]
pub fn now() -> Duration {
    std::time::UNIX_EPOCH.elapsed().unwrap()
}

/// The fewest seconds that each task takes, over rounds in which they take turns.
pub fn side_by_side<const N: usize>(mut tasks: [&mut dyn FnMut(); N]) -> [f64; N] {
    let time = |task: &mut dyn FnMut(), runs: u32| {
        let start = now();
        (0..runs).for_each(|_| task());
        now() - start
    };
    let runs = tasks.each_mut().map(|task| {
        task();
        let mut doubling = (0..30).map(|power| 1 << power);
        doubling.find(|&runs| time(*task, runs) >= BATCH).unwrap()
    });
    let mut samples = [[0.0; ROUNDS]; N];
    for round in 0..ROUNDS {
        for ((task, runs), samples) in tasks.iter_mut().zip(runs).zip(&mut samples) {
            samples[round] = time(*task, runs).as_secs_f64() / f64::from(runs);
        }
    }
    samples.map(|samples| samples.into_iter().fold(f64::MAX, f64::min))
}

pub fn shown(seconds: f64) -> String {
    let (value, unit) = match seconds {
        ..1e-6 => (seconds * 1e9, "ns"),
        1e-6..1e-3 => (seconds * 1e6, "µs"),
        _ => (seconds * 1e3, "ms"),
    };
    format!("{value:.*} {unit}", usize::from(value < 100.0))
}
