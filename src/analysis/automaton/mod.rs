//! A pattern as an ordered automaton, whose paths are those of the backtracker.
//!
//! ```text
//! Hir ──build──> Nfa ──resolve_lookbehinds──> Automaton ──> Futures
//! ```
//!
//! What lies behind a position becomes a part of the state, and what lies ahead is a [`Futures`]
//! entry. The two together tell whether each state succeeds there, and so which choices are ever
//! tried. A construct that cannot be modelled becomes a [`Test::Unknown`], so that the real run is
//! always among the automaton's.

mod alphabet;
mod assertions;
mod attempts;
mod build;
mod config;
mod futures;
mod ledger;
mod letters;
mod loops;
mod past;
mod references;
mod state;

pub(super) use alphabet::Alphabet;
pub(super) use build::{Plan, build};
pub(super) use futures::{FutureId, Futures, Outcomes};
pub(super) use ledger::{ENTRY_WORK, Ledger, Map, Set};
pub(super) use letters::{Letter, Letters};
pub(super) use loops::{Counts, expanded_size, is_loosened};
pub(super) use past::{Starts, resolve_lookbehinds};
pub(super) use state::{Automaton, Mark, Marks, Nfa, State, StateId, Test};

use crate::engine::Limit;
use crate::hir::Hir;

/// The automaton of one pattern, which must be the first that `alphabet` was made for.
pub(super) async fn automaton_of(
    hir: &Hir,
    alphabet: &Alphabet,
    plan: Plan,
    starts: Starts,
    ledger: &mut Ledger,
) -> Result<Automaton, Limit> {
    let mut nfa = Nfa::default();
    build(&mut nfa, hir, alphabet, plan, ledger).await?;
    resolve_lookbehinds(nfa, alphabet, starts, ledger).await
}
