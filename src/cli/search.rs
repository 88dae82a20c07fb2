//! The options that say how a pattern is run, for every command that runs one.

use clap::Args;

use crate::engine::{Fragment, Options};
use crate::service::Config;

#[derive(Args)]
pub(super) struct SearchOptions {
    /// A match must run from a string's start to its end, instead of being searched for
    #[arg(short, long, conflicts_with = "all")]
    whole: bool,

    /// Take every match in a string, instead of the first
    #[arg(short, long)]
    all: bool,

    /// Operations to spend before an answer is left open
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u64).range(1..))]
    #[arg(default_value_t = Config::default().max_work)]
    max_work: u64,
}

impl SearchOptions {
    pub(super) fn for_engine(&self) -> Options {
        let fragment = match (self.whole, self.all) {
            (true, _) => Fragment::Whole,
            (_, true) => Fragment::All,
            _ => Fragment::First,
        };
        Options { fragment, max_work: self.max_work, ..Options::default() }
    }
}
