//! Settings of the whole process that a long-running server needs.

use std::io;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use signal_hook::consts::{SIGINT, SIGTERM};
use signal_hook::flag;

/// A flag that SIGINT and SIGTERM raise. A second signal ends the process at once.
pub(crate) fn stop_on_signals() -> io::Result<Arc<AtomicBool>> {
    let stop = Arc::new(AtomicBool::new(false));
    for signal in [SIGINT, SIGTERM] {
        flag::register_conditional_shutdown(signal, 128 + signal, Arc::clone(&stop))?;
        flag::register(signal, Arc::clone(&stop))?;
    }
    Ok(stop)
}

/// Raises the limit on open files, often 1,024, as far as the system allows. Returns the limit.
pub(super) fn allow_descriptors(wanted: usize) -> Option<u64> {
    rlimit::increase_nofile_limit(wanted as u64).ok()
}
