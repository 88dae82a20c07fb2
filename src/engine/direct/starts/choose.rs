//! Choosing what to look for: the start of a match, and perhaps a rarer part inside it.

use smallvec::SmallVec;

use super::fingerprint::{Bucket, Fingerprint, MAX_BUCKETS};
use super::frequency::chance;
use super::{Finder, Inner, Starts};
use crate::engine::direct::characters::few_characters;
use crate::engine::direct::prefix::{MAX_WIDTH, Prefix};
use crate::engine::direct::trie::Trie;
use crate::engine::direct::utf8::{CONTINUATIONS, LEADS, first_bytes};
use crate::engine::thresholds::Thresholds;
use crate::hir::{Assertion, FirstSets, Hir, Kind, NodeId, UNBOUNDED, WordEdge};
use crate::unicode::{DigestSet, END};

/// The most parts of a pattern's sequence that are looked at, and that are tried as an inner part.
const MAX_ITEMS: usize = 128;
const MAX_INNER_TRIALS: usize = 6;
/// Where more places than this pass, a trie's filter does better than a fingerprint.
const MAX_CHANCE_BESIDE_TRIE: f32 = 0.03;
/// Where more pass, and not far fewer than by the first byte, a fingerprint costs more than it saves.
const MAX_CHANCE: f32 = 0.2;
/// An inner part must be this rare, and this many times rarer than the start.
const MAX_INNER_CHANCE: f32 = 0.03;
const INNER_ADVANTAGE: f32 = 6.0;

type Items = SmallVec<[NodeId; MAX_ITEMS]>;

impl Starts {
    pub(in crate::engine::direct) fn new(
        hir: &Hir,
        first: &FirstSets,
        tries: &[Trie],
        thresholds: Thresholds,
    ) -> Self {
        let (items, first_bytes) = (items(hir), first_bytes(first.at(NodeId::ROOT)));
        let mut starts = Self::default();
        first_bytes.members().for_each(|byte| starts.first[usize::from(byte)] = true);
        let empty_items =
            items.iter().take_while(|&&id| hir.nodes[id].facts.width.max == 0).count();
        let (leading, consuming) = items.split_at(empty_items);
        let assertions = leading.iter().filter_map(|&id| match hir.nodes[id].kind {
            Kind::Assertion(assertion) => Some(assertion),
            _ => None,
        });
        starts.is_anchored = assertions.clone().any(|assertion| assertion == Assertion::Start);
        if starts.is_anchored || hir.rules.sticky {
            return starts;
        }

        let before = assertions.map(|assertion| bytes_before(hir, assertion, &first_bytes));
        let before = before.fold(DigestSet::ANYTHING, DigestSet::and);
        let looks_back = before != DigestSet::ANYTHING;
        let outer = fingerprint(hir, first, consuming, looks_back.then_some(before));
        // Probes start at a byte of the text, so they would miss an empty match at its end.
        let outer = outer.filter(|_| looks_back || !first_bytes.contains(END));
        let first_chance = chance(&first_bytes);
        let outer_chance = outer.as_ref().map_or(first_chance, |outer| outer.chance);
        let trie = tries
            .iter()
            .position(|trie| Some(&trie.node) == consuming.first() && trie.filter.is_some());
        let always = thresholds.always_filters;
        starts.finder = match (trie, outer) {
            (Some(index), _) if always || outer_chance > MAX_CHANCE_BESIDE_TRIE => {
                Finder::Words(index)
            }
            (_, Some(fingerprint))
                if always
                    || outer_chance < MAX_CHANCE
                    || fingerprint.count > 3 && outer_chance < first_chance / 2.0 =>
            {
                Finder::Fingerprint { fingerprint, looks_back }
            }
            _ => Finder::FirstByte,
        };
        let is_rare = |inner: &Inner| {
            always
                || inner.fingerprint.chance < MAX_INNER_CHANCE.min(outer_chance / INNER_ADVANTAGE)
        };
        if always || outer_chance > 1e-4 {
            starts.inner = rarest_inner(hir, first, consuming).filter(is_rare);
        }
        starts
    }
}

/// The first parts that every match has one after another, inside any groups.
fn items(hir: &Hir) -> Items {
    let (mut items, mut id) = (Items::new(), NodeId::ROOT);
    while let Some(node) = hir.nodes.get(id.index()).filter(|_| items.len() < MAX_ITEMS) {
        if matches!(
            node.kind,
            Kind::Pattern | Kind::Sequence | Kind::Group | Kind::Capture(_) | Kind::Atomic
        ) {
            id = id.next();
        } else {
            items.push(std::mem::replace(&mut id, node.end));
        }
    }
    items
}

