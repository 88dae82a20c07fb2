//! The state of a connection, and which message leads to what.

use std::collections::HashMap;
use std::io;
use std::ops::ControlFlow;
use std::sync::Arc;
use std::sync::mpsc::Sender;

use gen_lsp_types as lsp;
use lsp_server::{ErrorCode, Message, Notification, Request, RequestId, Response, ResponseError};
use serde::de::DeserializeOwned;
use serde_json::{Value, json};

use super::debugger::{self, Page};
use super::document::Snapshot;
use super::transport::{self, error};
use super::{Event, actions, completion, diagnostics, groups, hover, symbols};
use crate::source::Columns;

const PUBLISH: &str = "textDocument/publishDiagnostics";

type Outcome = Result<Value, ResponseError>;

pub(super) struct Server {
    /// `None` until it has introduced itself.
    client: Option<Client>,
    documents: HashMap<lsp::Uri, Arc<Snapshot>>,
    checker: Sender<Arc<Snapshot>>,
    /// The requests for actions whose patterns are still being checked.
    waiting: Vec<(RequestId, Arc<Snapshot>, lsp::CodeActionParams)>,
    page: Page,
    requests_sent: i32,
    pub is_shut_down: bool,
}

#[derive(Clone, Copy)]
struct Client {
    columns: Columns,
    shows_documents: bool,
}

fn read<P: DeserializeOwned>(params: &Value) -> Result<P, ResponseError> {
    P::deserialize(params).map_err(|cause| error(ErrorCode::InvalidParams, cause.to_string()))
}

fn respond(id: RequestId, response_result: Outcome) -> io::Result<()> {
    transport::send(Response { id, response_result })
}

impl Server {
    pub fn new(checker: Sender<Arc<Snapshot>>, page: Page) -> Self {
        let (client, documents, waiting) = Default::default();
        Self { client, documents, checker, waiting, page, requests_sent: 0, is_shut_down: false }
    }

    pub fn handle(&mut self, event: Event) -> io::Result<ControlFlow<()>> {
        match event {
            Event::EndOfInput => return Ok(ControlFlow::Break(())),
            Event::Message(Message::Notification(exit)) if exit.method == "exit" => {
                return Ok(ControlFlow::Break(()));
            }
            Event::Message(Message::Notification(notification)) => self.notice(&notification)?,
            Event::Message(Message::Request(request)) => {
                if let Some(outcome) = self.answer(&request).transpose() {
                    respond(request.id, outcome)?;
                }
            }
            Event::Message(Message::Response(_)) => {}
            Event::Unreadable => transport::refuse_unreadable()?,
            Event::Checked(snapshot) if snapshot.is_outdated() => {}
            Event::Checked(snapshot) => transport::notify(PUBLISH, diagnostics::all(&snapshot))?,
        }
        for (id, snapshot, params) in std::mem::take(&mut self.waiting) {
            if snapshot.is_outdated() {
                respond(id, Err(error(ErrorCode::ContentModified, "the file has changed")))?;
            } else if let Some(actions) = actions::at(&snapshot, &params) {
                respond(id, Ok(json!(actions)))?;
            } else {
                self.waiting.push((id, snapshot, params));
            }
        }
        Ok(ControlFlow::Continue(()))
    }

    /// One that cannot be read is dropped, since it has no reply.
    fn notice(&mut self, Notification { method, params }: &Notification) -> io::Result<()> {
        let Some(client) = self.client.filter(|_| !self.is_shut_down) else { return Ok(()) };
        match method.as_str() {
            "textDocument/didOpen" if let Ok(item) = read(&params["textDocument"]) => {
                self.store(Snapshot::open(item, client.columns));
            }
            "textDocument/didChange"
                if let Ok(change) = read::<lsp::DidChangeTextDocumentParams>(params)
                    && let Ok(Some(old)) = self.document(params) =>
            {
                self.store(old.changed(change.text_document.version, change.content_changes));
            }
            "textDocument/didClose" if let Ok(Some(old)) = self.document(params) => {
                old.mark_outdated();
                self.documents.remove(&old.uri);
                transport::notify(PUBLISH, json!({ "uri": old.uri, "diagnostics": [] }))?;
            }
            "$/cancelRequest" if let Ok(cancelled) = read::<RequestId>(&params["id"]) => {
                for (id, ..) in self.waiting.extract_if(.., |(id, ..)| *id == cancelled) {
                    respond(id, Err(error(ErrorCode::RequestCanceled, "it was cancelled")))?;
                }
            }
            _ => {}
        }
        Ok(())
    }

    fn store(&mut self, snapshot: Snapshot) {
        let snapshot = Arc::new(snapshot);
        if let Some(old) = self.documents.insert(snapshot.uri.clone(), snapshot.clone()) {
            old.mark_outdated();
        }
        _ = self.checker.send(snapshot);
    }

    /// The one that `params` name, if it is open.
    fn document(&self, params: &Value) -> Result<Option<Arc<Snapshot>>, ResponseError> {
        Ok(self.documents.get(&read::<lsp::Uri>(&params["textDocument"]["uri"])?).cloned())
    }

