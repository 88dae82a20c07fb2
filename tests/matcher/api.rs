//! Requests to a server that has no socket.

use rxtrace::internals::Connection;
use serde_json::{Value, json};

/// The body of the reply, read `sip` bytes at a time from a server started with `options`.
pub fn post_for_text(options: &[&str], path: &str, payload: &Value, sip: usize) -> String {
    let (body, mut reply) = (payload.to_string(), Vec::new());
    // HTTP/1.0 has no chunks to undo.
    let request = format!("POST {path} HTTP/1.0\r\nContent-Length: {}\r\n\r\n{body}", body.len());
    Connection::with_options(options).send(request.as_bytes(), |bytes| {
        let taken = bytes.len().min(sip);
        reply.extend_from_slice(&bytes[..taken]);
        taken
    });
    let reply = String::from_utf8(reply).unwrap();
    let (head, body) = reply.split_once("\r\n\r\n").unwrap();
    assert_eq!(&head[9..12], "200", "{reply}");
    body.to_owned()
}

pub fn post_with(options: &[&str], path: &str, payload: &Value, sip: usize) -> Value {
    serde_json::from_str(&post_for_text(options, path, payload, sip)).unwrap()
}

pub fn post(path: &str, payload: &Value) -> Value {
    post_with(&[], path, payload, usize::MAX)
}

/// A `/match` payload with PCRE2's default flags, and any `more` fields.
pub fn payload(regex: &str, strings: &[&str], fragment: &str, more: Value) -> Value {
    let strings: Vec<_> =
        strings.iter().map(|string| json!({"string": string, "fragment": fragment})).collect();
    let mut payload = json!({"regex": regex, "flags": "", "strings": strings});
    payload.as_object_mut().unwrap().extend(more.as_object().cloned().unwrap_or_default());
    payload
}

pub fn result(regex: &str, string: &str, fragment: &str, more: Value) -> Value {
    post("/match", &payload(regex, &[string], fragment, more))["data"]["match_results"][0].take()
}
