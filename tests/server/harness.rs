//! The built binary on a free port, and raw connections to it.
//!
//! The load benchmark includes this file too.

use std::io::{BufRead, BufReader, Read, Write};
use std::net::{Shutdown, SocketAddr, TcpStream};
use std::process::{Child, Command, ExitStatus, Stdio};
use std::time::{Duration, Instant};
use std::{fs, thread};

use serde_json::json;

use crate::wire::{Reply, post};

pub const BINARY: &str = env!("CARGO_BIN_EXE_rxtrace");
/// Only a hang takes this long, however busy the machine is.
pub const PATIENCE: Duration = Duration::from_secs(60);

pub const SMALL: &str = r#"{"regex":"a"}"#;
pub const SMALL_REPLY: &str =
    r#"{"data":{"parse_tree":{"span":[0,1],"type":"literal","char":"a"}}}"#;

/// A `/match` payload whose reply lists `steps` steps.
pub fn long_trace(steps: u64) -> String {
    let strings = [json!({"string": "a".repeat(40), "fragment": "whole"})];
    json!({"regex": "(a+)+b", "strings": strings, "max_steps": steps}).to_string()
}

/// A `/match` payload that writes nothing until the work limit stops it. The backreferences keep
/// the matcher from remembering its failures.
pub fn runaway() -> String {
    let strings = [json!({"string": "a".repeat(401) + "cb", "fragment": "whole"})];
    let regex = r"(a*)(a*)(a*)(a*)(a*)(a*)\1\2\3\4\5\6b";
    json!({"regex": regex, "strings": strings, "max_steps": 0}).to_string()
}

/// Polls until `condition` holds.
#[track_caller]
pub fn eventually(mut condition: impl FnMut() -> bool) {
    let began = Instant::now();
    while !condition() {
        assert!(began.elapsed() < PATIENCE, "waited in vain");
        thread::sleep(Duration::from_millis(10));
    }
}

/// A running server, killed on drop. Its standard error is a pipe that is read only at the end.
pub struct Server {
    pub process: Child,
    pub address: SocketAddr,
}

impl Server {
    /// With one worker, so that what one client does to it shows in the next one's reply.
    pub fn start(options: &[&str]) -> Self {
        let mut command = Command::new(BINARY);
        Self::spawn(command.arg("serve").args(options).env("RXTRACE_THREADS", "1"))
    }

    pub fn spawn(command: &mut Command) -> Self {
        command.env("RXTRACE_LISTEN", "127.0.0.1:0");
        let mut process = command.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
        let mut line = String::new();
        BufReader::new(process.stdout.take().unwrap()).read_line(&mut line).unwrap();
        let (_, address) = line.trim_end().split_once("http://").expect("the bound address");
        let address = address.trim_end_matches('/').parse().unwrap();
        Self { process, address }
    }

    pub fn connect(&self) -> Client {
        Client::connect(self.address)
    }

    /// The reply to `request` on a new connection.
    pub fn ask(&self, request: impl AsRef<[u8]>) -> Reply {
        self.connect().ask(request)
    }

    #[track_caller]
    pub fn assert_serves(&self) {
        assert_small(&self.ask(post("/parse", SMALL)));
    }

    pub fn signal(&self, name: &str) {
        signal(&self.process, name);
    }

    pub fn wait(&mut self) -> ExitStatus {
        eventually(|| self.process.try_wait().unwrap().is_some());
        self.process.wait().unwrap()
    }

    /// Stops the server, and returns its log.
    pub fn stop(mut self) -> String {
        self.signal("TERM");
        let mut log = String::new();
        self.process.stderr.take().unwrap().read_to_string(&mut log).unwrap();
        assert!(self.wait().success());
        log
    }
}

impl Drop for Server {
    fn drop(&mut self) {
        let _ = self.process.kill();
        let _ = self.process.wait();
    }
}

pub fn signal(process: &Child, name: &str) {
    let command = format!("kill -s {name} {}", process.id());
    assert!(Command::new("sh").args(["-c", &command]).status().unwrap().success());
}

/// The processor time that each thread of a process has used, by its name. Linux only.
#[cfg_attr(not(target_os = "linux"), allow(dead_code))]
pub fn thread_times(process: &Child) -> Vec<(String, Duration)> {
    let threads = fs::read_dir(format!("/proc/{}/task", process.id())).unwrap();
    // A thread may end between the listing and the reading.
    let time_of = |thread: fs::DirEntry| {
        let read = |file| fs::read_to_string(thread.path().join(file)).ok();
        let nanoseconds = read("schedstat")?.split(' ').next()?.parse().unwrap();
        Some((read("comm")?.trim_end().to_owned(), Duration::from_nanos(nanoseconds)))
    };
    threads.flatten().filter_map(time_of).collect()
}

#[track_caller]
pub fn assert_small(reply: &Reply) {
    let expected: serde_json::Value = serde_json::from_str(SMALL_REPLY).unwrap();
    assert_eq!((reply.status, reply.json()), (200, expected));
}

/// One raw connection.
pub struct Client {
    pub reader: BufReader<TcpStream>,
}

impl Client {
    pub fn connect(address: SocketAddr) -> Self {
        let socket = TcpStream::connect(address).unwrap();
        socket.set_nodelay(true).unwrap();
        socket.set_read_timeout(Some(PATIENCE)).unwrap();
        socket.set_write_timeout(Some(PATIENCE)).unwrap();
        let reader = BufReader::new(socket);
        Self { reader }
    }

    pub fn socket(&self) -> &TcpStream {
        self.reader.get_ref()
    }

    #[track_caller]
    pub fn send(&mut self, bytes: impl AsRef<[u8]>) -> &mut Self {
        self.socket().write_all(bytes.as_ref()).unwrap();
        self
    }

    #[track_caller]
    pub fn reply(&mut self) -> Reply {
        Reply::read(&mut self.reader).unwrap()
    }

    #[track_caller]
    pub fn reply_head(&mut self) -> Reply {
        Reply::read_head(&mut self.reader).unwrap()
    }

    #[track_caller]
    pub fn ask(&mut self, request: impl AsRef<[u8]>) -> Reply {
        self.send(request).reply()
    }

    pub fn half_close(&mut self) -> &mut Self {
        self.socket().shutdown(Shutdown::Write).unwrap();
        self
    }

    /// Closes with a reset, as a crashed client would.
    pub fn reset(self) {
        socket2::SockRef::from(self.socket()).set_linger(Some(Duration::ZERO)).unwrap();
    }

    /// The server closes in good order, and has nothing more to say.
    #[track_caller]
    pub fn assert_closed(&mut self) {
        assert_eq!(String::from_utf8_lossy(self.reader.fill_buf().unwrap()), "");
    }
}
