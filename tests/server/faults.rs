//! Clients that vanish, a system that runs short, and signals.

use std::net::TcpStream;
use std::process::Command;

use serde_json::json;

use crate::harness::{BINARY, SMALL, Server, assert_small, eventually, long_trace, runaway};
use crate::wire::{Reply, post};

const UNLIMITED: &str = "18446744073709551615";

#[test]
fn resets_at_any_point_harm_nobody_else() {
    let server = Server::start(&[]);
    let request = post("/match", long_trace(100_000));
    let mut bystander = server.connect();
    let mut under_way = bystander.send(&request).reply_head();

    let upload = post("/parse", SMALL.to_owned() + &" ".repeat(1 << 20));
    for sent in [&[][..], &request[..10], &request[..request.len() - 1], &request, &upload] {
        for _ in 0..5 {
            let mut client = server.connect();
            client.send(sent);
            client.reset();
            server.assert_serves();
        }
    }
    let mut client = server.connect();
    client.send(&request).reply_head();
    client.reset();

    under_way.read_body(&mut bystander.reader).unwrap();
    assert!(under_way.body == server.ask(&request).body);
}

/// The only seat comes free when the job is dropped, and the job would never end by itself.
#[test]
fn work_for_a_client_that_is_gone_stops() {
    for reset in [false, true] {
        let server = Server::start(&["--max-connections", "1", "--max-work", UNLIMITED]);
        let mut client = server.connect();
        assert_small(&client.ask(post("/parse", SMALL)));
        client.send(post("/match", runaway()));
        assert_eq!(server.ask(post("/parse", SMALL)).status, 503);
        if reset {
            client.reset();
        } else {
            drop(client);
        }
        eventually(|| server.ask(post("/parse", SMALL)).status == 200);
    }
}

/// This mode writes nothing until all strings are decided.
#[test]
fn under_wr22_an_interim_reply_finds_out_whether_the_client_is_gone() {
    // Too many states to remember in so little memory.
    let strings = [json!({"string": "a".repeat(2000) + "cb", "fragment": "whole"})];
    let endless =
        json!({"regex": "(?:a*a*)*".repeat(50) + "b", "strings": strings, "max_steps": 0})
            .to_string();
    let start = |work| {
        let limits = ["--max-connections", "1", "--max-matcher-memory", "1M", "--max-work", work];
        Server::start(&[&["--compat", "wr22"], &limits[..]].concat())
    };

    let server = start(UNLIMITED);
    let mut client = server.connect();
    assert_small(&client.ask(post("/parse", SMALL)));
    client.send(post("/match", &endless));
    assert_eq!(server.ask(post("/parse", SMALL)).status, 500);
    drop(client);
    eventually(|| server.ask(post("/parse", SMALL)).status == 200);

    let server = start("100000000");
    let mut client = server.connect();
    assert_eq!(client.send(post("/match", &endless)).half_close().reply_head().status, 100);
    client.reply().assert_error(501, "not_implemented", "undecided");
}

#[test]
#[cfg(target_os = "linux")]
fn memory_that_the_system_refuses_leaves_only_that_string_undecided() {
    let script = r#"ulimit -v 400000 && exec "$0" --threads 1 --max-matcher-memory 4GiB"#;
    let server = Server::spawn(Command::new("sh").args(["-c", script, BINARY]));
    // Each repetition leaves a choice and the old values of eight groups.
    let regex = "(?:((((((((a))))))))|a)*";
    let strings = ["a".repeat(5_000_000), "aa".into()]
        .map(|string| serde_json::json!({"string": string, "fragment": "whole"}));
    let body = serde_json::json!({"regex": regex, "strings": strings, "max_steps": 0});
    let reply = server.ask(post("/match", body.to_string())).json();
    assert_eq!(reply["error"]["data"]["limit"], "matcher_memory");
    let results = &reply["data"]["match_results"];
    assert_eq!((results[0].get("matched"), &results[1]["matched"]), (None, &true.into()));
    server.assert_serves();
}

