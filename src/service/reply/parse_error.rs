//! A parse error as a reply.

use super::json::Json;
use crate::output::Output;
use crate::syntax::ParseError;

/// Leaves the object open.
pub(super) fn write_parse_error(out: &mut Output, error: &ParseError, wr22: bool) {
    out.raw(r#""parse_error":{"code":"#);
    match *error {
        ParseError::ExpectedEnd { position, found } => {
            out.raw(r#""expected_end","data":{"char_got":"#).character(found);
            out.raw(r#","position":"#).number(position);
        }
        ParseError::UnexpectedChar { position, found, expected } => {
            out.raw(r#""unexpected_char","data":{"char_got":"#).character(found);
            out.raw(r#","position":"#).number(position).raw(r#","expected":"#).string(expected);
        }
        ParseError::UnexpectedEnd { position, expected } => {
            out.raw(r#""unexpected_end","data":{"position":"#).number(position);
            out.raw(r#","expected":"#).string(expected);
        }
        ParseError::InvalidRange { span, first, last } => {
            out.raw(r#""invalid_range","data":{"span":"#).span(span);
            out.raw(r#","first":"#).character(first).raw(r#","last":"#).character(last);
        }
    }
    if wr22 {
        let mut hint = error.to_string();
        hint[..1].make_ascii_uppercase();
        hint.push('.');
        out.raw(r#","hint":{"hint":"#).string(&hint).raw("}");
    }
    out.raw("}");
}
