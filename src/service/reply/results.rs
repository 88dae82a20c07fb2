//! The parts of a match result that follow its steps: captures, window and profile.

use super::json::Json;
use crate::engine::{Capture, Profile, Program, Window};
use crate::output::Output;
use crate::syntax::Span;

/// Writes one match, whose first capture is the whole.
pub(super) fn write_match(
    out: &mut Output,
    program: &Program,
    captures: &[Capture],
    mark: Option<&str>,
    wr22: bool,
) {
    write_captures(out, program, captures[0].span, &captures[1..], wr22);
    if let Some(mark) = mark {
        out.raw(r#","mark":"#).string(mark);
    }
    out.raw("}");
}

/// Leaves the object open.
fn write_captures(
    out: &mut Output,
    program: &Program,
    whole: Span,
    groups: &[Capture],
    wr22: bool,
) {
    let write_span = |out: &mut Output, span| {
        if wr22 {
            out.raw(r#"{"string_span":"#).span(span).raw("}")
        } else {
            out.span(span)
        };
    };
    write_span(out.raw(r#"{"whole":"#), whole);
    let (unnamed, named) = groups
        .split_at(groups.partition_point(|capture| program.group_name(capture.group).is_none()));
    out.raw(r#","by_index":{"#);
    for (index, capture) in unnamed.iter().enumerate() {
        write_span(out.separator(index).raw("\"").number(capture.group).raw("\":"), capture.span);
    }
    out.raw(r#"},"by_name":{"#);
    // Of the groups that share a name, the first that is set stands for it.
    let by_name = named.chunk_by(|a, b| program.group_name(a.group) == program.group_name(b.group));
    for (index, shared) in by_name.enumerate() {
        let name = program.group_name(shared[0].group).unwrap_or_default();
        write_span(out.separator(index).string(name).raw(":"), shared[0].span);
    }
    out.raw("}");
}

pub(super) fn write_window(out: &mut Output, program: &Program, window: &Window, wr22: bool) {
    out.raw(r#","window":{"regex_span":"#).span(program.span(window.node)).raw(r#","captures":"#);
    write_captures(out, program, window.so_far, &window.captures, wr22);
    out.raw(r#"},"open_groups":["#);
    for (index, &(group, start)) in window.open_groups.iter().enumerate() {
        out.separator(index).raw(r#"{"index":"#).number(group);
        if let Some(name) = program.group_name(group) {
            out.raw(r#","name":"#).string(name);
        }
        out.raw(r#","string_pos":"#).number(start).raw("}");
    }
    out.raw("]}");
}

pub(super) fn write_profile(out: &mut Output, profile: &Profile<'_>) {
    out.raw(r#","profile":{"steps":"#)
        .number(profile.steps)
        .raw(r#","exact":"#)
        .boolean(profile.exact);
    out.raw(r#","nodes":["#);
    for (index, (span, steps)) in profile.nodes().enumerate() {
        out.separator(index).raw(r#"{"regex_span":"#).span(span);
        out.raw(r#","steps":"#).number(steps).raw("}");
    }
    out.raw("]");
    if let Some(failure) = profile.furthest {
        out.raw(r#","furthest":{"string_pos":"#).number(failure.position);
        out.raw(r#","regex_span":"#)
            .span(failure.regex_span)
            .raw(r#","step":"#)
            .number(failure.step)
            .raw("}");
    }
    out.raw("}");
}
