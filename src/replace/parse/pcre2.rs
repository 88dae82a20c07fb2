//! The templates of `pcre2_substitute`, with `SUBSTITUTE_EXTENDED` and `SUBSTITUTE_UNSET_EMPTY`.
//!
//! As in PCRE2, the end of each branch of a `${1:+…:…}` is found first, by counting braces, and the
//! branch is then read as a template that stops there.

use std::ops::Range;

use smallvec::SmallVec;

use super::parser::{Parsed, Parser, is_number};
use super::pcre2_escape::{self, Escape, read_label, read_name};
use crate::replace::template::{Piece, Target};

/// PCRE2's own limit. It also bounds how often a character is scanned.
const MAX_NESTING: usize = 10;
const LONE_DOLLAR: &str =
    "$ starts no reference here: for a dollar sign, write $$; for a group, $1 or ${name}";

/// A condition, one of whose branches is being read.
struct Condition {
    /// The jump that leads past this branch.
    jump: u32,
    /// The branch for an unset group, while the other is being read.
    otherwise: Option<Range<u32>>,
    /// What follows the closing brace.
    rest: Range<u32>,
}

pub(super) fn parse(parser: &mut Parser<'_, '_>) -> Parsed<()> {
    // PCRE2 carries an open `\Q` over to the next match, which so reads the template another way.
    if read_all(parser, false)? {
        let first_end = parser.template.push(Piece::End { to: 0 });
        let quoted_start = parser.template.land(first_end);
        if read_all(parser, true)? {
            parser.template.push(Piece::End { to: quoted_start });
        }
        parser.warn(|parser| {
            let open = parser.cursor.pattern.windows(2).rposition(|pair| pair == ['\\', 'Q'])?;
            let message = r"PCRE2 keeps quoting from one match to the next: write \E to close \Q";
            Some(parser.error(open as u32, message))
        });
    }
    Ok(())
}

/// Returns whether the template ends inside `\Q`.
fn read_all<'a>(parser: &mut Parser<'a, '_>, mut is_quoted: bool) -> Parsed<bool> {
    let source = parser.cursor.pattern;
    let enter = |parser: &mut Parser<'a, '_>, part: Range<u32>| {
        (parser.cursor.pattern, parser.cursor.at) = (&source[..part.end as usize], part.start);
    };
    let mut open = SmallVec::<[Condition; MAX_NESTING]>::new();
    parser.cursor.at = 0;
    loop {
        let start = parser.cursor.at;
        match parser.next() {
            Some('\\') if is_quoted && parser.cursor.eat('E') => is_quoted = false,
            Some('\\') if !is_quoted => match pcre2_escape::read(parser, start)? {
                Escape::Char(c) => parser.template.push_char(c),
                Escape::Quote => is_quoted = true,
                Escape::Force(forcing) => _ = parser.template.push(Piece::Force(forcing)),
                Escape::Group { label, is_enclosed } => {
                    parser.push_group(resolve(parser, start, label, is_enclosed)?);
                }
            },
            Some('$') if !is_quoted => {
                if let Some((branch, condition)) = dollar(parser, start)? {
                    if open.len() == MAX_NESTING {
                        let fault = "conditions nest more than 10 deep, which PCRE2 refuses";
                        return Err(parser.error(start, format!("{fault}: write fewer")));
                    }
                    open.push(condition);
                    enter(parser, branch);
                }
            }
            Some(c) => parser.template.push_char(c),
            None => match open.pop() {
                None => return Ok(is_quoted),
                Some(Condition { jump, otherwise: Some(branch), rest }) => {
                    let past_otherwise = parser.template.push(Piece::Jump { to: 0 });
                    parser.template.land(jump);
                    open.push(Condition { jump: past_otherwise, otherwise: None, rest });
                    enter(parser, branch);
                }
                Some(Condition { jump, otherwise: None, rest }) => {
                    parser.template.land(jump);
                    enter(parser, rest);
                }
            },
        }
    }
}

fn resolve(parser: &Parser<'_, '_>, start: u32, label: &str, is_enclosed: bool) -> Parsed<Target> {
    parser.find(label).ok_or_else(|| parser.no_such_group(start, label, is_enclosed))
}

