//! The `error` member of a reply.

use super::json::Json;
use crate::output::Output;
use crate::service::error::{ErrorCode, ExceededLimit};

/// A reply that holds only an error.
pub(crate) fn error_reply(code: &str, limit: Option<ExceededLimit>) -> Output {
    let mut out = Output::default();
    write_error(out.raw("{"), code, limit).raw("}");
    out
}

/// Ends an array of results and its reply, which names the `limit` that one of them reached.
#[inline]
pub(super) fn close_results(out: &mut Output, limit: Option<ExceededLimit>) {
    close_data(out.raw("]"), limit);
}

/// Ends `data` and its reply, which names the `limit` that was reached.
#[inline]
pub(super) fn close_data(out: &mut Output, limit: Option<ExceededLimit>) {
    out.raw("}");
    if limit.is_some() {
        write_error(out.raw(","), ErrorCode::LimitExceeded.name(), limit);
    }
    out.raw("}");
}

fn write_error<'o>(
    out: &'o mut Output,
    code: &str,
    limit: Option<ExceededLimit>,
) -> &'o mut Output {
    out.raw(r#""error":{"code":"#).string(code);
    if let Some(ExceededLimit { name, max }) = limit {
        out.raw(r#","data":{"limit":"#).string(name).raw(r#","max":"#).number(max).raw("}");
    }
    out.raw("}")
}
