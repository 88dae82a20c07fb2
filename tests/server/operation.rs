//! Options, logs and CORS.

use std::process::Command;

use crate::harness::{BINARY, SMALL, Server, assert_small, runaway};
use crate::wire::{post, post_with};

/// The exit code, standard output and standard error of a command that does not go on to serve.
fn run(arguments: &[&str]) -> (i32, String, String) {
    let output = Command::new(BINARY).args(arguments).output().unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    (output.status.code().unwrap(), text(output.stdout), text(output.stderr))
}

#[test]
fn no_command_means_serve_and_flags_rule_over_variables() {
    let mut command = Command::new(BINARY);
    command.env("RXTRACE_MAX_PATTERN_LENGTH", "1").env("RXTRACE_MAX_REQUEST_BODY", "1");
    let server = Server::spawn(command.args(["--max-request-body", "1K"]));
    server.post("/parse", r#"{"regex":"ab"}"#).assert_limit(413, "pattern_length", 1);
    assert_eq!(server.call("GET", "/", &[]).status, 404);
}

#[test]
fn a_variable_that_is_empty_or_overruled_is_not_read() {
    for arguments in
        [&["--threads", "1"][..], &["serve", "--threads", "1"], &["web", "--threads=1"]]
    {
        let mut command = Command::new(BINARY);
        for name in ["COMPAT", "ALLOW_ORIGIN", "ACCESS_LOG", "MAX_WORK"] {
            command.env(format!("RXTRACE_{name}"), "");
        }
        Server::spawn(command.env("RXTRACE_THREADS", "x").args(arguments)).assert_serves();
    }
}

#[test]
fn only_a_server_reads_the_variables() {
    let mut command = Command::new(BINARY);
    let output = command.env("RXTRACE_THREADS", "x").args(["match", "a", "a"]).output().unwrap();
    assert!(output.status.success(), "{output:?}");
}

#[test]
fn every_option_has_a_variable_and_is_in_the_manual() {
    let manual = include_str!("../../docs/operations.md");
    let (_, help, _) = run(&["serve", "--help"]);
    let options = help.lines().filter_map(|line| line.strip_prefix("      --"));
    let names: Vec<_> = options.filter_map(|line| line.split(' ').next()).collect();
    assert!(names.contains(&"listen") && names.contains(&"idle-timeout"));
    for name in names {
        let variable = format!("RXTRACE_{}=", name.to_uppercase().replace('-', "_"));
        assert!(help.contains(&variable), "{variable}");
        assert!(manual.contains(&format!("`--{name}")), "{name}");
    }
}

#[test]
fn the_version_is_printed() {
    let expected = format!("rxtrace {}\n", env!("CARGO_PKG_VERSION"));
    assert_eq!(run(&["--version"]), (0, expected, String::new()));
}

#[test]
fn a_port_in_use_is_a_clear_error() {
    let server = Server::start(&[]);
    let address = server.address.to_string();
    let (code, output, error) = run(&["--listen", &address]);
    assert_eq!((code, output.as_str()), (2, ""));
    assert!(error.contains(&address) && error.contains("in use") && error.contains("--listen"));
}

#[test]
fn a_bad_option_is_named() {
    for option in [
        ["--listen", "6666"],
        ["--threads", "0"],
        ["--max-request-body", "2GiB"],
        ["--head-timeout", "soon"],
        ["--allow-origin", "a.test"],
        ["--allow-origin", "http://a.test/page"],
        ["--compat", "other"],
    ] {
        let (code, _, error) = run(&option);
        assert!(code == 2 && error.contains(option[0]), "{error}");
    }
}

#[test]
#[cfg(target_os = "linux")]
fn connections_are_spread_over_the_workers() {
    let server = Server::start(&["--threads", "3"]);
    let mut clients: Vec<_> = (0..3).map(|_| server.connect()).collect();
    for client in &mut clients {
        assert_eq!(client.ask(post("/match", crate::harness::long_trace(300_000))).status, 200);
    }
    let threads = crate::harness::thread_times(&server.process).into_iter();
    let times: Vec<_> =
        threads.filter(|(name, _)| name == "worker").map(|(_, time)| time).collect();
    assert_eq!(times.len(), 3);
    // A worker that got no connection would have used next to nothing.
    assert!(*times.iter().min().unwrap() * 8 > *times.iter().max().unwrap(), "{times:?}");
}

#[test]
fn logs_never_hold_what_a_client_wrote() {
    for access_log in [false, true] {
        let server = Server::start(if access_log { &["--access-log"] } else { &[] });
        let body = r#"{"regex":"secret","strings":[{"string":"secret","fragment":"whole"}]}"#;
        let matched = server.ask(post_with("/match?secret", "User-Agent: secret\r\n", body));
        server.ask(post("/parse", "secret"));
        server.ask("secret /secret HTTP/1.1\r\nHost: secret\r\n\r\n");
        server.ask("POST /parse HTTP/1.1\r\nHost: x\r\nContent-Length: secret\r\n\r\n");

        let log = server.stop();
        assert!(!log.contains("secret"), "{log}");
        assert!(
            log.contains("error: 127.0.0.1:") && log.contains("Content-Length is not"),
            "{log}"
        );
        let first = format!(" POST /match 200 {} ", matched.body.len());
        for line in [&first, " POST /parse 400 ", " - - 404 0 ", " POST - 400 "] {
            assert_eq!(log.contains(line), access_log, "{line} in {log}");
        }
    }
}

#[test]
fn an_undecided_string_is_logged_once() {
    let server = Server::start(&["--max-work", "100000"]);
    let mut client = server.connect();
    assert_eq!(client.ask(post("/match", runaway())).status, 200);
    assert_small(&client.ask(post("/parse", SMALL)));
    drop(client);
    let log = server.stop();
    assert_eq!(log.matches("the work limit is 100000").count(), 1, "{log}");
}

#[test]
fn a_page_can_read_a_refusal_that_came_before_its_origin() {
    for (allowed, named) in [("http://a.test", "http://a.test"), ("http://a.test,*", "*")] {
        let server = Server::start(&["--allow-origin", allowed, "--max-connections", "1"]);
        let mut seated = server.connect();
        assert_small(&seated.ask(post("/parse", SMALL)));
        let full = server.ask(post("/parse", SMALL));
        let too_long = seated.ask(post_with("/parse", &"A: b\r\n".repeat(200), SMALL));
        for (reply, status) in [(full, 503), (too_long, 431)] {
            let origin = reply.field("access-control-allow-origin");
            assert_eq!((reply.status, origin), (status, Some(named)));
        }
    }
}

#[test]
fn named_origins_may_call_the_api() {
    let origins = ["--allow-origin", "http://a.test:81,HTTPS://B.test:443/"];
    let server = Server::start(&origins);
    for origin in ["http://a.test:81", "https://b.test"] {
        let asking = [("Origin", origin), ("Access-Control-Request-Method", "POST")];
        let preflight = server.call("OPTIONS", "/match", &asking);
        assert_eq!(preflight.status, 204);
        assert_eq!(preflight.field("access-control-allow-origin"), Some(origin));
        assert_eq!(preflight.field("access-control-allow-methods"), Some("POST"));
        let allowed = preflight.field("access-control-allow-headers");
        assert_eq!(allowed, Some("Content-Type, Authorization, *"));
        let preflight = server.call("OPTIONS", "/info", &asking);
        assert_eq!(preflight.field("access-control-allow-methods"), Some("GET, HEAD"));

        for body in [SMALL.to_owned(), "{".into(), " ".repeat(9 << 20)] {
            let reply = server.ask(post_with("/parse", &format!("Origin: {origin}\r\n"), body));
            assert_eq!(reply.field("access-control-allow-origin"), Some(origin));
            assert_eq!(reply.field("access-control-expose-headers"), Some("Error-Detail"));
            assert_eq!(reply.field("vary"), Some("Origin"));
        }
    }
}

#[test]
fn other_origins_may_not() {
    for options in [&[][..], &["--allow-origin", "http://a.test"]] {
        let server = Server::start(options);
        for origin in ["http://a.test.evil.test", "https://a.test", "null"] {
            assert_eq!(server.call("OPTIONS", "/parse", &[("Origin", origin)]).status, 405);
            let reply = server.ask(post_with("/parse", &format!("Origin: {origin}\r\n"), SMALL));
            assert_small(&reply);
            assert_eq!(reply.field("access-control-allow-origin"), None);
        }
    }
}

#[test]
fn a_star_allows_any_origin() {
    let server = Server::start(&["--allow-origin", "*"]);
    let preflight = server.call("OPTIONS", "/parse", &[("Origin", "http://any.test")]);
    assert_eq!(preflight.field("access-control-allow-origin"), Some("*"));
}
