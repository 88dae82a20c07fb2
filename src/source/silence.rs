//! The comments that silence a pattern's problems.

use std::sync::Arc;

use foldhash::{HashMap, HashSet};

use super::lines::line_starts;
use super::pattern::Pattern;
use super::tree::Tree;

pub(super) const MARK: &str = "rxtrace-ignore";

/// The problems of one pattern that its author has accepted, by the lines that it touches.
#[derive(Clone, Debug, Default)]
pub(crate) struct Silenced(Vec<Arc<Accepted>>);

impl Silenced {
    pub(crate) fn covers(&self, code: &str) -> bool {
        self.0.iter().any(|accepted| accepted.all || accepted.codes.contains(code))
    }
}

/// What all the comments about one line say.
#[derive(Debug, Default)]
struct Accepted {
    all: bool,
    codes: HashSet<String>,
}

impl Accepted {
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
    let mut by_line = HashMap::<usize, Accepted>::default();
    for (rest, comment) in comments {
        let last = line(comment.end_byte());
        let mut near = [line(comment.start_byte()), last, last + 1].into_iter();
        if let Some(covered) = near.find(|&line| !on_line[line].is_empty()) {
            by_line.entry(covered).or_default().add(rest);
        }
    }
    for (line, accepted) in by_line {
        let accepted = Arc::new(accepted);
        on_line[line].iter().for_each(|&index| patterns[index].silenced.0.push(accepted.clone()));
    }
}
