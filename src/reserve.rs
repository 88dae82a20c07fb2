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
    let more = ahead + table.len() / GROWTH_DIVISOR;
    let mut headroom = Vec::<u8>::new();
    headroom.try_reserve_exact(HEADROOM).map_err(|_| Exhausted)?;
    // The compiler may otherwise remove an allocation that is never used.
    std::hint::black_box(&mut headroom);
    table.try_reserve_exact(more).map_err(|_| Exhausted)
}

/// What tables with so many bytes in use count for against a limit: with their room to grow.
pub(crate) fn with_growth(used: usize) -> usize {
    used + used / GROWTH_DIVISOR
}
