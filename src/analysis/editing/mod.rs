//! What an editor asks about a place in a pattern. Every place here is in bytes of the pattern.

mod completion;
mod meaning;
mod mentions;
mod vocabulary;

pub(crate) use completion::complete;
pub(crate) use meaning::meaning_at;
pub(crate) use mentions::{Mention, mentions_at, renamed};