/// Reads what follows the `$` at `start`. For a condition, returns the branch to read next.
fn dollar(parser: &mut Parser<'_, '_>, start: u32) -> Parsed<Option<(Range<u32>, Condition)>> {
    let piece = match parser.next() {
        Some('$') => {
            parser.template.push_char('$');
            return Ok(None);
        }
        Some('&') => Piece::Group(Target::WHOLE),
        Some('`') => Piece::Before,
        Some('\'') => Piece::After,
        Some('_') => Piece::Subject,
        Some('*') => mark(parser, start)?,
        Some('<') => {
            let name = read_name(parser);
            if name.is_empty() || is_number(name) || !parser.cursor.eat('>') {
                return Err(parser.refuse(start, "$< takes a group's name: write $<name>"));
            }
            Piece::Group(resolve(parser, start, name, true)?)
        }
        Some('{') => return braced(parser, start),
        _ => {
            parser.cursor.at = start + 1;
            match read_label(parser) {
                "" => return Err(parser.refuse(start, LONE_DOLLAR)),
                label => Piece::Group(resolve(parser, start, label, false)?),
            }
        }
    };
    parser.template.push(piece);
    Ok(None)
}

fn mark(parser: &mut Parser<'_, '_>, start: u32) -> Parsed<Piece> {
    if read_name(parser) != "MARK" {
        return Err(parser.error(start, "only MARK can follow the star: write ${*MARK}"));
    }
    Ok(Piece::Mark)
}

fn braced(parser: &mut Parser<'_, '_>, start: u32) -> Parsed<Option<(Range<u32>, Condition)>> {
    let piece = if parser.cursor.eat('*') {
        mark(parser, start)?
    } else {
        let label = read_label(parser);
        if label.is_empty() {
            return Err(parser.error(start, "${ takes a group: write ${1} or ${name}"));
        }
        let target = resolve(parser, start, label, true)?;
        if parser.cursor.eat(':') {
            return condition(parser, start, target).map(Some);
        }
        Piece::Group(target)
    };
    if !parser.cursor.eat('}') {
        return Err(
            parser.error(start, "the brace is not closed: write } right after the name or number")
        );
    }
    parser.template.push(piece);
    Ok(None)
}

/// Reads on from the colon of `${1:-unset}` or `${1:+set:unset}`.
fn condition(
    parser: &mut Parser<'_, '_>,
    start: u32,
    target: Target,
) -> Parsed<(Range<u32>, Condition)> {
    let jump = parser.template.push(Piece::JumpIfUnset { target, to: 0 });
    let (branch, otherwise) = match parser.next() {
        Some('-') => {
            parser.push_group(target);
            (start..start, Some(skip_branch(parser, start, &['}'])?))
        }
        Some('+') => {
            let set = skip_branch(parser, start, &['}', ':'])?;
            let has_otherwise = parser.cursor.pattern[set.end as usize] == ':';
            (set, has_otherwise.then(|| skip_branch(parser, start, &['}'])).transpose()?)
        }
        _ => {
            let forms =
                r"write ${1:-default} or ${1:+set:unset}, and for a change of case \U or \L";
            return Err(parser.error(start, format!("+ or - must follow the colon: {forms}")));
        }
    };
    let rest = parser.cursor.at..parser.cursor.pattern.len() as u32;
    Ok((branch, Condition { jump, otherwise, rest }))
}

/// Moves past one of `closers`, and returns what stands before it.
fn skip_branch(parser: &mut Parser<'_, '_>, opening: u32, closers: &[char]) -> Parsed<Range<u32>> {
    let (start, mut depth, mut is_quoted) = (parser.cursor.at, 0u32, false);
    while let Some(c) = parser.next() {
        let at = parser.cursor.at - 1;
        match c {
            _ if is_quoted => is_quoted = !(c == '\\' && parser.cursor.eat('E')),
            _ if depth == 0 && closers.contains(&c) => return Ok(start..at),
            '}' => depth -= 1,
            '$' => depth += u32::from(parser.cursor.eat('{')),
            '\\' => is_quoted = matches!(pcre2_escape::read(parser, at)?, Escape::Quote),
            _ => {}
        }
    }
    Err(parser.error(opening, "the condition is not closed: write } after its last branch"))
}
