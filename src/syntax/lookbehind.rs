//! Checks on lookarounds that need the whole tree: how far each lookbehind reaches, and `\K`.

use bumpalo::collections::Vec;

use super::ast::{Condition, Kind, Lookaround, Node, Reference, Width};
use super::cursor::{Cursor, Parsed};
use super::{Tree, walk};

const MAX_FIXED_WIDTH: u32 = 65_535;
const MAX_VARIABLE_WIDTH: u32 = 255;

/// Measures every lookbehind, and refuses a `\K` that a lookaround could reach.
pub(super) fn check<'a>(tree: &Tree<'a>, cursor: Cursor<'a>, has_branch_reset: bool) -> Parsed<()> {
    let groups = bumpalo::vec![in cursor.arena; Measured::NotYet; tree.groups.count() as usize + 1];
    let mut ruler = Ruler {
        tree,
        has_branch_reset,
        groups,
        pending: Vec::new_in(cursor.arena),
        has_lone_branch: false,
    };
    let (mut depth, mut first_call, mut has_reset) = (0, None, false);
    for visit in walk(tree.root, cursor.arena) {
        let start = visit.node.span.start;
        match visit.node.kind {
            Kind::Lookaround(lookaround) if visit.entering => {
                depth += 1;
                if lookaround.behind {
                    ruler
                        .measure_branches(lookaround)
                        .map_err(|expected| cursor.error_at(start, expected))?;
                }
            }
            Kind::Lookaround(_) => depth -= 1,
            Kind::ResetMatchStart if depth > 0 => {
                return Err(cursor.error_at(start, r"\K outside any lookaround"));
            }
            Kind::ResetMatchStart => has_reset = true,
            Kind::Subroutine(_) if depth > 0 => first_call = first_call.or(Some(start)),
            _ => {}
        }
    }
    match first_call {
        // PCRE2 lets this through, and may then report a match that ends before it starts.
        Some(start) if has_reset && calls_reach_reset(tree, cursor) => Err(cursor.error_at(
            start,
            r"no subroutine call in a lookaround while a called group holds \K: that is not supported",
        )),
        _ => Ok(()),
    }
}

/// Whether any group that is called holds a `\K`.
fn calls_reach_reset<'a>(tree: &Tree<'a>, cursor: Cursor<'a>) -> bool {
    let nodes =
        || walk(tree.root, cursor.arena).filter(|visit| visit.entering).map(|visit| visit.node);
    let resets = nodes().filter(|node| matches!(node.kind, Kind::ResetMatchStart));
    let resets = Vec::from_iter_in(resets.map(|node| node.span.start), cursor.arena);
    nodes().any(|node| {
        let Kind::Subroutine(target) = node.kind else {
            return false;
        };
        let called = tree.groups.resolve(target).and_then(|number| tree.groups.inner(number));
        let span = called.unwrap_or(tree.root).span;
        resets
            .get(resets.partition_point(|&start| start < span.start))
            .is_some_and(|&start| start < span.end)
    })
}

#[derive(Clone, Copy)]
enum Measured {
    NotYet,
    UnderWay,
    Known(Width),
}

/// A node whose children are being measured.
struct Pending<'a> {
    node: &'a Node<'a>,
    /// The group whose contents it is, if they are to be noted.
    group: Option<u32>,
    next_child: usize,
    so_far: Option<Width>,
}

struct Ruler<'a, 't> {
    tree: &'t Tree<'a>,
    has_branch_reset: bool,
    groups: Vec<'a, Measured>,
    pending: Vec<'a, Pending<'a>>,
    /// A conditional with one branch was measured, which PCRE2 takes as always matching that branch.
    has_lone_branch: bool,
}

