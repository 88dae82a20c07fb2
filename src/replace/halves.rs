//! Keeps the new string well-formed when a JavaScript match splits a surrogate pair.

/// Takes the new string, a part at a time.
pub(crate) trait TextSink {
    /// `origin` is where `text` stands in the bytes of the old string, if it is copied from there.
    fn text(&mut self, text: &str, origin: Option<usize>);

    /// Whether writing should pause.
    fn is_full(&self) -> bool {
        false
    }

    /// A character that the old string does not have in this form.
    fn character(&mut self, c: char) {
        self.text(c.encode_utf8(&mut [0; 4]), None);
    }
}

impl TextSink for String {
    fn text(&mut self, text: &str, _: Option<usize>) {
        self.push_str(text);
    }
}

/// Holds a high half back until it is known whether a low one follows.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Halves {
    high: Option<u16>,
}

impl Halves {
    /// Adds the first half of `pair`.
    pub fn push_high(&mut self, pair: char, sink: &mut impl TextSink) {
        self.flush(sink);
        self.high = Some(pair.encode_utf16(&mut [0; 2])[0]);
    }

    /// Adds the second half of `pair`.
    pub fn push_low(&mut self, pair: char, sink: &mut impl TextSink) {
        let low = pair.encode_utf16(&mut [0; 2])[1];
        let joined = char::decode_utf16(self.high.take().into_iter().chain([low])).next();
        sink.character(joined.and_then(Result::ok).unwrap_or(char::REPLACEMENT_CHARACTER));
    }

    /// Must come before any whole character, and at the end.
    pub fn flush(&mut self, sink: &mut impl TextSink) {
        if self.high.take().is_some() {
            sink.character(char::REPLACEMENT_CHARACTER);
        }
    }
}
