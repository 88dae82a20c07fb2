//! glibc's allocator adapts to large blocks by keeping them, so that a process would hold more than
//! its limits allow, and one large request would grow it for good. These make it give memory back.

/// Makes large blocks go straight back to the system when they are freed. A thread that has
/// started before keeps its own arena.
pub(crate) fn tune() {
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    {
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
}

/// Gives back the free pages between small blocks.
pub(crate) fn trim() {
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    // SAFETY: malloc_trim only touches free memory, and locks the allocator itself.
    unsafe {
        libc::malloc_trim(0);
    }
}
