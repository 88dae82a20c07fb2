//! The states of characters and backreferences.
//!
//! A reference to a short group of a few characters, such as a quote, is exact: the configuration
//! holds what the group captured. Any other reference may fail, or take any text that its group
//! could have captured.

use super::alphabet::{Alphabet, SMALL_CLASS};
use super::build::Builder;
use super::config::{Config, Point};
use super::ledger::{Ledger, Map, Set};
use super::letters::{Letter, Letters};
use super::state::{State, StateId, Test};
use crate::engine::Limit;
use crate::hir::{Features, Hir, Kind, NodeId};
use crate::unicode::Casing;

/// The longest capture that a configuration holds.
const SHORT_CAPTURE: u32 = 4;

/// What a backreference takes.
#[derive(Clone)]
enum Referent {
    /// The text that is held for this group.
    Held(NodeId),
    /// Perhaps a run of these letters.
    Run(Run),
}

/// Text of which only the letters are known.
#[derive(Clone)]
pub(super) struct Run {
    pub letters: Letters,
    pub may_be_empty: bool,
    pub may_be_long: bool,
}

#[derive(Default)]
pub(super) struct References {
    referents: Map<NodeId, Referent>,
    /// For a group whose text is held, and each node inside it: that group.
    holders: Map<NodeId, NodeId>,
    /// The lookaheads of `(?=(…))\1`, which is an atomic group in all but name.
    atomic_idioms: Set<NodeId>,
    /// What the held groups have captured, as a letter at a time, sorted by group.
    texts: Set<Vec<(NodeId, Letter)>>,
}

impl References {
    pub async fn new(
        hir: &Hir,
        alphabet: &Alphabet,
        pattern: usize,
        ledger: &mut Ledger,
    ) -> Result<Self, Limit> {
        let mut this = Self { texts: Set::from_iter([Vec::new()]), ..Self::default() };
        for id in hir.ids() {
            let Kind::Backreference(groups, casing) = hir.nodes[id].kind else { continue };
            ledger.charge(hir.nodes.len() * (4 + alphabet.len() / 8), 64).await?;
            let is_named = |&node: &NodeId| {
                let named = hir.groups.list(groups);
                matches!(hir.nodes[node].kind, Kind::Capture(group) if named.contains(&group))
            };
            let captures: Vec<_> = hir.ids().filter(is_named).collect();
            let referent = match captures[..] {
                [group] if !hir.has(Features::CALL | Features::VERB) => {
                    if is_atomic_idiom(hir, group, id) {
                        this.atomic_idioms.insert(hir.nodes[group].parent);
                    }
                    this.referent(hir, alphabet, pattern, group, id, casing)
                }
                _ => Referent::Run(Run {
                    letters: alphabet.all().clone(),
                    may_be_empty: true,
                    may_be_long: true,
                }),
            };
            this.referents.insert(id, referent);
        }
        Ok(this)
    }

    fn referent(
        &mut self,
        hir: &Hir,
        alphabet: &Alphabet,
        pattern: usize,
        group: NodeId,
        reference: NodeId,
        casing: Casing,
    ) -> Referent {
        let inside = || (group.0..hir.nodes[group].end.0).map(NodeId);
        let (mut letters, mut is_plain) = (Letters::default(), true);
        for node in inside() {
            let kind = hir.nodes[node].kind;
            if matches!(kind, Kind::Literal(_) | Kind::Class(..)) {
                alphabet.tested_by(pattern, node).iter().for_each(|letter| letters.insert(letter));
            } else {
                use Kind::{Alternatives, Capture, Empty, Group, Repeat, Sequence};
                is_plain &= matches!(
                    kind,
                    Alternatives | Capture(_) | Empty | Group | Repeat(_) | Sequence
                );
            }
        }
        let is_one_character = |letter| {
            alphabet.only_member(letter).is_some_and(|c| {
                let mut has_cases = false;
                casing.for_other_cases(c, |_| has_cases = true);
                !has_cases
            })
        };
        let is_few = letters.iter().count() <= SMALL_CLASS && letters.iter().all(is_one_character);
        let (is_set, width) = (precedes(hir, group, reference), hir.nodes[group].facts.width);
        let is_free = inside().all(|node| self.holders.get(&node).is_none_or(|&by| by == group));
        if is_plain && is_few && is_set && is_free && width.max <= SHORT_CAPTURE {
            self.holders.extend(inside().map(|node| (node, group)));
            return Referent::Held(group);
        }
        if !is_plain || casing != Casing::Exact && !is_few {
            letters = alphabet.all().clone();
        }
        let may_be_empty = !is_set || width.min == 0;
        Referent::Run(Run { letters, may_be_empty, may_be_long: width.max > 1 })
    }

