//! The server, tested from outside: the built binary, over real sockets.
#![cfg(unix)]

mod dialects;
mod faults;
mod framing;
mod gzip;
mod harness;
mod limits;
mod monitoring;
mod openapi;
mod operation;
mod page;
mod pasting;
mod requests;
mod seeking;
mod streaming;
mod wire;
mod wr22;

use ureq::http::{Request, Response};

use harness::{PATIENCE, Server};
use wire::Reply;

/// A client that this project did not write.
fn agent() -> ureq::Agent {
    let config = ureq::Agent::config_builder().http_status_as_error(false).proxy(None);
    config.timeout_global(Some(PATIENCE)).build().into()
}

fn collect(response: Response<ureq::Body>) -> Reply {
    let (head, body) = response.into_parts();
    let fields = head.headers.iter();
    Reply {
        status: head.status.as_u16(),
        fields: fields
            .map(|(name, value)| (name.to_string(), value.to_str().unwrap().into()))
            .collect(),
        body: body.into_with_config().read_to_vec().unwrap(),
    }
}

impl Server {
    fn url(&self, path: &str) -> String {
        format!("http://{}{path}", self.address)
    }

    fn post(&self, path: &str, body: impl AsRef<[u8]>) -> Reply {
        collect(agent().post(self.url(path)).send(body.as_ref()).unwrap())
    }

    /// A request with no body.
    fn call(&self, method: &str, path: &str, fields: &[(&str, &str)]) -> Reply {
        let mut request = Request::builder().method(method).uri(self.url(path));
        for (name, value) in fields {
            request = request.header(*name, *value);
        }
        collect(agent().run(request.body(()).unwrap()).unwrap())
    }
}

impl Reply {
    /// An error with no `data`, whose `Error-Detail` has `cause` in it.
    #[track_caller]
    fn assert_error(&self, status: u16, code: &str, cause: &str) {
        let detail = self.field("error-detail").unwrap_or_default();
        assert!(detail.contains(cause), "{detail:?} lacks {cause:?}");
        let expected = serde_json::json!({"error": {"code": code}});
        assert_eq!((self.status, self.json()), (status, expected), "{detail}");
    }

    #[track_caller]
    fn assert_limit(&self, status: u16, limit: &str, max: u64) {
        let error =
            serde_json::json!({"code": "limit_exceeded", "data": {"limit": limit, "max": max}});
        assert_eq!((self.status, self.json()), (status, serde_json::json!({"error": error})));
    }
}
