//! Whatever a diagnosis advises does match, and what it blames is in the trace.

use rxtrace::internals::Connection;
use serde_json::{Value, json};

use super::generate::Case;

/// The `data` of the reply to a request about one string. Its fields are those of a hint's change.
pub fn ask(connection: &mut Connection, request: &Value) -> Value {
    let mut payload = request.clone();
    payload["strings"] = json!([{"string": request["string"], "fragment": request["fragment"]}]);
    let (body, mut reply) = (payload.to_string(), Vec::new());
    // HTTP/1.0 has no chunks to undo.
    let request = format!("POST /match HTTP/1.0\r\nContent-Length: {}\r\n\r\n{body}", body.len());
    connection.reconnect();
    connection.send(request.as_bytes(), |bytes| {
        reply.extend_from_slice(bytes);
        bytes.len()
    });
    let reply = String::from_utf8(reply).unwrap();
    let (head, body) = reply.split_once("\r\n\r\n").unwrap();
    assert_eq!(&head[9..12], "200", "{payload}: {reply}");
    serde_json::from_str::<Value>(body).unwrap()["data"].take()
}

/// `request` with the fields of `change`.
pub fn changed(request: &Value, change: &Value) -> Value {
    let mut changed = request.clone();
    changed.as_object_mut().unwrap().extend(change.as_object().unwrap().clone());
    changed
}

/// Checks the diagnosis of `case`, and returns it.
pub fn check(connection: &mut Connection, case: &Case, fragment: &str) -> Value {
    let request = json!({
        "regex": case.pattern, "flags": case.flags, "dialect": case.dialect.name(),
        "string": case.text, "fragment": fragment, "max_steps": 0,
    });
    let mut data = ask(connection, &changed(&request, &json!({"diagnose": true})));
    let diagnosis = match data.pointer_mut("/match_results/0") {
        Some(result) => result.as_object_mut().unwrap().remove("diagnosis").unwrap(),
        None => json!({"hints": data.as_object_mut().unwrap().remove("hints").unwrap()}),
    };
    assert_eq!(data, ask(connection, &request), "a diagnosis changes nothing else: {request}");

    let nearest = diagnosis.get("nearest").map(|string| json!({"string": string}));
    let hints = diagnosis["hints"].as_array().unwrap().iter().map(|hint| hint["change"].clone());
    for change in hints.chain(nearest) {
        let result = &ask(connection, &changed(&request, &change))["match_results"][0];
        assert_eq!(result["matched"], true, "{request} with {change}");
    }
    if let Some(nearest) = diagnosis["nearest"].as_str() {
        assert!((1..=3).contains(&distance(&case.text, nearest)), "{request}: {nearest:?}");
    }
    let matched = &data["match_results"][0]["matched"];
    assert!(*matched == false || diagnosis.get("failure").is_none(), "{request}");
    if diagnosis["failure"].get("step").is_some() {
        check_step(connection, &request, &diagnosis["failure"]);
    }
    diagnosis
}

fn check_step(connection: &mut Connection, request: &Value, failure: &Value) {
    let window = json!({"first_step": failure["step"], "max_steps": 1});
    let data = ask(connection, &changed(request, &window));
    let (step, span) = (&data["match_results"][0]["steps"][0], &failure["regex_span"]);
    // The pattern's end, and the end of a lookbehind's branch, fail without a step of their own.
    let has_step = span[0] != span[1] && step["regex_span"] == *span;
    let is_lookaround = step["type"] == "finish_lookaround";
    let holds = match has_step {
        true => {
            step["success"] != true
                && (is_lookaround || step["string_pos"] == failure["string_pos"])
        }
        false => {
            step.is_null()
                || span[0] == span[1]
                || request["regex"].as_str().unwrap().contains(['<', ':'])
        }
    };
    assert!(holds, "{request}: {failure} is not {step}");
}

/// Levenshtein's, by the textbook.
fn distance(a: &str, b: &str) -> usize {
    let mut row: Vec<usize> = (0..=b.chars().count()).collect();
    for (index, a) in a.chars().enumerate() {
        let mut diagonal = std::mem::replace(&mut row[0], index + 1);
        for (column, b) in b.chars().enumerate() {
            let best =
                (diagonal + usize::from(a != b)).min(row[column] + 1).min(row[column + 1] + 1);
            diagonal = std::mem::replace(&mut row[column + 1], best);
        }
    }
    row[row.len() - 1]
}
