//! The templates of `String.prototype.replace`. None is refused: what means nothing is plain text.

use super::parser::Parser;
use crate::replace::template::{Piece, Target};
use crate::syntax::Cursor;

pub(super) fn parse(parser: &mut Parser<'_, '_>) {
    // `$<` starts a name only before this place.
    let last_closer = parser.cursor.pattern.iter().rposition(|&c| c == '>');
    let names_end = last_closer.filter(|_| parser.groups.has_names()).unwrap_or(0) as u32;
    while let Some(c) = parser.next() {
        let after = parser.cursor.at;
        if c == '$' && dollar(parser, names_end).is_some() {
            continue;
        }
        parser.cursor.at = after;
        if matches!(c, '$' | '\\') {
            parser.warn_if_foreign(after - 1);
        }
        parser.template.push_char(c);
    }
}

/// Reads what follows a `$`, or returns `None` if the `$` stands for itself.
fn dollar(parser: &mut Parser<'_, '_>, names_end: u32) -> Option<()> {
    let start = parser.cursor.at - 1;
    let piece = match parser.next()? {
        '$' => {
            parser.template.push_char('$');
            return Some(());
        }
        '&' => Piece::Group(Target::WHOLE),
        '`' => Piece::Before,
        '\'' => Piece::After,
        '<' if parser.cursor.at <= names_end => {
            parser.cursor.skip_while(|c| c != '>');
            let name = parser.cursor.text_from(start + 2);
            parser.cursor.at += 1;
            let Some(target) = parser.named(name) else {
                parser.warn(|parser| Some(parser.no_such_group(start, name, true)));
                return Some(());
            };
            Piece::Group(target)
        }
        // Two digits count only if there is such a group.
        '0'..='9' => [2, 1].into_iter().find_map(|digits| {
            let mut cursor = Cursor { at: start + 1, ..parser.cursor };
            let target =
                parser.numbered(cursor.digits(10, digits).filter(|&number| number > 0)?)?;
            parser.cursor = cursor;
            Some(Piece::Group(target))
        })?,
        _ => return None,
    };
    parser.template.push(piece);
    Some(())
}
