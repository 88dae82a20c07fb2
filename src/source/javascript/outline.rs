//! Spares the parser the files and the blocks that have nothing to do with a pattern.
//!
//! Most code can be cut into tokens with no grammar, at a small part of the parser's cost. Wherever
//! there is doubt, as at a JSX tag or a slash that may open a literal or divide, all is parsed.

use std::borrow::Cow;
use std::ops::Range;

use foldhash::HashSet;
use memchr::memmem;

use super::strings::LINE_ENDS;
use super::{CONSTRUCTOR, GLOBALS, SOURCE};
use crate::source::silence::MARK;
use crate::source::tree::words;

/// `text` with a comment of the same length in each block that does not matter. `None` if it has
/// no pattern.
pub(in crate::source) fn abridged(text: &str) -> Option<Cow<'_, [u8]>> {
    let Some(Outline { mut blocks, mut kept, names, .. }) = Outline::of(text) else {
        return Some(text.as_bytes().into());
    };
    if kept.is_empty() {
        return None;
    }
    let mentions = words(text).filter(|(_, word)| *word == SOURCE || names.contains(word));
    kept.extend(mentions.map(|(at, _)| at).chain(memmem::find_iter(text.as_bytes(), MARK)));
    kept.sort_unstable();
    blocks.sort_unstable_by_key(|block| block.start);
    let (mut bytes, mut done) = (text.as_bytes().to_vec(), 0);
    for block in blocks {
        let next = kept.get(kept.partition_point(|&at| at < block.start));
        if block.start >= done
            && next.is_none_or(|&at| at >= block.end)
            && let [first, second, inside @ .., third, fourth] = &mut bytes[block.clone()]
        {
            [*first, *second, *third, *fourth] = *b"/**/";
            inside.fill(b' ');
            done = block.end;
        }
    }
    Some(bytes.into())
}

/// What may come after a token.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum Next {
    #[default]
    Operand,
    Operator,
    Either,
}

/// A bracket that is open.
struct Open<'t> {
    /// A template's substitution has `$`.
    bracket: u8,
    inside: usize,
    /// As the condition of an `if` or a loop does, which a statement follows.
    follows_keyword: bool,
    declared: Option<&'t str>,
}

#[derive(Default)]
struct Outline<'t> {
    /// The insides of the pairs of braces.
    blocks: Vec<Range<usize>>,
    /// Where a pattern may stand.
    kept: Vec<usize>,
    /// They include every variable that is declared with a pattern as its value.
    names: HashSet<&'t str>,
    open: Vec<Open<'t>>,
    next: Next,
    /// The last two tokens, the later first.
    last: [&'t str; 2],
    /// The variable that may be under declaration, at this depth of brackets.
    declared: Option<&'t str>,
    /// The same, while its value may yet turn out to be a pattern.
    assigned: Option<&'t str>,
}

impl<'t> Outline<'t> {
    /// `None` at the first doubt.
    fn of(text: &'t str) -> Option<Self> {
        let (mut outline, mut at, mut starts_line) = (Self::default(), 0, true);
        while let rest @ [_, ..] = &text.as_bytes()[at..] {
            let line = || text[at..].find(LINE_ENDS).unwrap_or(rest.len());
            let (length, may_end_line) = match rest {
                [b' ' | b'\t', ..] => (1, starts_line),
                [b'\n' | b'\r', ..] => (1, true),
                [b'/', b'/', ..] => (line(), true),
                [b'#', b'!', ..] if at == 0 => (line(), true),
                [b'/', b'*', inside @ ..] => (memmem::find(inside, b"*/")? + 4, true),
                _ => (outline.read_token(text, at, starts_line)?, false),
            };
            (at, starts_line) = (at + length, may_end_line);
        }
        outline.open.is_empty().then_some(outline)
    }

