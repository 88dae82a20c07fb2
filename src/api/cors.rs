//! Cross-origin access for pages that the operator names.

use crate::http::ReplyHead;

/// The origins whose pages may read replies. `*` stands for any.
#[derive(Clone, Debug, Default)]
pub(crate) struct Cors {
    origins: Vec<String>,
}

/// An allowed origin. Replies name it in the operator's words, never in the client's.
#[derive(Clone, Copy, Debug)]
pub(super) struct Origin(usize);

impl Cors {
    pub(crate) fn new(origins: Vec<String>) -> Self {
        Self { origins }
    }

    pub(super) fn admit(&self, origin: &[u8]) -> Option<Origin> {
        let admits = |allowed: &String| allowed == "*" || allowed.as_bytes() == origin;
        self.origins.iter().position(admits).map(Origin)
    }

    /// What to name where the request's origin is not known. A browser ignores any but its own.
    pub(super) fn likeliest(&self) -> Option<Origin> {
        self.admit(b"*").or(self.origins.first().map(|_| Origin(0)))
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
