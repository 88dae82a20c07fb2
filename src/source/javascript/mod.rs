//! JavaScript and TypeScript: literals, and `RegExp` on constants.

mod outline;
mod strings;

use std::cell::OnceCell;

use foldhash::HashSet;
use memchr::{memchr_iter, memmem};
pub(super) use outline::abridged;
pub(super) use strings::Quoting;

use super::Scan;
use super::literal::{self, Literal, Piece};
use super::pattern::{Checkable, Pattern};
use super::tree::{Node, Path, Tree, children};
use super::usage::{Call, Certainty, Usage, Variables};
use crate::syntax::Dialect;

const CONSTRUCTOR: &str = "RegExp";
const GLOBALS: [&str; 4] = ["globalThis", "window", "self", "global"];
/// The property that holds a pattern's text.
const SOURCE: &str = "source";
/// What leaves the value of an expression as it is.
const WRAPPERS: &[&str] =
    &["parenthesized_expression", "as_expression", "satisfies_expression", "non_null_expression"];
const FUNCTIONS: &[&str] = &[
    "function_declaration",
    "function_expression",
    "generator_function",
    "generator_function_declaration",
    "arrow_function",
    "method_definition",
];

pub(super) fn find(tree: &Tree<'_>) -> Scan {
    let bytes = tree.text.as_bytes();
    let signs = memchr_iter(b'/', bytes).chain(memmem::find_iter(bytes, CONSTRUCTOR));
    let mut offsets: Vec<_> = signs.collect();
    offsets.sort();
    let (mut scan, mut variables) = (Scan::default(), Variables::default());
    let read_as_text = OnceCell::new();
    tree.leaves_at(offsets, |leaf| {
        let (path, pattern) = if let Some(path) = literal_at(leaf) {
            let Some(pattern) = from_literal(tree, path.node()) else { return };
            (path, pattern)
        } else if let Some(path) = construction_at(tree, leaf) {
            let arguments = path.node().child_by_field_name("arguments").map(children);
            let arguments = arguments.unwrap_or_default();
            // A literal that is copied is found by itself.
            let Some(first) = arguments.first().filter(|first| first.kind() != "regex") else {
                return;
            };
            match from_arguments(tree, path.node(), *first, arguments.get(1).copied()) {
                Some(pattern) => (path, pattern),
                None => return scan.built_at_run_time += 1,
            }
        } else {
            return;
        };
        let path = path.outside(WRAPPERS);
        if let Some(declarator) = path.as_field("variable_declarator", "value") {
            let name = tree.field(declarator.node(), "name");
            variables.add(scan.patterns.len(), name, path.within(FUNCTIONS));
        }
        let mut usage = usage(&method(tree, path), &pattern);
        usage.is_part |= stored_as(tree, path).is_some_and(|name| {
            read_as_text.get_or_init(|| names_read_as_text(tree)).contains(name)
        });
        scan.patterns.push(Pattern { usage, ..pattern });
    });
    let mention = |path: Path<'_, '_>| {
        let is_use = matches!(path.kind(), "identifier" | "shorthand_property_identifier")
            && path.as_field("variable_declarator", "name").is_none();
        is_use.then(|| method(tree, path.outside(WRAPPERS)))
    };
    variables.follow(tree, &mut scan.patterns, mention, usage);
    scan
}

/// The property or the variable that gets this value, other than by a declaration. Its calls are
/// not followed, since any object may have a property of that name.
fn stored_as<'t>(tree: &Tree<'t>, value: Path<'_, '_>) -> Option<&'t str> {
    const STORES: [(&str, &str, &str); 4] = [
        ("pair", "key", "value"),
        ("assignment_expression", "left", "right"),
        ("field_definition", "property", "value"),
        ("public_field_definition", "name", "value"),
    ];
    let target = STORES.into_iter().find_map(|(kind, target, field)| {
        value.as_field(kind, field)?.node().child_by_field_name(target)
    });
    Some(last_name(tree, target?))
}

/// Each `name` of a `name.source`.
fn names_read_as_text<'t>(tree: &Tree<'t>) -> HashSet<&'t str> {
    let mut names = HashSet::default();
    tree.words(
        |word| word == SOURCE,
        |_, leaf| {
            let member = leaf.as_field("member_expression", "property");
            let object = member.and_then(|member| member.node().child_by_field_name("object"));
            names.extend(object.map(|object| last_name(tree, object)));
        },
    );
    names
}

/// That is `b` in `b`, `'b'`, `a.b` and `a['b']`.
fn last_name<'t>(tree: &Tree<'t>, node: Node<'_>) -> &'t str {
    let last = ["property", "index"].into_iter().find_map(|field| node.child_by_field_name(field));
    tree.text_of(last.unwrap_or(node)).trim_matches(['\'', '"'])
}

/// The literal that this leaf opens.
fn literal_at<'p, 't>(leaf: Path<'p, 't>) -> Option<Path<'p, 't>> {
    let opens = |parent: &Path<'_, '_>| parent.node().start_byte() == leaf.node().start_byte();
    leaf.parent().filter(|parent| opens(parent) && parent.kind() == "regex")
}

