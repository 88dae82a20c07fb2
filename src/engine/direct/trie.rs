//! The words that the alternatives of a long list begin with. One walk along the text finds all the
//! alternatives that can match there, however many the list has.

use foldhash::HashMap;

use super::characters::few_characters;
use super::plan::SetId;
use super::utf8::decode_wide;
use super::word_filter::{Head, WordFilter};
use crate::engine::instruction::Pc;
use crate::footprint::Footprint;
use crate::hir::{Hir, Kind, NodeId};

/// Stands for no symbol, and ends a chain of words.
const NONE: u32 = u32::MAX;
const ROOT: u32 = 0;

/// The start of one alternative.
#[derive(Clone, Copy, Debug)]
pub(super) struct Word {
    pub node: NodeId,
    /// The alternative is this word and nothing else. Any other has code, which starts over at
    /// `entry` if the first byte is in `first`.
    pub is_whole: bool,
    pub entry: Pc,
    pub first: SetId,
    /// Another that ends in the same state.
    next: u32,
}

#[derive(Clone, Copy, Debug)]
struct Edge {
    target: u32,
    /// The first of those that end at the target.
    word: u32,
}

#[derive(Debug)]
pub(super) struct Trie {
    pub node: NodeId,
    /// In the order of the alternatives.
    pub words: Vec<Word>,
    /// The code after the alternation.
    pub end: Pc,
    /// The cases of a letter share a *symbol*, which is the least of them.
    ascii_symbols: [u32; 128],
    wide_symbols: HashMap<u32, u32>,
    /// By symbol: how many characters share it.
    sizes: HashMap<u32, usize>,
    /// By state and symbol.
    edges: HashMap<u64, Edge>,
    /// The first of the words that are empty.
    empty: u32,
    /// It is there unless a word is empty.
    pub filter: Option<WordFilter>,
}

impl Trie {
    /// `None` if too many alternatives of `node` start with no word, since those are tried everywhere.
    pub fn new(hir: &Hir, node: NodeId) -> Option<Self> {
        let mut trie = Self {
            node,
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
            let is_whole = trie.read_word(hir, alternative, &mut symbols);
            trie.insert(alternative, is_whole, &symbols);
            heads.push(Head::new(&symbols));
            empty_words += usize::from(symbols.is_empty());
        }
        trie.filter = (empty_words == 0).then(|| WordFilter::new(&heads));
        let count = trie.words.len();
        (empty_words <= if count > 256 { count / 2 } else { 1 + count / 16 }).then_some(trie)
    }

    /// Lists the symbols that `alternative` must start with. Returns whether they are all of it.
    fn read_word(&mut self, hir: &Hir, alternative: NodeId, symbols: &mut Vec<u32>) -> bool {
        let (mut id, mut is_whole) = (alternative, true);
        while id < hir.nodes[alternative].end {
            let node = &hir.nodes[id];
            id = match node.kind {
                Kind::Sequence | Kind::Group | Kind::Empty => id.next(),
                Kind::Capture(_) | Kind::Atomic | Kind::Assertion(_) => {
                    is_whole = false;
                    id.next()
                }
                Kind::Lookaround { .. } => {
                    is_whole = false;
                    node.end
                }
                _ => {
                    let symbol = few_characters(hir, id).and_then(|cases| self.symbol_of(&cases));
                    let Some(symbol) = symbol else { return false };
                    symbols.push(symbol);
                    id.next()
                }
            };
        }
        is_whole
    }

    /// The symbol that stands for exactly these sorted `cases`, if one does or can.
    fn symbol_of(&mut self, cases: &[char]) -> Option<u32> {
        let symbol = u32::from(*cases.first()?);
        let all_have = |wanted| cases.iter().all(|&c| self.symbol(c.into()) == wanted);
        if all_have(symbol) {
            return (self.sizes[&symbol] == cases.len()).then_some(symbol);
        }
        // The filter sees the ASCII cases of a symbol as one byte.
        let is_one_letter =
            cases.iter().all(|&c| !c.is_ascii() || (c as u32 ^ symbol) & !0x20 == 0);
        if !all_have(NONE) || !is_one_letter {
            return None;
        }
        self.sizes.insert(symbol, cases.len());
        for &c in cases {
            match self.ascii_symbols.get_mut(c as usize) {
                Some(known) => *known = symbol,
                None => _ = self.wide_symbols.insert(c.into(), symbol),
            }
        }
        Some(symbol)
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

    /// Adds to `found` the index and the end of each word that stands at `at`. Returns the length
    /// of the walk.
    pub fn find(&self, text: &[u8], start: usize, found: &mut Vec<(u32, u32)>) -> usize {
        let (mut edge, mut at) = (Edge { target: ROOT, word: self.empty }, start);
        loop {
            while let Some(word) = self.words.get(edge.word as usize) {
                found.push((edge.word, at as u32));
                edge.word = word.next;
            }
            let (symbol, length) = match text.get(at) {
                None => break,
                Some(&byte @ ..0x80) => (self.ascii_symbols[usize::from(byte)], 1),
                Some(_) => {
                    let (c, length) = decode_wide(text, at);
                    (self.symbol(c), length)
                }
            };
            let next = (symbol != NONE).then(|| self.edges.get(&key(edge.target, symbol)));
            let Some(&next) = next.flatten() else { break };
            (edge, at) = (next, at + length);
        }
        at - start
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
