//! Meaning to program; program and string to steps.
//!
//! [`Program`] is the compiled pattern and [`machine`] runs it. [`Search`] answers for one
//! string, by running the machine in up to three ways: listing steps, counting them with a
//! [`memo`] of failed states, or going straight for the verdict with a [`prefilter`].
//! When there is much to search, a [`direct`] plan takes the place of that last way.

mod class_cache;
mod compile;
#[cfg(target_arch = "x86_64")]
mod cpu;
mod cut;
mod direct;
mod forgiveness;
mod instruction;
mod listing;
mod machine;
mod memo;
mod observer;
mod options;
mod outcome;
mod prefilter;
mod program;
mod search;
mod step;
mod text;
mod thresholds;
mod word_lists;

pub(crate) use forgiveness::{Excuse, Forgiven, Forgiveness, NearMatch, Waivers};
pub(crate) use machine::MAX_IDLE_CALLS;
pub(crate) use observer::{Inspector, Sink};
pub use options::{Fragment, Options};
pub(crate) use outcome::{Capture, MAX_EXACT_COUNT, Matches, Profile, Window};
pub use outcome::{Failure, Limit, Verdict};
pub(crate) use program::Program;
pub(crate) use search::{MAX_FORGIVEN, Search};
pub use step::{Construct, Event, Reason};
pub(crate) use thresholds::Thresholds;
