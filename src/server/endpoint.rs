//! What a path names. Logs and metrics show this, and never the path, which is the client's text.

use std::fmt;

use crate::service::Operation;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) enum Endpoint {
    Api(Operation),
    Health,
    Info,
    Metrics,
    /// Any file of the page.
    Page,
    /// Any other path, or that of a head which was refused.
    #[default]
    Unknown,
}

const OTHERS: [Endpoint; 5] =
    [Endpoint::Health, Endpoint::Info, Endpoint::Metrics, Endpoint::Page, Endpoint::Unknown];

impl Endpoint {
    pub(super) const COUNT: usize = Operation::ALL.len() + OTHERS.len();

    pub(super) fn all() -> impl Iterator<Item = Self> {
        Operation::ALL.iter().copied().map(Self::Api).chain(OTHERS)
    }

    /// Never [`Self::Page`]: only the router knows whether that is served.
    pub(super) fn of(path: &str) -> Self {
        match path.strip_prefix('/').and_then(Operation::from_name) {
            Some(operation) => Self::Api(operation),
            None => match path {
                "/health" => Self::Health,
                "/info" => Self::Info,
                "/metrics" => Self::Metrics,
                _ => Self::Unknown,
            },
        }
    }

    /// Below [`Self::COUNT`].
    pub(super) fn index(self) -> usize {
        match self {
            Self::Health => 0,
            Self::Info => 1,
            Self::Metrics => 2,
            Self::Page => 3,
            Self::Unknown => 4,
            Self::Api(operation) => OTHERS.len() + operation as usize,
        }
    }

    /// The methods that it takes, as `Allow` lists them.
    pub(super) fn methods(self) -> &'static str {
        if let Self::Api(_) = self { "POST" } else { "GET, HEAD" }
    }
}

impl fmt::Display for Endpoint {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Api(operation) => write!(out, "/{}", operation.name()),
            Self::Health => out.write_str("/health"),
            Self::Info => out.write_str("/info"),
            Self::Metrics => out.write_str("/metrics"),
            Self::Page => out.write_str("page"),
            Self::Unknown => out.write_str("other"),
        }
    }
}
