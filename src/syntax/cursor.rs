//! A reading position in a pattern.

use bumpalo::Bump;
use bumpalo::collections::String;

use super::error::ParseError;
use super::span::Span;

pub(super) type Parsed<T> = Result<T, ParseError>;

/// Copy it to look ahead.
#[derive(Clone, Copy)]
pub(crate) struct Cursor<'a> {
    pub arena: &'a Bump,
    pub pattern: &'a [char],
    pub at: u32,
}

impl<'a> Cursor<'a> {
    /// At the start of a pattern whose positions count code points.
    #[inline]
    pub fn new(pattern: &str, arena: &'a Bump) -> Parsed<Self> {
        let chars = arena.alloc_slice_fill_copy(pattern.len(), '\0');
        let length = if pattern.is_ascii() {
            chars.iter_mut().zip(pattern.as_bytes()).for_each(|(c, &byte)| *c = byte.into());
            pattern.len()
        } else {
            chars.iter_mut().zip(pattern.chars()).for_each(|(c, written)| *c = written);
            pattern.chars().count()
        };
        let cursor = Self { arena, pattern: &chars[..length], at: 0 };
        cursor.check_length().map(|()| cursor)
    }

    /// Refuses a pattern so long that an index of its tree or program could pass 32 bits.
    #[inline]
    pub fn check_length(&self) -> Parsed<()> {
        const MAX_LENGTH: u32 = 1 << 28;
        match self.pattern.len() > MAX_LENGTH as usize {
            true => Err(self.error_at(MAX_LENGTH, "a pattern of at most 268435456 characters")),
            false => Ok(()),
        }
    }

    pub fn peek(&self) -> Option<char> {
        self.peek_at(0)
    }

    pub fn peek_at(&self, ahead: u32) -> Option<char> {
        self.pattern.get((self.at + ahead) as usize).copied()
    }

    /// The next character, which must be there.
    pub fn take(&mut self, expected: &'static str) -> Parsed<char> {
        let next = self.peek().ok_or_else(|| self.error(expected))?;
        self.at += 1;
        Ok(next)
    }

    pub fn eat(&mut self, wanted: char) -> bool {
        let found = self.peek() == Some(wanted);
        self.at += u32::from(found);
        found
    }

    /// Whether the ASCII text `wanted` comes next.
    #[inline(always)]
    pub fn sees(&self, wanted: &str) -> bool {
        (0..).zip(wanted.bytes()).all(|(ahead, byte)| self.peek_at(ahead) == Some(byte.into()))
    }

    #[inline(always)]
    pub fn eat_text(&mut self, wanted: &str) -> bool {
        let found = self.sees(wanted);
        if found {
            self.at += wanted.len() as u32;
        }
        found
    }

    pub fn expect(&mut self, wanted: char, expected: &'static str) -> Parsed<()> {
        if self.eat(wanted) { Ok(()) } else { Err(self.error(expected)) }
    }

    pub fn skip_while(&mut self, skipped: impl Fn(char) -> bool) {
        while self.peek().is_some_and(&skipped) {
            self.at += 1;
        }
    }

    /// Skips the spaces and tabs that are allowed inside braces.
    pub fn skip_blanks(&mut self) {
        self.skip_while(|c| c == ' ' || c == '\t');
    }

    /// A number of at most `max_digits` digits. It saturates, so that any limit refuses it.
    pub fn digits(&mut self, radix: u32, max_digits: u32) -> Option<u32> {
        let start = self.at;
        let mut value = 0u32;
        while self.at - start < max_digits
            && let Some(digit) = self.peek().and_then(|c| c.to_digit(radix))
        {
            value = value.saturating_mul(radix).saturating_add(digit);
            self.at += 1;
        }
        (self.at > start).then_some(value)
    }

    pub fn decimal(&mut self) -> Option<u32> {
        self.digits(10, u32::MAX)
    }

    pub fn span_from(&self, start: u32) -> Span {
        Span::new(start, self.at)
    }

    pub fn text_from(&self, start: u32) -> &'a str {
        let chars = &self.pattern[start as usize..self.at as usize];
        let mut text = String::with_capacity_in(chars.len(), self.arena);
        chars.iter().for_each(|&c| text.push(c));
        text.into_bump_str()
    }

    pub fn error(&self, expected: &'static str) -> ParseError {
        self.error_at(self.at, expected)
    }

    pub fn error_at(&self, position: u32, expected: &'static str) -> ParseError {
        ParseError::at(self.pattern, position, expected)
    }
}
