//! `rxtrace explain` and `rxtrace parse`: an indented line for each part of a pattern.

use std::ffi::OsString;
use std::io::{self, Write};

use anstyle::Style;
use bumpalo::Bump;
use clap::Args;

use super::error::Error;
use super::excerpt::{Text, escape, escape_half, pad, place, width};
use super::json;
use super::pattern::PatternOptions;
use super::status::{self, Status};
use super::terminal::{BOLD, FAINT, Out, OutputOptions, PLAIN};
use crate::service::Operation;
use crate::syntax::ast::{Class, Condition, GroupKind, Kind, Mode, Reference, Repeat, SetOperator};
use crate::syntax::{Span, Tree, walk};

const PART_COLUMNS: usize = 24;
/// Deeper lines give their depth as a number, which keeps the output in proportion.
const MAX_INDENT: u32 = 20;

#[derive(Args)]
#[command(after_help = "Put -- before a pattern that starts with a hyphen.")]
pub(super) struct Options {
    /// The pattern, in its dialect's syntax; left out with --file
    #[arg(required_unless_present = "file", conflicts_with = "file")]
    pattern: Option<OsString>,

    #[command(flatten)]
    source: PatternOptions,

    #[command(flatten)]
    output: OutputOptions,
}

pub(super) fn explain(options: &Options) -> Result<Status, Error> {
    run(options, Operation::Explain, |outline, tree, arena| {
        crate::explain::explain(tree, arena, |line| {
            let style = if line.opens { BOLD } else { PLAIN };
            outline.line(line.span, line.depth, style, line.text);
        });
    })
}

pub(super) fn parse(options: &Options) -> Result<Status, Error> {
    run(options, Operation::Parse, |outline, tree, arena| {
        let mut depth = 0;
        for visit in walk(tree.root, arena) {
            if !visit.entering {
                depth -= 1;
                continue;
            }
            let (span, kind) = (visit.node.span, visit.node.kind);
            outline.node(span, depth, &label(kind));
            depth += 1;
            if let Kind::Class(class) = kind {
                for (span, label) in members(class) {
                    outline.node(span, depth, &label);
                }
            }
        }
    })
}

fn run(
    options: &Options,
    operation: Operation,
    write: impl for<'a> FnOnce(&mut Outline, &Tree<'a>, &'a Bump),
) -> Result<Status, Error> {
    let out = options.output.open();
    let pattern = options.source.load(options.pattern.as_deref())?;
    if options.output.json {
        return json::describe(operation, &pattern);
    }
    let (arena, text) = (Bump::new(), Text::pattern(&pattern.text).read_as(pattern.source()));
    let mut outline = Outline {
        out,
        written: Ok(()),
        parts: width(&text.quote(Span::new(0, text.len()), PART_COLUMNS)),
        pattern: text,
    };
    write(&mut outline, &pattern.parse(&arena)?, &arena);
    let written = outline.written.and_then(|()| outline.out.flush());
    status::conclude(written, Status::Success)
}

struct Outline {
    out: Out,
    /// After a failure nothing more is written.
    written: io::Result<()>,
    pattern: Text,
    /// The width of the column of parts.
    parts: usize,
}

impl Outline {
    fn node(&mut self, span: Span, depth: u32, label: &str) {
        let text = format!("{label} {FAINT}{}{FAINT:#}", place(span));
        self.line(span, depth, PLAIN, &text);
    }

    fn line(&mut self, span: Span, depth: u32, style: Style, text: &str) {
        let part = pad(&self.pattern.quote(span, PART_COLUMNS), self.parts);
        let mut indent = "  ".repeat(depth.min(MAX_INDENT) as usize);
        if depth > MAX_INDENT {
            indent += &format!("({depth} deep) ");
        }
        if self.written.is_ok() {
            self.written = writeln!(self.out, "{part}  {indent}{style}{text}{style:#}");
        }
    }
}

