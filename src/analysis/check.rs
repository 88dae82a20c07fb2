//! The check of a pattern with no test string: its growth, rewrites and findings.

use bumpalo::Bump;

use super::findings::findings;
use super::growth::{self, Assessment, Evidence, Measurement, Subject, assess};
use super::report::{Check, Growth, WorstCase};
use super::rewrite::rewrites;
use super::task::{Budget, Task};
use super::written::Written;
use crate::engine::{Fragment, Options, Program};
use crate::syntax::{self, Dialect, Flags, ParseError, Source};

/// The most repetitions to count with, where the cost cannot be worked out from a degree.
const MOST_COUNTED_REPEATS: u32 = 1024;

/// What to check a pattern for, and what that may cost.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct CheckOptions {
    /// The part of a string that must match. The default is [`Fragment::First`].
    pub fragment: Fragment,
    /// A match must start where the search does, as in Python's `re.match`.
    pub anchored: bool,
    /// The dialects that should read the pattern as its own does.
    pub portable_to: Vec<Dialect>,
    /// The most operations to spend.
    pub max_work: u64,
    /// The most bytes to use.
    pub max_memory: usize,
}

impl Default for CheckOptions {
    fn default() -> Self {
        let Options { max_work, max_memory, .. } = Options::default();
        let (fragment, portable_to) = (Fragment::First, Vec::new());
        Self { fragment, anchored: false, portable_to, max_work, max_memory }
    }
}

/// Finds how a pattern's worst case grows, how to mend that, and which parts are likely mistakes.
///
/// ```
/// use rxtrace::{CheckOptions, Dialect, Flags, Growth};
///
/// let check = rxtrace::check(Dialect::Pcre2, r"\s+$", Flags::NONE, &CheckOptions::default())?;
/// let Growth::Polynomial(2, worst) = check.growth else { panic!("it is quadratic") };
/// assert_eq!(worst.rewrites[0].regex, r"(?<!\s)\s+$");
/// # Ok::<(), rxtrace::ParseError>(())
/// ```
pub fn check(
    dialect: Dialect,
    pattern: &str,
    flags: Flags,
    options: &CheckOptions,
) -> Result<Check, ParseError> {
    begin_check(Source { pattern, dialect, flags }, options.clone(), &Bump::new()).map(Task::finish)
}

/// The same as [`check`], as work that can pause.
pub(crate) fn begin_check(
    source: Source<'_>,
    options: CheckOptions,
    arena: &Bump,
) -> Result<Task<Check>, ParseError> {
    let mut program = Program::default();
    program.compile(&syntax::parse(source, arena)?, arena)?;
    program.hir.rules.sticky |= options.anchored;
    let (pattern, Source { dialect, flags, .. }) = (source.pattern.to_owned(), source);
    Ok(Task::new(options.max_work, options.max_memory, move |budget| async move {
        let written = Written::new(Source { pattern: &pattern, dialect, flags });
        let subject = Subject { program: &program, fragment: options.fragment };
        // Whatever the growth costs, some work is left for the findings.
        let most = budget.at_most(budget.work_left() - budget.work_left() / 4);
        let growth = match assess(subject, &most).await {
            Assessment::Linear => Growth::Linear,
            Assessment::Unknown(doubt) => Growth::Unknown(growth::describe_doubt(doubt)),
            Assessment::Slow(evidence) => slow(subject, &written, evidence, &most).await,
        };
        Check { growth, findings: findings(subject, &written, &options.portable_to, &budget).await }
    }))
}

async fn slow(
    subject: Subject<'_>,
    written: &Written<'_>,
    evidence: Evidence,
    budget: &Budget,
) -> Growth {
    let Evidence { order, ref witness, samples, ref culprits, is_bounded } = evidence;
    let mut measurement = Measurement::new(subject, witness, budget);
    let shortest = measurement.sample(samples[0].repeats / 2).await;
    let billion_steps_at = match order.degree() {
        Some(degree) if !is_bounded => Some(measurement.estimate_billion(degree, samples)),
        Some(_) | None => measurement.count_to_billion(MOST_COUNTED_REPEATS).await,
    };
    let regex_spans: Vec<_> = culprits.nodes.iter().map(|&id| subject.program.span(id)).collect();
    let worst = WorstCase {
        witness: witness.0.iter().filter(|part| !part.text.is_empty()).cloned().collect(),
        samples: shortest.into_iter().chain(samples).collect(),
        billion_steps_at,
        message: growth::describe_cause(written, &regex_spans, &evidence, billion_steps_at),
        regex_spans,
        rewrites: rewrites(subject, written.source, &evidence, budget).await,
    };
    match order.degree() {
        Some(degree) => Growth::Polynomial(degree, worst),
        None => Growth::Exponential(worst),
    }
}
