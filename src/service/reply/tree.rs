//! A syntax tree as a reply.

use bumpalo::Bump;

use super::json::Json;
use crate::output::Output;
use crate::syntax::ast::{
    Anchor, Class, ClassName, Condition, Conditional, GroupKind, Kind, Mode, NameFlavor,
    NamedClass, Node, Quantifier, Reference, Repeat, SetOperator, Setting, Verb, VerbKind,
};
use crate::syntax::{Tree, Visit, walk};
use crate::unicode::char_or_replacement;

/// With `numbered`, each capturing group gives its number.
pub(in crate::service) fn write_tree<'a>(
    out: &mut Output,
    tree: &Tree<'a>,
    arena: &'a Bump,
    numbered: bool,
) {
    out.raw(r#""parse_tree":"#);
    for Visit { node, parent, index, entering } in walk(tree.root, arena) {
        if !entering {
            let is_list = matches!(
                node.kind,
                Kind::Sequence(_)
                    | Kind::Alternatives(_)
                    | Kind::SetOperation(_)
                    | Kind::Strings(_)
            );
            if is_list {
                out.raw("]}")
            } else {
                out.raw("}")
            };
            continue;
        }
        if let Some(Kind::Conditional(conditional)) = parent.map(|parent| parent.kind) {
            out.raw(key_in(conditional, index));
        } else {
            out.separator(index);
        }
        open_node(out, node, numbered);
    }
    out.raw("}}");
}

/// What comes before a conditional's child. A lookaround stands inside the `condition` object.
fn key_in(conditional: &Conditional<'_>, index: usize) -> &'static str {
    match (matches!(conditional.condition, Condition::Assertion(_)), index) {
        (true, 0) => r#","lookaround":"#,
        (true, 1) | (false, 0) => r#"},"yes":"#,
        _ => r#","no":"#,
    }
}

/// Writes a node up to its first child.
fn open_node(out: &mut Output, node: &Node<'_>, numbered: bool) {
    out.raw(r#"{"span":"#).span(node.span).raw(r#","type":"#);
    match node.kind {
        Kind::Empty => out.raw(r#""empty""#),
        Kind::Literal(c) => out.raw(r#""literal","char":"#).character(c),
        Kind::Surrogate(unit) => write_code(out.raw(r#""literal""#), "", unit.into()),
        Kind::Strings(_) => out.raw(r#""class_strings","strings":["#),
        Kind::Wildcard => out.raw(r#""wildcard""#),
        Kind::Class(class) => write_class(out, class),
        Kind::NamedClass(class) => write_class_name(out.raw(r#""named_class""#), class),
        Kind::LineBreak => out.raw(r#""line_break""#),
        Kind::Sequence(_) => out.raw(r#""sequence","items":["#),
        Kind::Alternatives(_) => out.raw(r#""alternatives","alternatives":["#),
        Kind::Group(group) => {
            write_group(out, group.kind);
            if numbered && let Some(number) = group.kind.number() {
                out.raw(r#","number":"#).number(number);
            }
            out.raw(r#","inner":"#)
        }
        Kind::Repeat(repeat) => write_quantifier(out, repeat).raw(r#","inner":"#),
        Kind::Anchor(anchor) => out.raw(r#""anchor","kind":"#).string(anchor_name(anchor)),
        Kind::Lookaround(lookaround) => {
            out.raw(r#""lookaround","direction":"#).string(if lookaround.behind {
                "behind"
            } else {
                "ahead"
            });
            out.raw(r#","negated":"#).boolean(lookaround.negated);
            out.raw(if lookaround.atomic {
                r#","inner":"#
            } else {
                r#","non_atomic":true,"inner":"#
            })
        }
        Kind::Backreference(target) => write_reference(out.raw(r#""backreference""#), target),
        Kind::Subroutine(target) => write_reference(out.raw(r#""subroutine""#), target),
        Kind::Grapheme => out.raw(r#""grapheme""#),
        Kind::Verb(verb) => write_verb(out, verb),
        Kind::Setting(setting) => write_setting(out, setting),
        Kind::ScanSubstring(scan) => {
            out.raw(r#""scan_substring","groups":["#);
            for (index, &target) in scan.groups.iter().enumerate() {
                write_group_reference(out.separator(index), target);
            }
            out.raw(r#"],"inner":"#)
        }
        Kind::ExtendedClass(_) => out.raw(r#""extended_class","inner":"#),
        Kind::SetOperation(operation) => out
            .raw(r#""set_operation","operator":"#)
            .string(operator_name(operation.operator))
            .raw(r#","operands":["#),
        Kind::Conditional(conditional) => open_condition(out, conditional),
        Kind::ResetMatchStart => out.raw(r#""reset_match_start""#),
        Kind::SetFlags(change) => out.raw(r#""set_flags","flags":"#).string(change.letters),
        Kind::Comment(text) => out.raw(r#""comment","text":"#).string(text),
    };
}

/// Writes `char`, and for half of a surrogate pair `code_unit`, with a `prefix` before each name.
#[inline(always)]
fn write_code<'o>(out: &'o mut Output, prefix: &str, code: u32) -> &'o mut Output {
    out.raw(",\"").raw(prefix).raw(r#"char":"#).character(char_or_replacement(code));
    match char::from_u32(code) {
        Some(_) => out,
        None => out.raw(",\"").raw(prefix).raw(r#"code_unit":"#).number(code),
    }
}

fn write_class<'o>(out: &'o mut Output, class: &Class<'_>) -> &'o mut Output {
    out.raw(r#""character_class","inverted":"#).boolean(class.inverted).raw(r#","ranges":["#);
    for (index, range) in class.ranges.iter().enumerate() {
        out.separator(index).raw(r#"{"span":"#).span(range.span);
        let (first, last) = range.codes;
        if first == last {
            write_code(out.raw(r#","range":{"single_char":true"#), "", first);
        } else {
            write_code(out.raw(r#","range":{"single_char":false"#), "first_", first);
            write_code(out, "last_", last);
        }
        out.raw("}}");
    }
    if !class.named.is_empty() {
        out.raw(r#"],"named":["#);
    }
    for (index, named) in class.named.iter().enumerate() {
        out.separator(index).raw(r#"{"span":"#).span(named.span).raw(r#","type":"named_class""#);
        write_class_name(out, named).raw("}");
    }
    out.raw("]")
}

fn write_class_name<'o>(out: &'o mut Output, class: &NamedClass<'_>) -> &'o mut Output {
    out.raw(r#","kind":"#);
    match class.name {
        ClassName::Digit => out.string("digit"),
        ClassName::Word => out.string("word"),
        ClassName::Space => out.string("space"),
        ClassName::HorizontalSpace => out.string("horizontal_space"),
        ClassName::VerticalSpace => out.string("vertical_space"),
        ClassName::Newline => out.string("newline"),
        ClassName::Posix(name) => out.raw(r#""posix","name":"#).string(name),
        ClassName::Property(name) => out.raw(r#""property","name":"#).string(name),
    };
    out.raw(r#","inverted":"#).boolean(class.inverted)
}

fn write_group<'o>(out: &'o mut Output, kind: GroupKind<'_>) -> &'o mut Output {
    out.raw(r#""group","capture":{"type":"#);
    match kind {
        GroupKind::Numbered(_) => out.raw(r#""index"}"#),
        GroupKind::Named(_, name, flavor) => {
            out.raw(r#""name","name":"#).string(name).raw(match flavor {
                NameFlavor::Apostrophes => r#","flavor":"apostrophes"}"#,
                NameFlavor::Angles => r#","flavor":"angles"}"#,
                NameFlavor::AnglesWithP => r#","flavor":"angles_with_p"}"#,
            })
        }
        GroupKind::NonCapturing => out.raw(r#""none"}"#),
        GroupKind::Flags(change) => out.raw(r#""none"},"flags":"#).string(change.letters),
        GroupKind::Atomic => out.raw(r#""none"},"atomic":true"#),
        GroupKind::ScriptRun => out.raw(r#""none"},"script_run":true"#),
        GroupKind::AtomicScriptRun => out.raw(r#""none"},"script_run":true,"atomic":true"#),
        GroupKind::BranchReset => out.raw(r#""none"},"branch_reset":true"#),
    }
}

fn write_quantifier<'o>(out: &'o mut Output, repeat: &Repeat<'_>) -> &'o mut Output {
    match (repeat.quantifier, repeat.max) {
        (Quantifier::Optional, _) => out.raw(r#""optional""#),
        (Quantifier::Star, _) => out.raw(r#""star""#),
        (Quantifier::Plus, _) => out.raw(r#""plus""#),
        (Quantifier::Counted, None) => out.raw(r#""repeat","min":"#).number(repeat.min),
        (Quantifier::Counted, Some(max)) => {
            out.raw(r#""repeat","min":"#).number(repeat.min).raw(r#","max":"#).number(max)
        }
    };
    match repeat.mode {
        Mode::Greedy => out,
        Mode::Lazy => out.raw(r#","mode":"lazy""#),
        Mode::Possessive => out.raw(r#","mode":"possessive""#),
    }
}

fn anchor_name(anchor: Anchor) -> &'static str {
    match anchor {
        Anchor::StringStart => "string_start",
        Anchor::StringEnd => "string_end",
        Anchor::StringEndOrFinalNewline => "string_end_or_final_newline",
        Anchor::LineStart => "line_start",
        Anchor::LineEnd => "line_end",
        Anchor::WordBoundary => "word_boundary",
        Anchor::NotWordBoundary => "not_word_boundary",
        Anchor::WordStart => "word_start",
        Anchor::WordEnd => "word_end",
        Anchor::SearchStart => "search_start",
    }
}

fn write_verb<'o>(out: &'o mut Output, verb: &Verb<'_>) -> &'o mut Output {
    out.raw(r#""verb","verb":"#).string(match verb.kind {
        VerbKind::Accept => "accept",
        VerbKind::Fail => "fail",
        VerbKind::Mark => "mark",
        VerbKind::Commit => "commit",
        VerbKind::Prune => "prune",
        VerbKind::Skip => "skip",
        VerbKind::Then => "then",
    });
    match verb.name {
        Some(name) => out.raw(r#","name":"#).string(name),
        None => out,
    }
}

fn write_setting<'o>(out: &'o mut Output, setting: &Setting<'_>) -> &'o mut Output {
    out.raw(r#""setting","name":"#).string(setting.name);
    match setting.value {
        Some(value) => out.raw(r#","value":"#).number(value),
        None => out,
    }
}

fn operator_name(operator: SetOperator) -> &'static str {
    match operator {
        SetOperator::Union => "union",
        SetOperator::Intersection => "intersection",
        SetOperator::Difference => "difference",
        SetOperator::SymmetricDifference => "symmetric_difference",
        SetOperator::Complement => "complement",
    }
}

fn write_reference<'o>(out: &'o mut Output, target: Reference<'_>) -> &'o mut Output {
    write_group_reference(out.raw(r#","group":"#), target)
}

fn write_group_reference<'o>(out: &'o mut Output, target: Reference<'_>) -> &'o mut Output {
    match target {
        Reference::Number(index) => out.raw(r#"{"type":"index","index":"#).number(index),
        Reference::Name(name) => out.raw(r#"{"type":"name","name":"#).string(name),
    }
    .raw("}")
}

/// Leaves the `condition` object open, for [`key_in`] to close.
fn open_condition<'o>(out: &'o mut Output, conditional: &Conditional<'_>) -> &'o mut Output {
    out.raw(r#""conditional","condition":{"span":"#)
        .span(conditional.condition_span)
        .raw(r#","type":"#);
    match conditional.condition {
        Condition::Captured(target) => write_reference(out.raw(r#""captured""#), target),
        Condition::InSubroutine(Some(target)) => {
            write_reference(out.raw(r#""in_subroutine""#), target)
        }
        Condition::InSubroutine(None) => out.raw(r#""in_subroutine""#),
        Condition::Define => out.raw(r#""define""#),
        Condition::Version(holds) => out.raw(r#""version","holds":"#).boolean(holds),
        Condition::Assertion(_) => out.raw(r#""assertion""#),
    }
}