/// The bytes that can stand before a match which starts with `assertion`, and then one of `first`.
fn bytes_before(hir: &Hir, assertion: Assertion, first: &DigestSet) -> DigestSet {
    match assertion {
        Assertion::LineStart(newline) | Assertion::AfterNewline(newline) => {
            let last_byte = |&c: &u32| if c < 0x80 { c as u8 } else { c as u8 & 0x3f | 0x80 };
            let bytes = newline.characters().iter().map(last_byte);
            bytes.fold(DigestSet::default(), |set, byte| set.or(DigestSet::of(byte)))
        }
        Assertion::Word(WordEdge::Either | WordEdge::Start, class) => {
            let word = hir.classes.get(class).digests.ascii_bits();
            match first.and(DigestSet::ascii(word)) == *first {
                true => DigestSet::ascii(!word).or(CONTINUATIONS),
                false => DigestSet::ANYTHING,
            }
        }
        Assertion::Word(..)
        | Assertion::Start
        | Assertion::End
        | Assertion::EndOrFinalNewline(_)
        | Assertion::LineEnd(_)
        | Assertion::SearchStart => DigestSet::ANYTHING,
    }
}

/// Of `items` in sequence, after a byte of `before` if that is given. The alternatives of their
/// first alternation are shared out among the buckets.
fn fingerprint(
    hir: &Hir,
    first: &FirstSets,
    items: &[NodeId],
    before: Option<DigestSet>,
) -> Option<Fingerprint> {
    let budget = 500 + hir.nodes.len();
    let mut buckets = SmallVec::<[Bucket; MAX_BUCKETS]>::new();
    let mut add = |prefix: Prefix| {
        let bucket = std::array::from_fn(|offset| match before {
            Some(before) if offset == 0 => before,
            _ => prefix.at(offset - usize::from(before.is_some())),
        });
        if !buckets.contains(&bucket) {
            buckets.push(bucket);
        }
    };
    match items.iter().take(MAX_WIDTH).find(|&&id| hir.nodes[id].kind == Kind::Alternatives) {
        None => add(Prefix::of(hir, items, MAX_WIDTH, budget, None)),
        Some(&split) => {
            let has_few = hir.children(split).nth(MAX_BUCKETS).is_none();
            let bucket_of = |index: usize, alternative| match has_few {
                true => index,
                false => {
                    first.at(alternative).members().next().map_or(0, usize::from) % MAX_BUCKETS
                }
            };
            for bucket in 0..MAX_BUCKETS {
                let is_in = |index, alternative| bucket_of(index, alternative) == bucket;
                if hir.children(split).enumerate().any(|(index, child)| is_in(index, child)) {
                    add(Prefix::of(hir, items, MAX_WIDTH, budget, Some((split, &is_in))));
                }
            }
        }
    }
    Fingerprint::new(&buckets)
}

/// Tries the literals and alternations that a fingerprint from an earlier item would not see clearly.
fn rarest_inner(hir: &Hir, first: &FirstSets, items: &[NodeId]) -> Option<Inner> {
    let (mut rarest, mut trials) = (None::<Inner>, 0);
    let (mut least, mut most, mut before) = (0u32, 0u32, DigestSet::default());
    // The bytes since the last item that was tried, or `UNBOUNDED` if that varies.
    let mut distance = 0u32;
    for (index, &id) in items.iter().enumerate() {
        let node = &hir.nodes[id];
        let width = node.facts.width;
        let is_narrow = || first.at(id).len() <= 24;
        if distance as usize >= MAX_WIDTH / 2
            && width.min > 0
            && trials < MAX_INNER_TRIALS
            && is_narrow()
        {
            (distance, trials) = (0, trials + 1);
            let is_rarer = |found: &Fingerprint| {
                rarest.as_ref().is_none_or(|known| found.chance < known.fingerprint.chance / 2.0)
            };
            if let Some(fingerprint) =
                fingerprint(hir, first, &items[index..], None).filter(is_rarer)
            {
                let bytes_each = if before.overlaps(&LEADS) { 4 } else { 1 };
                let most = (most as usize).saturating_mul(bytes_each);
                rarest = Some(Inner { fingerprint, least: least as usize, most, before });
            }
        }
        let bytes = bytes_of(hir, id);
        let is_fixed = width.min == width.max && (!bytes.overlaps(&LEADS) || bytes.len() <= 8);
        distance = if is_fixed { distance.saturating_add(width.max) } else { UNBOUNDED };
        (least, most) = (least.saturating_add(width.min), most.saturating_add(width.max));
        before = before.or(bytes);
    }
    rarest
}

/// All the bytes that node `id` can consume.
fn bytes_of(hir: &Hir, id: NodeId) -> DigestSet {
    let mut bytes = DigestSet::default();
    for inner in
        (id.0..hir.nodes[id].end.0).map(NodeId).filter(|_| hir.nodes[id].facts.width.max > 0)
    {
        if let Some(few) = few_characters(hir, inner) {
            for c in few {
                c.encode_utf8(&mut [0; 4]).bytes().for_each(|byte| bytes.insert(byte));
            }
        } else if let Kind::Class(class, _) = hir.nodes[inner].kind {
            let leads = first_bytes(&hir.classes.get(class).digests);
            bytes = bytes.or(if leads.overlaps(&LEADS) { leads.or(CONTINUATIONS) } else { leads });
        } else if let Kind::Backreference(..) | Kind::LineBreak(_) = hir.nodes[inner].kind {
            return DigestSet::ANYTHING;
        }
    }
    bytes
}
