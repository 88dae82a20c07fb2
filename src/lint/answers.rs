//! The service's answers, kept so that a pattern that stands in many places is checked once.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use foldhash::HashMap;

use crate::analysis::CheckOptions;
use crate::service::{self, Checked, Config};
use crate::source::{Call, Pattern};
use crate::syntax::{Dialect, Flags, Source};

/// The work for one check, unless the user asks for more: about 0.1 s.
pub(crate) const MAX_WORK: u64 = 20_000_000;

/// A pattern, and one way to call it.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) struct Question {
    regex: String,
    dialect: Dialect,
    flags: Flags,
    /// With none, only its syntax is asked about.
    call: Option<Call>,
}

/// One for each of its calls, and at least one, unless it cannot be checked.
pub(super) fn questions(pattern: &Pattern) -> impl Iterator<Item = Question> {
    let calls = pattern.usage.calls.iter().copied().map(Some);
    calls.chain(pattern.usage.calls.is_empty().then_some(None)).filter_map(|call| {
        let Source { pattern: regex, dialect, flags } = pattern.source()?;
        Some(Question { regex: regex.into(), dialect, flags, call })
    })
}

pub(crate) struct Answers {
    config: Config,
    known: Mutex<HashMap<Question, Arc<Checked>>>,
}

impl Answers {
    pub(crate) fn new(config: Config) -> Self {
        Self { config, known: Mutex::default() }
    }

    fn known(&self) -> MutexGuard<'_, HashMap<Question, Arc<Checked>>> {
        self.known.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// `None` if `go_on` says no between two slices of the check.
    pub(super) fn ask(
        &self,
        question: &Question,
        go_on: &mut dyn FnMut() -> bool,
    ) -> Option<Arc<Checked>> {
        if let Some(answer) = self.known().get(question) {
            return Some(answer.clone());
        }
        let &Question { ref regex, dialect, flags, call } = question;
        let (mut options, mut config) = (CheckOptions::default(), self.config);
        match call {
            Some(call) => (options.fragment, options.anchored) = (call.fragment, call.anchored),
            None => config.max_work = 0,
        }
        let source = Source { pattern: regex, dialect, flags };
        let answer = Arc::new(service::check(source, options, &config, go_on)?);
        self.known().insert(question.clone(), answer.clone());
        Some(answer)
    }

    /// Forgets all but the answers about `patterns`.
    #[cfg(feature = "lsp")]
    pub(crate) fn retain<'p>(&self, patterns: impl Iterator<Item = &'p Pattern>) {
        let wanted: foldhash::HashSet<_> = patterns.flat_map(questions).collect();
        self.known().retain(|question, _| wanted.contains(question));
    }
}
