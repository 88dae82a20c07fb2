//! What is known of a pattern's growth.

use super::culprits::Culprits;
use super::order::Order;
use super::witness::Witness;
use crate::analysis::report::Sample;
use crate::engine::Limit;

pub(in crate::analysis) enum Assessment {
    Linear,
    Slow(Evidence),
    Unknown(Doubt),
}

/// A witness, and what its counts show.
#[derive(Clone)]
pub(in crate::analysis) struct Evidence {
    pub order: Order,
    pub witness: Witness,
    /// The second has twice the repetitions of the first.
    pub samples: [Sample; 2],
    pub culprits: Culprits,
    /// The growth may end where a counted repeat reaches its maximum.
    pub is_bounded: bool,
}

/// Why a pattern is neither proved linear nor shown to be slower.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::analysis) enum Doubt {
    Limit(Limit),
    /// The proof does not cover this construct.
    Gap(&'static str),
    /// The automaton has slow runs, but the pattern did not take them.
    Unconfirmed,
    /// Its counts keep it linear, but perhaps not cheap.
    LargeCounts,
}

impl Assessment {
    pub fn order(&self) -> Option<Order> {
        match self {
            Self::Linear => Some(Order::LINEAR),
            Self::Slow(evidence) => Some(evidence.order),
            Self::Unknown(_) => None,
        }
    }
}
