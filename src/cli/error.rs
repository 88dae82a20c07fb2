//! What stops a command, and how standard error says it.

use std::io::{self, Write};

use clap::builder::Styles;
use clap::error::ContextValue;

use super::excerpt::{Text, escape};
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
        let plain = command.styles(Styles::plain()).try_get_matches().err();
        let error = plain.unwrap_or(styled);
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