/// The call of `RegExp` that this leaf names, with or without `new`.
fn construction_at<'p, 't>(tree: &Tree<'_>, leaf: Path<'p, 't>) -> Option<Path<'p, 't>> {
    let name = Some(leaf).filter(|leaf| tree.text_of(leaf.node()) == CONSTRUCTOR)?;
    let global = name
        .as_field("member_expression", "property")
        .filter(|member| GLOBALS.contains(&tree.field(member.node(), "object")));
    let callee = global.unwrap_or(name);
    callee
        .as_field("new_expression", "constructor")
        .or(callee.as_field("call_expression", "function"))
}

fn from_literal(tree: &Tree<'_>, node: Node<'_>) -> Option<Pattern> {
    let content = node.child_by_field_name("pattern").filter(|_| !node.has_error())?.byte_range();
    let flags = content.end + 1..node.end_byte();
    let piece = Piece { quoting: literal::Quoting::JavaScript(Quoting::Slashes), content };
    let pattern = unflagged(Literal::read(tree.text, vec![piece])?, node);
    Some(with_flags(pattern, tree.text.get(flags.clone())?, flags))
}

fn from_arguments(
    tree: &Tree<'_>,
    call: Node<'_>,
    regex: Node<'_>,
    flags: Option<Node<'_>>,
) -> Option<Pattern> {
    let pattern = unflagged(strings::constant(tree, regex)?, call);
    let Some(flags) = flags.filter(|flags| flags.kind() != "undefined") else {
        return Some(with_flags(pattern, "", 0..0));
    };
    Some(match strings::constant(tree, flags) {
        Some(letters) => {
            with_flags(pattern, &letters.value, letters.source(0..letters.value.len()))
        }
        None => pattern,
    })
}

fn unflagged(literal: Literal, node: Node<'_>) -> Pattern {
    let usage = Usage::of(Call::FIRST, Certainty::Assumed);
    Pattern::new(Dialect::JavaScript, literal, node.start_byte(), usage)
}

fn with_flags(pattern: Pattern, letters: &str, range: std::ops::Range<usize>) -> Pattern {
    let repeated = || letters.char_indices().find(|&(at, c)| letters[..at].contains(c));
    let checkable = match Dialect::JavaScript.flags(letters).map(|flags| (flags, repeated())) {
        Err(unknown) => Checkable::Refused(unknown.to_string(), range),
        Ok((_, Some((_, c)))) => {
            Checkable::Refused(format!("the flag {c:?} is given twice"), range)
        }
        Ok((flags, None)) => Checkable::Yes(flags),
    };
    Pattern { letters: Some(letters.into()), checkable, ..pattern }
}

/// What is done with a regular expression.
enum Method {
    /// It finds all matches under `g`, at once or call by call, and else the first.
    ByFlag,
    First,
    All,
    Source,
    /// `RegExp` makes another of its text, perhaps with other flags.
    Copy,
    Unknown,
}

fn method(tree: &Tree<'_>, regex: Path<'_, '_>) -> Method {
    if let Some(member) = regex.as_field("member_expression", "object") {
        return match tree.field(member.node(), "property") {
            "test" | "exec" if member.as_field("call_expression", "function").is_some() => {
                Method::ByFlag
            }
            "lastIndex" => Method::ByFlag,
            SOURCE | "toString" => Method::Source,
            _ => Method::Unknown,
        };
    }
    let Some(list) = regex.parent() else { return Method::Unknown };
    match list.kind() {
        "template_substitution" => return Method::Source,
        "binary_expression" if tree.field(list.node(), "operator") == "+" => return Method::Source,
        _ => {}
    }
    let callee =
        [("call_expression", "function"), ("new_expression", "constructor")].into_iter().find_map(
            |(kind, callee)| list.as_field(kind, "arguments")?.node().child_by_field_name(callee),
        );
    match callee.map(|callee| last_name(tree, callee)) {
        Some(CONSTRUCTOR) => return Method::Copy,
        Some("String") => return Method::Source,
        _ => {}
    }
    let name = callee.map_or("", |callee| tree.field(callee, "property"));
    let is_at = |index| list.node().named_child(index) == Some(regex.node());
    match name {
        "match" | "replace" if is_at(0) => Method::ByFlag,
        "search" if is_at(0) => Method::First,
        "matchAll" | "replaceAll" | "split" if is_at(0) => Method::All,
        // A replacement is turned into a string.
        "replace" | "replaceAll"
            if is_at(1)
                && list.node().named_child(0).is_some_and(|first| first.kind() != "comment") =>
        {
            Method::Source
        }
        _ => Method::Unknown,
    }
}

fn usage(method: &Method, pattern: &Pattern) -> Usage {
    let has = |letter| pattern.letters.as_ref().is_some_and(|letters| letters.contains(letter));
    let by_flag = if has('g') { Call::ALL } else { Call::FIRST };
    // `split` drops the flag `y`, and so starts where the check does not.
    let certainty = if has('y') { Certainty::Seen } else { Certainty::Exact };
    match method {
        Method::ByFlag => Usage::of(by_flag, certainty),
        Method::First => Usage::of(Call::FIRST, certainty),
        Method::All => Usage::of(Call::ALL, certainty),
        Method::Source => Usage::part(),
        Method::Copy => Usage { is_part: true, ..Usage::of(by_flag, Certainty::Assumed) },
        Method::Unknown => Usage::of(by_flag, Certainty::Assumed),
    }
}
