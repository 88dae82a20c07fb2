//! What the rest of the string does to each state.
//!
//! Whether a state succeeds depends on the next letter, and on which states succeed one letter
//! later. So a deterministic automaton that reads the string from its end tells, at each position,
//! the outcome of every state. Its states are the *futures*.

use std::sync::Arc;

use super::alphabet::Alphabet;
use super::ledger::{ENTRY_WORK, Ledger, Map, Set};
use super::letters::Letter;
use super::state::{Automaton, State, StateId, Test};
use crate::engine::Limit;
use crate::index::index_type;

index_type! {
    pub(in crate::analysis) struct FutureId;
}

impl FutureId {
    /// The future of the string's end.
    pub(in crate::analysis) const END: Self = Self(0);
}

/// Bounds on how many of the parts around a state the matcher gets out of: first the atomic ones,
/// and last the pattern or the lookaround. With 0, the state fails.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
struct Outcome {
    least: u8,
    /// [`u8::MAX`] is no bound.
    most: u8,
}

impl Outcome {
    const FAILS: Self = Self { least: 0, most: 0 };
    const ACCEPTS: Self = Self { least: 1, most: 1 };

    fn or(self, other: Self) -> Self {
        Self { least: self.least.min(other.least), most: self.most.max(other.most) }
    }
}

/// The outcome of each state at one position.
pub(in crate::analysis) struct Outcomes(Vec<Outcome>);

impl Outcomes {
    /// `later` has the outcomes one letter on, by the states' places in `slots`.
    fn new(automaton: &Automaton, letter: Letter, slots: &[u32], later: &[u16]) -> Self {
        let mut all = Vec::<Outcome>::with_capacity(automaton.states.len());
        for state in &automaton.states {
            let outcome = match *state {
                State::Char { ref letters, next, .. } if letters.contains(letter) => {
                    let [least, most] = later[slots[next] as usize].to_le_bytes();
                    Outcome { least, most }
                }
                State::Fail | State::Char { .. } => Outcome::FAILS,
                State::Accept { .. } => Outcome::ACCEPTS,
                State::Goto(next) | State::Mark(_, next) => all[next],
                State::Split(first, second) => match (all[first], all[second]) {
                    (Outcome::FAILS, second) => second,
                    (first @ Outcome { least: 1.., .. }, _) => first,
                    (first, second) => Outcome { least: 1, ..first }.or(second),
                },
                State::If { test: Test::Ahead(body), yes, .. } if all[body].least > 0 => all[yes],
                State::If { test: Test::Ahead(body), no, .. } if all[body].most == 0 => all[no],
                State::If { yes, no, .. } => all[yes].or(all[no]),
                State::BeginAtomic(next) => {
                    let Outcome { least, most } = all[next];
                    let most = if most == u8::MAX { most } else { most.saturating_sub(1) };
                    Outcome { least: least.saturating_sub(1), most }
                }
                State::EndAtomic(next) => {
                    let Outcome { least, most } = all[next];
                    Outcome { least: least.saturating_add(1), most: most.saturating_add(1) }
                }
            };
            all.push(outcome);
        }
        Self(all)
    }

    /// Whether the state may get to the end of the innermost part around it.
    #[inline]
    pub fn may_succeed(&self, id: StateId) -> bool {
        self.0[id].most > 0
    }

    #[inline]
    pub fn may_fail(&self, id: StateId) -> bool {
        self.0[id].least == 0
    }

    /// Whether `test` may hold, and whether it may not.
    #[inline]
    pub fn of_test(&self, test: Test) -> (bool, bool) {
        match test {
            Test::Ahead(body) => (self.may_succeed(body), self.may_fail(body)),
            Test::Behind(_) | Test::Unknown => (true, true),
        }
    }

    fn of_resumed(&self, resumed: &Set<StateId>) -> Vec<u16> {
        resumed.iter().map(|&id| u16::from_le_bytes([self.0[id].least, self.0[id].most])).collect()
    }
}

/// One way for the string to go on.
pub(in crate::analysis) struct Continuation {
    /// [`Letter::NONE`] at the end of the string.
    pub letter: Letter,
    /// The future after that letter.
    pub then: FutureId,
    /// At the position before that letter.
    pub outcomes: Arc<Outcomes>,
    /// Continuations that share their outcomes have the same number.
    pub kind: usize,
}

impl Continuation {
    fn at_end(outcomes: Arc<Outcomes>) -> Self {
        Self { letter: Letter::NONE, then: FutureId::NONE, outcomes, kind: 0 }
    }
}

pub(in crate::analysis) struct Futures {
    /// For each future, all the ways to have it. The first is a shortest.
    continuations: Vec<Vec<Continuation>>,
}

