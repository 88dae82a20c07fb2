//! Which lines a tree gets, and how deep each stands.

use bumpalo::Bump;

use super::{Line, characters, classes, flags, javascript, phrases, python, verbs};
use crate::syntax::ast::{Condition, Conditional, Kind, Node};
use crate::syntax::{Dialect, Groups, Span, Tree, Visit, walk};
use crate::unicode::Newline;

/// Calls `on_line` with each line that explains `tree`, in the order of the pattern.
pub(crate) fn explain<'a>(tree: &Tree<'a>, arena: &'a Bump, on_line: impl FnMut(Line<'_>)) {
    let mut outline = Outline {
        groups: &tree.groups,
        dialect: tree.dialect,
        javascript: (tree.dialect == Dialect::JavaScript)
            .then(|| javascript::Wording::new(tree, arena)),
        python: (tree.dialect == Dialect::Python).then(|| python::Wording::new(tree, arena)),
        line_break: tree.settings.line_break,
        depth: 0,
        parentheses: 0,
        on_line,
    };
    // The depth to go back to when each open node is left.
    let mut outer_depths = Vec::new();
    for visit in walk(tree.root, arena) {
        let is_parenthesised = matches!(
            visit.node.kind,
            Kind::Group(_) | Kind::Lookaround(_) | Kind::ScanSubstring(_) | Kind::Conditional(_)
        );
        if visit.entering {
            outer_depths.push(outline.depth);
            outline.introduce(visit);
            outline.describe(visit);
            outline.parentheses += u32::from(is_parenthesised);
        } else {
            outline.depth = outer_depths.pop().unwrap_or_default();
            outline.parentheses -= u32::from(is_parenthesised);
        }
    }
}

struct Outline<'g, F> {
    groups: &'g Groups<'g>,
    dialect: Dialect,
    javascript: Option<javascript::Wording>,
    python: Option<python::Wording>,
    line_break: Newline,
    depth: u32,
    /// How many pairs stand around the current node.
    parentheses: u32,
    on_line: F,
}

