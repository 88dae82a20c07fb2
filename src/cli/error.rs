//! What stops a command, and how standard error says it.

use std::env;
use std::io::{self, Write};

use clap::builder::Styles;
use clap::error::{ContextKind, ContextValue, ErrorKind};

use super::excerpt::{Text, escape};
use super::shell;
use super::terminal::{self, BAD};
use crate::replace::TemplateError;
use crate::service::ServiceError;
use crate::syntax::Span;
use crate::unicode::Units;

#[derive(Debug)]
pub(super) enum Error {
    /// It may hold users' text as it came.
    Message(String),
    /// Lines from the parser of arguments, in which users' text is already escaped.
    Usage(String),
    Parse {
        pattern: String,
        units: Units,
        message: String,
        span: Span,
        /// Lines that are ready to print.
        hints: String,
    },
    Template {
        replacement: String,
        error: TemplateError,
    },
}

impl From<ServiceError> for Error {
    fn from(error: ServiceError) -> Self {
        Self::Message(error.to_string())
    }
}

impl Error {
    /// clap repeats an argument as it came. With no styles of its own in the message, every
    /// control character left is the user's.
    pub(super) fn usage(styled: clap::Error, command: clap::Command) -> Self {
        terminal::choose_colour_despite_errors(command.clone());
        let mut plain = command.styles(Styles::plain());
        let mut error = plain.try_get_matches_from_mut(env::args_os()).err().unwrap_or(styled);
        name_whole_argument(&mut error, &mut plain);
        let mut text = error.render().ansi().to_string();
        for (_, value) in error.context() {
            if let ContextValue::String(given) = value
                && given.contains('\n')
                && given != "\n"
            {
                text = text.replace(given, &escape(given));
            }
        }
        let lines = text.strip_prefix("error: ").unwrap_or(&text).split('\n');
        Self::Usage(lines.map(escape).collect::<Vec<_>>().join("\n"))
    }

    pub(super) fn report(&self) {
        // With standard error closed, the exit code is all that is left.
        let _ = self.write(&mut anstream::stderr().lock());
    }

    fn write(&self, out: &mut impl Write) -> io::Result<()> {
        write!(out, "{BAD}error:{BAD:#} ")?;
        match self {
            Self::Message(message) => writeln!(out, "{}", escape(message)),
            Self::Usage(lines) => write!(out, "{lines}"),
            Self::Parse { pattern, units, message, span, hints } => {
                writeln!(out, "{message}")?;
                Text::pattern(pattern).counted_in(*units).underline(
                    out,
                    &[*span],
                    BAD,
                    terminal::columns(),
                )?;
                write!(out, "{hints}")
            }
            Self::Template { replacement, error } => {
                writeln!(out, "{}", escape(&error.to_string()))?;
                let text = Text::pattern(replacement).labelled("template");
                text.underline(out, &[error.span()], BAD, terminal::columns())
            }
        }
    }
}

/// clap takes a string like `- item` for short options, and its error and its tip on `--` name only
/// the first unknown one. This puts the whole argument in their place.
fn name_whole_argument(error: &mut clap::Error, command: &mut clap::Command) {
    let has_tip = matches!(
        error.get(ContextKind::Suggested),
        Some(ContextValue::StyledStrs(tips)) if tips.iter().any(|tip| tip.to_string().contains("'-- "))
    );
    if error.kind() != ErrorKind::UnknownArgument || !has_tip {
        return;
    }
    let arguments: Vec<_> = env::args_os().collect();
    let culprit = (1..arguments.len()).find(|&last| {
        arguments[last].as_encoded_bytes().starts_with(b"-")
            && command
                .try_get_matches_from_mut(&arguments[..=last])
                .is_err_and(|error| error.kind() == ErrorKind::UnknownArgument)
    });
    if let Some(argument) = culprit.map(|last| arguments[last].to_string_lossy()) {
        let tip = format!(
            "to pass it as a value, put -- after the options and before it: -- {}",
            shell::quote(&argument)
        );
        error.insert(ContextKind::Suggested, ContextValue::StyledStrs(vec![tip.into()]));
        error.insert(ContextKind::InvalidArg, ContextValue::String(argument.into()));
    }
}
