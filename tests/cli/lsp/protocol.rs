//! Positions, changes, cancellation, and the life of the server.

use std::io::Write;

use serde_json::{Value, json};

use super::Editor;

fn range(start: [u64; 2], end: [u64; 2]) -> Value {
    let position = |[line, character]: [u64; 2]| json!({ "line": line, "character": character });
    json!({ "start": position(start), "end": position(end) })
}

#[test]
fn positions_count_as_the_editor_prefers() {
    for (offered, chosen, column) in [
        (json!(null), "utf-16", 8),
        (json!(["utf-7", "utf-8", "utf-16"]), "utf-8", 11),
        (json!(["utf-32"]), "utf-32", 7),
    ] {
        let general = json!({ "positionEncodings": offered });
        let (mut editor, capabilities) = Editor::initialized(json!({ "general": general }));
        assert_eq!(capabilities["positionEncoding"], chosen);
        editor.open("a.js", "a\r\nb\rx = /é😀[A-z]/");
        assert_eq!(editor.diagnostics(1, 1)[0]["range"], range([2, column], [2, column + 5]));
        // Each change counts in the text that the one before it left.
        let changes = json!([
            { "range": range([2, column + 1], [2, column + 4]), "text": "z-a" },
            { "range": range([0, 99], [2, 0]), "text": ";" },
            { "range": range([99, 0], [99, 0]), "text": "\n" },
        ]);
        editor.change(2, changes);
        assert_eq!(editor.diagnostics(2, 1)[0]["range"], range([0, column + 3], [0, column + 6]));
        editor.change(3, json!([{ "text": "/(/; /a**/" }]));
        editor.diagnostics(3, 2);
    }
}

/// Its checks take many seconds in all, and only the first pattern is quick.
fn with_slow_patterns() -> Editor {
    let slow =
        (0..200).map(|index| format!(r"x = /(?:[ab]*a[ab]{{22}}|b{{1,30}}c)+(.)\1{index}$/;"));
    Editor::with("a.js", &format!("/\\d/;\n{}", slow.collect::<Vec<_>>().join("\n")))
}

#[test]
fn a_hover_overtakes_a_slow_check_and_a_waiting_request_can_end() {
    let mut editor = with_slow_patterns();
    let [cancelled, outdated] =
        [(); 2].map(|()| editor.send("textDocument/codeAction", editor.after(r"\1199")));
    assert!(editor.result("hover", "/")["contents"]["value"].as_str().unwrap().contains("digit"));
    assert!(editor.unread.iter().all(|message| message["id"].is_null()), "{:?}", editor.unread);

    editor.notify("$/cancelRequest", json!({ "id": cancelled }));
    assert_eq!(editor.reply(cancelled)["error"]["code"], -32800);
    editor.change(2, json!([{ "text": "/[A-z]/" }]));
    assert_eq!(editor.reply(outdated)["error"]["code"], -32801);
    assert_eq!(editor.diagnostics(2, 1)[0]["code"], "suspicious_class");
}

#[test]
fn closing_a_file_clears_its_problems() {
    let mut editor = Editor::with("a.js", "/(/");
    editor.diagnostics(1, 1);
    editor.notify("textDocument/didClose", editor.after(""));
    editor.wait_for(|message| message["params"]["diagnostics"] == json!([]));
    assert_eq!(editor.result("hover", "/"), Value::Null);
}

#[test]
fn a_bad_message_gets_its_error_and_the_next_is_served() {
    let mut editor = Editor::start();
    assert_eq!(editor.ask("shutdown", json!(null))["error"]["code"], -32002);
    editor.ask("initialize", json!({}));
    editor.write("{");
    assert!(editor.wait_for(|message| message["error"]["code"] == -32700)["id"].is_null());
    editor.notify("textDocument/didChange", json!(7));
    assert_eq!(editor.ask("textDocument/hover", json!([]))["error"]["code"], -32602);
    assert_eq!(editor.ask("other", json!({}))["error"]["code"], -32601);
    editor.open("a.txt", "/(/");
    assert_eq!(editor.result("documentSymbol", ""), json!([]));
}

#[test]
fn half_of_a_surrogate_pair_keeps_its_column() {
    let mut editor = Editor::with("a.js", "");
    let changes = json!([{ "text": "'HALF'; /[A-z]/" }]);
    let document = json!({ "uri": editor.uri, "version": 2 });
    let params = json!({ "textDocument": document, "contentChanges": changes });
    let change = json!({ "jsonrpc": "2.0", "method": "textDocument/didChange", "params": params });
    editor.write(&change.to_string().replace("HALF", r"\ud83d\ud83d\ude00\ude00\\ud83d"));
    assert_eq!(editor.diagnostics(2, 1)[0]["range"], range([0, 15], [0, 20]));
}

#[test]
fn a_wrong_length_neither_ends_nor_hangs_the_server() {
    let (mut editor, _) = Editor::initialized(json!({}));
    let write = |editor: &mut Editor, text: &str| {
        editor.server.stdin.as_mut().unwrap().write_all(text.as_bytes()).unwrap();
    };
    write(&mut editor, "Content-Length: 1\r\n\r\n{}");
    editor.wait_for(|message| message["error"]["code"] == -32700);
    assert_eq!(editor.ask("shutdown", json!(null)).get("result"), Some(&Value::Null));
    write(&mut editor, &format!("Content-Length: {}\r\n\r\n{{}}", u64::MAX));
    assert_eq!(editor.exit_code(), Some(0));
}

#[test]
fn the_exit_code_tells_whether_it_was_shut_down() {
    let mut editor = with_slow_patterns();
    assert_eq!(editor.ask("shutdown", json!(null)).get("result"), Some(&Value::Null));
    assert_eq!(editor.ask("textDocument/hover", editor.after(""))["error"]["code"], -32600);
    editor.notify("exit", json!(null));
    let input = editor.server.stdin.take();
    assert_eq!(editor.exit_code(), Some(0));
    drop(input);
    assert_eq!(with_slow_patterns().exit_code(), Some(1));
}
