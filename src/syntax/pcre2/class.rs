//! Reading a class in brackets.

use bumpalo::collections::Vec;

use super::escape::{self, Member};
use super::property;
use crate::syntax::ast::{Anchor, Class, ClassName, ClassRange, Kind, NamedClass};
use crate::syntax::cursor::{Cursor, Parsed};
use crate::syntax::{Flags, Span};

const HYPHEN_BY_CLASS: &str = r"\- or the hyphen last in the class, as in [\w_-]: a range cannot start or end with a class such as \w";

/// Reads from `[` to its `]`.
#[inline(always)]
pub(super) fn read<'a>(cursor: &mut Cursor<'a>, flags: Flags) -> Parsed<Kind<'a>> {
    match cursor.peek_at(1) {
        Some('[' | ':' | '.' | '=') => read_after_mark(cursor, flags),
        _ => read_members(cursor, flags),
    }
}

/// The same, where the second character may make it something other than a class.
fn read_after_mark<'a>(cursor: &mut Cursor<'a>, flags: Flags) -> Parsed<Kind<'a>> {
    for (written, anchor) in [("[[:<:]]", Anchor::WordStart), ("[[:>:]]", Anchor::WordEnd)] {
        // PCRE2 would judge the boundary by ASCII, and the word beside it by Unicode.
        if cursor.sees(written) && flags.contains(Flags::UNICODE | Flags::ASCII_WORD) {
            return Err(
                cursor.error(r"\b: [[:<:]] and [[:>:]] under both u and (?a) are not supported")
            );
        }
        if cursor.eat_text(written) {
            return Ok(Kind::Anchor(anchor));
        }
    }
    if is_at_posix(cursor) {
        return Err(cursor.error("a POSIX class inside brackets of its own, as in [[:alpha:]]"));
    }
    read_members(cursor, flags)
}

/// The same, where the bracket is known to open a plain class.
#[inline(always)]
pub(super) fn read_members<'a>(cursor: &mut Cursor<'a>, flags: Flags) -> Parsed<Kind<'a>> {
    let unclosed = if cursor.sees("[^]") {
        r"] to close the class, since a ] right after [^ is a member; for any character write [\s\S] in place of [^]"
    } else if cursor.sees("[]") {
        "] to close the class, since a ] right after [ is a member; to match nothing write (?!) in place of []"
    } else {
        "] to close the class"
    };
    cursor.at += 1;
    let mut reader = Reader { cursor, flags, quoting: false, unclosed };
    reader.read().map(Kind::Class)
}

struct Reader<'a, 'c> {
    cursor: &'c mut Cursor<'a>,
    flags: Flags,
    /// Between `\Q` and `\E`.
    quoting: bool,
    unclosed: &'static str,
}

