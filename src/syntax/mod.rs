//! Pattern to spanned tree, or a parse error.

mod flags;

pub use flags::{Flags, UnknownFlag};
