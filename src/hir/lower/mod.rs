//! Tree to meaning. This is the last place that looks at flags.

mod characters;
mod references;
mod rules;
mod strings;

use bumpalo::Bump;
use bumpalo::collections::Vec;

use super::facts::{Facts, UNBOUNDED};
use super::groups::GroupId;
use super::lookbehind;
use super::node::{Kind, NodeId, Repeat};
use super::tree::{Hir, Node, SearchRules};
use crate::syntax::ast::{self, GroupKind};
use crate::syntax::{self, Dialect, Flags, ParseError, Source, Span, Tree};

impl Hir {
    /// Replaces the meaning by that of `tree`, keeping the buffers.
    pub(crate) fn lower<'a>(&mut self, tree: &Tree<'a>, arena: &'a Bump) -> Result<(), ParseError> {
        self.nodes.clear();
        self.classes.clear();
        self.groups.reset(&tree.groups);
        self.definitions.clear();
        self.definitions.resize(self.groups.len(), NodeId::NONE);
        self.definitions[GroupId::WHOLE] = NodeId::ROOT;
        self.marks.clear();
        self.mark_names.clear();
        let mut lowering = Lowering {
            hir: self,
            tree,
            arena,
            tasks: Vec::with_capacity_in(24, arena),
            parent: NodeId::NONE,
            named_verbs: Vec::new_in(arena),
            backward: false,
        };
        lowering.run();
        let start_class = tree.start_class(arena).and_then(|class| lowering.start_class(class));
        self.rules = SearchRules { start_class, ..rules::search_rules(tree, arena) };
        match tree.dialect {
            _ if !tree.has_lookaround => Ok(()),
            Dialect::Pcre2 | Dialect::JavaScript => lookbehind::check(self, tree, arena),
            Dialect::Python => lookbehind::check_fixed(self, tree),
        }
    }
}

/// Parses a pattern, and finds the faults that [`Hir::lower`] would. It lowers, into `scratch`,
/// only if there can be any.
pub(crate) fn parse_checked<'a>(
    source: Source<'_>,
    arena: &'a Bump,
    scratch: &mut Hir,
) -> Result<Tree<'a>, ParseError> {
    let tree = syntax::parse(source, arena)?;
    if tree.has_lookaround {
        scratch.lower(&tree, arena)?;
    }
    Ok(tree)
}

/// What is left to do, in place of recursion.
enum Task<'a> {
    /// Adds these as children of the open node.
    Children(&'a [ast::Node<'a>]),
    /// The same, each inside a [`Kind::StepBack`].
    BranchesBehind(&'a [ast::Node<'a>]),
    /// Adds the single characters of a class that also holds strings.
    Characters(&'a ast::Node<'a>),
    Close,
}

struct Lowering<'a, 'h> {
    hir: &'h mut Hir,
    tree: &'h Tree<'a>,
    arena: &'a Bump,
    tasks: Vec<'a, Task<'a>>,
    /// The innermost open node.
    parent: NodeId,
    /// Their marks get ids once all the names are known.
    named_verbs: Vec<'a, (&'a str, NodeId)>,
    /// The direction of the nodes that are added next.
    backward: bool,
}

