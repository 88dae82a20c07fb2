//! Python: the functions of `re` on constants.

mod flags;
mod names;
mod strings;

use names::{Names, SCOPES};
pub(super) use strings::Quoting;

use super::Scan;
use super::pattern::{Checkable, Pattern};
use super::tree::{Node, Path, Tree, children, words};
use super::usage::{Call, Certainty, Usage, Variables};
use crate::syntax::Dialect;

const PARENTHESES: &[&str] = &["parenthesized_expression"];

/// What only declares a name, or asks whether it is set yet.
const NO_USES: &[&str] = &[
    "global_statement",
    "nonlocal_statement",
    "comparison_operator",
    "not_operator",
    "if_statement",
];

/// The lines at a function's start in which `global` is sought.
const MAX_LINES: usize = 200;

/// A function of `re` that takes a pattern: how it matches, and the place of its flags.
fn function(name: &str) -> Option<(Option<Call>, usize)> {
    Some(match name {
        "compile" => (None, 1),
        "search" => (Some(Call::FIRST), 2),
        "match" => (Some(Call::AT_START), 2),
        "fullmatch" => (Some(Call::WHOLE), 2),
        "findall" | "finditer" => (Some(Call::ALL), 2),
        "split" => (Some(Call::ALL), 3),
        "sub" | "subn" => (Some(Call::ALL), 4),
        _ => return None,
    })
}

/// Whether it has `re.sub` or the like, `re as` or `re import`. Prose such as "re-raise" has not.
pub(super) fn may_have_patterns(text: &str) -> bool {
    let mut pairs = words(text).filter(|(_, word)| *word == "re").map(|(at, _)| {
        let rest = &text[at + "re".len()..];
        words(rest).next().map_or(("", ""), |(start, word)| (&rest[..start], word))
    });
    pairs.any(|(gap, word)| {
        matches!(word, "as" | "import") || function(word).is_some() || gap.contains('#')
    })
}

pub(super) fn find(tree: &Tree<'_>) -> Scan {
    let names = Names::new(tree);
    let (mut scan, mut variables) = (Scan::default(), Variables::default());
    let is_wanted = |word: &str| function(word).is_some() || names.is_imported(word);
    tree.words(is_wanted, |_, leaf| {
        let callee = leaf.as_field("attribute", "attribute").unwrap_or(leaf);
        let Some(path) = callee.as_field("call", "function") else { return };
        let Some((call, flags_at)) = names.member(callee.node()).and_then(function) else { return };
        let arguments = Arguments::of(tree, path.node());
        let regex = arguments.get(0, "pattern").ok().flatten();
        let Some((literal, is_bytes)) = regex.and_then(|regex| strings::constant(tree, regex))
        else {
            return scan.built_at_run_time += 1;
        };
        let usage = match call {
            Some(call) => Usage::of(arguments.narrow(call, flags_at), Certainty::Exact),
            None => {
                let path = path.outside(PARENTHESES);
                if let Some((name, scope)) = variable(tree, path) {
                    variables.add(scan.patterns.len(), name, scope);
                }
                usage_of_compiled(tree, path)
            }
        };
        let mut pattern = Pattern::new(Dialect::Python, literal, path.node().start_byte(), usage);
        let bits = arguments.get(flags_at, "flags").ok();
        let bits =
            bits.and_then(|flags| flags.map_or(Some(0), |flags| flags::value(flags, &names)));
        pattern.letters = bits.and_then(|bits| flags::letters(bits, is_bytes, pattern.regex()));
        let flags =
            pattern.letters.as_ref().and_then(|letters| Dialect::Python.flags(letters).ok());
        pattern.checkable = flags.map_or(Checkable::Unknown, Checkable::Yes);
        scan.patterns.push(pattern);
    });
    let mention = |leaf: Path<'_, '_>| {
        let path = leaf.as_field("attribute", "attribute").unwrap_or(leaf);
        let is_use = leaf.kind() == "identifier"
            && path.as_field("assignment", "left").is_none()
            && path.as_field("keyword_argument", "name").is_none()
            && path.parent().is_some_and(|parent| !NO_USES.contains(&parent.kind()));
        is_use.then(|| usage_of_compiled(tree, path.outside(PARENTHESES)))
    };
    variables.follow(tree, &mut scan.patterns, mention, |usage, _| usage.clone());
    scan
}

