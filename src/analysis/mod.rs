//! What is wrong with a pattern or a string, and what to do: answers as data.

mod task;

pub(crate) use task::Task;
