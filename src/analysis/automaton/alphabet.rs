//! The coarsest partition of the characters that respects every test in some patterns.

use super::ledger::{ENTRY_WORK, Ledger, Map, Set};
use super::letters::{Letter, Letters};
use crate::engine::Limit;
use crate::hir::{Assertion, Features, Hir, Kind, NodeId};
use crate::unicode::{CharSet, Newline};

pub(super) const CR: u32 = 0x0d;
pub(super) const LF: u32 = 0x0a;

/// Where captures are read, each member of a class this small gets a letter of its own.
pub(super) const SMALL_CLASS: usize = 4;

/// The characters that a witness is best written in, the best first.
const READABLE: [(char, char); 7] =
    [('a', 'z'), ('0', '9'), ('A', 'Z'), ('!', '~'), (' ', ' '), ('\n', '\n'), ('\t', '\t')];

pub(in crate::analysis) struct Alphabet {
    /// For each letter, the character that stands for it, and how many it has.
    members: Vec<(u32, u32)>,
    sets: Vec<Letters>,
    /// For each pattern and each of its nodes, the set that it tests.
    set_of: Vec<Vec<u32>>,
}

impl Alphabet {
    pub async fn new(patterns: &[&Hir], ledger: &mut Ledger) -> Result<Self, Limit> {
        let mut sets = Set::from_iter([CharSet::all()]);
        let mut set_of = Vec::new();
        for hir in patterns {
            let mut indices = Vec::new();
            for node in &hir.nodes {
                let (set, work) = tested_by(hir, node.kind);
                ledger.charge(work, size_of::<u32>()).await?;
                for c in singled_out(hir, node.kind, set.as_ref()) {
                    sets.insert([c..=c].into_iter().collect());
                }
                indices.push(set.map_or(0, |set| sets.insert_full(set).0 as u32));
            }
            set_of.push(indices);
        }
        let members = partition(&sets, ledger).await?;
        let mut alphabet = Self { members, sets: Vec::new(), set_of };
        for set in &sets {
            ledger.charge(2 * alphabet.len(), alphabet.len() / 8).await?;
            alphabet.sets.push(alphabet.select(|c| set.contains(c)));
        }
        Ok(alphabet)
    }

    pub fn len(&self) -> usize {
        self.members.len()
    }

    pub fn letters(&self) -> impl Iterator<Item = Letter> + use<> {
        (0..self.len() as u32).map(Letter)
    }

    pub fn all(&self) -> &Letters {
        &self.sets[0]
    }

    /// What a literal or a class matches, or the word characters of a word boundary.
    pub fn tested_by(&self, pattern: usize, node: NodeId) -> &Letters {
        &self.sets[self.set_of[pattern][node] as usize]
    }

    /// The letters whose characters `keeps` accepts. It must not tell those of one letter apart.
    pub(super) fn select(&self, keeps: impl Fn(u32) -> bool) -> Letters {
        self.letters().filter(|&letter| keeps(self.members[letter].0)).collect()
    }

    /// The letter's character, if it has only one.
    pub(super) fn only_member(&self, letter: Letter) -> Option<u32> {
        let (c, count) = self.members[letter];
        (count == 1).then_some(c)
    }

    /// A string for `word`. Half a surrogate pair becomes U+FFFD.
    pub fn spell(&self, word: &[Letter]) -> String {
        let mut units = Vec::new();
        for &letter in word {
            let (code, _) = self.members[letter];
            match char::from_u32(code) {
                Some(c) => units.extend_from_slice(c.encode_utf16(&mut [0; 2])),
                None => units.push(code as u16),
            }
        }
        String::from_utf16_lossy(&units)
    }
}

