//! Where we differ from PCRE2 on purpose. docs/syntax.md lists the same.

use rxtrace::ast::{Kind, Mode, Node, Repeat};
use rxtrace::{Arena, ParseError, Regex};

use super::generate::Case;
use super::pcre2::Pcre2;
use super::spans::nodes;

pub fn is_known_difference(
    case: &Case,
    ours: &Result<Regex, ParseError>,
    theirs: &Result<Pcre2, i32>,
) -> bool {
    const TOO_DEEP: i32 = 119;
    const TOO_LARGE: i32 = 120;
    const UNBOUNDED_LOOKBEHIND: i32 = 125;
    const COMPLICATED_LOOKBEHIND: i32 = 135;
    let arena = Arena::default();
    let root = rxtrace::parse(&case.pattern, case.flags.parse().unwrap(), &arena).ok();
    let holds = |outer: &dyn Fn(Kind<'_>) -> bool, inner: &dyn Fn(Kind<'_>) -> bool| {
        let outers = root.into_iter().flat_map(nodes).filter(|node| outer(node.kind));
        outers.flat_map(|node| nodes(node).split_off(1)).any(|node| inner(node.kind))
    };
    let is_lookbehind =
        |kind: Kind<'_>| matches!(kind, Kind::Lookaround(lookaround) if lookaround.behind);
    let is_reference =
        |kind: Kind<'_>| matches!(kind, Kind::Backreference(_) | Kind::Subroutine(_));
    let is_never = |kind: Kind<'_>| matches!(kind, Kind::Repeat(repeat) if repeat.max == Some(0));
    let is_alternation = |kind: Kind<'_>| matches!(kind, Kind::Alternatives(_));
    let defines_behind = ["(?<", "(?(DEFINE)", "(?<"]
        .into_iter()
        .try_fold(&*case.pattern, |rest, part| Some(rest.split_once(part)?.1));
    match (ours, theirs) {
        (Ok(_), Err(TOO_DEEP | TOO_LARGE | COMPLICATED_LOOKBEHIND)) => true,
        (Ok(_), Err(UNBOUNDED_LOOKBEHIND)) => {
            holds(&is_lookbehind, &is_reference)
                && holds(&|kind| matches!(kind, Kind::Group(_)), &is_lookbehind)
        }
        (Err(error), Ok(_)) => {
            let error = error.to_string();
            error.contains("not supported")
                || error.contains("a lookbehind of") && defines_behind.is_some()
        }
        (Ok(_), Ok(peer)) => {
            let is_possessive_call = |node: &Node<'_>| {
                matches!(node.kind, Kind::Repeat(Repeat { min: 2.., max: None, mode: Mode::Possessive, inner, .. })
                    if matches!(inner.kind, Kind::Subroutine(_)))
            };
            root.into_iter().flat_map(nodes).any(is_possessive_call)
                || peer.is_anchored() && holds(&is_never, &is_alternation)
                || defines_behind.is_some() && holds(&is_lookbehind, &is_lookbehind)
        }
        _ => false,
    }
}