impl<'a> Ruler<'a, '_> {
    fn measure_branches(&mut self, lookbehind: &'a Lookaround<'a>) -> Result<(), &'static str> {
        let branches = match lookbehind.inner.kind {
            Kind::Alternatives(branches) => branches,
            _ => std::slice::from_ref(&lookbehind.inner),
        };
        let (mut least, mut most, mut varies) = (u32::MAX, 0, false);
        for (branch, width) in branches.iter().zip(lookbehind.widths) {
            let measured = self.measure(branch).ok_or(
                "a lookbehind of bounded length: write {0,n} in place of * and +, and refer to no group of unbounded length",
            )?;
            width.set(measured);
            (least, most) = (least.min(measured.min), most.max(measured.max));
            varies |= measured.min != measured.max;
        }
        if most > MAX_FIXED_WIDTH {
            return Err("a lookbehind of at most 65535 characters");
        }
        if varies && most > MAX_VARIABLE_WIDTH {
            return Err("a lookbehind of at most 255 characters, since its length varies");
        }
        // PCRE2 tries each branch down to the shortest of all, which shows only if one was overrated.
        if varies && self.has_lone_branch {
            lookbehind
                .widths
                .iter()
                .for_each(|width| width.set(Width { min: least, ..width.get() }));
        }
        Ok(())
    }

    /// The width of `node`, or `None` if it has no bound.
    fn measure(&mut self, node: &'a Node<'a>) -> Option<Width> {
        self.pending.push(Pending { node, group: None, next_child: 0, so_far: None });
        loop {
            let top = self.pending.last_mut()?;
            let (node, index, so_far) = (top.node, top.next_child, top.so_far);
            top.next_child += 1;
            // A group is measured once, whether it is met on the way down or by a reference.
            let own_number = self.number_defined_by(node);
            if let Some(child) = consuming_child(node, index).filter(|_| own_number.is_none()) {
                self.pending.push(Pending {
                    node: child,
                    group: None,
                    next_child: 0,
                    so_far: None,
                });
                continue;
            }
            let width = match node.kind {
                Kind::Literal(_) | Kind::Wildcard | Kind::Class(_) | Kind::NamedClass(_) => {
                    Width { min: 1, max: 1 }
                }
                Kind::LineBreak => Width { min: 1, max: 2 },
                Kind::Repeat(repeat) => match (repeat.inner.kind, so_far?) {
                    (Kind::Lookaround(Lookaround { behind: false, .. }), _) => Width::default(),
                    (_, once) => Width {
                        min: once.min.saturating_mul(repeat.min),
                        max: once.max.saturating_mul(repeat.max?),
                    },
                },
                Kind::Group(_) if own_number.is_none() => so_far?,
                Kind::Group(_) | Kind::Backreference(_) | Kind::Subroutine(_) => {
                    let number = own_number.or_else(|| self.target_group(node))?;
                    match self.groups[number as usize] {
                        Measured::Known(width) => width,
                        Measured::UnderWay => return None,
                        Measured::NotYet => {
                            self.groups[number as usize] = Measured::UnderWay;
                            let node = self.tree.groups.inner(number)?;
                            self.pending.push(Pending {
                                node,
                                group: Some(number),
                                next_child: 0,
                                so_far: None,
                            });
                            continue;
                        }
                    }
                }
                Kind::Conditional(conditional) => {
                    self.has_lone_branch |= conditional.no.is_none();
                    so_far.unwrap_or_default()
                }
                _ => so_far.unwrap_or_default(),
            };
            if let Some(number) = self.pending.pop()?.group {
                self.groups[number as usize] = Measured::Known(width);
            }
            let Some(parent) = self.pending.last_mut() else {
                return Some(width);
            };
            parent.so_far = Some(match (parent.so_far, parent.node.kind) {
                (None, _) => width,
                (Some(before), Kind::Sequence(_)) => Width {
                    min: before.min.saturating_add(width.min),
                    max: before.max.saturating_add(width.max),
                },
                (Some(other), _) => {
                    Width { min: other.min.min(width.min), max: other.max.max(width.max) }
                }
            });
        }
    }

    /// The number of `node`, if it is the first capturing group with that number.
    fn number_defined_by(&self, node: &Node<'a>) -> Option<u32> {
        let Kind::Group(group) = node.kind else {
            return None;
        };
        let is_first = |&number: &u32| {
            self.tree.groups.inner(number).is_some_and(|inner| std::ptr::eq(inner, &group.inner))
        };
        group.kind.number().filter(is_first)
    }

    /// The one group that `node` refers to, unless that is in doubt or `node` is inside it.
    fn target_group(&self, node: &Node<'a>) -> Option<u32> {
        let (Kind::Backreference(target) | Kind::Subroutine(target)) = node.kind else {
            return None;
        };
        let groups = &self.tree.groups;
        let is_shared = matches!(target, Reference::Name(name) if groups.find(name).len() > 1);
        if matches!(node.kind, Kind::Backreference(_)) && (is_shared || self.has_branch_reset) {
            return None;
        }
        let number = groups.resolve(target)?;
        (!groups.inner(number)?.span.contains(node.span)).then_some(number)
    }
}

/// Like [`Node::child`], without the parts that consume nothing whatever they hold.
fn consuming_child<'a>(node: &'a Node<'a>, index: usize) -> Option<&'a Node<'a>> {
    match node.kind {
        Kind::Lookaround(_) => None,
        Kind::Conditional(conditional) => match conditional.condition {
            Condition::Define => None,
            Condition::Assertion(_) => node.child(index + 1),
            _ => node.child(index),
        },
        _ => node.child(index),
    }
}
