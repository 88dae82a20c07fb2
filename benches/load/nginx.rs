//! A private nginx on loopback.

use std::fs;
use std::net::{SocketAddr, TcpListener, TcpStream};
use std::path::{Path, PathBuf};
use std::process::{Child, Command};

use crate::harness::eventually;

/// One nginx process that is its own single worker, killed on drop.
pub struct Nginx {
    pub process: Child,
    pub address: SocketAddr,
    /// Its prefix, removed on drop.
    pub folder: PathBuf,
}

impl Nginx {
    /// `http_block` gets the address to listen on.
    pub fn start(http_block: impl FnOnce(SocketAddr) -> String) -> Self {
        let address = TcpListener::bind("127.0.0.1:0").unwrap().local_addr().unwrap();
        let folder =
            Path::new(env!("CARGO_TARGET_TMPDIR")).join(format!("nginx-{}", address.port()));
        fs::create_dir_all(&folder).unwrap();
        let temporary = ["client_body", "proxy", "fastcgi", "uwsgi", "scgi"];
        let temporary = temporary.map(|kind| format!("{kind}_temp_path {kind};")).concat();
        let configuration = format!(
            "daemon off; master_process off; pid nginx.pid; error_log error.log;
             events {{ worker_connections 4096; }}
             http {{ access_log off; {temporary}\n{}\n}}",
            http_block(address)
        );
        fs::write(folder.join("nginx.conf"), configuration).unwrap();

        let start = |program| {
            let mut command = Command::new(program);
            command.args(["-e", "stderr", "-c", "nginx.conf", "-p"]).arg(&folder).spawn()
        };
        let process = start("nginx").or_else(|_| start("/usr/sbin/nginx"));
        let nginx = Self {
            process: process.expect("nginx is installed (Debian: nginx-light)"),
            address,
            folder,
        };
        eventually(|| TcpStream::connect(address).is_ok());
        nginx
    }
}

impl Drop for Nginx {
    fn drop(&mut self) {
        let _ = self.process.kill();
        let _ = self.process.wait();
        if std::thread::panicking() {
            eprint!("{}", fs::read_to_string(self.folder.join("error.log")).unwrap_or_default());
        }
        let _ = fs::remove_dir_all(&self.folder);
    }
}