impl<F: FnMut(Line<'_>)> Outline<'_, F> {
    /// Says which branch of its parent a node is.
    fn introduce(&mut self, visit: Visit<'_>) {
        let span = visit.node.span;
        let parent = visit.parent.map(|parent| parent.kind);
        if let Some(Kind::Alternatives(_)) = parent {
            self.open(span, format!("alternative {}", visit.index + 1));
        } else if let Some(Kind::Conditional(conditional)) = parent {
            match visit.index.checked_sub(conditional.assertion().iter().len()) {
                _ if matches!(conditional.condition, Condition::Define) => {}
                None => self.open(span, phrases::condition(conditional.condition, self.groups)),
                Some(0) => self.open(span, "then"),
                Some(_) => self.open(span, "otherwise"),
            }
        }
    }

    fn describe(&mut self, visit: Visit<'_>) {
        let Node { span, flags, kind } = *visit.node;
        if let Some(words) =
            self.javascript.as_ref().and_then(|own| own.of(visit.node, self.groups))
        {
            return self.with_members(visit.node, words);
        }
        if let Some(words) = self.python.as_ref().and_then(|own| own.of(visit.node)) {
            return self.with_members(visit.node, words);
        }
        match kind {
            Kind::Sequence(_) => {}
            Kind::Empty => self.say(span, "nothing (the empty string)"),
            Kind::Literal(_) | Kind::Surrogate(_) => self.literals(visit),
            Kind::Strings(_) => self.open(span, "one of these strings"),
            Kind::Wildcard => self.say(span, phrases::wildcard(flags)),
            Kind::Class(class) => self.with_members(visit.node, phrases::class(class, flags)),
            Kind::NamedClass(class) => self.say(span, classes::named(class)),
            Kind::LineBreak => self.say(span, phrases::line_break(self.line_break)),
            Kind::Grapheme => self.say(
                span,
                "one character as a reader sees it, with any marks (a grapheme cluster)",
            ),
            Kind::Verb(verb) => self.say(span, verbs::verb(verb)),
            Kind::Setting(setting) => self.say(span, verbs::setting(setting)),
            Kind::ScanSubstring(scan) => {
                self.open(span, phrases::scan_substring(scan.groups, self.groups))
            }
            Kind::ExtendedClass(_) => self.open(span, "one character that is"),
            Kind::SetOperation(operation) => {
                self.open(span, phrases::set_operation(operation.operator))
            }
            Kind::Alternatives(branches) => {
                let count = branches.len();
                self.open(span, format!("one of {count} alternatives, tried in order"));
            }
            Kind::Group(group) => self.open(span, phrases::group(group.kind, flags)),
            Kind::Repeat(repeat) => self.open(span, phrases::repeat(repeat)),
            Kind::Anchor(anchor) => self.say(span, phrases::anchor(anchor, flags)),
            Kind::Lookaround(lookaround) => self.open(span, phrases::lookaround(lookaround)),
            Kind::Backreference(target) => {
                self.say(span, phrases::backreference(target, self.groups, flags));
            }
            Kind::Subroutine(target) => self.say(span, phrases::subroutine(target, self.groups)),
            Kind::Conditional(conditional) => self.conditional(span, conditional),
            Kind::ResetMatchStart => {
                self.say(span, "the reported match starts here, without what was matched so far")
            }
            Kind::SetFlags(change) => {
                let scope = if self.parentheses > 0 { "group" } else { "pattern" };
                let effects = flags::effects(flags, change);
                self.say(span, format!("for the rest of the {scope}, {effects}"));
            }
            Kind::Comment(text) => match characters::prose(text).as_str() {
                "" => self.say(span, "an empty comment"),
                text => self.say(span, format!("a comment: “{text}”")),
            },
        }
    }

    /// Writes the line of `node`, and below it the members of a class.
    fn with_members(&mut self, node: &Node<'_>, words: String) {
        let members =
            if let Kind::Class(class) = node.kind { classes::members(class) } else { Vec::new() };
        if members.is_empty() && node.child(0).is_none() {
            return self.say(node.span, words);
        }
        self.open(node.span, words);
        for (span, member) in members {
            self.say(span, member);
        }
    }

    /// The first literal of a run speaks for all of it.
    fn literals(&mut self, visit: Visit<'_>) {
        let (before, from_here) =
            if let Some(Kind::Sequence(items)) = visit.parent.map(|parent| parent.kind) {
                items.split_at(visit.index)
            } else {
                (&[][..], std::slice::from_ref(visit.node))
            };
        if before.last().and_then(Node::code).is_none() {
            let run: Vec<u32> = from_here.iter().map_while(Node::code).collect();
            let span = Span::new(visit.node.span.start, from_here[run.len() - 1].span.end);
            self.say(span, phrases::literals(&run, self.dialect, visit.node.flags));
        }
    }

    fn conditional(&mut self, span: Span, conditional: &Conditional<'_>) {
        let proviso =
            self.python.as_ref().map(|own| own.proviso(conditional.condition, span, self.groups));
        let condition =
            phrases::condition(conditional.condition, self.groups) + proviso.unwrap_or_default();
        if matches!(conditional.condition, Condition::Define) {
            return self.open(span, condition);
        }
        match conditional.no {
            Some(_) => self.open(span, "one of two branches, chosen by a condition"),
            None => self.open(span, "a branch that is skipped unless a condition holds"),
        }
        // A lookaround is a child, and is introduced when the walk reaches it.
        if !matches!(conditional.condition, Condition::Assertion(_)) {
            self.say(conditional.condition_span, condition);
        }
    }

    fn say(&mut self, span: Span, text: impl Into<String>) {
        self.write(span, text.into(), false);
    }

    fn open(&mut self, span: Span, text: impl Into<String>) {
        self.write(span, text.into() + ":", true);
        self.depth += 1;
    }

    fn write(&mut self, span: Span, mut text: String, opens: bool) {
        if let Some(initial) = text.get_mut(..1) {
            initial.make_ascii_uppercase();
        }
        (self.on_line)(Line { text: &text, depth: self.depth, opens, span });
    }
}
