//! The gzip content coding: who accepts it, and compressing a body a piece at a time.

use flate2::{Compress, Compression, FlushCompress, Status};

/// Traces repeat themselves, so the levels above gain little for their time.
const LEVEL: u32 = 2;
const WINDOW_BITS: u8 = 15;
/// The window, the hash tables and the pending block of one stream, rounded up.
const STATE_BYTES: usize = 384 << 10;

/// What the items of `Accept-Encoding` say of gzip: RFC 9110, section 12.5.3.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Acceptance {
    by_name: Option<bool>,
    by_wildcard: bool,
}

impl Acceptance {
    /// `item` is a coding, perhaps with a weight: `gzip;q=0.5`.
    pub(super) fn note(&mut self, item: &[u8]) {
        let mut parts = item.split(|&byte| byte == b';').map(<[u8]>::trim_ascii);
        let coding = parts.next().unwrap_or_default();
        let is_wanted = parts.all(|parameter| match parameter {
            [b'q' | b'Q', b'=', weight @ ..] => weight.iter().any(|d| matches!(d, b'1'..=b'9')),
            _ => false,
        });
        if coding.eq_ignore_ascii_case(b"gzip") || coding.eq_ignore_ascii_case(b"x-gzip") {
            self.by_name = Some(is_wanted && self.by_name != Some(false));
        } else if coding == b"*" {
            self.by_wildcard = is_wanted;
        }
    }

    pub(super) fn allows_gzip(self) -> bool {
        self.by_name.unwrap_or(self.by_wildcard)
    }
}

/// Compresses one body after another.
#[derive(Debug)]
pub(super) struct Compressor {
    stream: Compress,
    packed: Vec<u8>,
}

impl Default for Compressor {
    fn default() -> Self {
        let stream = Compress::new_gzip(Compression::new(LEVEL), WINDOW_BITS);
        Self { stream, packed: Vec::new() }
    }
}

impl Compressor {
    pub(super) fn begin_body(&mut self) {
        self.stream.reset();
    }

    /// The next piece of the body, compressed. A client can unpack all of it at once.
    pub(super) fn pack(&mut self, mut piece: &[u8], last: bool) -> &[u8] {
        let flush = if last { FlushCompress::Finish } else { FlushCompress::Sync };
        self.packed.clear();
        loop {
            self.packed.reserve(piece.len() / 8 + 1024);
            let before = self.stream.total_in();
            let status = self.stream.compress_vec(piece, &mut self.packed, flush);
            let status = status.expect("the stream has begun and not ended");
            piece = &piece[(self.stream.total_in() - before) as usize..];
            let is_flushed = piece.is_empty() && self.packed.len() < self.packed.capacity();
            if status == Status::StreamEnd || is_flushed && !last {
                return &self.packed;
            }
        }
    }

    pub(super) fn memory(&self) -> usize {
        STATE_BYTES + self.packed.capacity()
    }
}
