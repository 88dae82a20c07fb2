//! The members `action` and `id` of a request, picked out while its line streams by.
//!
//! A JSON parser would give up on a line that is too long or malformed, whose error should still
//! carry the `id`, and would round a long number. So this only follows strings and brackets, and
//! keeps the two values as they were written. The service judges the line as a whole.

use std::mem;

use simd_json::Node;

use crate::service::{JsonPath, Operation, ServiceError};

/// Room for a name that matters here, even if each of its letters is escaped.
const MAX_NAME_BYTES: usize = 128;

/// What a line asks for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Action {
    Job(Operation),
    Info,
}

/// The part of the outermost object that is being read.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
enum Place {
    #[default]
    Before,
    Name,
    ActionValue,
    IdValue,
    OtherValue,
    After,
}

/// What a line has of one member.
#[derive(Debug, Default)]
enum Member {
    #[default]
    Missing,
    /// Its value as written, or nothing if that is too long to keep.
    Once(Vec<u8>),
    Repeated,
}

#[derive(Debug, Default)]
pub(super) struct Envelope {
    max_id_bytes: usize,
    place: Place,
    /// The open brackets inside the current value.
    depth: usize,
    in_string: bool,
    after_backslash: bool,
    /// The name or the value that is being read, up to one byte past its room.
    text: Vec<u8>,
    action: Member,
    id: Member,
}

impl Envelope {
    pub(super) fn new(max_id_bytes: usize) -> Self {
        Self { max_id_bytes, ..Self::default() }
    }

    /// Reads the next piece of the line.
    pub(super) fn scan(&mut self, bytes: &[u8]) {
        for &byte in bytes {
            match (self.place, byte) {
                (Place::Before, b'{') => self.place = Place::Name,
                (Place::Before, b'[' | b'"') | (Place::After, _) => {
                    return self.place = Place::After;
                }
                (Place::Before, _) => {}
                _ if self.in_string => {
                    let is_escaped = mem::take(&mut self.after_backslash);
                    self.after_backslash = byte == b'\\' && !is_escaped;
                    self.in_string = byte != b'"' || is_escaped;
                    self.keep(byte);
                }
                (Place::Name, b':') => self.begin_value(),
                (_, b',') if self.depth == 0 => self.end_value(Place::Name),
                (_, b'}' | b']') if self.depth == 0 => self.end_value(Place::After),
                // Some readers of the reply would take a CR for the end of its line.
                (_, b'\r') => self.keep(b' '),
                _ => {
                    self.in_string = byte == b'"';
                    self.depth += usize::from(matches!(byte, b'{' | b'['));
                    self.depth -= usize::from(matches!(byte, b'}' | b']'));
                    self.keep(byte);
                }
            }
        }
    }

    /// What the line asks for, provided that it is a JSON object.
    pub(super) fn action(&self) -> Result<Action, ServiceError> {
        let invalid = |name, problem| {
            Err(ServiceError::InvalidStructure { path: JsonPath::Field(name), problem })
        };
        let name = match (&self.action, &self.id) {
            (_, Member::Repeated) => return invalid("id", "is repeated"),
            (Member::Repeated, _) => return invalid("action", "is repeated"),
            (Member::Missing, _) => return invalid("action", "is missing"),
            (Member::Once(json), _) if json.first().is_some_and(|&first| first != b'"') => {
                return invalid("action", "must be a string");
            }
            (Member::Once(json), _) => string_of(json).unwrap_or_default(),
        };
        match Operation::from_name(&name) {
            Some(operation) => Ok(Action::Job(operation)),
            None if name == "info" => Ok(Action::Info),
            None => Err(ServiceError::NotImplemented {
                detail: "action must be parse, match, explain, replace, check, seek, unquote or info",
            }),
        }
    }

    /// The `id` as it was written, if there is one and it is valid JSON.
    pub(super) fn id(&self) -> Option<Vec<u8>> {
        let Member::Once(json) = &self.id else {
            return None;
        };
        // In brackets, so that the parser has to account for every byte.
        let mut array = [b"[", &json[..], b"]"].concat();
        let tape = simd_json::to_tape(&mut array).ok()?;
        matches!(tape.0[0], Node::Array { len: 1, .. }).then(|| json.clone())
    }

    fn room(&self) -> usize {
        match self.place {
            Place::Name | Place::ActionValue => MAX_NAME_BYTES,
            Place::IdValue => self.max_id_bytes,
            Place::Before | Place::OtherValue | Place::After => 0,
        }
    }

    /// White space before a name or a value takes no room, and nor does any past the room.
    fn keep(&mut self, byte: u8) {
        let is_padding = !self.in_string
            && matches!(byte, b' ' | b'\t')
            && (self.text.is_empty() || self.text.len() == self.room());
        if self.text.len() <= self.room() && !is_padding {
            self.text.push(byte);
        }
    }

    fn begin_value(&mut self) {
        self.place = match string_of(&self.text).as_deref() {
            Some("action") => Place::ActionValue,
            Some("id") => Place::IdValue,
            _ => Place::OtherValue,
        };
        self.text.clear();
    }

    fn end_value(&mut self, next: Place) {
        let json = if self.text.len() > self.room() { &[] } else { self.text.trim_ascii_end() };
        let member = match mem::replace(&mut self.place, next) {
            Place::ActionValue => Some(&mut self.action),
            Place::IdValue => Some(&mut self.id),
            Place::Before | Place::Name | Place::OtherValue | Place::After => None,
        };
        if let Some(member) = member {
            *member = match member {
                Member::Missing => Member::Once(json.to_vec()),
                Member::Once(_) | Member::Repeated => Member::Repeated,
            };
        }
        self.text.clear();
    }
}

/// The text of a JSON string.
fn string_of(json: &[u8]) -> Option<String> {
    match json.trim_ascii_end() {
        [b'"', plain @ .., b'"'] if !plain.contains(&b'\\') => String::from_utf8(plain.into()).ok(),
        escaped => simd_json::from_slice(&mut escaped.to_vec()).ok(),
    }
}
