//! Links to the debugger's page, in the formats of docs/web.md.

use std::io;
use std::net::SocketAddr;

use gen_lsp_types as lsp;
use percent_encoding::{NON_ALPHANUMERIC, utf8_percent_encode};

use crate::engine::Fragment;
use crate::explain::code;
use crate::source::Pattern;
use crate::syntax::Dialect;

pub(super) const COMMAND: &str = "rxtrace.openDebugger";

/// Where the page is.
pub(crate) enum Page {
    At(String),
    /// This starts to serve it, once a user asks for it.
    ServedBy(fn() -> io::Result<SocketAddr>),
}

impl Page {
    pub(super) fn link(&mut self, fragment: &str) -> io::Result<String> {
        let address = match self {
            Self::At(address) => address.clone(),
            Self::ServedBy(serve) => format!("http://{}/", serve()?),
        };
        *self = Self::At(address.clone());
        Ok(format!("{address}#{fragment}"))
    }
}

/// Its one argument is the link's fragment.
pub(super) fn command(pattern: &Pattern, string: Option<&str>) -> Option<lsp::Command> {
    let source = pattern.source()?;
    let is_pcre2 = source.dialect == Dialect::Pcre2;
    let mode = match pattern.usage.calls.first().map_or(Fragment::First, |call| call.fragment) {
        Fragment::Whole => "whole",
        Fragment::First => "first",
        Fragment::All => "all",
    };
    let flags = source.flags.to_string();
    let fields = [
        ("v", Some(if is_pcre2 { "1" } else { "2" })),
        ("regex", Some(source.pattern)),
        ("flags", Some(&*flags).filter(|flags| !flags.is_empty())),
        ("string", string),
        ("dialect", Some(source.dialect.name()).filter(|_| !is_pcre2)),
        ("mode", Some(mode)),
    ];
    let fields = fields.into_iter().filter_map(|(name, value)| {
        Some(format!("{name}={}", utf8_percent_encode(value?, NON_ALPHANUMERIC)))
    });
    Some(lsp::Command {
        title: format!("Open {} in the rxtrace debugger", code(source.pattern)),
        command: COMMAND.into(),
        arguments: Some(vec![fields.collect::<Vec<_>>().join("&").into()]),
        ..lsp::Command::default()
    })
}
