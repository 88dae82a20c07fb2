//! Any body, on each route.
//!
//! serde_json and a plain statement of the rules say which error it must get, if any. If none, the
//! reply must be JSON, and the same as for the request with everything spelled out plainly.
#![no_main]

#[allow(dead_code)]
#[path = "../../tests/server/wire.rs"]
mod wire;

use std::cell::RefCell;
use std::fmt;

use libfuzzer_sys::fuzz_target;
use rxtrace::internals::Connection;
use serde::de::{Deserialize, Deserializer, MapAccess, SeqAccess, Visitor};
use serde_json::{Value, json};
use wire::{Reply, post};

const MAX_PATTERN_LENGTH: usize = 200;
const BAD_STRUCTURE: &str = "invalid_request_json_structure";

thread_local! {
    // One connection for all inputs, so that whatever a request leaves behind meets the next one.
    static SERVER: RefCell<Connection> = RefCell::new(Connection::with_options(&[
        "--max-work=20000",
        "--max-reply-steps=200",
        &format!("--max-pattern-length={MAX_PATTERN_LENGTH}"),
        // serde_json's own limit.
        "--max-json-depth=127",
    ]));
}

fuzz_target!(|body: &[u8]| {
    let document = read(body);
    for path in ["/parse", "/match", "/explain", "/replace", "/check"] {
        let reply = ask(path, body);
        let plain = document.as_ref().map_err(|code| *code);
        match plain.and_then(|document| spell_out(document, path)) {
            Err(code) => assert_eq!(reply.json()["error"]["code"], code, "{path}"),
            Ok(plain) => {
                assert_eq!(reply.status, 200, "{path}");
                assert!(reply.body.starts_with(br#"{"data":{"#));
                // Checks the syntax at any depth, which a parse tree needs.
                let text = str::from_utf8(&reply.body).unwrap();
                serde_json::from_str::<serde::de::IgnoredAny>(text).unwrap();
                assert_eq!(reply, ask(path, plain.to_string().as_bytes()), "{path}");
            }
        }
    }
});

fn ask(path: &str, body: &[u8]) -> Reply {
    let mut bytes = Vec::new();
    SERVER.with_borrow_mut(|server| {
        server.send(&post(path, body), |piece| {
            bytes.extend_from_slice(piece);
            piece.len()
        });
    });
    Reply::read(&mut &bytes[..]).unwrap()
}

fn read(body: &[u8]) -> Result<Json, &'static str> {
    let is_wide = body.len() >= 2 && body[..2].contains(&0);
    let text = str::from_utf8(body).ok().filter(|_| !is_wide).ok_or("invalid_utf8")?;
    let text = text.strip_prefix('\u{feff}').unwrap_or(text);
    serde_json::from_str(text).map_err(|_| "invalid_request_json")
}

/// The same request with only known fields and no defaults, or the code of its error.
fn spell_out(payload: &Json, path: &str) -> Result<Value, &'static str> {
    let regex = payload.text("regex")?.ok_or(BAD_STRUCTURE)?;
    let dialect = payload.text("dialect")?;
    let (letters, default_flags) = match dialect {
        None | Some("pcre2") => (Some("imsxnJUu"), "s"),
        Some("javascript") => (Some("dgimsuvy"), ""),
        Some("python") => (Some("aimsux"), ""),
        Some(_) => (None, ""),
    };
    let flags = payload.text("flags")?.unwrap_or(default_flags);
    if letters.is_some_and(|letters| !flags.chars().all(|letter| letters.contains(letter))) {
        return Err(BAD_STRUCTURE);
    }
    let mut implemented = letters.is_some();
    let mut plain = json!({"regex": regex, "flags": flags});
    if let Some(dialect) = dialect {
        plain["dialect"] = dialect.into();
    }
    if path == "/replace" {
        plain["replacement"] = payload.text("replacement")?.ok_or(BAD_STRUCTURE)?.into();
    }
    if path == "/check" {
        let fragment = payload.text("fragment")?.unwrap_or("first");
        let dialects = match payload.field("portable_to")? {
            None => &[][..],
            Some(Json::Array(items)) => items,
            Some(_) => return Err(BAD_STRUCTURE),
        };
        let mut names = Vec::new();
        for dialect in dialects {
            let Json::Scalar(Value::String(name)) = dialect else { return Err(BAD_STRUCTURE) };
            implemented &= ["pcre2", "javascript", "python"].contains(&name.as_str());
            names.push(name.as_str());
        }
        implemented &= ["whole", "first", "all"].contains(&fragment);
        (plain["fragment"], plain["portable_to"]) = (fragment.into(), names.into());
    }
    if path == "/match" {
        plain["max_steps"] = payload.count("max_steps")?.unwrap_or(250_000).into();
        plain["first_step"] = payload.count("first_step")?.unwrap_or(0).into();
        plain["profile"] = payload.scalar("profile", Value::as_bool)?.unwrap_or(false).into();
    }
    if path == "/match" || path == "/replace" {
        let Some(Json::Array(items)) = payload.field("strings")? else {
            return Err(BAD_STRUCTURE);
        };
        let mut strings = Vec::new();
        for item in items {
            let string = item.text("string")?.ok_or(BAD_STRUCTURE)?;
            let fragment = item.text("fragment")?.ok_or(BAD_STRUCTURE)?;
            implemented &= ["whole", "first", "all"].contains(&fragment);
            strings.push(json!({"string": string, "fragment": fragment}));
        }
        plain["strings"] = strings.into();
    }
    if !implemented {
        return Err("not_implemented");
    }
    if regex.chars().count() > MAX_PATTERN_LENGTH {
        return Err("limit_exceeded");
    }
    Ok(plain)
}

