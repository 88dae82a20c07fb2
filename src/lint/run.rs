//! A whole run: reading the files, checking their patterns, and mending them.

use std::path::PathBuf;

use indexmap::IndexSet;
use serde::Serialize;

use super::answers::{Answers, questions};
use super::files::{File, Notice, Selection};
use super::problem::{Problem, Severity};
use super::review::{Review, review};
use super::{fixing, parallel};
use crate::service::Config;
use crate::source::{Checkable, Pattern};

/// How many of all are done.
#[derive(Clone, Copy)]
pub(crate) enum Progress {
    Reading(usize, usize),
    Checking(usize, usize),
}

#[derive(Default)]
pub(crate) struct Report {
    /// In the order of their paths.
    pub files: Vec<File>,
    /// For each file, one for each of its patterns. None before [`lint`].
    reviews: Vec<Vec<Review>>,
    pub notices: Vec<Notice>,
    /// The named paths at which there is nothing.
    pub missing: Vec<PathBuf>,
    fixed: usize,
}

#[derive(Serialize)]
pub(crate) struct Summary {
    pub files: usize,
    pub patterns: usize,
    pub errors: usize,
    pub warnings: usize,
    pub silenced: usize,
    pub fixable: usize,
    pub fixed: usize,
    pub undecided: usize,
    /// The patterns of which only the text is used, and so only the syntax is checked.
    pub parts: usize,
    /// The patterns that are not checked, since they or their flags are no constants.
    pub built_at_run_time: usize,
}

/// Finds the patterns, and checks none.
pub(crate) fn read(selection: &Selection, progress: &(dyn Fn(Progress) + Sync)) -> Report {
    let mut report = Report::default();
    let is_there = |path: &&PathBuf| path.try_exists().unwrap_or(true) || path.is_symlink();
    let (named, missing): (Vec<_>, Vec<_>) = selection.paths.iter().partition(is_there);
    report.missing = missing.into_iter().cloned().collect();
    let inputs = selection.inputs(&named, &mut report.notices);
    let on_done = |done| progress(Progress::Reading(done, inputs.len()));
    for (file, notice) in parallel::map(&inputs, |input| selection.read(input), on_done) {
        report.files.extend(file);
        report.notices.extend(notice);
    }
    report.notices.sort_by(|a, b| a.path.cmp(&b.path));
    report
}

/// Finds the problems of the patterns that were read. With `fix`, they are those left after fixing.
pub(crate) fn lint(
    report: &mut Report,
    config: Config,
    fix: bool,
    progress: &(dyn Fn(Progress) + Sync),
) {
    let answers = Answers::new(config);
    let patterns = report.files.iter().flat_map(|file| &file.scan.patterns);
    let distinct =
        patterns.flat_map(questions).collect::<IndexSet<_, foldhash::fast::RandomState>>();
    let distinct = Vec::from_iter(distinct);
    let on_done = |done| progress(Progress::Checking(done, distinct.len()));
    parallel::map(&distinct, |question| drop(answers.ask(question, &mut || true)), on_done);
    if fix {
        let outcomes = parallel::map(&report.files, |file| fixing::fix(file, &answers), drop);
        for (file, outcome) in report.files.iter_mut().zip(outcomes) {
            match outcome {
                Ok(None) => {}
                Ok(Some((mended, count))) => (*file, report.fixed) = (mended, report.fixed + count),
                Err(cause) => {
                    let message = format!("not fixed: {cause}");
                    report.notices.push(Notice { path: file.path.clone(), message });
                }
            }
        }
    }
    let review_all = |file: &File| {
        let review = |pattern| review(pattern, file.lines.text(), &answers, &mut || true);
        file.scan.patterns.iter().map(|pattern| review(pattern).unwrap_or_default()).collect()
    };
    report.reviews = parallel::map(&report.files, review_all, drop);
}

impl Report {
    /// In the order of their files and places.
    pub(crate) fn problems(&self) -> impl Iterator<Item = (&File, &Pattern, &Problem)> {
        self.files.iter().zip(&self.reviews).flat_map(|(file, reviews)| {
            file.scan.patterns.iter().zip(reviews).flat_map(move |(pattern, review)| {
                review.problems.iter().map(move |problem| (file, pattern, problem))
            })
        })
    }

    pub(crate) fn summary(&self) -> Summary {
        let patterns = || self.files.iter().flat_map(|file| &file.scan.patterns);
        let is_unknown = |pattern: &&Pattern| matches!(pattern.checkable, Checkable::Unknown);
        let unknown = patterns().filter(is_unknown).count();
        let built: usize = self.files.iter().map(|file| file.scan.built_at_run_time).sum();
        let problems = || self.problems().map(|(.., problem)| problem);
        let count = |severity| problems().filter(|one| one.code.severity() == severity).count();
        let reviews = || self.reviews.iter().flatten();
        Summary {
            files: self.files.len(),
            patterns: patterns().count() - unknown,
            errors: count(Severity::Error),
            warnings: count(Severity::Warning),
            silenced: reviews().map(|review| review.silenced).sum(),
            fixable: problems().filter_map(Problem::safe_fix).count(),
            fixed: self.fixed,
            undecided: reviews().filter(|review| review.is_undecided).count(),
            parts: patterns().filter(|pattern| pattern.usage.calls.is_empty()).count(),
            built_at_run_time: built + unknown,
        }
    }
}
