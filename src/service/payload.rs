//! The structure of a payload, read with serde.
//!
//! The visitors are written out because derived ones would take an array for an object, name no
//! field in a type error, and allocate the list of strings anew for each request.

mod seek;

use std::fmt;
use std::ops::Range;

use serde::Deserialize;
use serde::de::{self, DeserializeSeed, Deserializer, IgnoredAny, MapAccess, SeqAccess, Visitor};

use self::seek::SeekFields;
use super::error::{JsonPath, ServiceError};
use super::request::{MatchOptions, Operation, Request, Subject};
use crate::engine::Fragment;
use crate::syntax::{Dialect, Flags};

const UNKNOWN_DIALECT: ServiceError =
    ServiceError::NotImplemented { detail: "dialect must be pcre2, javascript or python" };

/// Fills `request` from a document whose strings lie in a body that starts at address `base`.
#[inline(always)]
pub(super) fn read<'de>(
    document: impl Deserializer<'de>,
    base: usize,
    request: &mut Request,
) -> Result<(), ServiceError> {
    request.strings.clear();
    let mut reader = Reader { base, request, error: None, not_implemented: None };
    if document.deserialize_map(Payload(&mut reader)).is_err() {
        return Err(reader.error.unwrap_or(ServiceError::InvalidStructure {
            path: JsonPath::Payload,
            problem: "must be an object",
        }));
    }
    // Reported last: a request is only "not implemented" if nothing else is wrong with it.
    reader.not_implemented.map_or(Ok(()), Err)
}

struct Reader<'a> {
    base: usize,
    request: &'a mut Request,
    /// The first error. serde's own errors only carry the failure up.
    error: Option<ServiceError>,
    not_implemented: Option<ServiceError>,
}

impl Reader<'_> {
    #[cold]
    fn fail<E: de::Error>(&mut self, path: JsonPath, problem: &'static str) -> E {
        self.error.get_or_insert(ServiceError::InvalidStructure { path, problem });
        E::custom("")
    }

    #[inline(always)]
    fn fill<'de, T: Value<'de>, M: MapAccess<'de>>(
        &mut self,
        slot: &mut Option<T>,
        path: JsonPath,
        map: &mut M,
    ) -> Result<(), M::Error> {
        let value = T::read(map).map_err(|_| self.fail(path, T::OTHERWISE))?;
        self.store(slot, path, value)
    }

    #[inline(always)]
    fn store<T, E: de::Error>(
        &mut self,
        slot: &mut Option<T>,
        path: JsonPath,
        value: T,
    ) -> Result<(), E> {
        match slot.replace(value) {
            Some(_) => Err(self.fail(path, "is repeated")),
            None => Ok(()),
        }
    }

    fn require<T, E: de::Error>(&mut self, slot: Option<T>, path: JsonPath) -> Result<T, E> {
        slot.ok_or_else(|| self.fail(path, "is missing"))
    }

    fn read_dialect_and_flags<E: de::Error>(
        &mut self,
        name: Option<&str>,
        letters: Option<&str>,
    ) -> Result<(), E> {
        self.request.dialect = name.and_then(Dialect::from_name);
        if name.is_some() && self.request.dialect.is_none() {
            // Its flags cannot be judged.
            self.not_implemented = Some(UNKNOWN_DIALECT);
            return Ok(());
        }
        let dialect = self.request.dialect.unwrap_or_default();
        let (default, problem) = match dialect {
            // Interface 0.2.1's wildcard takes any character.
            Dialect::Pcre2 => (Flags::DOT_ALL, "may only hold the letters i m s x n J U u"),
            Dialect::JavaScript => (Flags::NONE, "may only hold the letters d g i m s u v y"),
            Dialect::Python => (Flags::NONE, "may only hold the letters a i m s u x"),
        };
        let flags = letters.map_or(Ok(default), |letters| dialect.flags(letters));
        self.request.flags = flags.map_err(|_| self.fail(JsonPath::Field("flags"), problem))?;
        Ok(())
    }

    #[inline(never)]
    fn read_check_options(&mut self, fragment: Option<&str>, portable_to: Vec<&str>) {
        let fragment = fragment.map_or(Some(Fragment::First), fragment_named);
        let dialects: Option<_> = portable_to.into_iter().map(Dialect::from_name).collect();
        let detail = match (fragment, dialects) {
            (Some(fragment), Some(dialects)) => {
                (self.request.check.fragment, self.request.check.portable_to) =
                    (fragment, dialects);
                return;
            }
            (None, _) => "fragment must be whole, first or all",
            (_, None) => "portable_to may only hold pcre2, javascript and python",
        };
        self.not_implemented.get_or_insert(ServiceError::NotImplemented { detail });
    }

    fn range_of(&self, text: &str) -> Range<usize> {
        let start = text.as_ptr().addr() - self.base;
        start..start + text.len()
    }
}

