//! Tracing without HTTP.

use std::fmt;
use std::sync::{Arc, Mutex, PoisonError};

use bumpalo::Bump;
use smallvec::SmallVec;

use crate::engine::{
    self, Capture, Construct, Event, Failure, Options, Program, Search, Sink, Verdict,
};
use crate::hir::NodeId;
use crate::syntax::{self, Dialect, Flags, ParseError, Source, Span};

/// A compiled pattern.
///
/// ```
/// use rxtrace::{Flags, Options, Regex, Verdict};
///
/// let regex = Regex::new("(a+)+b", Flags::NONE)?;
/// let mut options = Options::default();
/// options.max_steps = 0;
/// options.profile = true;
///
/// let report = regex.trace(&"a".repeat(40), &options, |_| {});
/// assert_eq!(report.verdict, Verdict::NoMatch);
/// assert_eq!(report.profile.unwrap().steps, 12_094_627_905_532);
/// # Ok::<(), rxtrace::ParseError>(())
/// ```
///
/// It keeps the matcher's scratch memory between calls, a few MiB at most for each thread that
/// calls at once. After much searching it also keeps a quicker form of the pattern, so a later call
/// can take less of [`Options::max_work`] than the same call did at first.
pub struct Regex {
    pub(crate) program: Arc<Program>,
    pub(crate) dialect: Dialect,
    #[allow(clippy::vec_box, reason = "a search is large, and moves in and out at each call")]
    idle_searches: Mutex<Vec<Box<Search>>>,
}

impl fmt::Debug for Regex {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = out.debug_struct("Regex");
        fields.field("program", &self.program).field("dialect", &self.dialect).finish()
    }
}

/// One step of a trace.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Step {
    /// Its index in the full trace.
    pub index: u64,
    /// The part of the pattern that takes it.
    pub construct: Construct,
    /// Where that part stands.
    pub regex_span: Span,
    /// What happens.
    pub event: Event,
    pub(crate) node: NodeId,
    /// Whether the part reads the text before the position, as in a JavaScript lookbehind.
    pub backward: bool,
}

/// What [`Regex::trace`] found out.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Report {
    /// Whether the string matches.
    pub verdict: Verdict,
    /// The matches, from left to right: at most one, except under [`Fragment::All`](crate::Fragment::All).
    pub matches: Vec<Match>,
    /// Whether there are more than [`Options::max_matches`].
    pub matches_truncated: bool,
    /// Whether any step of the full trace was left out.
    pub truncated: bool,
    /// The counts of the full trace, if [`Options::profile`] asked for them.
    pub profile: Option<Profile>,
    /// The [mark](Match::mark) of the first match, or with no match, the last that any attempt passed.
    pub mark: Option<String>,
}

/// One match, with its captures.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Match {
    span: Span,
    /// From 1 on, sorted by group.
    captures: SmallVec<[Capture; 1]>,
    mark: Option<Box<str>>,
}

/// The counts of a full trace, however little of it was listed.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Profile {
    /// Its steps, and one more for the verdict that closes it.
    pub steps: u64,
    /// Each part of the pattern that takes steps, with how many it takes itself.
    pub nodes: Vec<(Span, u64)>,
    /// On no match, the first failure at the greatest position.
    pub furthest: Option<Failure>,
    /// False if the counts are only lower bounds: a limit was reached, or they pass 2^53 − 1.
    pub exact: bool,
}

impl Regex {
    /// Parses and compiles a PCRE2 `pattern`.
    pub fn new(pattern: &str, flags: Flags) -> Result<Self, ParseError> {
        Self::new_in(Dialect::Pcre2, pattern, flags)
    }

    /// The same in any dialect. Positions then count that dialect's units.
    ///
    /// ```
    /// use rxtrace::{Dialect, Flags, Options, Regex};
    ///
    /// let regex = Regex::new_in(Dialect::JavaScript, ".(a)", Flags::UNICODE)?;
    /// let report = regex.trace("😀a", &Options::default(), |_| {});
    /// assert_eq!(report.matches[0].group(1).map(|span| span.start), Some(2));
    /// # Ok::<(), rxtrace::ParseError>(())
    /// ```
    pub fn new_in(dialect: Dialect, pattern: &str, flags: Flags) -> Result<Self, ParseError> {
        let (arena, mut program) = (Bump::new(), Program::default());
        program.compile(&syntax::parse(Source { pattern, dialect, flags }, &arena)?, &arena)?;
        Ok(Self { program: Arc::new(program), dialect, idle_searches: Mutex::default() })
    }

    /// The name of the capturing group with this number, if it has one.
    pub fn group_name(&self, number: u32) -> Option<&str> {
        self.program.group_name(number)
    }

