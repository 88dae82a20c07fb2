//! Adding up the memory of buffers.

/// The bytes in use, and the bytes held, by some buffers.
///
/// Limits go by the first, which does not depend on what the buffers served before.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Footprint {
    pub used: usize,
    pub held: usize,
}

impl Footprint {
    pub(crate) fn and<T>(self, buffer: &Vec<T>) -> Self {
        self.plus(Self {
            used: size_of_val(buffer.as_slice()),
            held: buffer.capacity() * size_of::<T>(),
        })
    }

    pub(crate) fn and_text(self, text: &String) -> Self {
        self.plus(Self { used: text.len(), held: text.capacity() })
    }

    pub(crate) fn plus(self, other: Self) -> Self {
        Self { used: self.used + other.used, held: self.held + other.held }
    }
}
