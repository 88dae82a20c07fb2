//! docs/openapi.json against real replies. Every reply must fit it, and every part of it must
//! be met in some reply, so that neither side can change alone.

use std::collections::{BTreeSet, HashMap};
use std::process::Command;

use boon::{Compiler, SchemaIndex, Schemas};
use serde_json::{Value, json};

use crate::harness::{BINARY, SMALL, Server, runaway};
use crate::wire::{Reply, get, post, post_with};

const LOCATION: &str = "urn:openapi";

/// Between them, these have every node and take every step. `tests/client` reads them too.
const SAMPLES: &str = include_str!("samples.json");

/// The document, and the parts of it that replies have shown.
pub struct Contract {
    document: Value,
    schemas: Schemas,
    /// By JSON pointer.
    compiled: HashMap<String, SchemaIndex>,
    compiler: Compiler,
    seen: BTreeSet<String>,
}

impl Contract {
    pub fn load() -> Self {
        let document: Value =
            serde_json::from_str(include_str!("../../docs/openapi.json")).unwrap();
        let mut compiler = Compiler::new();
        compiler.add_resource(LOCATION, document.clone()).unwrap();
        Self {
            document,
            schemas: Schemas::new(),
            compiled: HashMap::new(),
            compiler,
            seen: BTreeSet::new(),
        }
    }

    fn at(&self, pointer: &str) -> &Value {
        self.document.pointer(pointer).expect(pointer)
    }

    /// Follows a `$ref`, if there is one at `pointer`.
    fn resolve(&self, pointer: &str) -> String {
        let target = self.at(pointer)["$ref"].as_str();
        target.map_or(pointer, |target| &target[1..]).into()
    }

    fn validate(&mut self, pointer: &str, value: &Value) -> Result<(), String> {
        let index = self.compiled.entry(pointer.into()).or_insert_with(|| {
            let location = format!("{LOCATION}#{pointer}");
            self.compiler.compile(&location, &mut self.schemas).unwrap()
        });
        let outcome = self.schemas.validate(value, *index);
        outcome.map_err(|error| format!("{error:#}"))
    }

    fn body_schema(&self, holder: &str) -> String {
        self.resolve(&format!("{holder}/content/application~1json/schema"))
    }

    fn operation(path: &str) -> String {
        let method = if matches!(path, "/health" | "/info") { "get" } else { "post" };
        format!("/paths/~1{}/{method}", &path[1..])
    }

    #[track_caller]
    fn check(&mut self, path: &str, reply: &Reply) {
        let response =
            self.resolve(&format!("{}/responses/{}", Self::operation(path), reply.status));
        assert_eq!(reply.field("content-type"), Some("application/json"));
        let has_detail = self.at(&response)["headers"]["Error-Detail"].is_object();
        assert_eq!(reply.field("error-detail").is_some(), has_detail);
        let (schema, body) = (self.body_schema(&response), reply.json());
        if let Err(error) = self.validate(&schema, &body) {
            panic!("{body}\n{error:.4000}");
        }
        self.seen.insert(response);
        self.note(&schema, &body);
    }

    #[track_caller]
    fn ask(&mut self, server: &Server, path: &str, payload: Value) {
        let schema = self.body_schema(&format!("{}/requestBody", Self::operation(path)));
        self.validate(&schema, &payload).unwrap();
        self.note(&schema, &payload);
        let reply = server.ask(post(path, payload.to_string()));
        assert_eq!(reply.status, 200, "{payload}");
        self.check(path, &reply);
    }

