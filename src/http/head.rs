//! The request line and header fields, checked by RFC 9112.
//!
//! httparse splits a head into its parts. What the parts mean for framing is decided here.

use std::borrow::Cow;

use httparse::{EMPTY_HEADER, Header};
use smallvec::{SmallVec, smallvec};

use super::error::HttpError::{self, Malformed};
use super::gzip::Acceptance;
use super::limits::Limits;
use super::target::{is_authority, path_of};

/// The methods that routing tells apart.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Method {
    Get,
    Head,
    Post,
    Options,
    #[default]
    Other,
}

impl Method {
    /// The method of a request that starts with `bytes`, however the rest is malformed.
    pub(crate) fn of(bytes: &[u8]) -> Self {
        match bytes {
            [b'P', b'O', b'S', b'T', b' ', ..] => Self::Post,
            [b'G', b'E', b'T', b' ', ..] => Self::Get,
            [b'H', b'E', b'A', b'D', b' ', ..] => Self::Head,
            [b'O', b'P', b'T', b'I', b'O', b'N', b'S', b' ', ..] => Self::Options,
            _ => Self::Other,
        }
    }

    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Get => "GET",
            Self::Head => "HEAD",
            Self::Post => "POST",
            Self::Options => "OPTIONS",
            Self::Other => "-",
        }
    }
}

/// The properties of a request that decide how its reply is framed.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct ReplyMode {
    pub method: Method,
    pub http_1_0: bool,
    pub keep_alive: bool,
    /// The body may be compressed.
    pub gzip: bool,
}

/// How the end of a request's body is found.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Framing {
    Length(u64),
    Chunked,
}

/// A well-formed head.
#[derive(Debug)]
pub(crate) struct Head<'a> {
    /// Its length in bytes, with the blank line.
    pub len: usize,
    /// The target without scheme, host and query.
    pub path: Cow<'a, str>,
    pub origin: Option<&'a [u8]>,
    /// A browser says that a page on another site made the request.
    pub is_cross_site: bool,
    pub framing: Framing,
    /// The client waits for `100 Continue` before it sends the body.
    pub expects_continue: bool,
    pub mode: ReplyMode,
}

/// Finds the end of a head that arrives in pieces, looking at each byte once.
#[derive(Debug, Default)]
pub(crate) struct HeadReader {
    scanned: usize,
    lines: usize,
    /// The length of the first line without its LF, once it is complete.
    request_line: usize,
}

impl HeadReader {
    /// Reads the head at the start of `input`. After `Ok(None)`, call again with `input` extended.
    pub(crate) fn read<'a>(
        &mut self,
        input: &'a mut [u8],
        limits: &Limits,
    ) -> Result<Option<Head<'a>>, HttpError> {
        if input.first().is_some_and(|&byte| !is_token(byte)) {
            return Err(Malformed("the request is not plain HTTP"));
        }
        let length = input.len().min(limits.head_bytes);
        let had_request_line = self.lines > 0;
        let end = self.find_end(&input[..length]);
        if !had_request_line && self.lines > 0 {
            lower_minor_version(&mut input[..self.request_line]);
        }
        let input = &input[..length];
        let too_large = end.is_none() && input.len() == limits.head_bytes;
        // A bad request line is refused at once: whoever sent it may never send a blank line.
        let parsed = match end {
            Some(end) => &input[..end],
            None if too_large => input,
            None if !had_request_line && self.lines > 0 => &input[..=self.request_line],
            None => return Ok(None),
        };

        let room = self.lines.min(limits.header_fields);
        let mut fields: SmallVec<[Header<'a>; 32]> = smallvec![EMPTY_HEADER; room];
        let mut request = httparse::Request::new(&mut fields);
        match request.parse(parsed) {
            Ok(httparse::Status::Complete(len)) => {
                *self = Self::default();
                interpret(&request, Method::of(parsed), len).map(Some)
            }
            Ok(httparse::Status::Partial) if too_large && self.lines == 0 => {
                Err(HttpError::TargetTooLong { max: limits.head_bytes })
            }
            Ok(httparse::Status::Partial) if too_large => {
                Err(HttpError::HeadTooLarge { max: limits.head_bytes })
            }
            Ok(httparse::Status::Partial) => Ok(None),
            Err(error) => Err(explain(error, parsed, limits)),
        }
    }

    fn find_end(&mut self, input: &[u8]) -> Option<usize> {
        let from = std::mem::replace(&mut self.scanned, input.len());
        for newline in memchr::memchr_iter(b'\n', &input[from..]) {
            let at = from + newline;
            if matches!(input[..at], [.., b'\n'] | [.., b'\n', b'\r']) {
                return Some(at + 1);
            }
            if self.lines == 0 {
                self.request_line = at;
            }
            self.lines += 1;
        }
        None
    }
}

/// Whether `byte` may be part of a method or a field name.
pub(super) fn is_token(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || b"!#$%&'*+-.^_`|~".contains(&byte)
}

/// RFC 9110, section 2.5: a later minor version is served as the latest that is known. httparse
/// would refuse it, so the request line is rewritten.
fn lower_minor_version(request_line: &mut [u8]) {
    if let [start @ .., minor @ b'2'..=b'9', b'\r'] | [start @ .., minor @ b'2'..=b'9'] =
        request_line
        && start.ends_with(b" HTTP/1.")
    {
        *minor = b'1';
    }
}

