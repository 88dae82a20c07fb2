//! The buffer that replies are written into.

/// A byte buffer whose spare room is initialised.
///
/// That lets the step writer copy fixed-size blocks past the end, and then keep only
/// a part of them, in safe code.
#[derive(Debug, Default)]
pub(crate) struct Output {
    bytes: Vec<u8>,
    len: usize,
}

impl Output {
    pub(crate) fn len(&self) -> usize {
        self.len
    }

    /// The bytes of memory held.
    pub(crate) fn capacity(&self) -> usize {
        self.bytes.capacity()
    }

    pub(crate) fn as_slice(&self) -> &[u8] {
        &self.bytes[..self.len]
    }

    pub(crate) fn as_mut_slice(&mut self) -> &mut [u8] {
        &mut self.bytes[..self.len]
    }

    pub(crate) fn truncate(&mut self, len: usize) {
        self.len = self.len.min(len);
    }

    #[inline(always)]
    pub(crate) fn put(&mut self, bytes: &[u8]) {
        self.spare(bytes.len())[..bytes.len()].copy_from_slice(bytes);
        self.len += bytes.len();
    }

    /// The room after the written bytes, grown to `at_least`. Follow with [`Self::advance`].
    #[inline(always)]
    pub(crate) fn spare(&mut self, at_least: usize) -> &mut [u8] {
        if self.bytes.len() - self.len < at_least {
            self.grow(at_least);
        }
        &mut self.bytes[self.len..]
    }

    /// Keeps the first `count` bytes of the spare room.
    #[inline(always)]
    pub(crate) fn advance(&mut self, count: usize) {
        debug_assert!(self.len + count <= self.bytes.len());
        self.len += count;
    }

    #[cold]
    fn grow(&mut self, at_least: usize) {
        let wanted = (self.len + at_least).max(self.bytes.len() + self.bytes.len() / 2);
        self.bytes.reserve_exact(wanted - self.bytes.len());
        self.bytes.resize(wanted, 0);
    }
}

impl std::fmt::Write for Output {
    fn write_str(&mut self, text: &str) -> std::fmt::Result {
        self.put(text.as_bytes());
        Ok(())
    }
}