fn label(kind: Kind<'_>) -> String {
    String::from(match kind {
        Kind::Empty => "empty",
        Kind::Literal(c) => return format!("literal {}", character(c.into())),
        Kind::Surrogate(unit) => return format!("literal {}", character(unit.into())),
        Kind::Strings(_) => "strings",
        Kind::Wildcard => "wildcard",
        Kind::Class(class) if class.inverted => "inverted class",
        Kind::Class(_) => "class",
        Kind::NamedClass(_) => "named class",
        Kind::LineBreak => "line break",
        Kind::Sequence(_) => "sequence",
        Kind::Alternatives(_) => "alternatives",
        Kind::Group(group) => match group.kind {
            GroupKind::Numbered(number) => return format!("group {number}"),
            GroupKind::Named(number, name, _) => {
                return format!("group {number} ({})", escape(name));
            }
            GroupKind::NonCapturing => "non-capturing group",
            GroupKind::Flags(change) => return format!("group with flags {}", change.letters),
            GroupKind::Atomic => "atomic group",
            GroupKind::ScriptRun => "script run",
            GroupKind::AtomicScriptRun => "atomic script run",
            GroupKind::BranchReset => "branch reset",
        },
        Kind::Repeat(repeat) => return quantifier(repeat),
        Kind::Anchor(_) => "anchor",
        Kind::Grapheme => "grapheme cluster",
        Kind::Verb(_) => "verb",
        Kind::Setting(_) => "setting",
        Kind::ScanSubstring(_) => "scan of a capture",
        Kind::ExtendedClass(_) => "extended class",
        Kind::SetOperation(operation) => match operation.operator {
            SetOperator::Union => "union",
            SetOperator::Intersection => "intersection",
            SetOperator::Difference => "difference",
            SetOperator::SymmetricDifference => "symmetric difference",
            SetOperator::Complement => "complement",
        },
        Kind::Lookaround(lookaround) if !lookaround.atomic && lookaround.behind => {
            "non-atomic lookbehind"
        }
        Kind::Lookaround(lookaround) if !lookaround.atomic => "non-atomic lookahead",
        Kind::Lookaround(lookaround) => match (lookaround.negated, lookaround.behind) {
            (false, false) => "lookahead",
            (false, true) => "lookbehind",
            (true, false) => "negative lookahead",
            (true, true) => "negative lookbehind",
        },
        Kind::Backreference(target) => return format!("backreference to {}", group(target)),
        Kind::Subroutine(target) => return format!("call of {}", group(target)),
        Kind::Conditional(conditional) => match conditional.condition {
            Condition::Captured(target) => return format!("conditional on {}", group(target)),
            Condition::InSubroutine(_) => "conditional on a call",
            Condition::Define => "definitions",
            Condition::Version(_) => "conditional on the version",
            Condition::Assertion(_) => "conditional on a lookaround",
        },
        Kind::ResetMatchStart => "reset of the match's start",
        Kind::SetFlags(_) => "flags",
        Kind::Comment(_) => "comment",
    })
}

fn quantifier(repeat: &Repeat<'_>) -> String {
    let mode = match repeat.mode {
        Mode::Greedy => "",
        Mode::Lazy => "lazy ",
        Mode::Possessive => "possessive ",
    };
    match (repeat.min, repeat.max) {
        (min, Some(max)) if min == max => format!("{mode}repeat {{{min}}}"),
        (min, Some(max)) => format!("{mode}repeat {{{min},{max}}}"),
        (min, None) => format!("{mode}repeat {{{min},}}"),
    }
}

fn members(class: &Class<'_>) -> Vec<(Span, String)> {
    let ranges = class.ranges.iter().map(|range| {
        let (first, last) = (character(range.codes.0), character(range.codes.1));
        match range.codes.0 == range.codes.1 {
            true => (range.span, format!("character {first}")),
            false => (range.span, format!("range {first} to {last}")),
        }
    });
    let named = class.named.iter().map(|named| (named.span, label(Kind::NamedClass(named))));
    let mut members: Vec<_> = ranges.chain(named).collect();
    members.sort_by_key(|(span, _)| span.start);
    members
}

fn character(code: u32) -> String {
    match char::from_u32(code) {
        Some(c) => Text::string(&c.to_string()).quote(Span::new(0, 1), PART_COLUMNS),
        None => format!("\"{}\"", escape_half(code as u16)),
    }
}

fn group(target: Reference<'_>) -> String {
    match target {
        Reference::Number(0) => "the whole pattern".into(),
        Reference::Number(number) => format!("group {number}"),
        Reference::Name(name) => format!("group {}", escape(name)),
    }
}
