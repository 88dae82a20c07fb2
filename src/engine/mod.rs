//! Tree to program; program and string to steps.
//!
//! [`Program`] is the compiled pattern and [`machine`] runs it. [`Search`] answers for one
//! string, by running the machine in up to three ways: listing steps, counting them with a
//! [`memo`] of failed states, or taking [`shortcuts`] to the verdict.

mod casing;
mod charset;
mod compile;
mod findings;
mod machine;
mod memo;
mod observer;
mod options;
mod program;
mod search;
mod shortcuts;
mod step;
mod text;

pub(crate) use findings::{Capture, Profile, Window};
pub use findings::{Failure, Limit, Verdict};
pub(crate) use machine::MAX_IDLE_CALLS;
pub(crate) use observer::Sink;
pub use options::{Fragment, Options};
pub(crate) use program::Program;
pub(crate) use search::Search;
pub use step::{Construct, Event, Reason};

/// Stands for no position, no call and no entry.
const NONE: u32 = u32::MAX;

/// The bytes in use, and the bytes held, by some buffers.
///
/// Limits go by the first, which does not depend on what the buffers served before.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Footprint {
    pub used: usize,
    pub held: usize,
}

impl Footprint {
    fn and<T>(self, buffer: &Vec<T>) -> Self {
        self.plus(Self {
            used: size_of_val(buffer.as_slice()),
            held: buffer.capacity() * size_of::<T>(),
        })
    }

    fn plus(self, other: Self) -> Self {
        Self { used: self.used + other.used, held: self.held + other.held }
    }
}