    /// `None` if the answer has to wait.
    fn answer(&mut self, request: &Request) -> Result<Option<Value>, ResponseError> {
        let Request { id, method, params } = request;
        let at_cursor =
            |answer: &dyn Fn(&Snapshot, usize) -> Outcome| match self.document(params)? {
                Some(snapshot) => answer(&snapshot, snapshot.offset(read(&params["position"])?)),
                None => Ok(Value::Null),
            };
        let outcome = match (method.as_str(), self.client) {
            ("initialize", None) => Ok(self.initialize(&params["capabilities"])),
            (_, None) => Err(error(ErrorCode::ServerNotInitialized, "initialize comes first")),
            _ if self.is_shut_down => Err(error(ErrorCode::InvalidRequest, "it has shut down")),
            ("initialize", _) => Err(error(ErrorCode::InvalidRequest, "it is initialized already")),
            ("shutdown", _) => {
                self.is_shut_down = true;
                self.documents.drain().for_each(|(_, snapshot)| snapshot.mark_outdated());
                Ok(Value::Null)
            }
            ("textDocument/hover", _) => at_cursor(&|file, at| Ok(json!(hover::at(file, at)))),
            ("textDocument/completion", _) => {
                at_cursor(&|file, at| Ok(json!(completion::at(file, at))))
            }
            ("textDocument/definition", _) => at_cursor(&|file, at| {
                Ok(json!(groups::locations(file, at, |one| one.is_definition)))
            }),
            ("textDocument/references", _) => {
                let wants_all = params["context"]["includeDeclaration"] == true;
                at_cursor(&|file, at| {
                    Ok(json!(groups::locations(file, at, |one| wants_all || !one.is_definition)))
                })
            }
            ("textDocument/prepareRename", _) => {
                at_cursor(&|file, at| Ok(json!(groups::prepare_rename(file, at))))
            }
            ("textDocument/rename", _) => at_cursor(&|file, at| {
                let edit = groups::rename(file, at, &read::<String>(&params["newName"])?);
                Ok(json!(edit.map_err(|cause| error(ErrorCode::RequestFailed, cause))?))
            }),
            ("textDocument/documentSymbol", _) => {
                Ok(json!(self.document(params)?.map(|snapshot| symbols::all(&snapshot))))
            }
            ("textDocument/codeAction", _) => match self.document(params)? {
                None => Ok(Value::Null),
                Some(snapshot) => {
                    self.waiting.push((id.clone(), snapshot, read(params)?));
                    return Ok(None);
                }
            },
            ("workspace/executeCommand", Some(client))
                if params["command"] == debugger::COMMAND =>
            {
                let opened = self.open_debugger(&read::<String>(&params["arguments"][0])?, client);
                let failure = |cause| format!("cannot open the debugger's page: {cause}");
                opened.map_err(|cause| error(ErrorCode::RequestFailed, failure(cause)))
            }
            _ => Err(error(ErrorCode::MethodNotFound, "the method or command is not known")),
        };
        outcome.map(Some)
    }

    fn initialize(&mut self, capabilities: &Value) -> Value {
        let known = [
            ("utf-16", Columns::Utf16),
            ("utf-8", Columns::Bytes),
            ("utf-32", Columns::CodePoints),
        ];
        let mut offered =
            capabilities["general"]["positionEncodings"].as_array().into_iter().flatten();
        let chosen = offered.find_map(|offer| known.into_iter().find(|(name, _)| offer == name));
        let (encoding, columns) = chosen.unwrap_or(known[0]);
        let shows_documents = capabilities["window"]["showDocument"]["support"] == true;
        self.client = Some(Client { columns, shows_documents });
        json!({
            "serverInfo": { "name": "rxtrace", "version": env!("CARGO_PKG_VERSION") },
            "capabilities": {
                "positionEncoding": encoding,
                "textDocumentSync": { "openClose": true, "change": lsp::TextDocumentSyncKind::Incremental },
                "hoverProvider": true,
                "completionProvider": { "triggerCharacters": completion::TRIGGERS },
                "definitionProvider": true,
                "referencesProvider": true,
                "renameProvider": { "prepareProvider": true },
                "documentSymbolProvider": true,
                "codeActionProvider": true,
                "executeCommandProvider": { "commands": [debugger::COMMAND] },
            },
        })
    }

    /// Returns the link. A client that cannot open one shows it.
    fn open_debugger(&mut self, fragment: &str, client: Client) -> io::Result<Value> {
        let link = self.page.link(fragment)?;
        if client.shows_documents {
            self.requests_sent += 1;
            let params = json!({ "uri": link, "external": true });
            transport::send(Request::new(
                self.requests_sent.into(),
                "window/showDocument".into(),
                params,
            ))?;
        } else {
            let params =
                json!({ "type": lsp::MessageType::Info, "message": format!("Open {link}") });
            transport::notify("window/showMessage", params)?;
        }
        Ok(link.into())
    }
}
