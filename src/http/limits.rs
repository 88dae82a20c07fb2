//! Limits on the size of a request.

/// How large a request may be.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Limits {
    /// Bytes in a head, and in the trailers of a chunked body.
    pub head_bytes: usize,
    pub header_fields: usize,
    pub body_bytes: usize,
}

impl Default for Limits {
    fn default() -> Self {
        Self { head_bytes: 32 << 10, header_fields: 100, body_bytes: 8 << 20 }
    }
}
