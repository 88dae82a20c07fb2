//! A socket, and what its events have said. They are edge-triggered, so readiness is remembered
//! until the socket would block.

use std::io::{self, ErrorKind, Read, Write};
use std::net::Shutdown;
use std::time::Duration;

use mio::event::Event;
use mio::net::TcpStream;

/// Whether new bytes raise an event even if no read has met `WouldBlock` since the last one. mio
/// promises that nowhere. Edge-triggered epoll and kqueue do it, but its selectors for Windows,
/// Solaris and `poll` watch a socket again only after such a read.
const SHORT_READ_DRAINS: bool = cfg!(all(
    not(mio_unsupported_force_poll_poll),
    any(
        target_os = "linux",
        target_os = "android",
        target_os = "macos",
        target_os = "freebsd",
        target_os = "netbsd",
        target_os = "openbsd",
        target_os = "dragonfly",
    )
));

pub(super) struct Socket {
    stream: TcpStream,
    readable: bool,
    writable: bool,
    peer_closed: bool,
    broken: bool,
}

impl Socket {
    pub(super) fn new(stream: TcpStream) -> Self {
        Self { stream, readable: false, writable: true, peer_closed: false, broken: false }
    }

    pub(super) fn note(&mut self, event: &Event) {
        self.peer_closed |= event.is_read_closed();
        self.readable |= event.is_readable() || self.peer_closed;
        self.writable |= event.is_writable();
        self.broken |= event.is_error();
    }

    /// Makes the next turn read, in case bytes have come whose event is still on its way.
    pub(super) fn assume_readable(&mut self) {
        self.readable = true;
    }

    /// Makes the next write try, though no event has reported room.
    pub(super) fn assume_writable(&mut self) {
        self.writable = true;
    }

    pub(super) fn is_closed_by_peer(&self) -> bool {
        self.peer_closed
    }

    pub(super) fn is_broken(&self) -> bool {
        self.broken
    }

    /// `None` if there is nothing to read yet.
    pub(super) fn read(&mut self, buffer: &mut [u8]) -> io::Result<Option<usize>> {
        while self.readable {
            match self.stream.read(buffer) {
                Ok(count) => {
                    // This saves the read that would block. A close is not reported a second time.
                    self.readable = count == buffer.len() || self.peer_closed || !SHORT_READ_DRAINS;
                    return Ok(Some(count));
                }
                Err(error) if error.kind() == ErrorKind::WouldBlock => self.readable = false,
                Err(error) if error.kind() == ErrorKind::Interrupted => {}
                Err(error) => return Err(error),
            }
        }
        Ok(None)
    }

    /// `None` if there is no room yet.
    pub(super) fn write(&mut self, bytes: &[u8]) -> io::Result<Option<usize>> {
        while self.writable {
            match self.stream.write(bytes) {
                Ok(0) => return Err(ErrorKind::WriteZero.into()),
                Ok(count) => return Ok(Some(count)),
                Err(error) if error.kind() == ErrorKind::WouldBlock => self.writable = false,
                Err(error) if error.kind() == ErrorKind::Interrupted => {}
                Err(error) => return Err(error),
            }
        }
        Ok(None)
    }

    pub(super) fn finish_writing(&self) -> io::Result<()> {
        self.stream.shutdown(Shutdown::Write)
    }

    /// A plain close would leave the kernel holding the unsent bytes.
    pub(super) fn reset_on_close(&self) {
        let _ = socket2::SockRef::from(&self.stream).set_linger(Some(Duration::ZERO));
    }
}
