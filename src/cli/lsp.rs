//! `rxtrace lsp`: the language server.

use clap::Args;

use super::error::Error;
use super::serve;
use super::status::Status;
use crate::lsp::{self, Page};

#[derive(Args)]
pub(super) struct Options {
    /// The address of a running `rxtrace web` [default: serve the page on a free port when asked]
    #[arg(long, value_name = "URL", value_parser = page_address)]
    page: Option<String>,

    /// Editors' libraries add this, and it is the only transport
    #[arg(long, hide = true)]
    stdio: bool,
}

fn page_address(text: &str) -> Result<String, &'static str> {
    let is_web = ["http://", "https://"].iter().any(|scheme| text.starts_with(scheme));
    let is_plain = text.bytes().all(|byte| byte.is_ascii_graphic() && byte != b'#');
    (is_web && is_plain)
        .then(|| text.into())
        .ok_or("expected an address such as http://127.0.0.1:7666/")
}

/// The protocol asks for the exit code 1 where no `shutdown` came first.
pub(super) fn run(options: Options) -> Result<Status, Error> {
    match lsp::run(options.page.map_or(Page::ServedBy(serve::page_in_background), Page::At)) {
        Ok(true) => Ok(Status::Success),
        Ok(false) => Ok(Status::NoMatch),
        Err(error) => Err(Error::Message(format!("cannot talk to the editor: {error}"))),
    }
}
