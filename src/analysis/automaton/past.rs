//! Removes lookbehinds, by making what they need to know of the text so far a part of each state.

use super::alphabet::Alphabet;
use super::ledger::{ENTRY_WORK, Ledger, Map, Set};
use super::letters::{Letter, Letters};
use super::state::{Automaton, Nfa, State, StateId, Test};
use crate::engine::Limit;

/// Where matching may begin.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::analysis) enum Starts {
    StringStart,
    /// After any text.
    Anywhere,
}

/// How far one lookbehind has got, from all the earlier positions at once.
#[derive(Clone, Default, PartialEq, Eq, Hash)]
struct Partial {
    /// Each state that waits for a character, with whether the way there was certain.
    waiting: Vec<(StateId, bool)>,
    /// `None` if it may or may not hold.
    holds: Option<bool>,
}

/// A deterministic automaton over the text so far. Its state 0 is that of the empty text.
struct Pasts {
    /// One for each lookbehind.
    partials: Set<Vec<Partial>>,
    /// For each past and each letter, the next past.
    next: Vec<Vec<u32>>,
}

impl Pasts {
    async fn new(nfa: &Nfa, alphabet: &Alphabet, ledger: &mut Ledger) -> Result<Self, Limit> {
        let mut inner_first: Vec<_> = (0..nfa.lookbehinds.len()).collect();
        inner_first.sort_by_key(|&index| std::cmp::Reverse(nfa.lookbehinds[index].node));
        let nothing = vec![Partial::default(); inner_first.len()];
        let start = advance(nfa, &inner_first, &nothing, Letter::NONE, ledger).await?;
        let mut pasts = Self { partials: Set::from_iter([start]), next: Vec::new() };
        while let Some(past) = pasts.partials.get_index(pasts.next.len()).cloned() {
            let mut row = Vec::new();
            for letter in alphabet.letters() {
                let next = advance(nfa, &inner_first, &past, letter, ledger).await?;
                row.push(pasts.partials.insert_full(next).0 as u32);
            }
            let waiting: usize = past.iter().map(|partial| 4 + partial.waiting.len()).sum();
            ledger.charge(ENTRY_WORK, 4 * row.len() + 8 * waiting).await?;
            pasts.next.push(row);
        }
        Ok(pasts)
    }
}

async fn advance(
    nfa: &Nfa,
    inner_first: &[usize],
    past: &[Partial],
    letter: Letter,
    ledger: &mut Ledger,
) -> Result<Vec<Partial>, Limit> {
    let mut partials = vec![Partial::default(); past.len()];
    for &index in inner_first {
        let lookbehind = &nfa.lookbehinds[index];
        let mut seen = Set::from_iter([(lookbehind.start, !lookbehind.is_approximate)]);
        for &(id, is_certain) in &past[index].waiting {
            if let State::Char { ref letters, next, .. } = nfa.states[id]
                && letters.contains(letter)
            {
                seen.insert((next, is_certain));
            }
        }
        let (mut partial, mut done) = (Partial { waiting: Vec::new(), holds: Some(false) }, 0);
        while let Some(&(id, is_certain)) = seen.get_index(done) {
            ledger.charge(2 * ENTRY_WORK, 0).await?;
            done += 1;
            match nfa.states[id] {
                State::Fail => {}
                State::Char { .. } => partial.waiting.push((id, is_certain)),
                State::Accept { .. } if is_certain => partial.holds = Some(true),
                State::Accept { .. } => partial.holds = partial.holds.filter(|&holds| holds),
                State::Goto(next) | State::Mark(_, next) => _ = seen.insert((next, is_certain)),
                State::BeginAtomic(next) | State::EndAtomic(next) => _ = seen.insert((next, false)),
                State::Split(first, second) => {
                    seen.extend([(first, is_certain), (second, is_certain)]);
                }
                State::If { test, yes, no } => {
                    let holds = match test {
                        Test::Behind(inner) => partials[inner].holds,
                        Test::Ahead(_) | Test::Unknown => None,
                    };
                    match holds {
                        Some(holds) => _ = seen.insert((if holds { yes } else { no }, is_certain)),
                        None => seen.extend([(yes, false), (no, false)]),
                    }
                }
            }
        }
        partial.waiting.sort_unstable();
        partials[index] = partial;
    }
    Ok(partials)
}

/// For each state, whether a lookbehind can follow it.
async fn needing_past(nfa: &mut Nfa, ledger: &mut Ledger) -> Result<Vec<bool>, Limit> {
    let (mut sources, mut pending) = (vec![Vec::new(); nfa.states.len()], Vec::new());
    for (index, state) in nfa.states.iter_mut().enumerate() {
        ledger.charge(ENTRY_WORK, 32).await?;
        if let State::If { test: Test::Behind(_), .. } = state {
            pending.push(index);
        }
        state.targets_mut().into_iter().for_each(|target| sources[*target].push(index));
    }
    let mut needs = vec![false; sources.len()];
    while let Some(index) = pending.pop() {
        ledger.charge(2, 0).await?;
        if !std::mem::replace(&mut needs[index], true) {
            pending.append(&mut sources[index]);
        }
    }
    Ok(needs)
}

