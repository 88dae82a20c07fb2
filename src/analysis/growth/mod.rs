//! How the steps of the plain trace grow with the string's length.
//!
//! The [`graph`] of the backtracker's visits gives a bound from above: with no [`ambiguity`], the
//! pattern is linear. Any ambiguity gives strings that should be slow, and these count only once
//! their steps have been [`measure`]d.

mod ambiguity;
mod assessment;
mod bound;
mod culprits;
mod graph;
mod inquiry;
mod measure;
mod order;
mod paths;
mod trials;
mod witness;
mod wording;

pub(super) use assessment::{Assessment, Evidence};
pub(super) use culprits::Culprits;
pub(super) use inquiry::assess;
pub(super) use measure::{Measurement, Subject};
pub(super) use order::Order;
pub(super) use wording::{describe_cause, describe_doubt, describe_order};
