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

/// glibc's allocator adapts to large blocks by keeping them, so that one large request would
/// grow the process for good. These make it give memory back.
#[cfg(all(target_os = "linux", target_env = "gnu"))]
pub(super) mod heap {
    /// Makes large blocks go straight back to the system when they are freed.
    pub(in crate::server) fn tune() {
        // SAFETY: mallopt takes two integers, and locks the allocator itself.
        unsafe {
            libc::mallopt(libc::M_MMAP_THRESHOLD, 1 << 20);
            libc::mallopt(libc::M_TRIM_THRESHOLD, 2 << 20);
        }
        // Each thread's own arena takes 64 MiB of address space, however little it holds.
        if rlimit::Resource::AS.get_soft().is_ok_and(|limit| limit != rlimit::INFINITY) {
            // SAFETY: as above.
            unsafe { libc::mallopt(libc::M_ARENA_MAX, 1) };
        }
    }

    /// Gives back the free pages between small blocks.
    pub(in crate::server) fn trim() {
        // SAFETY: malloc_trim only touches free memory, and locks the allocator itself.
        unsafe { libc::malloc_trim(0) };
    }
}

#[cfg(not(all(target_os = "linux", target_env = "gnu")))]
pub(super) mod heap {
    pub(in crate::server) fn tune() {}

    pub(in crate::server) fn trim() {}
}
