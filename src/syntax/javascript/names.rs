//! The names of groups: how they are written, and when two groups may share one.

use bumpalo::Bump;
use bumpalo::collections::{String, Vec};
use icu_properties::CodePointSetData;
use icu_properties::props::{IdContinue, IdStart};

use super::escape::read_unicode;
use super::reader::Reader;
use crate::syntax::cursor::Parsed;

impl<'a> Reader<'a> {
    /// Reads a name after `<`, and the `>` that ends it.
    pub fn read_name(&mut self) -> Parsed<&'a str> {
        let mut name = String::new_in(self.cursor.arena);
        while name.is_empty() || !self.cursor.eat('>') {
            let expected = match name.is_empty() {
                true => "a group's name, which starts with a letter, $ or _",
                false => "> after the group's name, which holds only letters, digits, $ and _",
            };
            let start = self.cursor.at;
            let next = match self.cursor.eat_text(r"\u") {
                true => read_unicode(&mut self.cursor, true).and_then(char::from_u32),
                false => Some(self.take_code_point(expected)?),
            };
            let next = next.filter(|&c| fits_name(c, name.is_empty()));
            name.push(next.ok_or_else(|| self.cursor.error_at(start, expected))?);
        }
        Ok(name.into_bump_str())
    }
}

fn fits_name(c: char, is_first: bool) -> bool {
    match c {
        '$' | '_' => true,
        _ if is_first => CodePointSetData::new::<IdStart>().contains(c),
        _ => {
            matches!(c, '\u{200c}' | '\u{200d}')
                || CodePointSetData::new::<IdContinue>().contains(c)
        }
    }
}

#[derive(Clone, Copy)]
struct Alternative {
    /// Where the first alternative of its group starts, and where it starts itself.
    first_start: u32,
    start: u32,
    /// The alternative that holds its group.
    outer: usize,
}

/// Which alternative each name stands in. Groups may share a name only if no match can pass both.
pub(super) struct NameScopes<'a> {
    alternatives: Vec<'a, Alternative>,
    current: usize,
    /// Each with its position and its alternative.
    names: Vec<'a, (&'a str, u32, usize)>,
}

impl<'a> NameScopes<'a> {
    pub fn new(arena: &'a Bump) -> Self {
        let whole = Alternative { first_start: 0, start: 0, outer: 0 };
        Self { alternatives: bumpalo::vec![in arena; whole], current: 0, names: Vec::new_in(arena) }
    }

    pub fn enter_group(&mut self, start: u32) {
        self.begin(Alternative { first_start: start, start, outer: self.current });
    }

    pub fn next_alternative(&mut self, start: u32) {
        self.begin(Alternative { start, ..self.alternatives[self.current] });
    }

    pub fn leave_group(&mut self) {
        self.current = self.alternatives[self.current].outer;
    }

    fn begin(&mut self, alternative: Alternative) {
        self.current = self.alternatives.len();
        self.alternatives.push(alternative);
    }

    pub fn add(&mut self, name: &'a str, position: u32) {
        self.names.push((name, position, self.current));
    }

    /// The position of the first name that an earlier group forbids. A group that is kept apart
    /// from the last of its name is kept apart from all before that, so only neighbours are compared.
    pub fn first_clash(&mut self) -> Option<u32> {
        self.names.sort_unstable();
        let clashes = self.names.array_windows().filter(|[earlier, later]| {
            let mut shared = self.alternatives[later.2];
            while earlier.0 == later.0 && shared.first_start > earlier.1 {
                shared = self.alternatives[shared.outer];
            }
            earlier.0 == later.0 && shared.start <= earlier.1
        });
        clashes.map(|[_, later]| later.1).min()
    }
}