    /// Records the schemas, fields and constants that a valid `value` uses.
    fn note(&mut self, pointer: &str, value: &Value) {
        self.seen.insert(pointer.into());
        let pointer = self.resolve(pointer);
        self.seen.insert(pointer.clone());
        let schema = self.at(&pointer).clone();
        if schema["enum"].is_array() {
            self.seen.insert(format!("{pointer} = {value}"));
        }
        if let Some(variants) = schema["oneOf"].as_array() {
            let mut variants = variants.iter().map(|variant| variant["$ref"].as_str().unwrap());
            let variant = variants.find(|variant| self.validate(&variant[1..], value).is_ok());
            if let Some(tag) = schema["discriminator"]["propertyName"].as_str() {
                let mapped = &schema["discriminator"]["mapping"][value[tag].as_str().unwrap()];
                assert_eq!(mapped.as_str(), variant);
            }
            self.note(&variant.unwrap()[1..], value);
        }
        for item in value.as_array().into_iter().flatten() {
            self.note(&format!("{pointer}/items"), item);
        }
        for (name, field) in value.as_object().into_iter().flatten() {
            match schema["properties"].get(name) {
                Some(_) => self.note(&format!("{pointer}/properties/{name}"), field),
                None if schema["oneOf"].is_array() => {}
                None => self.note(&format!("{pointer}/additionalProperties"), field),
            }
        }
    }

    /// The responses, schemas, fields and constants that nothing has used.
    fn unseen(&self) -> Vec<String> {
        let children = |pointer: &str| -> Vec<String> {
            let names = self.document.pointer(pointer).and_then(Value::as_object);
            let names = names.into_iter().flat_map(|names| names.keys());
            names.map(|name| format!("{pointer}/{name}")).collect()
        };
        let mut parts = children("/components/responses");
        for schema in children("/components/schemas") {
            for part in children(&format!("{schema}/properties")).into_iter().chain([schema]) {
                let constants = self.at(&part)["enum"].as_array().into_iter().flatten();
                parts.extend(constants.map(|constant| format!("{part} = {constant}")));
                parts.push(part);
            }
        }
        parts.retain(|part| !self.seen.contains(part));
        parts
    }

    /// Whether `body` is a valid reply of `path` with status 200.
    pub fn admits(&mut self, path: &str, body: &Value) -> bool {
        let schema = self.body_schema(&format!("{}/responses/200", Self::operation(path)));
        self.validate(&schema, body).is_ok()
    }
}

fn subjects(strings: &[&str], fragment: &str) -> Value {
    let subject = |string| json!({"string": string, "fragment": fragment});
    strings.iter().map(subject).collect()
}

fn show_answers(contract: &mut Contract) {
    let server = Server::start(&["--max-matches", "2"]);
    for sample in serde_json::from_str::<Vec<Value>>(SAMPLES).unwrap() {
        let subject = |string| json!({"string": string, "fragment": sample["fragment"]});
        for pattern in sample["patterns"].as_array().unwrap() {
            let mut payload =
                json!({"regex": pattern[0], "flags": pattern[1], "dialect": sample["dialect"]});
            contract.ask(&server, "/parse", payload.clone());
            contract.ask(&server, "/explain", payload.clone());
            payload["strings"] =
                sample["strings"].as_array().unwrap().iter().map(subject).collect();
            contract.ask(&server, "/match", payload);
        }
    }
    for (dialect, regex) in [("pcre2", "a"), ("javascript", "a"), ("python", "("), ("python", "a")]
    {
        let payload = json!({"regex": regex, "dialect": dialect, "strings": []});
        contract.ask(&server, "/match", payload);
        for replacement in ["", r"\9"] {
            let payload = json!({"regex": regex, "dialect": dialect, "replacement": replacement, "strings": []});
            contract.ask(&server, "/replace", payload);
        }
        for path in ["/parse", "/explain"] {
            contract.ask(&server, path, json!({"regex": regex, "dialect": dialect}));
        }
    }
    for fragment in ["first", "all"] {
        let strings = subjects(&["aaa", "x"], fragment);
        let payload = json!({
            "regex": "(?<n>(a))(*:m)", "strings": strings, "first_step": 2, "max_steps": 6, "profile": true
        });
        contract.ask(&server, "/match", payload);
    }
}

