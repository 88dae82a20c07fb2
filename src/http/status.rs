//! The statuses that the server sends.

/// A status code with its reason phrase.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Status(u8);

/// Declares a constant for each status, whose number is its place in `LINES`.
macro_rules! statuses {
    ($($name:ident: $line:literal,)*) => {
        #[expect(non_camel_case_types, clippy::upper_case_acronyms)]
        enum Place { $($name,)* }

        const LINES: &[&str] = &[$($line,)*];

        impl Status {
            $(pub(crate) const $name: Self = Self(Place::$name as u8);)*
        }
    };
}

statuses! {
    OK: "200 OK",
    NO_CONTENT: "204 No Content",
    BAD_REQUEST: "400 Bad Request",
    FORBIDDEN: "403 Forbidden",
    NOT_FOUND: "404 Not Found",
    METHOD_NOT_ALLOWED: "405 Method Not Allowed",
    REQUEST_TIMEOUT: "408 Request Timeout",
    CONTENT_TOO_LARGE: "413 Content Too Large",
    URI_TOO_LONG: "414 URI Too Long",
    FIELDS_TOO_LARGE: "431 Request Header Fields Too Large",
    INTERNAL_ERROR: "500 Internal Server Error",
    NOT_IMPLEMENTED: "501 Not Implemented",
    UNAVAILABLE: "503 Service Unavailable",
    VERSION_NOT_SUPPORTED: "505 HTTP Version Not Supported",
}

impl Status {
    pub(crate) const COUNT: usize = LINES.len();

    pub(crate) fn all() -> impl Iterator<Item = Self> {
        (0..Self::COUNT as u8).map(Self)
    }

    /// Below [`Self::COUNT`].
    pub(crate) fn index(self) -> usize {
        self.0.into()
    }

    pub(crate) fn code(self) -> &'static str {
        &self.code_and_reason()[..3]
    }

    pub(super) fn code_and_reason(self) -> &'static str {
        LINES[self.index()]
    }
}
