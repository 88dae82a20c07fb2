//! The target of a request, and the host that it or `Host` names: RFC 3986.

use std::borrow::Cow;

use super::error::HttpError::{self, Malformed};

/// The path of `target`, without scheme, host and query.
pub(super) fn path_of<'a>(
    target: &'a str,
    method: Option<&str>,
) -> Result<Cow<'a, str>, HttpError> {
    let mut has_escapes = false;
    let query = target.bytes().position(|byte| {
        has_escapes |= byte == b'%';
        byte == b'?'
    });
    let mut path = &target[..query.unwrap_or(target.len())];
    if !(path.starts_with('/') || path == "*" || method == Some("CONNECT")) {
        path = path_of_url(path)?;
    }
    Ok(if has_escapes { decode_unreserved(path).into() } else { path.into() })
}

fn path_of_url(url: &str) -> Result<&str, HttpError> {
    let is_http = |scheme: &str| ["http", "https"].iter().any(|s| s.eq_ignore_ascii_case(scheme));
    let (scheme, rest) = url.split_once("://").unwrap_or_default();
    let (host, path) = rest.find('/').map_or((rest, "/"), |at| rest.split_at(at));
    if !is_http(scheme) || host.is_empty() || !is_authority(host.as_bytes()) {
        return Err(Malformed("the target is neither a path nor an http URL"));
    }
    Ok(path)
}

/// Only an unreserved character means the same with and without its escape: `%2F` is no slash.
#[cold]
fn decode_unreserved(path: &str) -> String {
    let unreserved = |hex: &str| {
        let byte = u8::from_str_radix(hex, 16).ok()?;
        (byte.is_ascii_alphanumeric() || b"-._~".contains(&byte)).then_some(char::from(byte))
    };
    let mut parts = path.split('%');
    let mut decoded = String::from(parts.next().unwrap_or_default());
    for part in parts {
        let (first, rest) = match part.get(..2).and_then(unreserved) {
            Some(character) => (character, &part[2..]),
            None => ('%', part),
        };
        decoded.push(first);
        decoded.push_str(rest);
    }
    decoded
}

/// A name or an address in brackets, and perhaps a port: section 3.2.
pub(super) fn is_authority(text: &[u8]) -> bool {
    let is_in_name = |byte: &u8| byte.is_ascii_alphanumeric() || b".-_~%!$&'()*+,;=".contains(byte);
    let digits = text.iter().rev().take_while(|byte| byte.is_ascii_digit()).count();
    match text[..text.len() - digits].strip_suffix(b":").unwrap_or(text) {
        [b'[', address @ .., b']'] => address.iter().all(|byte| is_in_name(byte) || *byte == b':'),
        name => name.iter().all(is_in_name),
    }
}
