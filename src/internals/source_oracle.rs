//! What must hold of the patterns that are found in any file.

use std::time::Duration;

use crate::source::{self, Language, Pattern};
use crate::syntax::Span;

/// Panics unless, in each language, every position of every pattern lies in the file, in order, and
/// the edits for a changed pattern give a file that has that pattern.
pub fn check_source(bytes: &[u8]) {
    let Some(source::Decoded { text, .. }) = source::decode(bytes) else { return };
    for language in [Language::JavaScript, Language::Tsx, Language::Python, Language::Php] {
        let scan = |text: &str| source::scan(text, language, Duration::MAX).unwrap().patterns;
        for pattern in scan(&text) {
            check_places(&pattern, &text);
            let regex = pattern.regex();
            if pattern.source().is_none() {
                continue;
            }
            let (head, tail) = regex.split_at(regex.floor_char_boundary(regex.len() / 2));
            for wanted in [format!(r"(?<!\s){regex}"), format!("{head}+{tail}{head}"), tail.into()]
            {
                let Some(edits) = pattern.edits(&text, &wanted) else { continue };
                let edited = source::apply(&text, &edits);
                // In broken code, any edit may make the parser recover elsewhere.
                assert!(
                    scan(&edited).iter().any(|new| new.regex() == wanted)
                        || source::has_errors(&text, language)
                        || source::has_errors(&edited, language),
                    "{language:?}: {edited:?} lacks {wanted:?}"
                );
            }
        }
    }
}

fn check_places(pattern: &Pattern, text: &str) {
    let (whole, mut last) = (pattern.range(), pattern.range().start);
    assert!(text.get(whole.clone()).is_some(), "{pattern:?}");
    for position in 0..pattern.dialect.units().count(pattern.regex()) {
        let place = pattern.locate(Span::new(position, position + 1));
        assert!(last <= place.start && place.end <= whole.end, "{pattern:?}");
        assert!(!text[place.clone()].is_empty(), "{pattern:?}");
        last = place.start;
    }
}
