//! A rough reading of a pattern that may be in any dialect, or in none.

/// A character, or a backslash with the character after it.
#[derive(Clone, Copy, Debug)]
pub(super) struct Token<'p> {
    pub text: &'p str,
    /// The byte at which it starts.
    pub start: usize,
    /// It stands between the brackets of a class.
    pub in_class: bool,
}

impl Token<'_> {
    /// Whether it is this text, outside any class.
    pub fn is(&self, text: &str) -> bool {
        !self.in_class && self.text == text
    }
}

pub(super) fn tokens(pattern: &str) -> Vec<Token<'_>> {
    let (mut tokens, mut start) = (Vec::with_capacity(pattern.len()), 0);
    // Where the open class began, and where a POSIX class inside it ends.
    let (mut class, mut posix_end) = (None, 0);
    while start < pattern.len() {
        let rest = &pattern[start..];
        let text = &rest[..rest.ceil_char_boundary(if rest.starts_with('\\') { 2 } else { 1 })];
        if text == "]" && start >= posix_end && class.is_some_and(|open| start > open + 1) {
            class = None;
        }
        tokens.push(Token { text, start, in_class: class.is_some() });
        if text == "[" && class.is_none() {
            class = Some(start);
        } else if let Some(name) = rest.strip_prefix("[:") {
            let length = name.find(|c: char| !c.is_ascii_alphabetic() && c != '^').unwrap_or(0);
            posix_end = if name[length..].starts_with(":]") { start + length + 4 } else { 0 };
        }
        start += text.len();
    }
    tokens
}
