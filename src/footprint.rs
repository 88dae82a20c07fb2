//! Adding up the memory of buffers.

use std::collections::HashMap;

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

    /// A table keeps an eighth of its places free, and a byte beside each.
    pub(crate) fn and_map<K, V, S>(self, map: &HashMap<K, V, S>) -> Self {
        let bytes = |entries: usize| entries * (size_of::<(K, V)>() + 1) / 7 * 8;
        self.plus(Self { used: bytes(map.len()), held: bytes(map.capacity()) })
    }

    /// The same, but only held unless it `is_used`.
    pub(crate) fn used_if(self, is_used: bool) -> Self {
        Self { used: if is_used { self.used } else { 0 }, ..self }
    }

    pub(crate) fn plus(self, other: Self) -> Self {
        Self { used: self.used + other.used, held: self.held + other.held }
    }
}