/// Unlike a `Value`, this keeps repeated fields.
enum Json {
    Scalar(Value),
    Array(Vec<Json>),
    Object(Vec<(String, Json)>),
}

type Field<T> = Result<Option<T>, &'static str>;

impl Json {
    fn field(&self, name: &str) -> Field<&Json> {
        let Self::Object(fields) = self else {
            return Err(BAD_STRUCTURE);
        };
        let mut named = fields.iter().filter(|(known, _)| known == name);
        match (named.next(), named.next()) {
            (first, None) => Ok(first.map(|(_, value)| value)),
            _ => Err(BAD_STRUCTURE),
        }
    }

    fn scalar<'a, T>(&'a self, name: &str, convert: fn(&'a Value) -> Option<T>) -> Field<T> {
        match self.field(name)? {
            None => Ok(None),
            Some(Self::Scalar(value)) => convert(value).map(Some).ok_or(BAD_STRUCTURE),
            Some(_) => Err(BAD_STRUCTURE),
        }
    }

    fn text(&self, name: &str) -> Field<&str> {
        self.scalar(name, Value::as_str)
    }

    fn count(&self, name: &str) -> Field<u64> {
        self.scalar(name, |value| {
            let whole = value.as_f64().filter(|number| *number >= 0.0 && number.fract() == 0.0);
            value.as_u64().or(whole.map(|number| number as u64))
        })
    }
}

impl<'de> Deserialize<'de> for Json {
    fn deserialize<D: Deserializer<'de>>(value: D) -> Result<Self, D::Error> {
        value.deserialize_any(JsonVisitor)
    }
}

struct JsonVisitor;

macro_rules! visit_scalars {
    ($($method:ident: $type:ty),*) => {$(
        fn $method<E>(self, value: $type) -> Result<Json, E> {
            Ok(Json::Scalar(value.into()))
        }
    )*};
}

impl<'de> Visitor<'de> for JsonVisitor {
    type Value = Json;

    fn expecting(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str("any value")
    }

    visit_scalars!(visit_bool: bool, visit_u64: u64, visit_i64: i64, visit_f64: f64, visit_str: &str);

    fn visit_unit<E>(self) -> Result<Json, E> {
        Ok(Json::Scalar(Value::Null))
    }

    fn visit_seq<S: SeqAccess<'de>>(self, mut items: S) -> Result<Json, S::Error> {
        let items = std::iter::from_fn(|| items.next_element().transpose());
        items.collect::<Result<_, _>>().map(Json::Array)
    }

    fn visit_map<M: MapAccess<'de>>(self, mut fields: M) -> Result<Json, M::Error> {
        let fields = std::iter::from_fn(|| fields.next_entry().transpose());
        fields.collect::<Result<_, _>>().map(Json::Object)
    }
}