fn first_line(input: &[u8]) -> &[u8] {
    memchr::memchr(b'\n', input).map_or(input, |newline| &input[..=newline])
}

fn explain(error: httparse::Error, head: &[u8], limits: &Limits) -> HttpError {
    match error {
        httparse::Error::TooManyHeaders => HttpError::TooManyFields { max: limits.header_fields },
        httparse::Error::Version if names_a_version(first_line(head)) => {
            HttpError::UnsupportedVersion
        }
        httparse::Error::HeaderName => Malformed("a header field's name is malformed"),
        httparse::Error::HeaderValue => Malformed("a header field's value is malformed"),
        httparse::Error::NewLine => Malformed("a line of the head does not end in CRLF"),
        _ => Malformed("the request line is malformed"),
    }
}

fn names_a_version(request_line: &[u8]) -> bool {
    let third_word = request_line.trim_ascii_end().splitn(3, |&byte| byte == b' ').nth(2);
    matches!(
        third_word.and_then(|word| word.strip_prefix(b"HTTP/")),
        Some([b'0'..=b'9', b'.', b'0'..=b'9'])
    )
}

fn interpret<'a>(
    request: &httparse::Request<'_, 'a>,
    method: Method,
    len: usize,
) -> Result<Head<'a>, HttpError> {
    let http_1_0 = request.version == Some(0);
    let mut fields = Fields::default();
    for field in request.headers.iter() {
        fields.note(field)?;
    }
    if !fields.host && !http_1_0 {
        return Err(Malformed("Host is missing"));
    }
    let framing = fields.framing(http_1_0)?;
    Ok(Head {
        len,
        path: path_of(request.path.unwrap_or_default(), request.method)?,
        origin: fields.origin,
        is_cross_site: fields.is_cross_site,
        framing,
        expects_continue: fields.expects_continue && !http_1_0 && framing != Framing::Length(0),
        mode: ReplyMode {
            method,
            http_1_0,
            keep_alive: !fields.close && (fields.keep_alive || !http_1_0),
            gzip: fields.codings.allows_gzip(),
        },
    })
}

/// What the header fields have said so far.
#[derive(Default)]
struct Fields<'a> {
    host: bool,
    length: Option<u64>,
    transfer_encoding: bool,
    chunked: bool,
    other_coding: bool,
    close: bool,
    keep_alive: bool,
    expects_continue: bool,
    origin: Option<&'a [u8]>,
    is_cross_site: bool,
    codings: Acceptance,
}

impl<'a> Fields<'a> {
    fn note(&mut self, field: &Header<'a>) -> Result<(), HttpError> {
        let is = |name: &str| field.name.eq_ignore_ascii_case(name);
        let lists = |word: &[u8]| items(field.value).any(|item| item.eq_ignore_ascii_case(word));
        if is("host") {
            if std::mem::replace(&mut self.host, true) {
                return Err(Malformed("Host is repeated"));
            }
            if !is_authority(field.value) {
                return Err(Malformed("Host is malformed"));
            }
        } else if is("content-length") {
            if self.length.replace(length_of(field.value)?).is_some() {
                return Err(Malformed("Content-Length is repeated"));
            }
        } else if is("transfer-encoding") {
            self.transfer_encoding = true;
            for coding in items(field.value) {
                if self.chunked {
                    return Err(Malformed("a transfer coding follows chunked"));
                }
                self.chunked = coding.eq_ignore_ascii_case(b"chunked");
                self.other_coding |= !self.chunked;
            }
        } else if is("connection") {
            self.close |= lists(b"close");
            self.keep_alive |= lists(b"keep-alive");
        } else if is("expect") {
            self.expects_continue |= lists(b"100-continue");
        } else if is("origin") {
            self.origin = Some(field.value);
        } else if is("sec-fetch-site") {
            self.is_cross_site |= lists(b"cross-site");
        } else if is("accept-encoding") {
            items(field.value).for_each(|item| self.codings.note(item));
        }
        Ok(())
    }

    /// RFC 9112, section 6.3. Whatever a proxy might read in another way is refused.
    fn framing(&self, http_1_0: bool) -> Result<Framing, HttpError> {
        if !self.transfer_encoding {
            Ok(Framing::Length(self.length.unwrap_or(0)))
        } else if self.length.is_some() {
            Err(Malformed("Content-Length comes with Transfer-Encoding"))
        } else if http_1_0 {
            Err(Malformed("HTTP/1.0 has no Transfer-Encoding"))
        } else if !self.chunked {
            Err(Malformed("Transfer-Encoding does not end in chunked"))
        } else if self.other_coding {
            Err(HttpError::UnsupportedCoding)
        } else {
            Ok(Framing::Chunked)
        }
    }
}

fn items(list: &[u8]) -> impl Iterator<Item = &[u8]> {
    let items = list.split(|&byte| byte == b',').map(<[u8]>::trim_ascii);
    items.filter(|item| !item.is_empty())
}

/// A length past 64 bits saturates, and is then refused as too large.
fn length_of(digits: &[u8]) -> Result<u64, HttpError> {
    if digits.is_empty() || !digits.iter().all(u8::is_ascii_digit) {
        return Err(Malformed("Content-Length is not a whole number"));
    }
    Ok(digits.iter().fold(0, |length: u64, digit| {
        length.saturating_mul(10).saturating_add(u64::from(digit - b'0'))
    }))
}