/// A string. serde's own reader of a `&str` is not reliably inlined.
struct Text;

impl<'de> DeserializeSeed<'de> for Text {
    type Value = &'de str;

    #[inline(always)]
    fn deserialize<D: Deserializer<'de>>(self, value: D) -> Result<&'de str, D::Error> {
        value.deserialize_str(self)
    }
}

impl<'de> Visitor<'de> for Text {
    type Value = &'de str;

    fn expecting(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str("a string")
    }

    #[inline(always)]
    fn visit_borrowed_str<E: de::Error>(self, text: &'de str) -> Result<&'de str, E> {
        Ok(text)
    }
}

struct Payload<'r, 'a>(&'r mut Reader<'a>);

impl<'de> Visitor<'de> for Payload<'_, '_> {
    type Value = ();

    fn expecting(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str("an object")
    }

    #[inline(always)]
    fn visit_map<M: MapAccess<'de>>(self, mut map: M) -> Result<(), M::Error> {
        use JsonPath::Field;
        let reader = self.0;
        let matching = reader.request.operation == Operation::Match;
        let replacing = reader.request.operation == Operation::Replace;
        let (mut regex, mut flags, mut strings) = (None, None::<&str>, None);
        let (mut max_steps, mut first_step, mut profile) = (None, None, None);
        let (mut dialect, mut diagnose, mut narrate) = (None, None, None);
        let mut replacement = None;
        let checking = reader.request.operation == Operation::Check;
        let (mut fragment, mut portable_to) = (None, None);
        let mut seek =
            (reader.request.operation == Operation::Seek).then(Box::<SeekFields>::default);
        while let Some(name) = map.next_key_seed(Text)? {
            match (name, matching) {
                ("regex", _) => reader.fill(&mut regex, Field("regex"), &mut map)?,
                ("flags", _) => reader.fill(&mut flags, Field("flags"), &mut map)?,
                ("dialect", _) if !reader.request.ignores_additions => {
                    reader.fill(&mut dialect, Field("dialect"), &mut map)?;
                }
                ("fragment", _) if checking => {
                    reader.fill(&mut fragment, Field("fragment"), &mut map)?
                }
                ("portable_to", _) if checking => {
                    reader.fill(&mut portable_to, Field("portable_to"), &mut map)?;
                }
                ("narrate", _) if !reader.request.ignores_additions => {
                    reader.fill(&mut narrate, Field("narrate"), &mut map)?;
                }
                ("diagnose", true) if !reader.request.ignores_additions => {
                    reader.fill(&mut diagnose, Field("diagnose"), &mut map)?;
                }
                ("max_steps", true) => reader.fill(&mut max_steps, Field("max_steps"), &mut map)?,
                ("first_step", true) => {
                    reader.fill(&mut first_step, Field("first_step"), &mut map)?;
                }
                ("profile", true) => reader.fill(&mut profile, Field("profile"), &mut map)?,
                ("replacement", _) if replacing => {
                    reader.fill(&mut replacement, Field("replacement"), &mut map)?;
                }
                ("strings", _) if matching || replacing => {
                    reader.store(&mut strings, Field("strings"), ())?;
                    map.next_value_seed(Strings(reader))
                        .map_err(|_| reader.fail(Field("strings"), "must be an array"))?;
                }
                _ => match &mut seek {
                    Some(seek) => seek.read(name, reader, &mut map)?,
                    None => drop(map.next_value::<IgnoredAny>()?),
                },
            }
        }

        let regex = reader.require(regex, Field("regex"))?;
        if replacing {
            let replacement = reader.require(replacement, Field("replacement"))?;
            reader.request.replacement = reader.range_of(replacement);
        }
        if matching || replacing {
            reader.require(strings, Field("strings"))?;
        }
        reader.read_dialect_and_flags(dialect, flags)?;
        if checking {
            reader.read_check_options(fragment, portable_to.unwrap_or_default());
        }
        if let Some(seek) = seek {
            seek.finish(reader)?;
        }
        reader.request.pattern = reader.range_of(regex);
        let defaults = MatchOptions::default();
        reader.request.options = MatchOptions {
            diagnose: diagnose.unwrap_or(defaults.diagnose),
            narrate: narrate.unwrap_or(defaults.narrate),
            first_step: first_step.map_or(defaults.first_step, |Count(count)| count),
            max_steps: max_steps.map_or(defaults.max_steps, |Count(count)| count),
            profile: profile.unwrap_or(defaults.profile),
        };
        Ok(())
    }
}