    /// Matches `text`, and calls `on_step` with each step that `options` asks for.
    ///
    /// ```
    /// use rxtrace::{Event, Flags, Options, Regex};
    ///
    /// let regex = Regex::new("(a*)ab", Flags::NONE)?;
    /// let mut backtracks = 0;
    /// let report = regex.trace("aab", &Options::default(), |step| {
    ///     backtracks += u32::from(matches!(step.event, Event::Backtracked(..)));
    /// });
    /// assert_eq!(backtracks, 2);
    /// assert_eq!(report.matches[0].group(1).map(|span| span.end), Some(1));
    /// # Ok::<(), rxtrace::ParseError>(())
    /// ```
    pub fn trace(&self, text: &str, options: &Options, mut on_step: impl FnMut(Step)) -> Report {
        self.trace_in_slices(text, options, &mut on_step, &mut || i64::MAX)
    }

    /// Runs the matcher, pausing each time the operations that `slice` grants are spent.
    pub(crate) fn trace_in_slices(
        &self,
        text: &str,
        options: &Options,
        on_step: &mut dyn FnMut(Step),
        slice: &mut dyn FnMut() -> i64,
    ) -> Report {
        let idle = || self.idle_searches.lock().unwrap_or_else(PoisonError::into_inner);
        let (program, search) = (&*self.program, idle().pop());
        let mut search = search.unwrap_or_default();
        search.start(*options);
        while !search.run(
            program,
            text.as_bytes(),
            &mut Callback { program, on_step },
            &mut slice(),
        ) {}
        let report = self.report(&search);
        search.shrink();
        idle().push(search);
        report
    }

    /// The same to the end, in a `search` that has served no other pattern.
    pub(crate) fn search_in(
        &self,
        search: &mut Search,
        text: &str,
        options: &Options,
        on_step: &mut dyn FnMut(Step),
    ) {
        let (program, mut fuel) = (&*self.program, i64::MAX);
        search.start(*options);
        while !search.run(program, text.as_bytes(), &mut Callback { program, on_step }, &mut fuel) {
        }
    }

    pub(crate) fn report(&self, search: &Search) -> Report {
        let (program, matches) = (&*self.program, search.matches());
        let mut found: Vec<_> = match matches.captures.as_slice() {
            [] => Vec::new(),
            only if matches.count == 1 => vec![Match::new(only)],
            wholes if wholes.len() == matches.count => {
                wholes.chunks_exact(1).map(Match::new).collect()
            }
            _ => {
                let mut each = matches.from(0).map(Match::new);
                (0..matches.count).map(|_| each.next().expect("each has a group 0")).collect()
            }
        };
        // The matcher reports the groups that have names last.
        if program.hir.groups.has_names() {
            found
                .iter_mut()
                .for_each(|found| found.captures.sort_unstable_by_key(|capture| capture.group));
        }
        if program.hir.mark_count() > 0 {
            for (index, found) in found.iter_mut().enumerate() {
                found.mark = program.hir.mark_name(matches.mark(index)).map(Box::from);
            }
        }
        Report {
            mark: search.mark(program).map(String::from),
            verdict: search.verdict(),
            matches: found,
            matches_truncated: matches.truncated,
            truncated: search.is_truncated(),
            profile: search.profile(program).map(Profile::new),
        }
    }
}

impl Match {
    /// The first of `captures` is the whole match.
    #[inline(always)]
    fn new(captures: &[Capture]) -> Self {
        let groups = match captures[1..] {
            [] => SmallVec::new(),
            [only] => SmallVec::from_buf([only]),
            ref several => SmallVec::from_vec(several.to_vec()),
        };
        Self { span: captures[0].span, captures: groups, mark: None }
    }

    /// Where the match stands in the string.
    #[inline]
    pub fn span(&self) -> Span {
        self.span
    }

    /// What the group with this number captured. Group 0 is the whole match.
    #[inline]
    pub fn group(&self, number: u32) -> Option<Span> {
        if number == 0 {
            return Some(self.span);
        }
        let found = self.captures.binary_search_by_key(&number, |capture| capture.group);
        found.ok().map(|place| self.captures[place].span)
    }

    /// The name of the last `(*MARK:name)`, or other named verb, on the way that matched.
    pub fn mark(&self) -> Option<&str> {
        self.mark.as_deref()
    }

    /// The groups from 1 on that captured something, with their numbers.
    #[inline]
    pub fn groups(&self) -> impl Iterator<Item = (u32, Span)> {
        self.captures.iter().map(|capture| (capture.group, capture.span))
    }
}

impl Profile {
    fn new(counts: engine::Profile<'_>) -> Self {
        Self {
            steps: counts.steps,
            nodes: counts.nodes().collect(),
            furthest: counts.furthest,
            exact: counts.exact,
        }
    }
}

struct Callback<'c> {
    program: &'c Program,
    on_step: &'c mut dyn FnMut(Step),
}

impl Sink for Callback<'_> {
    fn step(&mut self, index: u64, node: NodeId, event: Event) {
        let construct = self.program.construct(node).expect("it takes steps");
        let (regex_span, backward) =
            (self.program.span(node), self.program.hir.nodes[node].backward);
        (self.on_step)(Step { node, index, construct, regex_span, event, backward });
    }

    fn is_full(&self) -> bool {
        false
    }
}
