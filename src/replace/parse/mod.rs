//! The three template languages.

mod javascript;
mod parser;
mod pcre2;
mod pcre2_escape;
mod python;
mod slips;

use bumpalo::Bump;

use self::parser::Parser;
use super::error::TemplateError;
use super::template::{Piece, Template};
use crate::engine::Program;
use crate::syntax::{Cursor, Dialect, Span};

/// Fills `template` from its `source`, for the groups of `program`.
pub(crate) fn parse(
    source: &str,
    dialect: Dialect,
    program: &Program,
    arena: &Bump,
    template: &mut Template,
) -> Result<(), TemplateError> {
    if u32::try_from(source.len()).is_err() {
        return Err(TemplateError::new(Span::default(), "it is too long: the limit is 4 GiB"));
    }
    template.reset(dialect);
    let mut chars = bumpalo::collections::Vec::with_capacity_in(source.chars().count(), arena);
    chars.extend(source.chars());
    let cursor = Cursor { arena, pattern: &chars, at: 0 };
    let mut parser = Parser { cursor, groups: &program.hir.groups, template };
    let parsed = match dialect {
        Dialect::Pcre2 => pcre2::parse(&mut parser),
        Dialect::JavaScript => {
            javascript::parse(&mut parser);
            Ok(())
        }
        Dialect::Python => python::parse(&mut parser),
    };
    template.push(Piece::End { to: 0 });

    let in_units = |error: TemplateError| {
        let count =
            |at: u32| chars.iter().take(at as usize).map(|&c| dialect.units().width(c)).sum();
        TemplateError { span: Span::new(count(error.span.start), count(error.span.end)), ..error }
    };
    template.warning = template.warning.take().map(in_units);
    parsed.map_err(in_units)
}
