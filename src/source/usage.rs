//! How a file uses a pattern.

use std::ops::Range;

use foldhash::HashMap;

use super::pattern::Pattern;
use super::tree::{Path, Tree};
use crate::engine::Fragment;

/// A way to match.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Call {
    pub fragment: Fragment,
    /// A match must start where the search does.
    pub anchored: bool,
}

impl Call {
    pub(super) const FIRST: Self = Self { fragment: Fragment::First, anchored: false };
    pub(super) const ALL: Self = Self { fragment: Fragment::All, anchored: false };
    pub(super) const WHOLE: Self = Self { fragment: Fragment::Whole, anchored: false };
    pub(super) const AT_START: Self = Self { fragment: Fragment::First, anchored: true };
}

/// How much is known of a pattern's calls. The later, the less.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Certainty {
    /// There is one, and it starts at the string's start.
    Exact,
    /// They are seen, but may start anywhere, and another file may add some.
    Seen,
    /// A search stands for those that cannot be seen.
    Assumed,
}

#[derive(Clone, Debug)]
pub(crate) struct Usage {
    /// Distinct. There are none if only its text is used.
    pub calls: Vec<Call>,
    pub certainty: Certainty,
    /// Its text is taken, most likely to build another pattern, where it may mean anything.
    pub is_part: bool,
}

impl Usage {
    pub(super) fn of(call: Call, certainty: Certainty) -> Self {
        Self { calls: vec![call], certainty, is_part: false }
    }

    pub(super) fn part() -> Self {
        Self { calls: Vec::new(), certainty: Certainty::Seen, is_part: true }
    }

    fn and(mut self, other: Self) -> Self {
        self.certainty = self.certainty.max(other.certainty);
        self.is_part |= other.is_part;
        for call in other.calls {
            self.calls.extend((!self.calls.contains(&call)).then_some(call));
        }
        self
    }
}

/// The most mentions of a name that are followed. Minified code gives one name to many things.
const MAX_MENTIONS: usize = 200;

/// The names that patterns are assigned to.
#[derive(Default)]
pub(super) struct Variables<'t>(Vec<(usize, &'t str, Range<usize>)>);

impl<'t> Variables<'t> {
    /// The pattern with this index has this name within `scope`.
    pub fn add(&mut self, pattern: usize, name: &'t str, scope: Range<usize>) {
        self.0.push((pattern, name, scope));
    }

    /// Gives each pattern the uses of its name, if there are any. `mention` tells what a leaf with
    /// the name does, or `None` if it is no use. `usage` tells what that means for a pattern.
    pub fn follow<M>(
        self,
        tree: &Tree<'t>,
        patterns: &mut [Pattern],
        mention: impl Fn(Path<'_, '_>) -> Option<M>,
        usage: impl Fn(&M, &Pattern) -> Usage,
    ) {
        if self.0.is_empty() {
            return;
        }
        let names: foldhash::HashSet<_> = self.0.iter().map(|(_, name, _)| *name).collect();
        let mut mentions = HashMap::<_, Vec<_>>::default();
        tree.words(
            |word| names.contains(word),
            |name, path| {
                let found = mention(path).map(|found| (path.node().start_byte(), found));
                mentions.entry(name).or_default().extend(found);
            },
        );
        for (index, name, scope) in self.0 {
            let all = mentions.get(name).map_or(&[][..], Vec::as_slice);
            let first_from = |offset| all.partition_point(|&(start, _)| start < offset);
            let in_scope = &all[first_from(scope.start)..first_from(scope.end)];
            let usages = in_scope.iter().map(|(_, found)| usage(found, &patterns[index]));
            if in_scope.len() > MAX_MENTIONS {
                // Any of them may take its text.
                patterns[index].usage.is_part = true;
            } else if let Some(usage) = usages.reduce(Usage::and) {
                let certainty = usage.certainty.max(Certainty::Seen);
                patterns[index].usage = Usage { certainty, ..usage };
            }
        }
    }
}
