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

    pub(super) fn is_on(&self) -> bool {
        !self.origins.is_empty()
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
            None => head,
            Some(Origin(index)) => head
                .field("Access-Control-Allow-Origin", &self.origins[index])
                .field("Access-Control-Expose-Headers", "Error-Detail"),
        }
    }

    /// The wildcard does not cover `Authorization`, which a proxy in front may ask for.
    pub(super) fn preflight_fields<'a>(head: ReplyHead<'a>, methods: &str) -> ReplyHead<'a> {
        head.field("Access-Control-Allow-Methods", methods)
            .field("Access-Control-Allow-Headers", "Content-Type, Authorization, *")
            .field("Access-Control-Max-Age", "7200")
    }
}
