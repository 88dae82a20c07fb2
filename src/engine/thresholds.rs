//! The sizes from which a search takes its shortcuts. Tests lower them, so that short strings and
//! small patterns reach every one.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Thresholds {
    /// A memo forgets, and a count does without one, at the first chance.
    pub(super) is_low: bool,
    /// If it is low: the work on a string after which that gets a plan.
    pub(super) plan_after: u8,
    /// If it is low: the pattern runs as one that gets no plan.
    pub(super) avoids_plan: bool,
    /// The alternatives from which an alternation gets a switch, or a trie.
    pub(super) switch_from: u8,
    pub(super) trie_from: u8,
    /// Every filter that can be built is used, whether or not it looks useful.
    pub(super) always_filters: bool,
    pub(super) avoids_vectors: bool,
    /// The most bytes that one instruction reads in a run or a backreference, and in the search for a start.
    run_chunk: u16,
    seek_chunk: u16,
}

impl Default for Thresholds {
    fn default() -> Self {
        Self {
            is_low: false,
            plan_after: 0,
            avoids_plan: false,
            switch_from: 3,
            trie_from: 33,
            always_filters: false,
            avoids_vectors: false,
            run_chunk: 8 << 10,
            seek_chunk: 32 << 10,
        }
    }
}

impl Thresholds {
    /// Each bit of `choices` lowers a further one.
    pub(crate) fn low(choices: u8) -> Self {
        let (usual, chosen) = (Self::default(), |bit: u8| choices >> bit & 1 == 1);
        Self {
            is_low: true,
            plan_after: if chosen(0) && chosen(1) { 12 } else { 0 },
            avoids_plan: chosen(0) && !chosen(1) && chosen(3),
            switch_from: if chosen(2) { 2 } else { usual.switch_from },
            trie_from: if chosen(3) { 2 } else { usual.trie_from },
            always_filters: chosen(4),
            avoids_vectors: chosen(5) && chosen(6),
            run_chunk: if chosen(7) { 2 } else { usual.run_chunk },
            seek_chunk: if chosen(7) { 3 } else { usual.seek_chunk },
        }
    }

    #[inline(always)]
    pub(super) fn run_chunk(&self) -> usize {
        self.run_chunk.into()
    }

    #[inline(always)]
    pub(super) fn seek_chunk(&self) -> usize {
        self.seek_chunk.into()
    }
}
