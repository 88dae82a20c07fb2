//! `rxtrace lsp`, spoken to as an editor would.

mod features;
mod protocol;

use std::io::{BufRead, BufReader, Read, Write};
use std::process::{Child, ChildStdout};

use serde_json::{Value, json};

use crate::rxtrace;

struct Editor {
    server: Child,
    output: BufReader<ChildStdout>,
    last_id: u64,
    uri: String,
    /// As it was opened.
    text: String,
    /// What came while something else was awaited.
    unread: Vec<Value>,
}

impl Editor {
    fn start() -> Self {
        let mut server = rxtrace(&["lsp", "--stdio"]).spawn().unwrap();
        let output = BufReader::new(server.stdout.take().unwrap());
        let (last_id, uri, text, unread) = Default::default();
        Self { server, output, last_id, uri, text, unread }
    }

    /// With the server's capabilities.
    fn initialized(capabilities: Value) -> (Self, Value) {
        let mut editor = Self::start();
        let reply = editor.ask("initialize", json!({ "capabilities": capabilities }));
        editor.notify("initialized", json!({}));
        (editor, reply["result"]["capabilities"].clone())
    }

    fn with(name: &str, text: &str) -> Self {
        let (mut editor, _) = Self::initialized(json!({}));
        editor.open(name, text);
        editor
    }

    fn open(&mut self, name: &str, text: &str) {
        (self.uri, self.text) = (format!("file:///[id]/{name}"), text.into());
        let item = json!({ "uri": self.uri, "languageId": "any", "version": 1, "text": text });
        self.notify("textDocument/didOpen", json!({ "textDocument": item }));
    }

    fn change(&mut self, version: u64, changes: Value) {
        let document = json!({ "uri": self.uri, "version": version });
        self.notify(
            "textDocument/didChange",
            json!({ "textDocument": document, "contentChanges": changes }),
        );
    }

    fn write(&mut self, body: &str) {
        let framed = format!("Content-Length: {}\r\n\r\n{body}", body.len());
        self.server.stdin.as_mut().unwrap().write_all(framed.as_bytes()).unwrap();
    }

    fn notify(&mut self, method: &str, params: Value) {
        self.write(&json!({ "jsonrpc": "2.0", "method": method, "params": params }).to_string());
    }

    fn send(&mut self, method: &str, params: Value) -> u64 {
        self.last_id += 1;
        let request =
            json!({ "jsonrpc": "2.0", "id": self.last_id, "method": method, "params": params });
        self.write(&request.to_string());
        self.last_id
    }

    fn wait_for(&mut self, is_wanted: impl Fn(&Value) -> bool) -> Value {
        loop {
            if let Some(index) = self.unread.iter().position(&is_wanted) {
                return self.unread.remove(index);
            }
            let mut head = String::new();
            while !head.ends_with("\r\n\r\n") {
                assert_ne!(self.output.read_line(&mut head).unwrap(), 0, "the server has ended");
            }
            let mut body = vec![0; head["Content-Length:".len()..].trim().parse().unwrap()];
            self.output.read_exact(&mut body).unwrap();
            self.unread.push(serde_json::from_slice(&body).unwrap());
        }
    }

    fn reply(&mut self, id: u64) -> Value {
        self.wait_for(|message| message["id"] == id && message["method"].is_null())
    }

    fn ask(&mut self, method: &str, params: Value) -> Value {
        let id = self.send(method, params);
        self.reply(id)
    }

    /// The parameters of a request about the place just after `before`, counted in UTF-16.
    fn after(&self, before: &str) -> Value {
        let text = &self.text[..self.text.find(before).unwrap() + before.len()];
        let character = text.rsplit('\n').next().unwrap().encode_utf16().count();
        let at = json!({ "line": text.matches('\n').count(), "character": character });
        json!({
            "textDocument": { "uri": self.uri },
            "position": at,
            "range": { "start": at, "end": at },
            "context": { "diagnostics": [], "includeDeclaration": true },
        })
    }

    fn result(&mut self, method: &str, before: &str) -> Value {
        let reply = self.ask(&format!("textDocument/{method}"), self.after(before));
        assert!(reply["error"].is_null(), "{reply}");
        reply["result"].clone()
    }

    /// Waits until this version has so many diagnostics.
    fn diagnostics(&mut self, version: u64, count: usize) -> Value {
        let fits = |message: &Value| {
            let params = &message["params"];
            params["version"] == version && params["diagnostics"].as_array().unwrap().len() == count
        };
        self.wait_for(fits)["params"]["diagnostics"].clone()
    }

    fn bytes(&self, range: &Value) -> std::ops::Range<usize> {
        let [start, end] = ["start", "end"].map(|end| {
            let [line, character] =
                ["line", "character"].map(|key| range[end][key].as_u64().unwrap() as usize);
            let start: usize = self.text.split_inclusive('\n').take(line).map(str::len).sum();
            let units: Vec<_> = self.text[start..].encode_utf16().take(character).collect();
            start + String::from_utf16(&units).unwrap().len()
        });
        start..end
    }

    fn text_at(&self, range: &Value) -> &str {
        &self.text[self.bytes(range)]
    }

    fn edited(&self, edits: &Value) -> String {
        let mut text = self.text.clone();
        for edit in edits.as_array().unwrap().iter().rev() {
            text.replace_range(self.bytes(&edit["range"]), edit["newText"].as_str().unwrap());
        }
        text
    }

    fn exit_code(&mut self) -> Option<i32> {
        drop(self.server.stdin.take());
        self.server.wait().unwrap().code()
    }
}

impl Drop for Editor {
    fn drop(&mut self) {
        self.exit_code();
    }
}
