//! Where a group is opened, and where it is referred to.

use std::ops::Range;

use bumpalo::Bump;

use crate::analysis::written::Written;
use crate::explain::code;
use crate::syntax::ast::{Condition, GroupKind, Kind, Reference};
use crate::syntax::{self, Source, Span, walk};

#[derive(Clone, Debug)]
pub(crate) struct Mention {
    /// Groups that share a name all count as the first of them.
    group: u32,
    pub is_definition: bool,
    /// The name, if it is by name. If not, the reference or the group's parenthesis.
    pub place: Range<usize>,
    pub is_named: bool,
    /// The reference, or the group's opening.
    extent: Range<usize>,
}

/// All in the pattern, in order. `None` if it is refused.
fn mentions(source: Source<'_>) -> Option<Vec<Mention>> {
    let (arena, written, mut all) = (Bump::new(), Written::new(source), Vec::new());
    let tree = syntax::parse(source, &arena).ok()?;
    let mut add = |target: Reference<'_>, extent: Range<usize>, is_definition| {
        let number = tree.groups.resolve(target).filter(|&number| number > 0)?;
        let by_name = |name| tree.groups.resolve(Reference::Name(name));
        let group = tree.groups.name(number).and_then(by_name).unwrap_or(number);
        let is_named = matches!(target, Reference::Name(_));
        let place = if is_named { name_in(source.pattern, extent.clone()) } else { extent.clone() };
        all.push(Mention { group, is_definition, place, is_named, extent });
        Some(())
    };
    for visit in walk(tree.root, &arena).filter(|visit| visit.entering) {
        let bytes = written.bytes(visit.node.span);
        if let Kind::Group(group) = visit.node.kind {
            if let GroupKind::Numbered(number) = group.kind {
                add(Reference::Number(number), bytes.start..bytes.start + 1, true);
            } else if let GroupKind::Named(_, name, _) = group.kind {
                let (end, _) =
                    source.pattern[bytes.clone()].match_indices(['<', '>', '\'']).nth(1)?;
                add(Reference::Name(name), bytes.start..bytes.start + end + 1, true);
            }
        } else if let Kind::Backreference(target) | Kind::Subroutine(target) = visit.node.kind {
            add(target, bytes, false);
        } else if let Kind::Conditional(conditional) = visit.node.kind
            && let Condition::Captured(target) | Condition::InSubroutine(Some(target)) =
                conditional.condition
        {
            add(target, written.bytes(conditional.condition_span), false);
        } else if let Kind::ScanSubstring(scan) = visit.node.kind {
            let head = written.text(Span::new(visit.node.span.start, scan.inner.span.start));
            let mut start = head.find(":(")? + 2;
            for (&target, item) in scan.groups.iter().zip(head[start..].split([',', ')'])) {
                add(target, bytes.start + start..bytes.start + start + item.len(), false);
                start += item.len() + 1;
            }
        }
    }
    Some(all)
}

/// In every form of a reference or an opening, the name is the last word.
fn name_in(pattern: &str, extent: Range<usize>) -> Range<usize> {
    let text = &pattern[extent.clone()];
    // Between angles, JavaScript allows escapes with braces.
    if let (Some(opening), Some(closing)) = (text.find('<'), text.rfind('>')) {
        return extent.start + opening + 1..extent.start + closing;
    }
    let is_sign = |c: char| c.is_ascii() && !c.is_ascii_alphanumeric() && c != '_';
    let text = text.trim_end_matches(is_sign);
    extent.start + text.rfind(is_sign).map_or(0, |sign| sign + 1)..extent.start + text.len()
}

/// The mention at `offset` or just before it, and all mentions of its group.
pub(crate) fn mentions_at(source: Source<'_>, offset: usize) -> Option<(Mention, Vec<Mention>)> {
    let mut all = mentions(source)?;
    let at = |offset: usize| all.iter().find(|mention| mention.extent.contains(&offset));
    let own = at(offset).or_else(|| at(offset.checked_sub(1)?))?.clone();
    all.retain(|mention| mention.group == own.group);
    Some((own, all))
}

/// The pattern with `name` at each of the named `mentions` of one group, or why it cannot have that.
pub(crate) fn renamed(
    source: Source<'_>,
    mentions: &[Mention],
    name: &str,
) -> Result<String, String> {
    let mut pattern = source.pattern.to_owned();
    for mention in mentions.iter().rev().filter(|mention| mention.is_named) {
        pattern.replace_range(mention.place.clone(), name);
    }
    let (arena, new) = (Bump::new(), Source { pattern: &pattern, ..source });
    let groups_named =
        |source| syntax::parse(source, &arena).map_or(0, |tree| tree.groups.find(name).len());
    let is_own = |mention: &Mention| source.pattern[mention.place.clone()] == *name;
    if groups_named(source) > 0 && !mentions.iter().any(is_own) {
        return Err(format!("Another group is named {}.", code(name)));
    }
    // A name such as `R` or `DEFINE` would turn a condition into another.
    let groups =
        |source| Some(self::mentions(source)?.iter().map(|one| one.group).collect::<Vec<_>>());
    if groups_named(new) == 0 || groups(new) != groups(source) {
        return Err(format!("{} cannot be this group's name in {}.", code(name), source.dialect));
    }
    Ok(pattern)
}
