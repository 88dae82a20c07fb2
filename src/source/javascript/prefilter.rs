//! Tells most files with no pattern at a hundredth of the parser's cost.
//!
//! Up to its first slash or JSX tag, code can be cut into comments, strings and the rest with no
//! grammar. Wherever there is doubt, the answer is that there may be a pattern.

use memchr::memmem;

use super::CONSTRUCTOR;
use super::strings::LINE_ENDS;

pub(in crate::source) fn may_have_patterns(text: &str) -> bool {
    skip_plain_code(text).is_none()
}

/// `None` at the first thing that may be a pattern, or is not understood.
fn skip_plain_code(text: &str) -> Option<()> {
    let mut rest = text.as_bytes();
    // For each open brace, whether it is that of a template's substitution.
    let mut braces = Vec::new();
    while let [first, after @ ..] = rest {
        rest = match (first, after) {
            (b'/', [b'/', ..]) => {
                let line = &text[text.len() - after.len()..];
                &after[line.find(LINE_ENDS).unwrap_or(line.len())..]
            }
            (b'/', [b'*', inside @ ..]) => &inside[memmem::find(inside, b"*/")? + 2..],
            (b'/', _)
            | (b'<', [b'>' | b'!' | b'$' | b'_' | b'A'..=b'Z' | b'a'..=b'z' | 128.., ..]) => {
                return None;
            }
            (b'R', _) if rest.starts_with(CONSTRUCTOR.as_bytes()) => return None,
            (b'\'' | b'"', _) => skip_string(*first, after)?,
            (b'`', _) => skip_template(after, &mut braces)?,
            (b'{', _) => {
                braces.push(false);
                after
            }
            (b'}', _) if braces.pop()? => skip_template(after, &mut braces)?,
            _ => after,
        };
    }
    braces.is_empty().then_some(())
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

/// To its end, or into its next substitution.
fn skip_template<'t>(mut rest: &'t [u8], braces: &mut Vec<bool>) -> Option<&'t [u8]> {
    loop {
        rest = match rest {
            [] => return None,
            [b'`', after @ ..] => return Some(after),
            [b'$', b'{', after @ ..] => {
                braces.push(true);
                return Some(after);
            }
            [b'\\', _, after @ ..] | [_, after @ ..] => after,
        };
    }
}
