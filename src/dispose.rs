//! Freeing large buffers without holding up the thread that used them.

/// Unmapping more than this would take a millisecond or more from the other connections.
const INLINE_UP_TO: usize = 8 << 20;

/// Drops `value`, which holds about `bytes` of memory: on a thread of its own if that is much.
pub(crate) fn dispose(value: impl Send + 'static, bytes: usize) {
    if bytes > INLINE_UP_TO {
        // If no thread can be had, the value is dropped here with the closure.
        let _ = std::thread::Builder::new().name("free".into()).spawn(move || drop(value));
    }
}
