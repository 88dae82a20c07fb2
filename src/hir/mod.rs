//! What a pattern means, with no dialect and no flags left.
//!
//! [`Hir`] is a tree in flat tables. It borrows nothing and keeps its buffers, so a job can hold
//! one while it is paused, and a warm worker builds one without allocating. Each node carries its
//! [`Facts`]. What only some requests need, such as [`FirstSets`], is worked out when they ask.

mod blame;
mod class;
mod facts;
mod first;
mod groups;
mod lookbehind;
mod lower;
mod node;
mod tree;

pub(crate) use blame::blame;
pub(crate) use class::{ClassId, Classes};
pub(crate) use facts::{Features, UNBOUNDED};
pub(crate) use first::FirstSets;
pub(crate) use groups::{GroupId, GroupList, Groups, ScannedGroups};
pub(crate) use lower::parse_checked;
pub(crate) use node::{
    Assertion, EmptyRepetition, Kind, MarkId, NodeId, Repeat, Spelling, Test, WordEdge,
};
pub(crate) use tree::{Hir, SearchRules};
