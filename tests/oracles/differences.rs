//! Where we differ from PCRE2 on purpose. docs/syntax.md lists the same.

use rxtrace::ast::{
    Anchor, Condition, Conditional, Kind, Lookaround, Mode, Node, Reference, Repeat, Verb, VerbKind,
};
use rxtrace::{Arena, ParseError, Regex};

use super::generate::Case;
use super::pcre2::Pcre2;
use super::spans::nodes;

const TOO_DEEP: i32 = 119;
const TOO_LARGE: i32 = 120;
const UNBOUNDED_LOOKBEHIND: i32 = 125;
const COMPLICATED_LOOKBEHIND: i32 = 135;

type Test = fn(Kind<'_>) -> bool;

const LOOKBEHIND: Test = |kind| matches!(kind, Kind::Lookaround(lookaround) if lookaround.behind);
const SCAN: Test = |kind| matches!(kind, Kind::ScanSubstring(_));
const GROUP: Test = |kind| matches!(kind, Kind::Group(_));
const CALL: Test = |kind| matches!(kind, Kind::Subroutine(_));
const REFERENCE: Test = |kind| matches!(kind, Kind::Backreference(_) | Kind::Subroutine(_));
const ALTERNATION: Test = |kind| matches!(kind, Kind::Alternatives(_));
const NEVER: Test = |kind| matches!(kind, Kind::Repeat(repeat) if repeat.max == Some(0));
const EXTENDED_CLASS: Test = |kind| matches!(kind, Kind::ExtendedClass(_));
const THEN: Test = |kind| matches!(kind, Kind::Verb(Verb { kind: VerbKind::Then, .. }));
const ACCEPT: Test = |kind| matches!(kind, Kind::Verb(Verb { kind: VerbKind::Accept, .. }));
const NAMED_VERB: Test = |kind| matches!(kind, Kind::Verb(Verb { name: Some(_), .. }));
const MARK: Test = |kind| matches!(kind, Kind::Verb(Verb { kind: VerbKind::Mark, .. }));
const SKIP_TO_MARK: Test =
    |kind| matches!(kind, Kind::Verb(Verb { kind: VerbKind::Skip, name: Some(_), .. }));
const CUTTING_VERB: Test = |kind| {
    use VerbKind::{Commit, Prune, Skip, Then};
    matches!(kind, Kind::Verb(Verb { kind: Commit | Prune | Skip | Then, .. }))
};
const WHOLE_CALL: Test = |kind| matches!(kind, Kind::Subroutine(Reference::Number(0)));
const LOOP: Test = |kind| matches!(kind, Kind::Repeat(Repeat { max: None, .. }));
const POSSESSIVE_LOOP: Test =
    |kind| matches!(kind, Kind::Repeat(Repeat { max: None, mode: Mode::Possessive, .. }));
const GREEDY_CLUSTERS: Test = |kind| matches!(kind, Kind::Repeat(Repeat { mode: Mode::Greedy, inner, .. }) if matches!(inner.kind, Kind::Grapheme));
const CAPTURE: Test = |kind| matches!(kind, Kind::Group(group) if group.kind.number().is_some());
const LOOKAROUND: Test = |kind| matches!(kind, Kind::Lookaround(_));
const CONDITIONAL: Test = |kind| {
    matches!(kind, Kind::Conditional(Conditional { condition: Condition::Assertion(_), .. }))
};
const POSITIVE_ASSERTION: Test = |kind| {
    matches!(
        kind,
        Kind::Lookaround(Lookaround { negated: false, .. })
            | Kind::ScanSubstring(_)
            | Kind::Anchor(Anchor::WordStart | Anchor::WordEnd)
    )
};
const POSSESSIVE_CALL: Test = |kind| matches!(kind, Kind::Repeat(Repeat { min: 2.., max: None, mode: Mode::Possessive, inner, .. }) if CALL(inner.kind));

/// All the nodes of a pattern that we accept.
struct Pattern<'a>(Vec<&'a Node<'a>>);

impl Pattern<'_> {
    fn count(&self, test: Test) -> usize {
        self.0.iter().filter(|node| test(node.kind)).count()
    }

    fn has(&self, test: Test) -> bool {
        self.count(test) > 0
    }

    fn nests(&self, outer: Test, inner: Test) -> bool {
        let outers = self.0.iter().filter(|node| outer(node.kind));
        outers.flat_map(|node| nodes(node).split_off(1)).any(|node| inner(node.kind))
    }

    /// Whether the contents of any `outer` node pass `test`.
    fn within(&self, outer: Test, test: impl Fn(&Pattern<'_>) -> bool) -> bool {
        let mut outers = self.0.iter().filter(|node| outer(node.kind));
        outers.any(|node| test(&Pattern(nodes(node).split_off(1))))
    }

    /// Whether a `second` node starts after the end of a `first`.
    fn precedes(&self, first: Test, second: Test) -> bool {
        let spans =
            |test: Test| self.0.iter().filter(move |node| test(node.kind)).map(|node| node.span);
        spans(first).any(|first| spans(second).any(|second| first.end <= second.start))
    }

    /// Whether backtracking from a `(*THEN)` can reach an alternation that is written after it.
    fn then_meets_later_alternation(&self) -> bool {
        let has_both = |part: &Pattern<'_>| part.precedes(THEN, ALTERNATION);
        self.within(LOOP, has_both) || self.has(CALL) && has_both(self)
    }

    /// Whether backtracking from a verb in a call can reach a finished call of the same group.
    fn verb_meets_finished_recursion(&self) -> bool {
        self.has(WHOLE_CALL) && self.has(CUTTING_VERB)
            || self.within(CAPTURE, |group| group.has(CALL) && group.has(CUTTING_VERB))
    }

    /// Whether one attempt can pass a `(*SKIP:name)` that has its mark, and then one that has none.
    fn skips_to_marks_twice(&self) -> bool {
        let repeats = self.nests(LOOP, SKIP_TO_MARK) || self.has(CALL) && self.has(SKIP_TO_MARK);
        self.has(MARK) && (self.count(SKIP_TO_MARK) > 1 || repeats)
    }
}

/// A regional indicator or a joiner: whether a cluster ends at one depends on what came before it.
fn joins_by_context(c: char) -> bool {
    matches!(c, '\u{1f1e6}'..='\u{1f1ff}' | '\u{200d}')
}

pub fn is_known_difference(
    case: &Case,
    ours: &Result<Regex, ParseError>,
    theirs: &Result<Pcre2, i32>,
) -> bool {
    let arena = Arena::default();
    let root = rxtrace::parse(&case.pattern, case.flags.parse().unwrap(), &arena).ok();
    let pattern = Pattern(root.into_iter().flat_map(nodes).collect());
    let in_order = |parts: &[&str]| {
        parts.iter().try_fold(&*case.pattern, |rest, part| Some(rest.split_once(part)?.1)).is_some()
    };
    let lookbehinds = ["(?<", "lb:", "behind:"];
    let hides_lookbehind = lookbehinds.iter().any(|outer| {
        let skips = |skipping| lookbehinds.iter().any(|inner| in_order(&[outer, skipping, inner]));
        ["(?(DEFINE)", "(*F", "(*ACCEPT"].into_iter().any(skips)
    });
    match (ours, theirs) {
        (Ok(_), Err(TOO_DEEP | TOO_LARGE | COMPLICATED_LOOKBEHIND)) => true,
        (Ok(_), Err(_))
            if pattern.has(EXTENDED_CLASS)
                && (pattern.has(LOOKBEHIND) || case.pattern.contains(":]]")) =>
        {
            true
        }
        (Ok(_), Err(UNBOUNDED_LOOKBEHIND)) => {
            pattern.nests(LOOKBEHIND, REFERENCE) && pattern.nests(GROUP, LOOKBEHIND)
        }
        (Err(error), Ok(_)) => {
            let error = error.to_string();
            error.contains("not supported") || error.contains("a lookbehind of") && hides_lookbehind
        }
        (Ok(_), Ok(peer)) => {
            pattern.has(POSSESSIVE_CALL)
                || peer.is_anchored()
                    && (pattern.nests(NEVER, ALTERNATION) || pattern.has(NAMED_VERB))
                || pattern.nests(SCAN, ACCEPT)
                || pattern.has(THEN) && pattern.has(POSITIVE_ASSERTION)
                || pattern.then_meets_later_alternation()
                || pattern.verb_meets_finished_recursion()
                || pattern.skips_to_marks_twice()
                || pattern.nests(POSSESSIVE_LOOP, MARK) && pattern.has(SKIP_TO_MARK)
                || pattern.has(CALL)
                    && pattern.within(LOOKAROUND, |part| part.nests(CAPTURE, ACCEPT))
                || pattern.has(GREEDY_CLUSTERS) && case.text.contains(joins_by_context)
                || pattern.nests(CONDITIONAL, ACCEPT) && pattern.has(NAMED_VERB)
                || hides_lookbehind && pattern.nests(LOOKBEHIND, LOOKBEHIND)
        }
        _ => false,
    }
}
