//! Sets of characters, their properties and their cases. The data is ICU4X's.
//!
//! A character is a `u32` here, since a pattern may name a surrogate, which no `char` holds.

mod binary;
mod casing;
mod digest;
mod emoji;
mod grapheme;
mod indexed;
mod newline;
mod property;
mod script_run;
mod set;
mod units;

pub(crate) use binary::BinaryProperty;
pub(crate) use casing::Casing;
pub(crate) use digest::{DigestSet, END, digest_of};
pub(crate) use emoji::EmojiSet;
pub(crate) use grapheme::{Cluster, is_regional_indicator};
pub(crate) use indexed::IndexedText;
pub(crate) use newline::Newline;
pub(crate) use property::{Property, ascii, category, is_script_in_use};
pub(crate) use script_run::ScriptRun;
pub(crate) use set::CharSet;
pub(crate) use units::{Units, char_or_replacement};