impl<'a> Reader<'a, '_> {
    #[inline(never)]
    fn read(&mut self) -> Parsed<&'a Class<'a>> {
        let arena = self.cursor.arena;
        let (mut ranges, mut named) = (Vec::with_capacity_in(4, arena), Vec::new_in(arena));
        let inverted = self.eat_special('^');
        // A `]` that comes first is a member.
        while ranges.is_empty() && named.is_empty() || !self.eat_special(']') {
            let (member, span) = self.member()?;
            let hyphen = self.range_hyphen();
            match (member, hyphen) {
                (Member::Named(_), Some(hyphen)) if self.cursor.peek().is_some() => {
                    return Err(self.cursor.error_at(hyphen, HYPHEN_BY_CLASS));
                }
                (Member::Named(class), _) => named.push(class),
                (Member::Char(c), None) => ranges.push(ClassRange::new(span, c.into(), c.into())?),
                (Member::Char(first), Some(hyphen)) => {
                    let (Member::Char(last), last_span) = self.member()? else {
                        return Err(self.cursor.error_at(hyphen, HYPHEN_BY_CLASS));
                    };
                    let span = Span::new(span.start, last_span.end);
                    ranges.push(ClassRange::new(span, first.into(), last.into())?);
                }
            }
        }
        Ok(arena.alloc(Class {
            inverted,
            ranges: ranges.into_bump_slice(),
            named: named.into_bump_slice(),
        }))
    }

    /// Skips quoting marks, and blanks under `(?xx)`.
    #[inline(always)]
    fn skip_ignored(&mut self) {
        if let Some('\\' | ' ' | '\t') = self.cursor.peek() {
            self.skip_marks_and_blanks();
        }
    }

    fn skip_marks_and_blanks(&mut self) {
        while let Some('\\' | ' ' | '\t') = self.cursor.peek() {
            if self.cursor.eat_text(r"\E") {
                self.quoting = false;
            } else if self.quoting {
                return;
            } else if self.cursor.eat_text(r"\Q") {
                self.quoting = true;
            } else if self.flags.contains(Flags::EXTENDED_MORE)
                && matches!(self.cursor.peek(), Some(' ' | '\t'))
            {
                self.cursor.at += 1;
            } else {
                return;
            }
        }
    }

    #[inline(always)]
    fn eat_special(&mut self, special: char) -> bool {
        self.skip_ignored();
        !self.quoting && self.cursor.eat(special)
    }

    /// Reads a hyphen that makes a range, and returns its position. One that comes last does not.
    fn range_hyphen(&mut self) -> Option<u32> {
        if !self.eat_special('-') {
            return None;
        }
        let hyphen = self.cursor.at - 1;
        if self.eat_special(']') {
            self.cursor.at = hyphen;
            return None;
        }
        Some(hyphen)
    }

    #[inline(always)]
    fn member(&mut self) -> Parsed<(Member<'a>, Span)> {
        self.skip_ignored();
        let start = self.cursor.at;
        let member = match self.cursor.peek() {
            Some('\\') if !self.quoting => escape::read_in_class(self.cursor, self.flags)?,
            Some('[') if !self.quoting && is_at_posix(self.cursor) => {
                Member::Named(read_posix(self.cursor, self.flags)?)
            }
            _ => Member::Char(self.cursor.take(self.unclosed)?),
        };
        Ok((member, self.cursor.span_from(start)))
    }
}

/// Reads `[:name:]`, where [`is_at_posix`] holds.
pub(super) fn read_posix<'a>(cursor: &mut Cursor<'a>, flags: Flags) -> Parsed<NamedClass<'a>> {
    let start = cursor.at;
    let Some(end) = posix_end(cursor).filter(|_| cursor.eat_text("[:")) else {
        return Err(cursor.error(
            "the character itself: collating elements, [.x.] and [=x=], are not supported",
        ));
    };
    let inverted = cursor.eat('^');
    let name = Cursor { at: end, ..*cursor }.text_from(cursor.at);
    let property = property::posix(name, flags).ok_or_else(|| {
        cursor.error_at(start, "a POSIX class: alnum, alpha, ascii, blank, cntrl, digit, graph, lower, print, punct, space, upper, word or xdigit")
    })?;
    cursor.at = end + 2;
    Ok(NamedClass {
        span: cursor.span_from(start),
        inverted,
        name: ClassName::Posix(name),
        property,
    })
}

pub(super) fn is_at_posix(cursor: &Cursor<'_>) -> bool {
    posix_end(cursor).is_some()
}

/// If the `[` under the cursor opens `[:…:]`, `[.….]` or `[=…=]`, the position of its closing mark.
fn posix_end(cursor: &Cursor<'_>) -> Option<u32> {
    let mark = cursor.peek_at(1).filter(|c| matches!(c, ':' | '.' | '='))?;
    let mut ahead = 2;
    loop {
        match (cursor.peek_at(ahead)?, cursor.peek_at(ahead + 1)?) {
            ('\\', ']' | '\\') => ahead += 1,
            (']', _) => return None,
            ('[', next) if next == mark => return None,
            (c, ']') if c == mark => return Some(cursor.at + ahead),
            _ => {}
        }
        ahead += 1;
    }
}