fn show_diagnoses(contract: &mut Contract) {
    let (server, runaway) = (Server::start(&[]), "a".repeat(20) + "!");
    for (regex, string) in [
        ("(a)", "a"),
        ("(a+)+", &runaway),
        ("/a/i", "A"),
        (r"\\d", "1"),
        ("a", "a\r"),
        ("a", "A"),
        ("f(x", "f(x"),
        ("*.rs", "a.rs"),
        (r"(?<=a+)b|ab", "ab"),
        ("a)", ""),
        ("[z-a]", ""),
    ] {
        let strings = subjects(&[string], "whole");
        let payload = json!({
            "regex": regex, "strings": strings, "max_steps": 3, "diagnose": true, "narrate": true
        });
        contract.ask(&server, "/match", payload);
        contract.ask(&server, "/parse", json!({"regex": regex, "narrate": true}));
    }
}

fn show_replacements(contract: &mut Contract) {
    let server = Server::start(&["--max-matches", "2", "--max-output-bytes", "9"]);
    let strings = subjects(&["a", "aaa", "0123456789"], "all");
    for (regex, replacement) in [("a", "$0"), ("a", r"\Q"), ("a", "$1"), ("(", "")] {
        let payload = json!({"regex": regex, "flags": "", "replacement": replacement, "strings": strings, "narrate": true});
        contract.ask(&server, "/replace", payload);
    }
}

fn show_checks(contract: &mut Contract) {
    let server = Server::start(&[]);
    for regex in ["a^b", r"\s+$", "^(a+)+$", r"^(a+)\1$", "[A-z]|a", "("] {
        let payload = json!({
            "regex": regex, "dialect": "pcre2", "flags": "", "fragment": "first",
            "portable_to": ["javascript"]
        });
        contract.ask(&server, "/check", payload);
    }
}

fn show_steps_and_literals(contract: &mut Contract) {
    let server = Server::start(&[]);
    for regex in ["a", "(?R)", "("] {
        let payload = json!({
            "regex": regex, "dialect": "pcre2", "flags": "", "string": "a", "fragment": "all",
            "breakpoints": [[0, 1]], "from_step": 5000, "backward": true
        });
        contract.ask(&server, "/seek", payload);
    }
    contract.ask(&server, "/seek", json!({"regex": "a", "string": "a", "match": 0}));
    contract.ask(&server, "/unquote", json!({"regex": "/a/g", "dialect": "python"}));
}

fn show_undecided_strings(contract: &mut Contract) {
    let server = Server::start(&["--max-work", "1000000", "--max-matcher-memory", "64KiB"]);
    let long = "ab".repeat(20_000);
    for (regex, string) in [("(?R)", "a"), ("(a|b)*", &long)] {
        let strings = subjects(&[string], "whole");
        let payload = json!({
            "regex": regex, "strings": strings, "first_step": 1, "max_steps": 2, "profile": true,
            "diagnose": true, "narrate": true
        });
        contract.ask(&server, "/match", payload);
    }
    let server = Server::start(&["--max-work", "10000"]);
    contract.ask(&server, "/match", serde_json::from_str(&runaway()).unwrap());
}

