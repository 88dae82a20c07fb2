//! The options that choose a dialect and its flags.

use clap::Args;
use clap::builder::{PossibleValuesParser, TypedValueParser};

use super::error::Error;
use crate::syntax::{Dialect, Flags};

#[derive(Args)]
pub(super) struct DialectOptions {
    /// The engine that the pattern is written for [default: pcre2]
    #[arg(short, long, value_parser = dialect_parser())]
    pub dialect: Option<Dialect>,

    /// Flags in the dialect's own letters, as in --flags im
    #[arg(long, value_name = "LETTERS")]
    flags: Option<String>,

    /// Letters match in either case
    #[arg(short, long)]
    ignore_case: bool,

    /// ^ and $ match at every line
    #[arg(short, long)]
    multiline: bool,

    /// A dot matches a newline too
    #[arg(short = 's', long)]
    dot_all: bool,

    /// White space and # comments in the pattern are ignored (pcre2, python)
    #[arg(short = 'x', long)]
    extended: bool,

    /// Only named groups capture (pcre2)
    #[arg(short, long)]
    no_auto_capture: bool,

    /// Groups may share a name (pcre2)
    #[arg(short = 'J', long)]
    duplicate_names: bool,

    /// Quantifiers are lazy, and greedy with ? (pcre2)
    #[arg(short = 'U', long)]
    ungreedy: bool,

    /// \d, \w, \s, \b and POSIX classes follow Unicode; in javascript, match by code points
    #[arg(short, long)]
    unicode: bool,

    /// Like -u, and classes have set operations (javascript)
    #[arg(short = 'v', long)]
    unicode_sets: bool,

    /// A match must start where the search does (javascript)
    #[arg(short = 'y', long)]
    sticky: bool,

    /// \d, \w, \s, \b and cases keep to ASCII (python)
    #[arg(long)]
    ascii: bool,
}

pub(super) fn dialect_parser() -> impl TypedValueParser<Value = Dialect> {
    PossibleValuesParser::new(Dialect::ALL.map(Dialect::name))
        .try_map(|name| Dialect::from_name(&name).ok_or("no dialect has this name"))
}

impl DialectOptions {
    /// The flags of `--flags` and of the single options together.
    pub(super) fn flags(&self) -> Result<Flags, Error> {
        let dialect = self.dialect.unwrap_or_default();
        let listed = dialect.flags(self.flags.as_deref().unwrap_or_default());
        let listed = listed.map_err(|error| Error::Message(format!("{error} in {dialect}")))?;
        let options = [
            (self.ignore_case, "i", "ignore-case"),
            (self.multiline, "m", "multiline"),
            (self.dot_all, "s", "dot-all"),
            (self.extended, "x", "extended"),
            (self.no_auto_capture, "n", "no-auto-capture"),
            (self.duplicate_names, "J", "duplicate-names"),
            (self.ungreedy, "U", "ungreedy"),
            (self.unicode, "u", "unicode"),
            (self.unicode_sets, "v", "unicode-sets"),
            (self.sticky, "y", "sticky"),
            (self.ascii, "a", "ascii"),
        ];
        let mut chosen = options.into_iter().filter(|(is_chosen, ..)| *is_chosen);
        chosen.try_fold(listed, |flags, (_, letter, option)| match dialect.flags(letter) {
            Ok(flag) => Ok(flags | flag),
            Err(_) => Err(lacks(dialect, letter, option)),
        })
    }
}

fn lacks(dialect: Dialect, letter: &str, option: &str) -> Error {
    let owners = Dialect::ALL.into_iter().filter(|owner| owner.flags(letter).is_ok());
    let owners = owners.map(Dialect::name).collect::<Vec<_>>().join(" or ");
    Error::Message(format!("{dialect} has no flag {letter}: --{option} needs --dialect {owners}"))
}
