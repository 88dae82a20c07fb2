//! Why a string does not match, and why a match runs away, in words.

use super::characters::single;
use super::context::Context;
use super::quoting::{character, list};
use crate::hir::{Assertion, ClassId, Kind, NodeId, Spelling, WordEdge};
use crate::syntax::Span;

/// What is known of a failure besides its node and its position.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Evidence {
    /// The text that a negative lookaround forbids, or that a backreference's group captured.
    pub text: Option<Span>,
    /// The failure that got furthest inside a positive lookaround.
    pub inside: Option<(NodeId, u32)>,
}

impl Context<'_> {
    /// `nodes` all failed at `position`. The `evidence` is about the first.
    pub(crate) fn failure(&self, nodes: &[NodeId], position: u32, evidence: Evidence) -> String {
        if let Some(reason) = self.reason(nodes[0], position, evidence) {
            return reason;
        }
        let mut wanted = Vec::new();
        for words in nodes.iter().filter_map(|&node| self.wanted(node)) {
            if !wanted.contains(&words) {
                wanted.push(words);
            }
        }
        format!("expected {}, found {}", list(wanted, "or"), self.found(position))
    }

    /// Whether the node's failure needs a sentence of its own, and cannot join a list.
    pub(crate) fn has_own_reason(&self, node: NodeId) -> bool {
        self.wanted(node).is_none()
    }

    /// What the node takes next, if that can be named.
    fn wanted(&self, node: NodeId) -> Option<String> {
        match self.hir.nodes[node].kind {
            Kind::Literal(c) | Kind::Class(_, Spelling::Literal(c)) => {
                Some(char::from_u32(c).map_or_else(|| single(c), |c| character(Some(c))))
            }
            Kind::Class(..) | Kind::NotCrLf(_) | Kind::LineBreak(_) | Kind::Grapheme => {
                Some(self.source(node))
            }
            Kind::Pattern | Kind::Assertion(Assertion::End | Assertion::EndOrFinalNewline(_)) => {
                Some(character(None))
            }
            Kind::Assertion(Assertion::LineEnd(_)) => Some("the end of the line".into()),
            Kind::Assertion(_)
            | Kind::Empty
            | Kind::Backreference(..)
            | Kind::Call(_)
            | Kind::ResetMatchStart
            | Kind::Verb(..)
            | Kind::Sequence
            | Kind::Alternatives
            | Kind::Group
            | Kind::Capture(_)
            | Kind::Atomic
            | Kind::ScriptRun { .. }
            | Kind::Repeat(_)
            | Kind::Lookaround { .. }
            | Kind::StepBack { .. }
            | Kind::ScanSubstring(_)
            | Kind::Conditional
            | Kind::Condition(_) => None,
        }
    }

    fn reason(&self, node: NodeId, position: u32, evidence: Evidence) -> Option<String> {
        let (source, kind) = (self.source(node), self.hir.nodes[node].kind);
        if node == NodeId::ROOT && position == self.string.len() {
            return Some("the match is empty, which this pattern's settings forbid".into());
        }
        if !self.has_own_reason(node) {
            return None;
        }
        Some(if let Kind::Assertion(assertion) = kind {
            format!("{source} {}", self.why_not(assertion, position))
        } else if let Kind::Backreference(groups, ..) = kind {
            let group = self.group(self.hir.groups.list(groups)[0]);
            let Some(captured) = evidence.text else {
                return Some(format!("{source} repeats {group}, which took no part in the match"));
            };
            let found = match position == self.string.len() {
                true => character(None),
                false => self.text(Span::new(position, position + captured.end - captured.start)),
            };
            format!(
                "{source} expected {} again, as {group} captured it, but found {found}",
                self.text(captured)
            )
        } else if let Kind::Lookaround { behind, negated, .. } = kind {
            let side = if behind { "before" } else { "after" };
            match (negated, evidence.text, evidence.inside) {
                (true, Some(text), _) if text.start < text.end => {
                    format!(
                        "{source} forbids {}, which is at position {}",
                        self.text(text),
                        text.start
                    )
                }
                (true, ..) => format!("{source} forbids what comes {side} this place"),
                (false, _, Some((inner, at))) if let Some(wanted) = self.wanted(inner) => {
                    let (at, found) = match self.hir.nodes[inner].backward {
                        true => (at.saturating_sub(1), self.found_before(at)),
                        false => (at, self.found(at)),
                    };
                    format!(
                        "{source} is not met by the text {side} this place: at position {at} it expected {wanted}, found {found}"
                    )
                }
                (false, ..) => format!("{source} is not met by the text {side} this place"),
            }
        } else if let Kind::ScriptRun { .. } = kind {
            format!("{source} has matched characters of more than one script")
        } else {
            format!("{source} fails here, and no other way is left")
        })
    }

    /// Why an assertion does not hold at `position`, in words that follow it.
    pub(super) fn why_not(&self, assertion: Assertion, position: u32) -> String {
        let before = self.found_before(position);
        let after = self.found(position);
        match assertion {
            Assertion::Start => format!("needs the start of the string, but {before} comes before"),
            Assertion::LineStart(_) if position == self.string.len() => {
                "needs the start of a line, but no line starts at the end of the string".into()
            }
            Assertion::LineStart(_) | Assertion::AfterNewline(_) => {
                format!("needs the start of a line, but {before} comes before")
            }
            Assertion::End | Assertion::EndOrFinalNewline(_) => {
                format!("needs the end of the string, but {after} follows")
            }
            Assertion::LineEnd(_) => format!("needs the end of a line, but {after} follows"),
            Assertion::SearchStart => "needs the place where the search began".into(),
            Assertion::Word(edge, class) => {
                let wanted = match edge {
                    WordEdge::Either => "needs the start or end of a word",
                    WordEdge::Neither | WordEdge::NeitherInText => {
                        "needs a place where no word starts or ends"
                    }
                    WordEdge::Start => "needs the start of a word",
                    WordEdge::End => "needs the end of a word",
                };
                let is_word = |c: Option<char>| c.is_some_and(|c| self.is_in(class, c));
                let fact = match (
                    is_word(self.string.before(position)),
                    is_word(self.string.get(position)),
                ) {
                    (true, true) => format!("{before} and {after} are both word characters"),
                    (false, false) => {
                        format!("neither {before} nor {after} counts as a word character")
                    }
                    (true, false) => format!("a word ends with {before}"),
                    (false, true) => format!("a word starts with {after}"),
                };
                format!("{wanted}, but {fact}")
            }
        }
    }

    fn is_in(&self, class: ClassId, c: char) -> bool {
        self.hir.classes.contains(class, c.into())
    }

    /// `parts` go over `text` again and again. With `is_restarted`, only the search makes them.
    pub(crate) fn runaway(
        &self,
        parts: &[NodeId],
        text: Option<Span>,
        is_restarted: bool,
    ) -> String {
        const NAMED: usize = 5;
        let mut names: Vec<_> = parts.iter().take(NAMED).map(|&node| self.source(node)).collect();
        names.extend((parts.len() > NAMED).then(|| format!("{} more", parts.len() - NAMED)));
        let names = list(names, "and");
        let text = text.map_or("the same text".into(), |span| {
            format!("{} at {}..{}", self.text(span), span.start, span.end)
        });
        match parts {
            [] => format!("the pattern goes over {text} again and again"),
            [_] if is_restarted => format!(
                "the search runs {names} over {text} from one start after another; anchor the pattern, or start it with something that few positions pass"
            ),
            [_] => format!(
                "{names} goes over {text} in many ways, and each is tried; leave only one way to match that text"
            ),
            _ => format!(
                "{names} compete for {text}, and every way to share it out is tried; leave only one way to match that text"
            ),
        }
    }
}