    pub fn is_atomic_idiom(&self, lookahead: NodeId) -> bool {
        self.atomic_idioms.contains(&lookahead)
    }

    /// `config`, as `group` begins to capture.
    pub fn open(&mut self, config: Config, group: NodeId) -> Config {
        if self.holders.get(&group) != Some(&group) {
            return config;
        }
        self.changed(config, |text| text.retain(|&(holder, _)| holder != group))
    }

    fn changed(
        &mut self,
        config: Config,
        change: impl FnOnce(&mut Vec<(NodeId, Letter)>),
    ) -> Config {
        let mut text = self.texts[config.captured as usize].clone();
        change(&mut text);
        text.sort_by_key(|&(holder, _)| holder);
        Config { captured: self.texts.insert_full(text).0 as u32, ..config }
    }
}

/// Whether every path to `reference` has just passed all of `group`, reading forwards.
fn precedes(hir: &Hir, group: NodeId, reference: NodeId) -> bool {
    let mut outer = group;
    while !hir.encloses(outer, reference) {
        outer = hir.nodes[outer].parent;
        if !matches!(hir.nodes[outer].kind, Kind::Sequence | Kind::Group | Kind::Capture(_)) {
            return false;
        }
    }
    hir.nodes[group].end <= reference && !hir.nodes[group].backward
}

fn is_atomic_idiom(hir: &Hir, group: NodeId, reference: NodeId) -> bool {
    let id = hir.nodes[group].parent;
    let lookahead = hir.nodes[id];
    lookahead.kind == Kind::Lookaround { behind: false, negated: false, atomic: true }
        && hir.nodes[lookahead.parent].kind == Kind::Sequence
        && hir.next_sibling(id) == Some(reference)
        && !lookahead.backward
}

impl Builder<'_> {
    pub(super) fn character(&mut self, config: Config, node: NodeId) -> State {
        let letters = self.alphabet.tested_by(self.plan.pattern, node);
        let after = config.consuming(Point::Exit(node));
        let Some(&holder) = self.references.holders.get(&node) else {
            return State::Char { letters: letters.clone(), node, next: self.link(after) };
        };
        let mut choice = StateId::FAIL;
        for letter in letters.iter() {
            let after = self.references.changed(after, |text| {
                // A loosened count lets the text run on, where the real group stops.
                let held = text.iter().filter(|&&(group, _)| group == holder).count();
                text.extend((held < SHORT_CAPTURE as usize).then_some((holder, letter)));
            });
            let (letters, next) = (Letters::from_iter([letter]), self.link(after));
            let this = self.nfa.push(State::Char { letters, node, next });
            choice = self.nfa.push(State::Split(this, choice));
        }
        State::Goto(choice)
    }

    pub(super) fn reference(&mut self, config: Config, node: NodeId, matched: u32) -> State {
        let group = match self.references.referents[&node].clone() {
            Referent::Held(group) => group,
            Referent::Run(_) if self.plan.fails_references => {
                self.leave_gap("a backreference");
                return State::Fail;
            }
            Referent::Run(run) => return self.any_text(config, node, run),
        };
        let text = &self.references.texts[config.captured as usize];
        match text.iter().filter(|&&(holder, _)| holder == group).nth(matched as usize) {
            None => self.goto(config.at(Point::Exit(node))),
            Some(&(_, letter)) => {
                let next = self.link(config.consuming(Point::Reference(node, matched + 1)));
                State::Char { letters: Letters::from_iter([letter]), node, next }
            }
        }
    }

    /// Fails, or consumes any such text.
    pub(super) fn any_text(&mut self, config: Config, node: NodeId, run: Run) -> State {
        let Run { letters, may_be_empty, may_be_long } = run;
        let (after, head) =
            (self.link(config.consuming(Point::Exit(node))), self.nfa.push(State::Fail));
        let more = self.nfa.push(State::Char {
            letters,
            node,
            next: if may_be_long { head } else { after },
        });
        self.nfa.states[head] = State::If { test: Test::Unknown, yes: more, no: after };
        let empty =
            if may_be_empty { self.link(config.at(Point::Exit(node))) } else { StateId::FAIL };
        let text = self.nfa.push(State::If { test: Test::Unknown, yes: more, no: empty });
        State::Goto(self.perhaps(text))
    }
}
