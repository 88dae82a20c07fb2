//! The words that the alternatives of a long list begin with. One walk along the text finds all the
//! alternatives that can match there, however many the list has.

use foldhash::HashMap;

use super::characters::few_characters;
use super::plan::SetId;
use super::utf8::{decode, previous};
use super::word_filter::{Head, WordFilter};
use crate::engine::instruction::Pc;
use crate::footprint::Footprint;
use crate::hir::{Hir, Kind, NodeId};
use crate::unicode::Casing;

/// Stands for no symbol, and ends a chain of words.
const NONE: u32 = u32::MAX;
const ROOT: u32 = 0;
/// The widest rule for what is one letter. The filter needs its ASCII cases to differ only as capitals do.
const LETTERS: Casing = Casing::FoldedWithOneI;

/// The start of one alternative.
#[derive(Clone, Copy, Debug)]
pub(in crate::engine) struct Word {
    pub node: NodeId,
    /// The alternative is this word and nothing else. Any other has code, which starts over at
    /// `entry` if the first byte is in `first`.
    pub is_whole: bool,
    pub entry: Pc,
    pub(super) first: SetId,
    /// Another that ends in the same state.
    next: u32,
}

/// Two sets of cases overlap, so that no symbol can stand for exactly one.
struct MixedCases;

#[derive(Clone, Copy, Debug)]
struct Edge {
    target: u32,
    /// The first of those that end at the target.
    word: u32,
}

#[derive(Debug)]
pub(in crate::engine) struct Trie {
    pub node: NodeId,
    /// The words end at the position, as in a lookbehind, and are read from their ends.
    pub is_backward: bool,
    /// Some letter stands in one case here and in any case there. So all cases share a symbol, and no
    /// word is whole.
    is_folded: bool,
    /// In the order of the alternatives.
    pub words: Vec<Word>,
    /// The code after the alternation.
    pub end: Pc,
    /// The cases of a letter share a *symbol*, which is one of them.
    ascii_symbols: [u32; 128],
    wide_symbols: HashMap<u32, u32>,
    /// By symbol: how many characters share it.
    sizes: HashMap<u32, usize>,
    /// By state and symbol.
    edges: HashMap<u64, Edge>,
    /// The first of the words that are empty.
    empty: u32,
    /// It is there unless a word is empty, or they are read backwards.
    pub(super) filter: Option<WordFilter>,
}

impl Trie {
    /// `None` if `node` has fewer than `min_words` alternatives, or too many that start with no word,
    /// since those are tried everywhere.
    pub fn new(hir: &Hir, node: NodeId, min_words: u8) -> Option<Self> {
        let count = hir.children(node).count();
        if count < min_words.into() {
            return None;
        }
        let (trie, empty_words) = [false, true]
            .into_iter()
            .find_map(|is_folded| Self::read(hir, node, is_folded).ok())?;
        (empty_words <= if count > 256 { count / 2 } else { 1 + count / 16 }).then_some(trie)
    }

    /// Also returns how many words are empty.
    fn read(hir: &Hir, node: NodeId, is_folded: bool) -> Result<(Self, usize), MixedCases> {
        let steps_back = matches!(hir.nodes[node.next()].kind, Kind::StepBack { .. });
        let mut trie = Self {
            node,
            is_backward: steps_back || hir.nodes[node].backward,
            is_folded,
            words: Vec::new(),
            end: Pc::NONE,
            ascii_symbols: [NONE; 128],
            wide_symbols: HashMap::default(),
            sizes: HashMap::default(),
            edges: HashMap::default(),
            empty: NONE,
            filter: None,
        };
        let (mut symbols, mut heads) = (Vec::new(), Vec::new());
        let mut empty_words = 0;
        for alternative in hir.children(node) {
            symbols.clear();
            let (is_complete, is_plain) = trie.read_word(hir, alternative, &mut symbols)?;
            if steps_back {
                // Only all of such a branch is known to end at the position.
                symbols.truncate(if is_complete { symbols.len() } else { 0 });
                symbols.reverse();
            }
            trie.insert(alternative, is_complete && is_plain && !is_folded, &symbols);
            heads.push(Head::new(&symbols));
            empty_words += usize::from(symbols.is_empty());
        }
        trie.filter = (empty_words == 0 && !trie.is_backward).then(|| WordFilter::new(&heads));
        Ok((trie, empty_words))
    }