struct Strings<'r, 'a>(&'r mut Reader<'a>);

impl<'de> DeserializeSeed<'de> for Strings<'_, '_> {
    type Value = ();

    fn deserialize<D: Deserializer<'de>>(self, value: D) -> Result<(), D::Error> {
        value.deserialize_seq(self)
    }
}

impl<'de> Visitor<'de> for Strings<'_, '_> {
    type Value = ();

    fn expecting(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str("an array")
    }

    fn visit_seq<S: SeqAccess<'de>>(self, mut items: S) -> Result<(), S::Error> {
        let reader = self.0;
        loop {
            let path = JsonPath::Item(reader.request.strings.len());
            match items.next_element_seed(Item(reader)) {
                Ok(Some(subject)) => reader.request.strings.push(subject),
                Ok(None) => return Ok(()),
                Err(_) => return Err(reader.fail(path, "must be an object")),
            }
        }
    }
}

struct Item<'r, 'a>(&'r mut Reader<'a>);

impl<'de> DeserializeSeed<'de> for Item<'_, '_> {
    type Value = Subject;

    fn deserialize<D: Deserializer<'de>>(self, value: D) -> Result<Subject, D::Error> {
        value.deserialize_map(self)
    }
}

impl<'de> Visitor<'de> for Item<'_, '_> {
    type Value = Subject;

    fn expecting(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str("an object")
    }

    fn visit_map<M: MapAccess<'de>>(self, mut map: M) -> Result<Subject, M::Error> {
        let reader = self.0;
        let item = reader.request.strings.len();
        let field = |name| JsonPath::ItemField(item, name);
        let (mut string, mut fragment) = (None, None);
        while let Some(name) = map.next_key_seed(Text)? {
            match name {
                "string" => reader.fill(&mut string, field("string"), &mut map)?,
                "fragment" => reader.fill(&mut fragment, field("fragment"), &mut map)?,
                _ => drop(map.next_value::<IgnoredAny>()?),
            }
        }
        let string = reader.require(string, field("string"))?;
        let fragment = match fragment_named(reader.require(fragment, field("fragment"))?) {
            Some(fragment) => fragment,
            None => {
                reader.not_implemented.get_or_insert(ServiceError::UnknownFragment { item });
                Fragment::Whole
            }
        };
        let text = reader.range_of(string);
        Ok(Subject { text, fragment })
    }
}

fn fragment_named(name: &str) -> Option<Fragment> {
    match name {
        "whole" => Some(Fragment::Whole),
        "first" => Some(Fragment::First),
        "all" => Some(Fragment::All),
        _ => None,
    }
}

/// The type of a field, with what to say of a value of another type.
trait Value<'de>: Deserialize<'de> {
    const OTHERWISE: &'static str;

    fn read<M: MapAccess<'de>>(map: &mut M) -> Result<Self, M::Error> {
        map.next_value()
    }
}

impl<'de> Value<'de> for &'de str {
    const OTHERWISE: &'static str = "must be a string";

    #[inline(always)]
    fn read<M: MapAccess<'de>>(map: &mut M) -> Result<Self, M::Error> {
        map.next_value_seed(Text)
    }
}

impl<'de> Value<'de> for Vec<&'de str> {
    const OTHERWISE: &'static str = "must be an array of strings";
}

impl Value<'_> for bool {
    const OTHERWISE: &'static str = "must be true or false";
}

impl Value<'_> for Count {
    const OTHERWISE: &'static str = "must be a whole number, 0 or more";
}

/// A whole number in any of JSON's spellings. Past 64 bits it saturates.
struct Count(u64);

impl<'de> Deserialize<'de> for Count {
    fn deserialize<D: Deserializer<'de>>(value: D) -> Result<Self, D::Error> {
        value.deserialize_any(CountVisitor).map(Self)
    }
}

struct CountVisitor;

impl Visitor<'_> for CountVisitor {
    type Value = u64;

    fn expecting(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str("a whole number")
    }

    fn visit_u64<E: de::Error>(self, number: u64) -> Result<u64, E> {
        Ok(number)
    }

    fn visit_i64<E: de::Error>(self, number: i64) -> Result<u64, E> {
        u64::try_from(number).map_err(E::custom)
    }

    fn visit_f64<E: de::Error>(self, number: f64) -> Result<u64, E> {
        if number >= 0.0 && number.fract() == 0.0 {
            Ok(number as u64)
        } else {
            Err(E::invalid_value(de::Unexpected::Float(number), &self))
        }
    }
}