#[test]
#[cfg(target_os = "linux")]
fn a_body_that_the_system_has_no_memory_for_gets_503() {
    let script = r#"ulimit -v 250000 && exec "$0" --threads 1"#;
    let server = Server::spawn(Command::new("sh").args(["-c", script, BINARY]));
    let with_unknown = |value: String| post("/parse", format!(r#"{{"regex":"a","x":{value}}}"#));
    let dense = with_unknown(format!("[{}0]", "0,".repeat(4_000_000)));
    let refused = server.ask(dense);
    assert_eq!(refused.status, 503);
    assert_eq!(refused.json()["error"]["data"]["limit"], "matcher_memory");

    // Inside a string, the same bytes take little memory to read.
    let sparse = with_unknown(format!(r#""\"{}""#, "0,".repeat(2_500_000)));
    assert_eq!(server.ask(&sparse).status, 200);

    let (start, end) = sparse.split_at(sparse.len() - 1);
    let mut clients: Vec<_> = (0..60).map(|_| server.connect()).collect();
    for client in &mut clients {
        client.send(start);
    }
    server.assert_serves();
    let mut statuses = Vec::new();
    for mut client in clients {
        statuses.push(client.ask(end).status);
        assert_small(&client.ask(post("/parse", SMALL)));
    }
    assert!(statuses.contains(&503) && statuses.iter().all(|status| [200, 503].contains(status)));
    assert_eq!(server.ask(&sparse).status, 200);
}

#[test]
fn clients_wait_out_a_shortage_of_descriptors() {
    let script = r#"ulimit -n 24 && exec "$0" --threads 1"#;
    let server = Server::spawn(Command::new("sh").args(["-c", script, BINARY]));
    let mut clients: Vec<_> = (0..50).map(|_| server.connect()).collect();
    for client in &mut clients {
        client.send(post("/parse", SMALL));
    }
    // Each one that leaves makes room for one that waits. No new connection wakes the listener.
    for mut client in clients {
        assert_small(&client.reply());
    }
    assert!(server.stop().contains("cannot accept connections"));
}

#[test]
fn a_log_that_is_stuck_or_closed_stops_nothing() {
    for closed in [false, true] {
        let mut server = Server::start(&["--access-log"]);
        if closed {
            drop(server.process.stderr.take());
        }
        let mut client = server.connect();
        // Far more lines than the pipe and the queue can hold.
        for _ in 0..100 {
            client.send(post("/parse", SMALL).repeat(100));
            (0..100).for_each(|_| assert_small(&client.reply()));
        }
        server.signal("TERM");
        assert!(server.wait().success());
    }
}

#[test]
fn a_closed_standard_output_stops_nothing() {
    let address = Server::start(&[]).address;
    let (reader, writer) = std::io::pipe().unwrap();
    drop(reader);
    let mut command = Command::new(BINARY);
    let process = command.args(["--listen", &address.to_string()]).stdout(writer).spawn().unwrap();
    let server = Server { process, address };
    eventually(|| TcpStream::connect(address).is_ok());
    server.assert_serves();
}

#[test]
fn a_signal_lets_requests_under_way_finish() {
    for signal in ["INT", "TERM"] {
        let mut server = Server::start(&["--shutdown-timeout", "600"]);
        let request = post("/parse", SMALL);
        let (mut idle, mut sending) = (server.connect(), server.connect());
        sending.send(&request[..20]);
        let mut reading = server.connect();
        let mut long = reading.send(post("/match", long_trace(200_000))).reply_head();

        server.signal(signal);
        idle.assert_closed();
        assert!(TcpStream::connect(server.address).is_err());
        let last = sending.ask(&request[20..]);
        assert_small(&last);
        assert!(last.closes());
        long.read_body(&mut reading.reader).unwrap();
        reading.assert_closed();
        assert_eq!(server.wait().code(), Some(0));
    }
}

#[test]
fn stopping_has_a_bound() {
    let options =
        ["--shutdown-timeout", "0.2", "--progress-timeout", "600", "--max-work", UNLIMITED];
    let mut server = Server::start(&options);
    let (mut working, mut stalled) = (server.connect(), server.connect());
    working.send(post("/match", runaway()));
    stalled.send(post("/match", long_trace(5_000_000))).reply_head();
    server.signal("TERM");
    assert_eq!(server.wait().code(), Some(0));
    assert!(Reply::read(&mut working.reader).is_err());
}

#[test]
fn a_second_signal_stops_the_server_at_once() {
    let mut server = Server::start(&["--shutdown-timeout", "600", "--head-timeout", "600"]);
    let (mut idle, mut sending) = (server.connect(), server.connect());
    sending.send("POST");
    server.signal("INT");
    idle.assert_closed();
    server.signal("INT");
    assert_eq!(server.wait().code(), Some(130));
}
