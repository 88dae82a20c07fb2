//! Cross-origin access for pages that the operator names.

use crate::http::ReplyHead;

/// The origins whose pages may read replies. `*` stands for any.
#[derive(Clone, Debug, Default)]
pub(crate) struct Cors {
    origins: Vec<String>,
}

/// An allowed origin. It is an index into the configured list, so no reply repeats a client's text.
#[derive(Clone, Copy, Debug)]
pub(super) struct Origin(usize);

impl Cors {
    pub(crate) fn new(origins: Vec<String>) -> Self {
        Self { origins }
    }

    pub(super) fn allow(&self, origin: &[u8]) -> Option<Origin> {
        let allows = |allowed: &String| allowed == "*" || allowed.as_bytes() == origin;
        self.origins.iter().position(allows).map(Origin)
    }

    /// The origin to name if the request's own is unknown. A wrong guess is safe, because a browser
    /// ignores any origin but its own.
    pub(super) fn fallback_origin(&self) -> Option<Origin> {
        self.allow(b"*").or(self.origins.first().map(|_| Origin(0)))
    }

    pub(super) fn fields<'a>(&self, head: ReplyHead<'a>, origin: Option<Origin>) -> ReplyHead<'a> {
        match origin {
            None if self.origins.is_empty() => head,
            None => head.field("Vary", "Origin"),
            Some(Origin(index)) => head
                .field("Vary", "Origin")
                .field("Access-Control-Allow-Origin", &self.origins[index])
                .field("Access-Control-Expose-Headers", "Error-Detail"),
        }
    }

    pub(super) fn preflight_fields(head: ReplyHead<'_>) -> ReplyHead<'_> {
        head.field("Access-Control-Allow-Methods", "POST")
            .field("Access-Control-Allow-Headers", "Content-Type, *")
            .field("Access-Control-Max-Age", "7200")
    }
}
