//! Which groups a backreference or a condition may mention, given where it stands.

use bumpalo::Bump;
use bumpalo::collections::Vec;

use crate::syntax::ast::Reference;
use crate::syntax::{Groups, Span};

#[derive(Clone, Copy)]
pub(super) struct Mention<'a> {
    pub target: Reference<'a>,
    pub position: u32,
    pub is_condition: bool,
    /// Where the outermost lookbehind around it starts.
    pub lookbehind: Option<u32>,
}

/// Names are resolved once all are known, so the places of groups and mentions are kept until then.
pub(super) struct References<'a> {
    pub mentions: Vec<'a, Mention<'a>>,
    /// From group 1 on.
    group_spans: Vec<'a, Span>,
}

impl<'a> References<'a> {
    pub fn new(arena: &'a Bump) -> Self {
        Self { mentions: Vec::new_in(arena), group_spans: Vec::new_in(arena) }
    }

    pub fn open_group(&mut self, start: u32) {
        self.group_spans.push(Span::new(start, start));
    }

    pub fn close_group(&mut self, number: u32, end: u32) {
        self.group_spans[number as usize - 1].end = end;
    }

    /// The position of the first mention that Python refuses, and what it expects there.
    pub fn first_fault(&self, groups: &Groups<'_>) -> Option<(u32, &'static str)> {
        let mut mentions = self.mentions.iter();
        mentions.find_map(|mention| Some((mention.position, self.fault(mention, groups)?)))
    }

    fn fault(&self, mention: &Mention<'_>, groups: &Groups<'_>) -> Option<&'static str> {
        let Some(number) = groups.resolve(mention.target).filter(|&number| number > 0) else {
            return Some(
                "a reference to a capturing group that the pattern has: no group has this number or name",
            );
        };
        let group = self.group_spans[number as usize - 1];
        let (is_later, is_closed) = (group.start > mention.position, group.end <= mention.position);
        match (mention.is_condition, mention.target) {
            (false, _) if is_later => {
                Some("the group before the reference to it: Python has no forward references")
            }
            (false, _) if !is_closed => {
                Some("the reference after its group's ): Python cannot refer to an open group")
            }
            _ if mention.lookbehind.is_some_and(|start| group.end > start) => Some(
                "a group that ends before the lookbehind starts: Python can refer to no other from there",
            ),
            (true, Reference::Name(_)) if is_later => {
                Some("the group's number: Python knows a name only after its group has opened")
            }
            _ => None,
        }
    }
}
