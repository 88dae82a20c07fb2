//! Patterns as they are pasted: with their quotes, or cut short.

use serde_json::{Value, json};

use crate::harness::Server;

#[test]
fn a_literal_gives_its_pattern_its_flags_and_its_dialect() {
    let server = Server::start(&[]);
    let (javascript, python) = ("javascript", "python");
    for (literal, change) in [
        (
            r"/^\d+$/gi",
            json!({"regex": r"^\d+$", "flags": "i", "dialect": javascript, "fragment": "all"}),
        ),
        (r"/a\/b/s;", json!({"regex": r"a\/b", "flags": "s"})),
        (r"/(?<=a+)b/", json!({"regex": "(?<=a+)b", "flags": "", "dialect": javascript})),
        (
            r#"new RegExp("\\w", "g")"#,
            json!({"regex": r"\w", "flags": "", "dialect": javascript, "fragment": "all"}),
        ),
        (r#""^\\d+$""#, json!({"regex": r"^\d+$", "flags": "m"})),
        (r"r'\bx'", json!({"regex": r"\bx", "flags": "", "dialect": python})),
        (
            r#"re.compile(r"a.", re.I | re.DOTALL)"#,
            json!({"regex": "a.", "flags": "is", "dialect": python}),
        ),
        (r"'/^é+$/u'", json!({"regex": "^é+$", "flags": "u"})),
        (r"^\d+$", Value::Null),
        (r#""[^"]*""#, Value::Null),
        ("/usr/local", Value::Null),
        ("/(/", Value::Null),
        ("/", Value::Null),
        ("", Value::Null),
    ] {
        let reply = server.post("/unquote", json!({"regex": literal, "flags": "m"}).to_string());
        assert_eq!(reply.json()["data"]["hints"][0]["change"], change, "{literal}");
    }
}

#[test]
fn what_is_never_closed_is_marked_where_it_opens() {
    let server = Server::start(&[]);
    for dialect in ["pcre2", "javascript", "python"] {
        let emoji = if dialect == "javascript" { 2 } else { 1 };
        for (regex, opening) in [
            ("a(b", Some(1)),
            ("(a(b)c", Some(0)),
            ("(a)(?:b(?=c[(]", Some(7)),
            (r"😀(\(", Some(emoji)),
            ("(a[b)", Some(2)),
            ("a(?#b", Some(1).filter(|_| dialect != "javascript")),
            ("(a\\", None),
        ] {
            let payload = json!({"regex": regex, "dialect": dialect, "narrate": true});
            let reply = server.post("/parse", payload.to_string()).json();
            let error = &reply["data"]["parse_error"];
            let position = error["data"]["position"].as_u64().unwrap();
            if let Some(opening) = opening {
                assert_eq!(error["span"], json!([opening, opening + 1]), "{dialect} {regex}");
                assert!(position >= regex.chars().count() as u64, "{dialect} {regex}");
            } else {
                assert_eq!(error["span"][0], position, "{dialect} {regex}");
            }
        }
    }
}