    /// Lists the symbols that `alternative` must start with. Returns whether they are all that it
    /// consumes, and whether it does nothing else on the way.
    fn read_word(
        &mut self,
        hir: &Hir,
        alternative: NodeId,
        symbols: &mut Vec<u32>,
    ) -> Result<(bool, bool), MixedCases> {
        let (mut id, mut is_plain) = (alternative, true);
        while id < hir.nodes[alternative].end {
            let node = &hir.nodes[id];
            id = match node.kind {
                Kind::Sequence | Kind::Group | Kind::Empty => id.next(),
                Kind::Capture(_) | Kind::Atomic | Kind::Assertion(_) | Kind::StepBack { .. } => {
                    is_plain = false;
                    id.next()
                }
                Kind::Lookaround { .. } => {
                    is_plain = false;
                    node.end
                }
                _ => {
                    let cases = few_characters(hir, id).unwrap_or_default();
                    let Some(symbol) = self.symbol_of(&cases)? else { return Ok((false, false)) };
                    symbols.push(symbol);
                    id.next()
                }
            };
        }
        Ok((true, is_plain))
    }

    /// The symbol for these sorted `cases`, if they are of one letter. Unless the trie is folded, it
    /// stands for exactly these.
    fn symbol_of(&mut self, cases: &[char]) -> Result<Option<u32>, MixedCases> {
        let Some((&least, others)) = cases.split_first() else { return Ok(None) };
        let least = u32::from(least);
        if !others.iter().all(|&c| LETTERS.equates(c.into(), least)) {
            return Ok(None);
        }
        let symbol = if self.is_folded { LETTERS.fold(least) } else { least };
        let all_have = |wanted| cases.iter().all(|&c| self.symbol(c.into()) == wanted);
        if all_have(symbol) && (self.is_folded || self.sizes[&symbol] == cases.len()) {
            return Ok(Some(symbol));
        }
        if !all_have(NONE) && !self.is_folded {
            return Err(MixedCases);
        }
        self.sizes.insert(symbol, cases.len());
        for &c in cases {
            match self.ascii_symbols.get_mut(c as usize) {
                Some(known) => *known = symbol,
                None => _ = self.wide_symbols.insert(c.into(), symbol),
            }
        }
        Ok(Some(symbol))
    }

    #[inline(always)]
    fn symbol(&self, c: u32) -> u32 {
        let known = self.ascii_symbols.get(c as usize).or_else(|| self.wide_symbols.get(&c));
        known.copied().unwrap_or(NONE)
    }

    fn insert(&mut self, node: NodeId, is_whole: bool, symbols: &[u32]) {
        let (mut state, mut chain) = (ROOT, &mut self.empty);
        for &symbol in symbols {
            let new = Edge { target: self.edges.len() as u32 + 1, word: NONE };
            let edge = self.edges.entry(key(state, symbol)).or_insert(new);
            (state, chain) = (edge.target, &mut edge.word);
        }
        let next = std::mem::replace(chain, self.words.len() as u32);
        self.words.push(Word { node, is_whole, entry: Pc::NONE, first: SetId::NONE, next });
    }

    /// Adds to `found` the index and the other end of each word that stands at `start`, in the order
    /// of the alternatives. `read` gives the character at an offset, in the trie's direction, and the
    /// offset past it. Returns the work of the walk, and of leaving a choice for each word.
    #[inline(always)]
    pub fn find(
        &self,
        start: usize,
        found: &mut Vec<(u32, u32)>,
        read: impl Fn(usize) -> Option<(u32, usize)>,
    ) -> usize {
        let (mut edge, mut at) = (Edge { target: ROOT, word: self.empty }, start);
        loop {
            while let Some(word) = self.words.get(edge.word as usize) {
                found.push((edge.word, at as u32));
                edge.word = word.next;
            }
            let Some((c, past)) = read(at) else { break };
            let symbol = self.symbol(c);
            let next = (symbol != NONE).then(|| self.edges.get(&key(edge.target, symbol)));
            let Some(&next) = next.flatten() else { break };
            (edge, at) = (next, past);
        }
        if found.len() > 1 {
            found.sort_unstable();
        }
        at.abs_diff(start) + 2 * found.len()
    }

    /// The same in UTF-8.
    #[inline(never)]
    pub(super) fn find_in_bytes(
        &self,
        text: &[u8],
        start: usize,
        found: &mut Vec<(u32, u32)>,
    ) -> usize {
        if !self.is_backward {
            return self
                .find(start, found, |at| decode(text, at).map(|(c, length)| (c, at + length)));
        }
        self.find(start, found, |at| {
            let before = (at > 0).then(|| previous(text, at))?;
            Some((decode(text, before)?.0, before))
        })
    }

    pub fn footprint(&self) -> Footprint {
        let maps = Footprint::default().and_map(&self.edges).and_map(&self.wide_symbols);
        let filter = self.filter.as_ref().map(WordFilter::footprint).unwrap_or_default();
        maps.and_map(&self.sizes).and(&self.words).plus(filter)
    }
}

#[inline(always)]
fn key(state: u32, symbol: u32) -> u64 {
    u64::from(state) << 32 | u64::from(symbol)
}
