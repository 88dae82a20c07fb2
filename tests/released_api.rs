//! The Rust API as released at 82c2e4c, used as an outside program uses it.
//!
//! This file is never edited: a change that needs it to change breaks a promise. Its matches have
//! no catch-all arm wherever the released enum allowed that.

use std::collections::HashSet;
use std::error::Error;
use std::fmt::Debug;
use std::hash::Hash;
use std::panic::{RefUnwindSafe, UnwindSafe};

use rxtrace::ast::{
    Anchor, Class, ClassName, ClassRange, Condition, Conditional, FlagChange, Group, GroupKind,
    Kind, Lookaround, Mode, NameFlavor, NamedClass, Node, Quantifier, Reference, Repeat,
};
use rxtrace::{
    Arena, Construct, Event, Failure, Flags, Fragment, Limit, Match, Options, ParseError, Profile,
    Reason, Regex, Report, Span, Step, UnknownFlag, Verdict,
};

fn span(start: u32, end: u32) -> Span {
    Span { start, end }
}

/// It passes by compiling.
const _: fn() = || {
    fn shared<T: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Debug + 'static>() {}
    fn value<T: Copy + Eq + Debug + Send + Sync>() {}
    fn key<T: Copy + Eq + Hash + Default>() {}
    fn data<T: Clone + Eq + Debug + Send + Sync + 'static>() {}
    fn error<T: Error + Copy + Eq + Send + Sync + 'static>() {}
    fn copied<T: Copy + Debug>() {}
    fn made<T: Default + Debug + Send>() {}
    fn shown<T: Debug>() {}

    shared::<Regex>();
    shared::<Options>();
    value::<(Step, Failure, Verdict, Limit, Fragment, Construct, Event, Reason)>();
    value::<(Quantifier, Mode, NameFlavor, Anchor, Reference<'_>, ClassName<'_>)>();
    key::<(Span, Flags)>();
    data::<(Report, Match, Profile)>();
    error::<ParseError>();
    error::<UnknownFlag>();
    copied::<(Options, Node<'_>, Kind<'_>, ClassRange, NamedClass<'_>)>();
    copied::<(GroupKind<'_>, Condition<'_>)>();
    made::<(Arena, Options, Fragment, Verdict)>();
    shown::<(Class<'_>, Group<'_>, Repeat<'_>, Lookaround<'_>, Conditional<'_>, FlagChange<'_>)>();

    let _: fn(&str, Flags) -> Result<Regex, ParseError> = Regex::new;
    let _: fn(&Regex, u32) -> Option<&str> = Regex::group_name;
    let _: fn(&Match) -> Span = Match::span;
    let _: fn(&Match, u32) -> Option<Span> = Match::group;
    let _: fn(&ParseError) -> Span = ParseError::span;
    const _: bool = Flags::NONE.contains(Flags::CASELESS);
};

#[test]
fn flags_are_read_and_written_as_letters() {
    let all = [
        Flags::CASELESS,
        Flags::MULTILINE,
        Flags::DOT_ALL,
        Flags::EXTENDED,
        Flags::NO_AUTO_CAPTURE,
        Flags::DUPLICATE_NAMES,
        Flags::UNGREEDY,
        Flags::UNICODE,
    ];
    assert_eq!(HashSet::from(all).len(), 8);
    let union = all.into_iter().fold(Flags::default(), |union, flag| union | flag);
    assert_eq!(union.to_string(), "imsxnJUu");
    assert_eq!("uUJnxsmi".parse(), Ok(union));
    assert!(union.contains(Flags::UNGREEDY) && !Flags::NONE.contains(Flags::UNGREEDY));
    let unknown: UnknownFlag = "iq".parse::<Flags>().unwrap_err();
    assert!(unknown.to_string().contains("'q'"));
}

#[test]
fn parse_errors_have_four_shapes() {
    let describe = |pattern| match Regex::new(pattern, Flags::NONE).unwrap_err() {
        ParseError::ExpectedEnd { position, found } => format!("end {position} {found}"),
        ParseError::UnexpectedChar { position, found, expected } => {
            let expected: &'static str = expected;
            format!("char {position} {found} {}", expected.is_empty())
        }
        ParseError::UnexpectedEnd { position, expected } => {
            format!("early {position} {}", expected.is_empty())
        }
        ParseError::InvalidRange { span: Span { start, end }, first, last } => {
            format!("range {start} {end} {first} {last}")
        }
    };
    assert_eq!(
        ["é)", "*", "(a", "[z-a]", "a(?<=b+)"].map(describe),
        ["end 1 )", "char 0 * false", "early 2 false", "range 1 4 z a", "char 1 ( false"]
    );
    let arena = Arena::default();
    assert_eq!(rxtrace::parse("a(?<=b+)", Flags::NONE, &arena).unwrap_err().span(), span(1, 2));
    assert_eq!(ParseError::ExpectedEnd { position: 3, found: ')' }.span(), span(3, 4));
}

fn reference(target: Reference<'_>) -> String {
    match target {
        Reference::Number(number) => number.to_string(),
        Reference::Name(name) => name.to_owned(),
    }
}

fn named_class(class: &NamedClass<'_>) -> String {
    let name = match class.name {
        ClassName::Digit => "d",
        ClassName::Word => "w",
        ClassName::Space => "s",
        ClassName::HorizontalSpace => "h",
        ClassName::VerticalSpace => "v",
        ClassName::Newline => "n",
        ClassName::Posix(name) | ClassName::Property(name) => name,
        _ => "?",
    };
    format!("{}{name}@{}", if class.inverted { "^" } else { "" }, class.span.start)
}

fn group(group: &Group<'_>) -> String {
    let opening = match group.kind {
        GroupKind::Numbered(number) => number.to_string(),
        GroupKind::Named(number, name, NameFlavor::Apostrophes) => format!("{number}'{name}'"),
        GroupKind::Named(number, name, NameFlavor::Angles) => format!("{number}<{name}>"),
        GroupKind::Named(number, name, NameFlavor::AnglesWithP) => format!("{number}P<{name}>"),
        GroupKind::NonCapturing => "plain".into(),
        GroupKind::Flags(FlagChange { letters, result, .. }) => format!("{letters}={result}"),
        GroupKind::Atomic => "atomic".into(),
        GroupKind::BranchReset => "reset".into(),
        _ => "?".into(),
    };
    assert_eq!(group.kind.number().is_some(), opening.starts_with(char::is_numeric));
    format!("({opening} {})", outline(&group.inner))
}

fn repeat(repeat: &Repeat<'_>) -> String {
    let quantifier = match repeat.quantifier {
        Quantifier::Optional => "optional",
        Quantifier::Star => "star",
        Quantifier::Plus => "plus",
        Quantifier::Counted => "counted",
    };
    let mode = match repeat.mode {
        Mode::Greedy => "greedy",
        Mode::Lazy => "lazy",
        Mode::Possessive => "possessive",
    };
    let (min, max): (u32, Option<u32>) = (repeat.min, repeat.max);
    format!("({quantifier} {min} {max:?} {mode} {})", outline(&repeat.inner))
}

fn conditional(conditional: &Conditional<'_>) -> String {
    let condition = match conditional.condition {
        Condition::Captured(target) => reference(target),
        Condition::InSubroutine(target) => {
            format!("R{}", target.map(reference).unwrap_or_default())
        }
        Condition::Define => "define".into(),
        Condition::Version(holds) => holds.to_string(),
        Condition::Assertion(node) => outline(&node),
        _ => "?".into(),
    };
    let no = conditional.no.as_ref().map(outline).unwrap_or_default();
    let end = conditional.condition_span.end;
    format!("(if {condition}@{end} {}/{no})", outline(&conditional.yes))
}

fn outline(node: &Node<'_>) -> String {
    let list = |nodes: &[Node<'_>], glue| nodes.iter().map(outline).collect::<Vec<_>>().join(glue);
    match node.kind {
        Kind::Empty => "empty".into(),
        Kind::Literal(c) => String::from(c),
        Kind::Wildcard => "any".into(),
        Kind::Class(Class { inverted, ranges, named, .. }) => {
            let range = |&ClassRange { span, first, last, .. }| {
                let (first, last): (char, char) = (first, last);
                format!("{first}-{last}@{}", span.start)
            };
            let members: Vec<_> =
                ranges.iter().map(range).chain(named.iter().map(named_class)).collect();
            format!("[{inverted} {}]", members.join(" "))
        }
        Kind::NamedClass(class) => named_class(class),
        Kind::LineBreak => "break".into(),
        Kind::Sequence(items) => list(items, " "),
        Kind::Alternatives(items) => list(items, "|"),
        Kind::Group(inner) => group(inner),
        Kind::Repeat(inner) => repeat(inner),
        Kind::Anchor(anchor) => format!("{anchor:?}"),
        Kind::Lookaround(Lookaround { behind, negated, inner, .. }) => {
            format!("(look {behind} {negated} {})", outline(inner))
        }
        Kind::Backreference(target) => format!("ref:{}", reference(target)),
        Kind::Subroutine(target) => format!("call:{}", reference(target)),
        Kind::Conditional(inner) => conditional(inner),
        Kind::ResetMatchStart => "keep".into(),
        Kind::SetFlags(change) => format!("{}={}", change.letters, change.result),
        Kind::Comment(text) => format!("#{text}"),
        _ => "?".into(),
    }
}

#[test]
fn trees_can_be_walked() {
    let arena = Arena::default();
    let parse = |pattern| rxtrace::parse(pattern, Flags::NONE, &arena).unwrap();
    for (pattern, wanted) in [
        (r"a.|\R\K|", "a any|break keep|empty"),
        (r"[^a-c\D[:alpha:]]\pL", "[true a-c@2 ^d@5 alpha@7] L@17"),
        (r"\w\s\h\v\N", "w@0 s@2 h@4 v@6 ^n@8"),
        (r"(a)(?'b'b)(?<c>c)(?P<d>d)", "(1 a) (2'b' b) (3<c> c) (4P<d> d)"),
        (r"(?:a)(?i:b)(?>c)(?|d)", "(plain a) (i=i b) (atomic c) (reset d)"),
        (r"a?b*?", "(optional 0 Some(1) greedy a) (star 0 None lazy b)"),
        (r"c++d{2,3}", "(plus 1 None possessive c) (counted 2 Some(3) greedy d)"),
        (r"(?=a)(?<!b)(?m)(?#c)", "(look false false a) (look true true b) m=m #c"),
        (r"(?<n>a)\1\k<n>(?1)(?R)", "(1<n> a) ref:1 ref:n call:1 call:0"),
        (r"()(?(1)a|b)(?(R1)c)", "(1 empty) (if 1@7 a/b) (if R1@17 c/)"),
        (r"(?(DEFINE)a)(?(VERSION>=10)b)", "(if define@10 a/) (if true@27 b/)"),
        (r"(?(?=a)b)", "(if (look false false a)@7 b/)"),
    ] {
        assert_eq!(outline(parse(pattern)), wanted);
    }

    let root = parse(r"\A\z\Z\b\B[[:<:]][[:>:]]\G(?m)^$");
    let children: Vec<&Node<'_>> = (0..).map_while(|index| root.child(index)).collect();
    let anchors = children.iter().filter_map(|node| match node.kind {
        Kind::Anchor(anchor) => Some(anchor),
        _ => None,
    });
    assert!(anchors.eq([
        Anchor::StringStart,
        Anchor::StringEnd,
        Anchor::StringEndOrFinalNewline,
        Anchor::WordBoundary,
        Anchor::NotWordBoundary,
        Anchor::WordStart,
        Anchor::WordEnd,
        Anchor::SearchStart,
        Anchor::LineStart,
        Anchor::LineEnd,
    ]));
    assert_eq!((children[10].span, children[10].flags), (span(31, 32), Flags::MULTILINE));
}

fn verdict(report: &Report) -> String {
    match report.verdict {
        Verdict::Match => "match".into(),
        Verdict::NoMatch => "no match".into(),
        Verdict::Undecided(Limit::Work) => "work".into(),
        Verdict::Undecided(Limit::Memory) => "memory".into(),
        Verdict::Undecided(Limit::EndlessRecursion) => "recursion".into(),
        Verdict::Undecided(other) => other.to_string(),
    }
}

fn trace(pattern: &str, text: &str, options: Options) -> (Vec<Step>, Report) {
    let mut steps = Vec::new();
    let regex = Regex::new(pattern, Flags::NONE).unwrap();
    let report = regex.trace(text, &options, |step| steps.push(step));
    (steps, report)
}

#[test]
fn steps_name_their_constructs_and_events() {
    let (steps, report) = trace("a?b", "ac", Options::default());
    let (optional, a) = (Construct::Repeat(Quantifier::Optional), Construct::Literal('a'));
    let listed = steps.iter().map(|&Step { construct, event, .. }| (construct, event));
    assert!(listed.eq([
        (optional, Event::Began(0)),
        (a, Event::Matched(span(0, 1))),
        (optional, Event::Finished(span(0, 1), 1)),
        (Construct::Literal('b'), Event::Failed(1, Reason::OtherChar)),
        (optional, Event::Backtracked(0, 0)),
        (optional, Event::Finished(span(0, 0), 0)),
        (Construct::Literal('b'), Event::Failed(0, Reason::OtherChar)),
        (optional, Event::GaveUp(0, Reason::OptionsExhausted)),
    ]));
    assert_eq!((steps[3].index, steps[3].regex_span), (3u64, span(2, 3)));
    assert_eq!((steps[3].event.position(), verdict(&report)), (1u32, "no match".into()));

    let mut options = Options::default();
    options.fragment = Fragment::All;
    let pattern = r"(?<=a)(.)\K(?(1)\R)(?1)\1|[x]|\Az|\1|(?!a)y";
    let (steps, _) = trace(pattern, "ab\nbb", options);
    for wanted in [
        (Construct::Pattern, Event::Accepted(span(2, 5))),
        (Construct::Alternatives, Event::Began(0)),
        (Construct::Lookaround, Event::CannotStepBack(0)),
        (Construct::Lookaround, Event::SteppedBack(0)),
        (Construct::Lookaround, Event::GaveUp(0, Reason::ForbiddenMatch)),
        (Construct::Class, Event::Failed(0, Reason::ExcludedChar)),
        (Construct::Class, Event::Failed(5, Reason::EndOfInput)),
        (Construct::Anchor, Event::Failed(5, Reason::WrongPosition)),
        (Construct::Backreference, Event::Failed(0, Reason::UnsetGroup)),
        (Construct::Wildcard, Event::Matched(span(1, 2))),
        (Construct::Group, Event::Ended(2)),
        (Construct::ResetMatchStart, Event::Began(2)),
        (Construct::Condition, Event::Decided(2, true)),
        (Construct::LineBreak, Event::Matched(span(2, 3))),
        (Construct::Subroutine, Event::Ended(4)),
    ] {
        assert!(steps.iter().any(|step| (step.construct, step.event) == wanted), "{wanted:?}");
    }
}

#[test]
fn reports_hold_matches_profiles_and_limits() {
    let mut options = Options::default();
    assert_eq!((options.fragment, options.max_steps), (Fragment::Whole, 250_000u64));
    (options.fragment, options.max_matches) = (Fragment::All, 2usize);
    let regex = Regex::new("(?<n>é)(x)?", Flags::NONE).unwrap();
    let Report { matches, matches_truncated, truncated, profile, .. } =
        regex.trace("aééé", &options, |_| {});
    assert_eq!((matches_truncated, truncated, profile), (true, true, None));
    assert_eq!(matches.iter().map(Match::span).collect::<Vec<_>>(), [span(1, 2), span(2, 3)]);
    assert_eq!(matches[1].groups().collect::<Vec<_>>(), [(1, span(2, 3))]);
    assert_eq!((matches[0].group(0), matches[0].group(2)), (Some(span(1, 2)), None));
    assert_eq!((regex.group_name(1), regex.group_name(2)), (Some("n"), None));

    let mut options = Options::default();
    (options.first_step, options.max_steps, options.profile) = (1_000_000u64, 2, true);
    let (steps, report) = trace("(a+)+b", &"a".repeat(40), options);
    assert_eq!(steps.iter().map(|step| step.index).collect::<Vec<_>>(), [1_000_000, 1_000_001]);
    let Profile { steps, nodes, furthest, exact, .. } = report.profile.unwrap();
    let nodes: Vec<(Span, u64)> = nodes;
    assert_eq!((steps, exact, nodes[0].0), (12_094_627_905_532, true, span(0, 5)));
    let Failure { position, regex_span, step, .. } = furthest.unwrap();
    assert_eq!((position, regex_span, step), (40u32, span(1, 2), 43u64));

    let mut options = Options::default();
    (options.fragment, options.max_steps) = (Fragment::First, 0);
    assert_eq!(verdict(&trace("b", "ab", options).1), "match");
    assert_eq!(verdict(&trace("(?R)", "", options).1), "recursion");
    options.max_memory = 100_000usize;
    assert_eq!(verdict(&trace("(a|b)*$", &"ab".repeat(100_000), options).1), "memory");
    (options.max_work, options.max_memory) = (10_000u64, 1 << 28);
    assert_eq!(verdict(&trace(r"(a*)(a*)\1\2[bc]", &"a".repeat(999), options).1), "work");
}
