//! Requests and replies as raw bytes, for what an HTTP client would not let a test do.
//!
//! The load benchmark and the fuzz targets include this file too.

use std::io::{self, BufRead, ErrorKind, Read};

/// The bytes of a `GET`.
pub fn get(path: &str) -> Vec<u8> {
    format!("GET {path} HTTP/1.1\r\nHost: x\r\n\r\n").into()
}

/// The bytes of a `POST`.
pub fn post(path: &str, body: impl AsRef<[u8]>) -> Vec<u8> {
    post_with(path, "", body)
}

/// The same with more header fields, each ending in CRLF.
pub fn post_with(path: &str, fields: &str, body: impl AsRef<[u8]>) -> Vec<u8> {
    let (body, length) = (body.as_ref(), body.as_ref().len());
    let head =
        format!("POST {path} HTTP/1.1\r\nHost: x\r\n{fields}Content-Length: {length}\r\n\r\n");
    [head.as_bytes(), body].concat()
}

/// A reply, with its framing removed.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Reply {
    pub status: u16,
    pub fields: Vec<(String, String)>,
    pub body: Vec<u8>,
}

impl Reply {
    /// Reads a reply. Any slip in its framing is an error.
    pub fn read(from: &mut impl BufRead) -> io::Result<Self> {
        let mut reply = Self::read_head(from)?;
        reply.read_body(from)?;
        Ok(reply)
    }

    /// Reads no further than the head, as after `HEAD`.
    pub fn read_head(from: &mut impl BufRead) -> io::Result<Self> {
        let status_line = read_line(from)?;
        let status = status_line.strip_prefix("HTTP/1.1 ").and_then(|rest| rest.split_once(' '));
        let status = status.and_then(|(code, _)| code.parse().ok());
        let mut reply = Self {
            status: status.ok_or_else(|| malformed("status line"))?,
            fields: Vec::new(),
            body: Vec::new(),
        };
        loop {
            let line = read_line(from)?;
            if line.is_empty() {
                return Ok(reply);
            }
            let field = line.split_once(": ").filter(|(name, _)| reply.field(name).is_none());
            let (name, value) = field.ok_or_else(|| malformed("field"))?;
            reply.fields.push((name.to_owned(), value.to_owned()));
        }
    }

    pub fn read_body(&mut self, from: &mut impl BufRead) -> io::Result<()> {
        match (self.field("content-length"), self.field("transfer-encoding")) {
            (None, None) if matches!(self.status, 100 | 204) => Ok(()),
            (None, None) if self.closes() => from.read_to_end(&mut self.body).map(drop),
            (Some(length), None) => {
                let length = length.parse().map_err(|_| malformed("length"))?;
                self.append(from, length)
            }
            (None, Some("chunked")) => loop {
                let size = u64::from_str_radix(&read_line(from)?, 16);
                let size = size.map_err(|_| malformed("chunk size"))?;
                self.append(from, size)?;
                if !read_line(from)?.is_empty() {
                    return Err(malformed("end of chunk"));
                } else if size == 0 {
                    return Ok(());
                }
            },
            _ => Err(malformed("framing")),
        }
    }

    pub fn field(&self, name: &str) -> Option<&str> {
        let field = self.fields.iter().find(|(known, _)| known.eq_ignore_ascii_case(name));
        field.map(|(_, value)| value.as_str())
    }

    pub fn closes(&self) -> bool {
        self.field("connection") == Some("close")
    }

    pub fn json(&self) -> serde_json::Value {
        serde_json::from_slice(&self.body).expect("a JSON body")
    }

    fn append(&mut self, from: &mut impl BufRead, length: u64) -> io::Result<()> {
        if from.take(length).read_to_end(&mut self.body)? as u64 == length {
            Ok(())
        } else {
            Err(ErrorKind::UnexpectedEof.into())
        }
    }
}

fn read_line(from: &mut impl BufRead) -> io::Result<String> {
    let mut line = String::new();
    from.read_line(&mut line)?;
    match line.strip_suffix("\r\n") {
        Some(text) if !text.contains(char::is_control) => Ok(text.to_owned()),
        _ if line.ends_with('\n') => Err(malformed("line")),
        _ => Err(ErrorKind::UnexpectedEof.into()),
    }
}

fn malformed(what: &str) -> io::Error {
    io::Error::new(ErrorKind::InvalidData, format!("malformed {what}"))
}
