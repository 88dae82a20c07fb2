//! JavaScript's named classes, and what they stand for under the flags in force.

use icu_properties::PropertyParser;
use icu_properties::props::{GeneralCategoryGroup as Categories, Script};

use super::reader::Reader;
use crate::syntax::Flags;
use crate::syntax::ast::{ClassName, NamedClass};
use crate::syntax::cursor::Parsed;
use crate::unicode::{BinaryProperty, EmojiSet, Property, ascii, is_script_in_use};

/// Each becomes up to 2,600 alternatives, so their number bounds the size of a program.
const MAX_STRING_PROPERTIES: u32 = 16;

/// The binary properties that the standard leaves out.
const UNLISTED: [&str; 7] = [
    "Grapheme_Link",
    "ID_Compat_Math_Continue",
    "ID_Compat_Math_Start",
    "IDS_Unary_Operator",
    "InCB",
    "Modifier_Combining_Mark",
    "Prepended_Concatenation_Mark",
];

pub(in crate::syntax) fn word(flags: Flags) -> Property {
    match flags.has_u_or_v() && flags.contains(Flags::CASELESS) {
        true => Property::FoldedWord,
        false => Property::ASCII_WORD,
    }
}

impl<'a> Reader<'a> {
    /// Reads the escape under the cursor, if it is `\d`, `\p{…}` or one of their kin.
    pub fn read_named_class(&mut self) -> Parsed<Option<NamedClass<'a>>> {
        let (start, letter) = (self.cursor.at, self.cursor.peek_at(1).unwrap_or_default());
        let inverted = letter.is_ascii_uppercase();
        self.cursor.at += 2;
        let (name, property) = match letter.to_ascii_lowercase() {
            'd' => (ClassName::Digit, ascii!(b'0'..=b'9')),
            's' => (ClassName::Space, Property::SpaceOrByteOrderMark),
            'w' => (ClassName::Word, word(self.flags)),
            'p' if self.is_strict() => self.read_property(start, inverted)?,
            _ => {
                self.cursor.at = start;
                return Ok(None);
            }
        };
        Ok(Some(NamedClass { span: self.cursor.span_from(start), inverted, name, property }))
    }

    fn read_property(&mut self, start: u32, inverted: bool) -> Parsed<(ClassName<'a>, Property)> {
        let cursor = &mut self.cursor;
        cursor.expect('{', r"a property's name in braces, as in \p{L}")?;
        cursor.skip_while(|c| c.is_ascii_alphanumeric() || c == '_' || c == '=');
        let name = cursor.text_from(start + 3);
        cursor.expect(
            '}',
            "} after the property's name, which holds only letters, digits, _ and =",
        )?;
        let refuse = |expected| Err(cursor.error_at(start, expected));
        let property = match named(name) {
            None if script(name).is_some() => {
                return refuse(r"Script= before the name of a script, as in \p{Script=Greek}");
            }
            None => {
                return refuse(
                    r"a property that JavaScript knows, in Unicode's own spelling and case, as in \p{Lu}, \p{White_Space} or \p{Script=Greek}",
                );
            }
            Some(property) => property,
        };
        if let Property::Emoji(_) = property {
            self.string_properties += 1;
            if !self.flags.contains(Flags::UNICODE_SETS) {
                return refuse("the v flag in place of u, since this is a property of strings");
            } else if inverted {
                return refuse(r"\p in place of \P: a property of strings cannot be negated");
            } else if self.string_properties > MAX_STRING_PROPERTIES {
                return refuse(
                    "at most 16 properties of strings in a pattern: more are not supported",
                );
            }
        }
        Ok((ClassName::Property(name), property))
    }
}

fn named(name: &str) -> Option<Property> {
    match name.split_once('=') {
        Some(("General_Category" | "gc", value)) => category(value),
        Some(("Script" | "sc", value)) => script(value).map(Property::Script),
        Some(("Script_Extensions" | "scx", value)) => script(value).map(Property::ScriptExtension),
        Some(_) => None,
        None if name == "Any" => Some(Property::ANY),
        None if name == "Assigned" => Some(Property::of(Categories::Unassigned.complement())),
        None => category(name)
            .or_else(|| binary(name))
            .or_else(|| EmojiSet::from_name(name).map(Property::Emoji)),
    }
}

fn category(name: &str) -> Option<Property> {
    PropertyParser::<Categories>::new().get_strict(name).map(Property::of)
}

fn script(name: &str) -> Option<Script> {
    PropertyParser::<Script>::new().get_strict(name).filter(|&script| is_script_in_use(script))
}

fn binary(name: &str) -> Option<Property> {
    let name = if matches!(name, "space" | "WSpace") { "White_Space" } else { name };
    let found = BinaryProperty::find(|known| known == name.as_bytes());
    found.filter(|found| !UNLISTED.contains(&found.name())).map(Property::Binary)
}
