//! PHP: the `preg_` functions on constants.

mod delimiters;
mod strings;

pub(super) use delimiters::delimited;
pub(super) use strings::Quoting;

use super::Scan;
use super::pattern::{Checkable, Pattern};
use super::tree::{Node, Tree, children};
use super::usage::{Call, Certainty, Usage};
use crate::syntax::Dialect;

const PREFIX: &str = "preg_";

/// Where a function's first argument has patterns.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Patterns {
    One,
    OneOrValues,
    Keys,
}

fn function(name: &str) -> Option<(Call, Patterns)> {
    name.get(..PREFIX.len()).filter(|start| start.eq_ignore_ascii_case(PREFIX))?;
    Some(match &*name[PREFIX.len()..].to_ascii_lowercase() {
        "match" | "grep" => (Call::FIRST, Patterns::One),
        "match_all" | "split" => (Call::ALL, Patterns::One),
        "replace" | "replace_callback" | "filter" => (Call::ALL, Patterns::OneOrValues),
        "replace_callback_array" => (Call::ALL, Patterns::Keys),
        _ => return None,
    })
}

pub(super) fn may_have_patterns(text: &str) -> bool {
    let mut starts = text.as_bytes().windows(PREFIX.len());
    starts.any(|start| start.eq_ignore_ascii_case(PREFIX.as_bytes()))
}

pub(super) fn find(tree: &Tree<'_>) -> Scan {
    let mut scan = Scan::default();
    let is_wanted = |word: &str| function(word).is_some();
    tree.words(is_wanted, |name, leaf| {
        let is_global = |outer: &super::tree::Path<'_, '_>| {
            outer.kind() == "qualified_name" && tree.text_of(outer.node()).len() == name.len() + 1
        };
        let callee = leaf.parent().filter(is_global).unwrap_or(leaf);
        let Some(path) = callee.as_field("function_call_expression", "function") else { return };
        let Some((call, patterns)) = function(name) else { return };
        let arguments = path.node().child_by_field_name("arguments").map(children);
        let arguments = arguments.unwrap_or_default();
        let argument = |index: usize, name: &str| {
            let named = arguments.iter().find(|&&argument| tree.field(argument, "name") == name);
            named.or(arguments.get(index).filter(|&&at| tree.field(at, "name").is_empty())).copied()
        };
        let Some(first) = argument(0, "pattern").and_then(|first| children(first).pop()) else {
            return;
        };
        let has_offset = argument(4, "offset").is_some() && patterns == Patterns::One
            || arguments.iter().any(|&argument| tree.text_of(argument).starts_with("..."));
        let certainty = if has_offset { Certainty::Seen } else { Certainty::Exact };
        for node in expressions(first, patterns) {
            match read(tree, node, path.node(), Usage::of(call, certainty)) {
                Some(pattern) => scan.patterns.push(pattern),
                None => scan.built_at_run_time += 1,
            }
        }
    });
    scan
}

/// The expressions in an argument that are patterns.
fn expressions(argument: Node<'_>, patterns: Patterns) -> Vec<Node<'_>> {
    if patterns == Patterns::One || argument.kind() != "array_creation_expression" {
        return vec![argument];
    }
    let elements = children(argument).into_iter().map(children);
    let chosen = elements.filter_map(|parts| match patterns {
        Patterns::Keys => parts.first().copied(),
        Patterns::One | Patterns::OneOrValues => parts.last().copied(),
    });
    chosen.collect()
}

fn read(tree: &Tree<'_>, node: Node<'_>, call: Node<'_>, usage: Usage) -> Option<Pattern> {
    let mut literal = strings::constant(tree, node, false)?;
    // Only the modifiers tell whether the bytes that escapes give are UTF-8.
    if delimiters::split(&literal.value).is_ok_and(|parts| parts.letters.contains('u')) {
        literal = strings::constant(tree, node, true)?;
    }
    let parts = delimiters::split(&literal.value);
    let pattern = Pattern::new(Dialect::Pcre2, literal, call.start_byte(), usage);
    Some(match parts {
        Ok(delimiters::Parts { body, letters, flags, anchored }) => {
            let call = Call { anchored, ..pattern.usage.calls[0] };
            let usage = Usage::of(call, pattern.usage.certainty);
            Pattern {
                body,
                letters: Some(letters),
                checkable: Checkable::Yes(flags),
                usage,
                ..pattern
            }
        }
        Err((message, bytes)) => {
            let checkable = Checkable::Refused(message, pattern.literal.source(bytes));
            Pattern { letters: Some(String::new()), checkable, ..pattern }
        }
    })
}
