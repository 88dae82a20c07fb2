//! Growing large tables ahead of need, so that a failed allocation is an answer and not an abort.

/// A smaller table grows as any `Vec` does.
const LARGE: usize = 256 << 10;
/// More than a table grows between two checks of a search's memory.
const AHEAD: usize = 2 << 20;
/// A table grows only if this much is left for allocations that cannot fail, such as a request's.
const HEADROOM: usize = 48 << 20;
/// A large table grows by its length over this.
const GROWTH_DIVISOR: usize = 8;

/// The system has no memory to spare.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Exhausted;

/// Makes room for what `table` can gain until the next call.
pub(crate) fn reserve_ahead<T>(table: &mut Vec<T>) -> Result<(), Exhausted> {
    let ahead = AHEAD / size_of::<T>();
    if size_of_val(table.as_slice()) < LARGE || table.capacity() - table.len() >= ahead {
        return Ok(());
    }
    let _headroom = set_aside(HEADROOM)?;
    table.try_reserve_exact(ahead + table.len() / GROWTH_DIVISOR).map_err(|_| Exhausted)
}

/// Makes room for `more` bytes, as `Vec::reserve` does.
#[inline]
pub(crate) fn reserve_bytes(buffer: &mut Vec<u8>, more: usize) -> Result<(), Exhausted> {
    if buffer.len() + more <= buffer.capacity().max(LARGE) {
        return Ok(());
    }
    let _headroom = set_aside(HEADROOM)?;
    buffer.try_reserve(more).map_err(|_| Exhausted)
}

/// Fails unless the system could give `bytes` now, for code whose allocations cannot fail.
pub(crate) fn check_room(bytes: usize) -> Result<(), Exhausted> {
    set_aside(bytes.saturating_add(HEADROOM)).map(drop)
}

/// Address space that is never touched.
fn set_aside(bytes: usize) -> Result<Vec<u8>, Exhausted> {
    let mut space = Vec::new();
    space.try_reserve_exact(bytes).map_err(|_| Exhausted)?;
    // The compiler may otherwise remove an allocation that is never used.
    Ok(std::hint::black_box(space))
}

/// What tables with so many bytes in use count for against a limit: with their room to grow.
pub(crate) fn with_growth(used: usize) -> usize {
    used + used / GROWTH_DIVISOR
}
