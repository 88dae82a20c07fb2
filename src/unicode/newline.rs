//! What ends a line.

/// A convention for newlines.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Newline {
    #[default]
    Lf,
    Cr,
    Nul,
    /// Only the pair.
    CrLf,
    /// CR, LF or the pair.
    AnyCrLf,
    /// Any vertical white space, or the pair CR LF.
    Any,
    /// LF, CR, or the separator of lines or paragraphs. CR LF is two newlines.
    LineTerminator,
}

impl Newline {
    /// The characters that are a newline by themselves.
    #[inline]
    pub(crate) fn characters(self) -> &'static [u32] {
        match self {
            Self::Lf => &[0x0a],
            Self::Cr => &[0x0d],
            Self::Nul => &[0],
            Self::CrLf => &[],
            Self::AnyCrLf => &[0x0a, 0x0d],
            Self::Any => &[0x0a, 0x0b, 0x0c, 0x0d, 0x85, 0x2028, 0x2029],
            Self::LineTerminator => &[0x0a, 0x0d, 0x2028, 0x2029],
        }
    }

    /// Whether CR LF is one newline.
    #[inline]
    pub(crate) fn has_pair(self) -> bool {
        match self {
            Self::Lf | Self::Cr | Self::Nul | Self::LineTerminator => false,
            Self::CrLf | Self::AnyCrLf | Self::Any => true,
        }
    }

    /// The length of the newline that starts with `first` and may go on with `second`, or 0.
    #[inline]
    pub(crate) fn length(self, first: Option<u32>, second: Option<u32>) -> u32 {
        match (first, second) {
            (Some(0x0d), Some(0x0a)) if self.has_pair() => 2,
            _ => first.is_some_and(|c| self.characters().contains(&c)).into(),
        }
    }
}
