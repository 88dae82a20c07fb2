//! The properties of strings: sets of emoji, some of which take several characters.

use std::sync::OnceLock;

use super::grapheme::is_regional_indicator;
use super::set::CharSet;

/// A set of the emoji that Unicode recommends for general interchange.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum EmojiSet {
    Basic,
    Keycaps,
    WithSkinTone,
    Flags,
    Tagged,
    Joined,
    All,
}

const NAMES: [(EmojiSet, &str); 7] = [
    (EmojiSet::Basic, "Basic_Emoji"),
    (EmojiSet::Keycaps, "Emoji_Keycap_Sequence"),
    (EmojiSet::WithSkinTone, "RGI_Emoji_Modifier_Sequence"),
    (EmojiSet::Flags, "RGI_Emoji_Flag_Sequence"),
    (EmojiSet::Tagged, "RGI_Emoji_Tag_Sequence"),
    (EmojiSet::Joined, "RGI_Emoji_ZWJ_Sequence"),
    (EmojiSet::All, "RGI_Emoji"),
];

struct Members {
    characters: CharSet,
    strings: Vec<Box<[char]>>,
}

impl EmojiSet {
    #[cfg(feature = "lsp")]
    pub(crate) fn names() -> impl Iterator<Item = &'static str> {
        NAMES.iter().map(|&(_, name)| name)
    }

    pub(crate) fn from_name(name: &str) -> Option<Self> {
        NAMES.iter().find(|(_, known)| *known == name).map(|(set, _)| *set)
    }

    /// Its members of one character.
    pub(super) fn characters(self) -> &'static CharSet {
        &self.members().characters
    }

    /// Its longer members.
    pub(crate) fn strings(self) -> &'static [Box<[char]>] {
        &self.members().strings
    }

    fn members(self) -> &'static Members {
        static MEMBERS: [OnceLock<Members>; NAMES.len()] = [const { OnceLock::new() }; NAMES.len()];
        MEMBERS[self as usize].get_or_init(|| {
            let members = all_emoji().filter(|emoji| self == Self::All || self == Self::of(emoji));
            let (single, strings): (Vec<_>, _) = members.partition(|emoji| emoji.len() == 1);
            let characters = single.iter().map(|emoji| emoji[0].into()..=emoji[0].into());
            Members { characters: characters.collect(), strings }
        })
    }

    /// The one set besides `All` that holds `emoji`, which its form tells.
    fn of(emoji: &[char]) -> Self {
        match *emoji {
            _ if emoji.contains(&'\u{200d}') => Self::Joined,
            [.., '\u{20e3}'] => Self::Keycaps,
            [.., '\u{e007f}'] => Self::Tagged,
            [_, '\u{1f3fb}'..='\u{1f3ff}'] => Self::WithSkinTone,
            [first, _] if is_regional_indicator(first.into()) => Self::Flags,
            _ => Self::Basic,
        }
    }
}

fn all_emoji() -> impl Iterator<Item = Box<[char]>> {
    let variants = emojis::iter()
        .flat_map(|emoji| emoji.skin_tones().into_iter().flatten().skip(1).chain([emoji]));
    // The crate leaves out the skin tones and kinds of hair, which are emoji by themselves too.
    let components = ('\u{1f3fb}'..='\u{1f3ff}').chain('\u{1f9b0}'..='\u{1f9b3}');
    variants.map(|emoji| emoji.as_str().chars().collect()).chain(components.map(|c| [c].into()))
}

#[cfg(test)]
mod tests {
    use icu_properties::EmojiSetData;
    use icu_properties::props::BasicEmoji;

    use super::*;

    #[test]
    fn the_basic_emoji_are_those_of_our_version_of_unicode() {
        let known = EmojiSetData::new::<BasicEmoji>().static_to_owned();
        let known = known.to_code_point_inversion_list_string_list();
        assert_eq!(*EmojiSet::Basic.characters(), known.code_points().iter_ranges().collect());
        let mut strings: Vec<_> = EmojiSet::Basic.strings().iter().map(String::from_iter).collect();
        strings.sort();
        assert_eq!(strings, known.strings().iter().collect::<Vec<_>>());
    }
}
