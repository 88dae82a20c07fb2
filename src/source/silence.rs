//! The comments that silence a pattern's problems.

use super::lines::line_starts;
use super::pattern::Pattern;
use super::tree::Tree;

const MARK: &str = "rxtrace-ignore";

/// The problems of one pattern that its author has accepted.
#[derive(Clone, Debug, Default)]
pub(crate) struct Silenced {
    all: bool,
    codes: Vec<String>,
}

impl Silenced {
    pub(crate) fn covers(&self, code: &str) -> bool {
        self.all || self.codes.iter().any(|silenced| silenced == code)
    }

    /// Takes what follows the mark: codes in brackets, or else any reason.
    fn add(&mut self, rest: &str) {
        match rest.strip_prefix('[').and_then(|rest| rest.split_once(']')) {
            Some((codes, _)) => self.codes.extend(codes.split(',').map(|code| code.trim().into())),
            None => self.all = true,
        }
    }
}

/// A comment covers the patterns on its line. With none there, it covers those on the next.
pub(super) fn apply(tree: &Tree<'_>, patterns: &mut [Pattern]) {
    let mut comments = Vec::new();
    tree.leaves_at(memchr::memmem::find_iter(tree.text.as_bytes(), MARK), |path| {
        let rest = tree.text_of(path.node()).split_once(MARK).map(|(_, rest)| rest);
        comments.extend(rest.filter(|_| path.kind() == "comment").zip(Some(path.node())));
    });
    if comments.is_empty() {
        return;
    }
    let starts = line_starts(tree.text);
    let line = |offset: usize| starts.partition_point(|&start| start <= offset);
    let mut on_line = vec![Vec::new(); starts.len() + 2];
    for (index, pattern) in patterns.iter().enumerate() {
        let extent = pattern.extent();
        (line(extent.start)..=line(extent.end - 1)).for_each(|line| on_line[line].push(index));
    }
    for (rest, comment) in comments {
        let last = line(comment.end_byte());
        let covered = [line(comment.start_byte()), last, last + 1].map(|line| &on_line[line]);
        for &index in covered.into_iter().find(|found| !found.is_empty()).into_iter().flatten() {
            patterns[index].silenced.add(rest);
        }
    }
}
