//! An explanation as a reply.

use bumpalo::Bump;

use super::json::Json;
use crate::explain::explain;
use crate::output::Output;
use crate::syntax::Tree;

pub(in crate::service) fn write_explanation<'a>(
    out: &mut Output,
    tree: &Tree<'a>,
    arena: &'a Bump,
) {
    out.raw(r#""explanation":["#);
    let mut index = 0;
    explain(tree, arena, |line| {
        out.separator(index);
        out.raw(r#"{"explanation":"#).string(line.text);
        out.raw(r#","depth":"#).number(line.depth);
        out.raw(r#","bold":"#).boolean(line.opens);
        out.raw(r#","span":"#).span(line.span).raw("}");
        index += 1;
    });
    out.raw("]}}");
}