fn show_service_errors(contract: &mut Contract) {
    let limits = "--max-pattern-length 9 --max-request-body 4MiB --max-buffered-bytes 2MiB";
    let server = Server::start(&limits.split(' ').collect::<Vec<_>>());
    let unknown_fragment = json!({"regex": "", "strings": subjects(&[""], "middle")});
    for request in [
        post("/match", b"\xff"),
        post("/match", "{"),
        post("/match", "[]"),
        post("/match", unknown_fragment.to_string()),
        post("/match", r#"{"regex": "0123456789", "strings": []}"#),
        post("/match", " ".repeat(3 << 20)),
        post("/match", " ".repeat(5 << 20)),
        post_with("/match", &"A: b\r\n".repeat(200), ""),
        post_with("/match", &format!("A: {}\r\n", "b".repeat(40_000)), ""),
        post(&format!("/match?{}", "b".repeat(40_000)), ""),
        b"POST /match HTTP/1.1\r\n\r\n".into(),
        b"POST /match HTTP/2.0\r\n\r\n".into(),
    ] {
        let reply = server.ask(request);
        for path in ["/parse", "/match", "/explain", "/replace", "/check", "/seek", "/unquote"] {
            contract.check(path, &reply);
        }
    }
    let impatient = Server::start(&["--head-timeout", "0.05"]);
    contract.check("/parse", &impatient.ask("POST /parse"));

    // Short of a bug, only a full server in wr22 mode sends `internal_error`.
    for mode in [&[][..], &["--compat", "wr22"]] {
        let full = Server::start(&[mode, &["--max-connections", "1"]].concat());
        let _seated = full.connect();
        contract.check("/parse", &full.ask(post("/parse", SMALL)));
    }
}

fn show_operation(contract: &mut Contract) {
    let server = Server::spawn(Command::new(BINARY).args(["web", "--threads", "1"]));
    for path in ["/health", "/info"] {
        contract.check(path, &server.ask(get(path)));
    }
    contract
        .check("/match", &server.ask(post_with("/match", "Sec-Fetch-Site: cross-site\r\n", "")));
    contract.check("/health", &crate::monitoring::health_after_a_signal());
}

#[test]
fn replies_fit_the_document_and_show_all_of_it() {
    let mut contract = Contract::load();
    show_answers(&mut contract);
    show_diagnoses(&mut contract);
    show_replacements(&mut contract);
    show_checks(&mut contract);
    show_steps_and_literals(&mut contract);
    show_undecided_strings(&mut contract);
    show_service_errors(&mut contract);
    show_operation(&mut contract);
    assert_eq!(contract.unseen(), [""; 0]);
}

#[test]
fn only_requests_may_have_unknown_fields() {
    let contract = Contract::load();
    let schemas = contract.at("/components/schemas").as_object().unwrap();
    // A union is closed by its variants.
    let is_open = |schema: &Value| {
        schema["type"] == "object"
            && schema["oneOf"].is_null()
            && schema["additionalProperties"] != false
    };
    let open = schemas.iter().filter(|(_, schema)| is_open(schema));
    let open: BTreeSet<_> = open.map(|(name, _)| name.as_str()).collect();
    assert_eq!(
        open,
        [
            "CheckRequest",
            "MatchRequest",
            "PatternRequest",
            "ReplaceRequest",
            "SeekRequest",
            "Subject"
        ]
        .into()
    );
}

/// Generated clients take the first variant whose required fields are there, and some do not look at
/// a boolean constant.
#[test]
fn no_variant_can_be_taken_for_an_earlier_one() {
    let contract = Contract::load();
    for (name, union) in contract.at("/components/schemas").as_object().unwrap() {
        let variants = union["oneOf"].as_array().filter(|_| union["discriminator"].is_null());
        let schema_of = |variant: &Value| contract.at(&variant["$ref"].as_str().unwrap()[1..]);
        let variants: Vec<_> = variants.into_iter().flatten().map(schema_of).collect();
        for (index, later) in variants.iter().enumerate() {
            let is_lacking = |field: &Value| later["properties"][field.as_str().unwrap()].is_null();
            for earlier in &variants[..index] {
                assert!(earlier["required"].as_array().unwrap().iter().any(is_lacking), "{name}");
            }
        }
    }
}

#[test]
fn the_examples_work_and_the_version_is_the_crates() {
    let (mut contract, server) = (Contract::load(), Server::start(&[]));
    assert_eq!(contract.at("/info/version"), env!("CARGO_PKG_VERSION"));
    for path in ["/parse", "/match", "/explain", "/replace", "/check", "/seek", "/unquote"] {
        let content = format!("{}/requestBody/content", Contract::operation(path));
        let example = contract.at(&content)["application/json"]["example"].clone();
        let reply = server.post(path, example.to_string()).json();
        assert_eq!(reply["data"].get("parse_error"), None);
        contract.ask(&server, path, example);
    }
}
