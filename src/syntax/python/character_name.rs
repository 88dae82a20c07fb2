//! The character that `\N{…}` names.

/// Python takes these names only in capitals.
const COMPUTED: [&str; 2] = ["HANGUL SYLLABLE ", "CJK UNIFIED IDEOGRAPH-"];

/// The character with this name or alias. Case is free, but spaces and hyphens are not.
pub(crate) fn find(name: &str) -> Option<char> {
    let is_word = |word: &str| {
        !word.is_empty() && word.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'-')
    };
    if !name.starts_with(|c: char| c.is_ascii_alphabetic()) || !name.split(' ').all(is_word) {
        return None;
    }
    // The crate ignores spaces and hyphens, so its answer is held against the character's name.
    let found = unicode_names2::character(name)?;
    let Some(parts) = unicode_names2::name(found) else {
        return Some(found);
    };
    let official = || parts.clone().flat_map(str::bytes);
    let capitals = || name.bytes().map(|byte| byte.to_ascii_uppercase());
    let is_computed = COMPUTED.iter().any(|start| official().take(start.len()).eq(start.bytes()));
    let is_exact =
        if is_computed { official().eq(name.bytes()) } else { official().eq(capitals()) };
    let significant = u8::is_ascii_alphanumeric;
    let is_alias = official().filter(significant).ne(capitals().filter(significant));
    (is_exact || is_alias).then_some(found)
}