/// The set that a node tests, and the work of finding it.
fn tested_by(hir: &Hir, kind: Kind) -> (Option<CharSet>, usize) {
    if let Kind::Class(class, _) | Kind::Assertion(Assertion::Word(_, class)) = kind {
        let is_plain = hir.classes.get(class).is_settled_by_digest();
        let work = if is_plain { 200 } else { 2000 * hir.classes.get(class).cost as usize };
        (Some(hir.classes.to_set(class)), work)
    } else if let Kind::Literal(c) = kind {
        (Some([c..=c].into_iter().collect()), 3 * ENTRY_WORK)
    } else {
        (None, 1)
    }
}

/// The characters that a node needs a letter of their own for.
fn singled_out(hir: &Hir, kind: Kind, set: Option<&CharSet>) -> Vec<u32> {
    let of_newline = |newline: Newline| {
        let pair: &[u32] = if newline.has_pair() { &[CR, LF] } else { &[] };
        [newline.characters(), pair].concat()
    };
    if let Kind::LineBreak(newline)
    | Kind::Assertion(
        Assertion::EndOrFinalNewline(newline)
        | Assertion::LineStart(newline)
        | Assertion::AfterNewline(newline)
        | Assertion::LineEnd(newline),
    ) = kind
    {
        of_newline(newline)
    } else if let Kind::NotCrLf(_) = kind {
        of_newline(Newline::CrLf)
    } else if let Some(set) = set.filter(|_| hir.has(Features::READS_CAPTURE)) {
        let members: Vec<_> = set.ranges().flatten().take(SMALL_CLASS + 1).collect();
        if members.len() <= SMALL_CLASS { members } else { Vec::new() }
    } else {
        Vec::new()
    }
}

/// For each block of the partition, its most readable character and its size, in that order.
async fn partition(sets: &Set<CharSet>, ledger: &mut Ledger) -> Result<Vec<(u32, u32)>, Limit> {
    let readable = READABLE.iter().flat_map(|&(first, last)| [first as u32, last as u32 + 1]);
    let mut bounds: Set<u32> = readable.chain([0xa1, 0xd800, 0xe000, 0x1_0000]).collect();
    for set in sets {
        let count = set.ranges().count();
        ledger.charge(2 * ENTRY_WORK * count, 8 * count).await?;
        bounds.extend(set.ranges().flat_map(|range| [*range.start(), range.end() + 1]));
    }
    let mut bounds: Vec<_> = bounds.into_iter().collect();
    bounds.sort_unstable();

    // Each set splits every block into the intervals inside it, which get a new number, and the rest.
    let (mut block_of, mut blocks) = (vec![0; bounds.len() - 1], 1);
    for set in sets {
        let (mut renamed, mut work) = (Map::default(), 0);
        for range in set.ranges() {
            let [start, end] = [*range.start(), range.end() + 1]
                .map(|bound| bounds.partition_point(|&other| other < bound));
            for block in &mut block_of[start..end] {
                let fresh = blocks + renamed.len();
                *block = *renamed.entry(*block).or_insert(fresh);
            }
            work += ENTRY_WORK + 2 * (end - start);
        }
        blocks += renamed.len();
        ledger.charge(work, 0).await?;
    }

    let mut members = Map::<usize, (u32, u32)>::default();
    for (interval, block) in bounds.windows(2).zip(block_of) {
        let (best, count) = members.entry(block).or_insert((interval[0], 0));
        *best = std::cmp::min_by_key(*best, interval[0], |&c| readability(c));
        *count += interval[1] - interval[0];
    }
    let mut members: Vec<_> = members.into_values().collect();
    members.sort_unstable_by_key(|&(c, _)| readability(c));
    Ok(members)
}

/// Lower is better.
fn readability(c: u32) -> (usize, u32) {
    let holds = |&(first, last): &(char, char)| (first as u32..=last as u32).contains(&c);
    let others = match c {
        0xd800..0xe000 => 3,
        0x1_0000.. => 2,
        ..0xa1 => 1,
        _ => 0,
    };
    (READABLE.iter().position(holds).unwrap_or(READABLE.len() + others), c)
}
