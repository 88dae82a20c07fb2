//! Indices with types of their own, so that one kind is never passed for another.

/// Defines a 32-bit index into vectors and slices.
macro_rules! index_type {
    ($(#[$attribute:meta])* $visibility:vis struct $name:ident;) => {
        $(#[$attribute])*
        #[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
        $visibility struct $name(pub u32);

        #[allow(dead_code, reason = "not every index needs every method")]
        impl $name {
            /// Indexes nothing: `get` finds no item there.
            pub const NONE: Self = Self(u32::MAX);

            /// The index that the next item of `table` will get.
            #[inline(always)]
            pub fn after<T>(table: &[T]) -> Self {
                Self(table.len() as u32)
            }

            #[inline(always)]
            pub const fn next(self) -> Self {
                Self(self.0 + 1)
            }

            #[inline(always)]
            pub const fn index(self) -> usize {
                self.0 as usize
            }
        }

        impl std::fmt::Debug for $name {
            fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                self.0.fmt(out)
            }
        }

        $crate::index::index_type!(@into $name, Vec<T>);
        $crate::index::index_type!(@into $name, [T]);
    };
    (@into $name:ident, $table:ty) => {
        impl<T> std::ops::Index<$name> for $table {
            type Output = T;

            #[inline(always)]
            fn index(&self, index: $name) -> &T {
                &self[index.index()]
            }
        }

        impl<T> std::ops::IndexMut<$name> for $table {
            #[inline(always)]
            fn index_mut(&mut self, index: $name) -> &mut T {
                &mut self[index.index()]
            }
        }
    };
}

pub(crate) use index_type;