impl<'a> Lowering<'a, '_> {
    #[inline(always)]
    fn run(&mut self) {
        let length = self.tree.pattern.len() as u32;
        self.open(Kind::Pattern, Span::new(length, length));
        let mut children = std::slice::from_ref(self.tree.root);
        loop {
            while let [node, rest @ ..] = children {
                children = self.add(node, rest);
            }
            match self.tasks.pop() {
                Some(Task::Children(nodes)) => children = nodes,
                Some(Task::BranchesBehind([branch, rest @ ..])) => {
                    self.tasks.push(Task::BranchesBehind(rest));
                    self.open(Kind::StepBack { min: 0, max: 0 }, branch.span);
                    children = std::slice::from_ref(branch);
                }
                Some(Task::BranchesBehind([])) => {}
                Some(Task::Characters(node)) => {
                    self.leaf(node, &[], |this| this.class(node));
                }
                Some(Task::Close) => self.close(),
                None if self.named_verbs.is_empty() => return,
                None => return self.number_marks(),
            }
        }
    }

    /// Adds `node`, which `rest` follow. Returns the nodes to add next.
    #[inline(always)]
    fn add(&mut self, node: &'a ast::Node<'a>, rest: &'a [ast::Node<'a>]) -> &'a [ast::Node<'a>] {
        use ast::Kind as Written;
        let one = std::slice::from_ref;
        match node.kind {
            Written::Literal(c) => self.leaf(node, rest, |this| this.literal(c.into(), node.flags)),
            Written::Surrogate(unit) => self.leaf(node, rest, |_| Kind::Literal(unit.into())),
            Written::Wildcard => self.leaf(node, rest, |this| this.wildcard(node.flags)),
            Written::Class(_)
            | Written::NamedClass(_)
            | Written::ExtendedClass(_)
            | Written::SetOperation(_)
            | Written::Strings(_) => {
                if node.flags.contains(Flags::UNICODE_SETS) && self.open_strings(node, rest) {
                    return &[];
                }
                self.leaf(node, rest, |this| this.class(node))
            }
            Written::LineBreak => {
                self.leaf(node, rest, |this| Kind::LineBreak(this.tree.settings.line_break))
            }
            Written::Grapheme => self.leaf(node, rest, |_| Kind::Grapheme),
            Written::Anchor(anchor) => {
                self.leaf(node, rest, |this| this.anchor(anchor, node.flags))
            }
            Written::Backreference(target) => {
                self.leaf(node, rest, |this| this.backreference(target, node.flags));
                self.narrow_to_group(target);
                rest
            }
            Written::Subroutine(target) => self.leaf(node, rest, |this| this.call(target)),
            Written::ResetMatchStart => self.leaf(node, rest, |_| Kind::ResetMatchStart),
            Written::Verb(verb) => self.leaf(node, rest, |this| this.verb(verb)),
            Written::Empty | Written::SetFlags(_) | Written::Comment(_) | Written::Setting(_) => {
                let is_needed = !matches!(self.hir.nodes[self.parent].kind, Kind::Sequence);
                if is_needed { self.leaf(node, rest, |_| Kind::Empty) } else { rest }
            }
            Written::Sequence(items) => {
                self.open_before(rest, Kind::Sequence, node);
                if self.backward { self.reversed(items) } else { items }
            }
            Written::Alternatives(branches) => {
                self.open_before(rest, Kind::Alternatives, node);
                branches
            }
            Written::Group(group) => {
                let kind = self.group(group.kind);
                self.open_before(rest, kind, node);
                one(&group.inner)
            }
            Written::Repeat(repeat) => {
                self.open_before(rest, self.repeat(repeat), node);
                one(&repeat.inner)
            }
            Written::Lookaround(&ast::Lookaround { behind, negated, atomic, ref inner }) => {
                self.open_before(rest, Kind::Lookaround { behind, negated, atomic }, node);
                self.backward = behind && rules::looks_behind_backwards(self.tree.dialect);
                if self.backward || !behind {
                    return one(inner);
                }
                self.open_branches_behind(inner);
                &[]
            }
            Written::ScanSubstring(scan) => {
                let kind = self.scan_substring(scan.groups);
                self.open_before(rest, kind, node);
                one(&scan.inner)
            }
            Written::Conditional(conditional) => {
                self.open_before(rest, Kind::Conditional, node);
                self.open_condition(conditional)
            }
        }
    }

    /// Opens `node`, and leaves `rest` for when it is closed.
    #[inline(always)]
    fn open_before(&mut self, rest: &'a [ast::Node<'a>], kind: Kind, node: &ast::Node<'_>) {
        if !rest.is_empty() {
            self.tasks.push(Task::Children(rest));
        }
        self.open(kind, node.span);
    }

    #[inline(always)]
    fn leaf(
        &mut self,
        node: &ast::Node<'_>,
        rest: &'a [ast::Node<'a>],
        kind: impl FnOnce(&mut Self) -> Kind,
    ) -> &'a [ast::Node<'a>] {
        let kind = kind(self);
        self.push(kind, node.span, Facts::of(&kind, std::iter::empty()));
        rest
    }

    #[inline(always)]
    fn push(&mut self, kind: Kind, span: Span, facts: Facts) -> NodeId {
        let id = NodeId::after(&self.hir.nodes);
        let (parent, backward) = (self.parent, self.backward);
        self.hir.nodes.push(Node { kind, span, parent, end: id.next(), facts, backward });
        id
    }

    /// Adds a node that takes all new ones as its children, until the tasks pushed after this are done.
    #[inline(always)]
    fn open(&mut self, kind: Kind, span: Span) {
        self.parent = self.push(kind, span, Facts::default());
        self.tasks.push(Task::Close);
    }

    fn close(&mut self) {
        let (id, end) = (self.parent, NodeId::after(&self.hir.nodes));
        let (node, descendants) =
            self.hir.nodes[id.index()..].split_first_mut().expect("it is open");
        let mut next = id.next();
        let children = std::iter::from_fn(|| {
            let child = descendants.get(next.index() - id.index() - 1)?;
            next = child.end;
            Some(child.facts)
        });
        (node.facts, node.end) = (Facts::of(&node.kind, children), end);
        (self.parent, self.backward) = (node.parent, node.backward);
    }

    #[cold]
    fn reversed(&self, items: &[ast::Node<'a>]) -> &'a [ast::Node<'a>] {
        self.arena.alloc_slice_fill_iter(items.iter().rev().copied())
    }

    fn group(&mut self, kind: GroupKind<'_>) -> Kind {
        match kind {
            GroupKind::Numbered(number) | GroupKind::Named(number, ..) => {
                let definition = &mut self.hir.definitions[GroupId(number)];
                *definition = NodeId::after(&self.hir.nodes).min(*definition);
                Kind::Capture(GroupId(number))
            }
            GroupKind::NonCapturing | GroupKind::Flags(_) | GroupKind::BranchReset => Kind::Group,
            GroupKind::Atomic => Kind::Atomic,
            GroupKind::ScriptRun => Kind::ScriptRun { atomic: false },
            GroupKind::AtomicScriptRun => Kind::ScriptRun { atomic: true },
        }
    }

    fn repeat(&self, repeat: &ast::Repeat<'_>) -> Kind {
        let ast::Repeat { quantifier, min, max, mode, inner } = *repeat;
        // PCRE2 repeats an assertion once past its minimum, which shows only if captures are read.
        let is_assertion =
            matches!(inner.kind, ast::Kind::Lookaround(_) | ast::Kind::ScanSubstring(_));
        let is_capped =
            is_assertion && self.tree.reads_captures && self.tree.dialect == Dialect::Pcre2;
        let is_open_ended = max.is_none();
        let max = max.unwrap_or(if is_capped { min + 1 } else { UNBOUNDED });
        let (on_empty, clears_captures) = rules::of_loops(self.tree.dialect);
        let commits_each = rules::commits_each_repetition(self.tree.dialect, repeat);
        Kind::Repeat(Repeat {
            min,
            max,
            is_open_ended,
            mode,
            quantifier,
            on_empty,
            clears_captures,
            commits_each,
        })
    }

    /// Returns the condition's children, and leaves the branches for afterwards.
    fn open_condition(&mut self, conditional: &'a ast::Conditional<'a>) -> &'a [ast::Node<'a>] {
        self.tasks.push(Task::Children(conditional.no.as_slice()));
        self.tasks.push(Task::Children(std::slice::from_ref(&conditional.yes)));
        let test = self.test(conditional.condition);
        self.open(Kind::Condition(test), conditional.condition_span);
        conditional.assertion().map_or(&[], std::slice::from_ref)
    }

    fn open_branches_behind(&mut self, inner: &'a ast::Node<'a>) {
        let mut branches = std::slice::from_ref(inner);
        if let ast::Kind::Alternatives(alternatives) = inner.kind {
            self.open(Kind::Alternatives, inner.span);
            branches = alternatives;
        }
        self.tasks.push(Task::BranchesBehind(branches));
    }
}