impl Futures {
    /// One for each combination of outcomes that some string gives. They can be exponentially many.
    pub async fn exact(
        automaton: &Automaton,
        alphabet: &Alphabet,
        ledger: &mut Ledger,
    ) -> Result<Self, Limit> {
        let (resumed, slots) = resumed_states(automaton, ledger).await?;
        let at_end = Arc::new(Outcomes::new(automaton, Letter::NONE, &slots, &[]));
        let mut futures = Set::from_iter([at_end.of_resumed(&resumed)]);
        let (mut continuations, mut then) =
            (vec![vec![Continuation::at_end(at_end.clone())]], FutureId::END);
        let characters = (0..).zip(&automaton.states).filter_map(|(id, state)| match state {
            State::Char { letters, next, .. } => Some((id, letters, slots[*next] as usize)),
            _ => None,
        });
        let characters: Vec<_> = characters.collect();
        // The states that take the letter and then do not fail decide all outcomes. Few differ.
        let mut kinds = Map::from_iter([(Vec::<u64>::new(), (at_end, 0))]);
        let mut takers = vec![Vec::new(); alphabet.len()];
        while then.index() < futures.len() {
            takers.iter_mut().for_each(Vec::clear);
            let later = &futures[then.index()];
            for &(id, letters, slot) in characters.iter().filter(|one| later[one.2] != 0) {
                // A slice of numbers is hashed in one go, and one of pairs item by item.
                let taker = id << 16 | u64::from(later[slot]);
                letters.iter().for_each(|letter| takers[letter].push(taker));
            }
            ledger.charge(characters.len() / 4, 0).await?;
            for letter in alphabet.letters() {
                let takers = &takers[letter];
                let kind = match kinds.get_index_of(takers) {
                    Some(kind) => kind,
                    None => {
                        let outcomes =
                            Outcomes::new(automaton, letter, &slots, &futures[then.index()]);
                        let (future, is_new) = futures.insert_full(outcomes.of_resumed(&resumed));
                        continuations.extend(is_new.then(Vec::new));
                        let states = automaton.states.len();
                        ledger.charge(states + 4 * ENTRY_WORK, states + 4 * takers.len()).await?;
                        kinds.insert_full(takers.clone(), (Arc::new(outcomes), future)).0
                    }
                };
                let (outcomes, future) = kinds[kind].clone();
                continuations[future].push(Continuation { letter, then, outcomes, kind });
                ledger.charge(ENTRY_WORK + takers.len(), size_of::<Continuation>()).await?;
            }
            then = then.next();
        }
        Ok(Self { continuations })
    }

    /// A single future that stands for every string. It knows only which states are sure to
    /// succeed once they have their next letter.
    pub async fn merged(
        automaton: &Automaton,
        alphabet: &Alphabet,
        ledger: &mut Ledger,
    ) -> Result<Self, Limit> {
        let (resumed, slots) = resumed_states(automaton, ledger).await?;
        let states = automaton.states.len();
        ledger.charge(0, states * alphabet.len()).await?;
        // The bounds hold for the empty string, and are lowered until they hold one letter earlier.
        let at_end = Outcomes::new(automaton, Letter::NONE, &slots, &[]);
        let mut bounds = at_end.of_resumed(&resumed);
        bounds.iter_mut().for_each(|bound| *bound |= u16::from_le_bytes([0, u8::MAX]));
        let mut continuations = vec![Continuation::at_end(Arc::new(at_end))];
        loop {
            let before = bounds.clone();
            for letter in alphabet.letters() {
                ledger.charge(states + ENTRY_WORK, 0).await?;
                let outcomes = Outcomes::new(automaton, letter, &slots, &bounds);
                for (bound, &id) in bounds.iter_mut().zip(&resumed) {
                    *bound = u16::from_le_bytes([outcomes.0[id].least, u8::MAX]).min(*bound);
                }
                let (outcomes, kind) = (Arc::new(outcomes), continuations.len());
                continuations.push(Continuation { letter, then: FutureId::END, outcomes, kind });
            }
            if bounds == before {
                return Ok(Self { continuations: vec![continuations] });
            }
            continuations.truncate(1);
        }
    }

    pub fn ids(&self) -> impl ExactSizeIterator<Item = FutureId> + use<> {
        (0..self.continuations.len() as u32).map(FutureId)
    }

    pub fn continuations(&self, future: FutureId) -> &[Continuation] {
        &self.continuations[future]
    }

    /// A shortest string that has this future.
    pub fn example(&self, mut future: FutureId) -> Vec<Letter> {
        let mut word = Vec::new();
        while future != FutureId::END {
            let first = &self.continuations[future][0];
            word.push(first.letter);
            future = first.then;
        }
        word
    }
}

/// The states that follow a character, and for each state, its place among them.
async fn resumed_states(
    automaton: &Automaton,
    ledger: &mut Ledger,
) -> Result<(Set<StateId>, Vec<u32>), Limit> {
    let (mut resumed, mut slots) = (Set::default(), vec![0; automaton.states.len()]);
    for state in &automaton.states {
        if let State::Char { next, .. } = *state {
            ledger.charge(ENTRY_WORK, 16).await?;
            slots[next] = resumed.insert_full(next).0 as u32;
        }
    }
    Ok((resumed, slots))
}