/// The pairs of a state and a past that can be reached.
struct Product<'p> {
    nfa: &'p Nfa,
    pasts: Pasts,
    needs_past: Vec<bool>,
    pairs: Map<(StateId, u32), StateId>,
    result: Nfa,
    /// Work that is still to be charged.
    work: usize,
}

impl Product<'_> {
    /// Passes over the states that only lead on, and counts their steps for the one that it reaches.
    fn link(&mut self, mut id: StateId, past: u32) -> StateId {
        let mut steps = 0u32;
        // Only a recursion that consumes nothing makes this go round.
        for _ in 0..self.nfa.states.len() {
            steps = steps.saturating_add(self.nfa.steps[id]);
            self.work += 1;
            if let State::Goto(next) = self.nfa.states[id] {
                id = next;
            } else if let State::If { test: Test::Behind(index), yes, no } = self.nfa.states[id]
                && let Some(holds) = self.pasts.partials[past as usize][index].holds
            {
                id = if holds { yes } else { no };
            } else {
                break;
            }
        }
        let key = (id, if self.needs_past[id] { past } else { 0 });
        let id = *self.pairs.entry(key).or_insert_with(|| self.result.push(State::Fail));
        self.result.steps[id] = self.result.steps[id].max(steps);
        id
    }

    fn state(&mut self, id: StateId, past: u32) -> State {
        let mut state = self.nfa.states[id].clone();
        if let State::Char { ref letters, node, next } = state
            && self.needs_past[next]
        {
            let mut by_target = Map::<StateId, Letters>::default();
            for letter in letters.iter() {
                let target = self.link(next, self.pasts.next[past as usize][letter]);
                by_target.entry(target).or_default().insert(letter);
                self.work += ENTRY_WORK;
            }
            let mut parts =
                by_target.into_iter().map(|(next, letters)| State::Char { letters, node, next });
            let first = parts.next().unwrap_or(State::Fail);
            return parts.fold(first, |all, part| {
                State::Split(self.result.push(all), self.result.push(part))
            });
        }
        if let State::If { test: test @ Test::Behind(_), .. } = &mut state {
            *test = Test::Unknown;
        }
        state.targets_mut().into_iter().for_each(|target| *target = self.link(*target, past));
        state
    }
}

pub(in crate::analysis) async fn resolve_lookbehinds(
    mut nfa: Nfa,
    alphabet: &Alphabet,
    starts: Starts,
    ledger: &mut Ledger,
) -> Result<Automaton, Limit> {
    let mut product = Product {
        needs_past: needing_past(&mut nfa, ledger).await?,
        pasts: Pasts::new(&nfa, alphabet, ledger).await?,
        nfa: &nfa,
        pairs: Map::default(),
        result: Nfa { gap: nfa.gap, ..Nfa::default() },
        work: 0,
    };
    let pasts = if starts == Starts::Anywhere { product.pasts.next.len() as u32 } else { 1 };
    let mut entries = Set::default();
    for past in 0..pasts {
        entries.insert(nfa.entries.iter().map(|&entry| product.link(entry, past)).collect());
        ledger.charge(std::mem::take(&mut product.work) + ENTRY_WORK, 32).await?;
    }
    let mut done = 0;
    while let Some((&(id, past), &pair)) = product.pairs.get_index(done) {
        product.result.states[pair] = product.state(id, past);
        let work = std::mem::take(&mut product.work) + 3 * ENTRY_WORK;
        ledger.charge(work, 2 * size_of::<State>()).await?;
        done += 1;
    }
    sorted(product.result, entries.into_iter().collect(), ledger).await
}

/// Puts each state after those that it leads to at the same position.
async fn sorted(
    mut nfa: Nfa,
    mut entries: Vec<Vec<StateId>>,
    ledger: &mut Ledger,
) -> Result<Automaton, Limit> {
    let count = nfa.states.len();
    let (mut new_ids, mut is_begun) = (vec![StateId::NONE; count], vec![false; count]);
    let (mut order, mut path) = (Vec::new(), Vec::new());
    for root in (0..count as u32).map(StateId) {
        path.extend((!std::mem::replace(&mut is_begun[root], true)).then_some(root));
        while let Some(&id) = path.last() {
            ledger.charge(4, 0).await?;
            let targets = nfa.states[id].epsilon_targets();
            match targets.into_iter().find(|&target| new_ids[target] == StateId::NONE) {
                Some(target) if !std::mem::replace(&mut is_begun[target], true) => {
                    path.push(target)
                }
                Some(_) => (nfa.states[id], nfa.gap) = (State::Fail, Some("recursion")),
                None => {
                    new_ids[id] = StateId::after(&order);
                    order.extend(path.pop());
                }
            }
        }
    }
    let steps = order.iter().map(|&id| nfa.steps[id]).collect();
    let mut states = Vec::with_capacity(count);
    for id in order {
        ledger.charge(4, size_of::<State>() / 2).await?;
        let mut state = std::mem::replace(&mut nfa.states[id], State::Fail);
        state.targets_mut().into_iter().for_each(|target| *target = new_ids[*target]);
        states.push(state);
    }
    entries.iter_mut().flatten().for_each(|entry| *entry = new_ids[*entry]);
    Ok(Automaton { states, steps, entries, gap: nfa.gap })
}