/// The name that a value is assigned to, and where it is known. An attribute's is known anywhere.
fn variable<'t>(tree: &Tree<'t>, value: Path<'_, '_>) -> Option<(&'t str, std::ops::Range<usize>)> {
    let target = value.as_field("assignment", "right")?.node().child_by_field_name("left")?;
    match target.kind() {
        "identifier" => {
            let (name, scope) = (tree.text_of(target), value.within(SCOPES));
            let is_shared = |line: &str| {
                let mut words = words(line).map(|(_, word)| word);
                matches!(words.next(), Some("global" | "nonlocal"))
                    && words.any(|word| word == name)
            };
            let before =
                tree.text.get(scope.start..target.start_byte()).filter(|_| scope.end < usize::MAX);
            let is_local =
                !before.is_some_and(|before| before.lines().take(MAX_LINES).any(is_shared));
            Some((name, if is_local { scope } else { 0..usize::MAX }))
        }
        "attribute" => Some((tree.field(target, "attribute"), 0..usize::MAX)),
        _ => None,
    }
}

/// What the code around a compiled pattern does with it.
fn usage_of_compiled(tree: &Tree<'_>, pattern: Path<'_, '_>) -> Usage {
    let assumed = Usage::of(Call::FIRST, Certainty::Assumed);
    let Some(method) = pattern.as_field("attribute", "object") else { return assumed };
    let name = tree.field(method.node(), "attribute");
    let Some((Some(call), _)) = function(name) else {
        return if name == "pattern" { Usage::part() } else { assumed };
    };
    // A second argument is where to start, except in the methods that have no such thing.
    let is_from_start = matches!(name, "sub" | "subn" | "split")
        || method
            .as_field("call", "function")
            .is_some_and(|call| matches!(Arguments::of(tree, call.node()).get(1, "pos"), Ok(None)));
    Usage::of(call, if is_from_start { Certainty::Exact } else { Certainty::Seen })
}

struct Arguments<'a, 't> {
    tree: &'a Tree<'t>,
    all: Vec<Node<'a>>,
}

/// An argument may be among those that `*` or `**` unpacks.
struct Unpacked;

impl<'a, 't> Arguments<'a, 't> {
    fn of(tree: &'a Tree<'t>, call: Node<'a>) -> Self {
        Self { tree, all: call.child_by_field_name("arguments").map(children).unwrap_or_default() }
    }

    fn get(&self, index: usize, keyword: &str) -> Result<Option<Node<'a>>, Unpacked> {
        let is_unpacked = |node: &Node<'_>| node.kind().ends_with("_splat");
        let is_keyword = |node: &Node<'_>| node.kind() == "keyword_argument";
        let mut positional = self.all.iter().take_while(|&at| !is_unpacked(at) && !is_keyword(at));
        let named = || {
            let is_it =
                |node: &&Node<'_>| is_keyword(node) && self.tree.field(**node, "name") == keyword;
            self.all.iter().find(is_it)?.child_by_field_name("value")
        };
        match positional.nth(index).copied().or_else(named) {
            None if self.all.iter().any(is_unpacked) => Err(Unpacked),
            found => Ok(found),
        }
    }

    /// `sub` and `split` stop at the first match if the argument before their flags is 1.
    fn narrow(&self, call: Call, flags_at: usize) -> Call {
        let keyword = if flags_at == 3 { "maxsplit" } else { "count" };
        let most = self.get(flags_at - 1, keyword).ok().flatten().filter(|_| flags_at > 2);
        if most.is_some_and(|most| self.tree.text_of(most) == "1") { Call::FIRST } else { call }
    }
}
