//! The page's files: `rxtrace web` serves every one of them, and `rxtrace serve` none.

use std::fs;
use std::path::Path;
use std::process::Command;

use crate::harness::{BINARY, SMALL, Server, assert_small};
use crate::wire::post_with;

/// The path and the bytes of every file in `folder` and below.
fn files_in(folder: &Path, path: &str) -> Vec<(String, Vec<u8>)> {
    let mut files = Vec::new();
    for entry in fs::read_dir(folder).unwrap().map(Result::unwrap) {
        let path = format!("{path}/{}", entry.file_name().display());
        if entry.path().is_dir() {
            files.extend(files_in(&entry.path(), &path));
        } else {
            files.push((path, fs::read(entry.path()).unwrap()));
        }
    }
    files
}

fn page_files() -> Vec<(String, Vec<u8>)> {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let read = |file| fs::read(root.join(file)).unwrap();
    let mut files = files_in(&root.join("src/web/page"), "");
    files.push(("/".into(), read("src/web/page/index.html")));
    files.push(("/openapi.json".into(), read("docs/openapi.json")));
    files
}

#[test]
fn web_serves_every_file_of_the_folder_under_a_strict_policy() {
    let server = Server::spawn(Command::new(BINARY).arg("web"));
    for (path, bytes) in page_files() {
        let reply = server.call("GET", &path, &[]);
        assert_eq!(reply.status, 200, "list {path} in src/web/mod.rs");
        assert!(reply.body == bytes, "{path} is not served as it stands");

        let content_type = match path.rsplit('.').next().unwrap() {
            "/" | "html" => "text/html; charset=utf-8",
            "css" => "text/css; charset=utf-8",
            "js" => "text/javascript; charset=utf-8",
            "json" => "application/json",
            "svg" => "image/svg+xml",
            _ => panic!("{path} is of an unknown type"),
        };
        assert_eq!(reply.field("content-type"), Some(content_type), "{path}");
        assert_eq!(reply.field("x-content-type-options"), Some("nosniff"));
        assert_eq!(reply.field("cache-control"), Some("no-cache"));

        let policy = reply.field("content-security-policy").unwrap();
        assert!(policy.starts_with("default-src 'none';"), "{policy}");
        let mut sources =
            policy.split(';').flat_map(|directive| directive.split_whitespace().skip(1));
        let is_strict = |source| ["'none'", "'self'", "'script'"].contains(&source);
        assert!(sources.all(is_strict), "{policy}");
    }
}

#[test]
fn serve_has_none_of_them() {
    let server = Server::start(&[]);
    for (path, _) in page_files() {
        assert_eq!(server.call("GET", &path, &[]).status, 404, "{path}");
    }
}

#[test]
fn web_refuses_reply_shapes_that_the_page_cannot_read() {
    let output = Command::new(BINARY)
        .args(["web", "--listen", "127.0.0.1:0", "--compat", "wr22"])
        .output()
        .unwrap();
    assert_eq!(output.status.code(), Some(2));
    assert!(String::from_utf8(output.stderr).unwrap().contains("--compat"));
}

#[test]
fn web_keeps_out_the_pages_of_other_sites_but_not_their_links() {
    let from = |site: &str, origin: &str| {
        post_with("/parse", &format!("Sec-Fetch-Site: {site}\r\nOrigin: {origin}\r\n"), SMALL)
    };
    let web = Server::spawn(Command::new(BINARY).args(["web", "--allow-origin", "http://a.test"]));
    let mut client = web.connect();
    for origin in ["http://b.test", "null"] {
        client.ask(from("cross-site", origin)).assert_error(403, "cross_site_request", "--allow");
    }
    assert_small(&client.ask(from("cross-site", "http://a.test")));
    for site in ["same-origin", "same-site", "none"] {
        assert_small(&client.ask(from(site, "http://b.test")));
    }
    let link = [("Sec-Fetch-Site", "cross-site"), ("Sec-Fetch-Mode", "navigate")];
    assert_eq!(web.call("GET", "/", &link).status, 200);
    // A form is sent as a navigation too.
    for (method, path) in [("POST", "/match"), ("POST", "/"), ("GET", "/metrics")] {
        assert_eq!(web.call(method, path, &link).status, 403);
    }
    assert_small(&Server::start(&[]).ask(from("cross-site", "http://b.test")));
}