    /// Returns its length.
    fn read_token(&mut self, text: &'t str, at: usize, starts_line: bool) -> Option<usize> {
        let rest = &text.as_bytes()[at..];
        let (&first, after) = rest.split_first()?;
        // A line end may stand for a semicolon.
        let is_operator = self.next == Next::Operator && !starts_line;
        let (left, next) = match (first, after) {
            (b'/', _) if is_operator => (after, Next::Operand),
            (b'/', _) if self.next == Next::Operand => (skip_literal(after)?, Next::Operator),
            (b'/' | b'\\' | ..=0x1f | 0x7f.., _)
            | (b'<', [b'!', b'-', ..])
            | (b'-', [b'-', b'>', ..]) => return None,
            (b'<', _) if !is_operator => return None,
            (b'<', [b'<', left @ ..]) | (b'+', [b'+', left @ ..]) | (b'-', [b'-', left @ ..]) => {
                (left, Next::Either)
            }
            (b'=', [b'>', left @ ..]) => (left, Next::Operand),
            (b'!', _) if self.next == Next::Operand => (after, Next::Operand),
            (b'<' | b'>' | b'!' | b'.' | b'#', _) => (after, Next::Either),
            (b'\'' | b'"', _) => (skip_string(first, after)?, Next::Operator),
            (b'`', _) => self.read_template(after)?,
            (b'(' | b'[' | b'{', _) => {
                self.push(first, at + 1);
                (after, Next::Operand)
            }
            (b')' | b']' | b'}', _) => self.close(first, at, after)?,
            _ if is_in_word(first) => {
                let length = rest.iter().take_while(|&&byte| is_in_word(byte)).count();
                (&rest[length..], self.after_word(&text[at..at + length]))
            }
            _ => (after, Next::Operand),
        };
        let token = &text[at..text.len() - left.len()];
        self.note(token, at);
        self.next = next;
        Some(token.len())
    }

    fn after_word(&self, word: &str) -> Next {
        match word {
            "return" if !matches!(self.last[0], "." | "#") => Next::Operand,
            "await" | "case" | "default" | "delete" | "do" | "else" | "extends" | "for" | "if"
            | "in" | "instanceof" | "new" | "of" | "return" | "throw" | "typeof" | "void"
            | "while" | "with" | "yield" => Next::Either,
            _ => Next::Operator,
        }
    }

    /// Looks out for patterns, and the names that they are given.
    fn note(&mut self, token: &'t str, at: usize) {
        if token == CONSTRUCTOR || token.len() > 1 && token.starts_with('/') {
            self.kept.push(at);
            self.names.extend(self.assigned);
        }
        if matches!(token, "=" | ":" | "!")
            && matches!(self.last[1], "var" | "let" | "const" | "using" | ",")
            && self.last[0].bytes().all(is_in_word)
        {
            self.declared = Some(self.last[0]);
        }
        self.assigned = match token {
            "=" => self.declared.take(),
            "(" | "." | "new" => self.assigned,
            _ => self.assigned.filter(|_| GLOBALS.contains(&token)),
        };
        self.last = [token, self.last[0]];
    }

    fn push(&mut self, bracket: u8, inside: usize) {
        let follows_keyword = self.next == Next::Either && self.last[0].bytes().all(is_in_word);
        self.open.push(Open { bracket, inside, follows_keyword, declared: self.declared.take() });
    }

    fn close(&mut self, bracket: u8, at: usize, after: &'t [u8]) -> Option<(&'t [u8], Next)> {
        let open = self.open.pop()?;
        self.declared = open.declared;
        match (open.bracket, bracket) {
            (b'(', b')') if open.follows_keyword => Some((after, Next::Either)),
            (b'(', b')') | (b'[', b']') => Some((after, Next::Operator)),
            (b'{', b'}') => {
                self.blocks.push(open.inside..at);
                Some((after, Next::Either))
            }
            (b'$', b'}') => self.read_template(after),
            _ => None,
        }
    }

    /// To its end, or into its next substitution.
    fn read_template(&mut self, mut rest: &'t [u8]) -> Option<(&'t [u8], Next)> {
        loop {
            rest = match rest {
                [] => return None,
                [b'`', after @ ..] => return Some((after, Next::Operator)),
                [b'$', b'{', after @ ..] => {
                    self.push(b'$', 0);
                    return Some((after, Next::Operand));
                }
                [b'\\', _, after @ ..] | [_, after @ ..] => after,
            };
        }
    }
}

fn is_in_word(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || matches!(byte, b'_' | b'$')
}

fn skip_string(quote: u8, mut rest: &[u8]) -> Option<&[u8]> {
    loop {
        rest = match rest {
            [] | [b'\n' | b'\r', ..] => return None,
            [first, after @ ..] if *first == quote => return Some(after),
            [b'\\', _, after @ ..] | [_, after @ ..] => after,
        };
    }
}

/// Up to its flags, which read as a word.
fn skip_literal(mut rest: &[u8]) -> Option<&[u8]> {
    let mut is_in_class = false;
    loop {
        rest = match rest {
            [] | [b'\n' | b'\r', ..] | [b'\\', b'\n' | b'\r', ..] => return None,
            [b'/', after @ ..] if !is_in_class => return Some(after),
            [bracket @ (b'[' | b']'), after @ ..] => {
                is_in_class = *bracket == b'[';
                after
            }
            [b'\\', _, after @ ..] | [_, after @ ..] => after,
        };
    }
}
