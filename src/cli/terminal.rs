//! Standard output: its colours, its width, and how numbers are shown.

use std::fmt::{self, Display};
use std::io::{self, BufWriter, Write};

use anstream::{AutoStream, ColorChoice};
use anstyle::{AnsiColor, Style};
use clap::Args;

use super::excerpt::escape;

pub(super) const PLAIN: Style = Style::new();
pub(super) const BOLD: Style = Style::new().bold();
pub(super) const FAINT: Style = Style::new().dimmed();
pub(super) const GOOD: Style = AnsiColor::Green.on_default().bold();
pub(super) const BAD: Style = AnsiColor::Red.on_default().bold();
pub(super) const WARNING: Style = AnsiColor::Yellow.on_default().bold();

/// Text is always written with its styles, and this drops them where they are not wanted.
pub(super) type Out = BufWriter<Box<dyn Write>>;

#[derive(Args)]
#[command(next_help_heading = "Output")]
pub(super) struct OutputOptions {
    /// Print the reply of the HTTP API
    #[arg(long)]
    pub json: bool,

    /// When to use colours; auto follows the terminal and NO_COLOR
    #[arg(long, value_name = "WHEN", default_value = "auto")]
    color: clap::ColorChoice,
}

impl OutputOptions {
    /// Makes the choice of colours hold for errors too.
    pub(super) fn choose_colour(&self) {
        choose_colour(self.color);
    }

    pub(super) fn open(&self) -> Out {
        self.choose_colour();
        let stdout = io::stdout().lock();
        BufWriter::new(match AutoStream::choice(&stdout) {
            // Dropping styles cuts the text into small pieces, which are gathered again.
            ColorChoice::Never => {
                let gathered: Box<dyn Write> = Box::new(BufWriter::new(stdout));
                Box::new(AutoStream::never(gathered))
            }
            choice => Box::new(AutoStream::new(stdout, choice)),
        })
    }
}

fn choose_colour(choice: clap::ColorChoice) {
    ColorChoice::write_global(match choice {
        clap::ColorChoice::Auto => ColorChoice::Auto,
        clap::ColorChoice::Always => ColorChoice::Always,
        clap::ColorChoice::Never => ColorChoice::Never,
    });
}

/// Follows a `--color` that comes before a bad argument.
pub(super) fn choose_colour_despite_errors(command: clap::Command) {
    let parsed = command.ignore_errors(true).try_get_matches().unwrap_or_default();
    if let Some((_, options)) = parsed.subcommand()
        && let Ok(Some(&choice)) = options.try_get_one("color")
    {
        choose_colour(choice);
    }
}

/// Writes to standard error, if that is open. `message` may hold users' text as it came.
pub(super) fn warn(message: &str) {
    let _ = writeln!(anstream::stderr(), "{WARNING}warning:{WARNING:#} {}", escape(message));
}

/// The same for a likely slip, which changes nothing in the output or the exit code.
pub(super) fn hint(message: &str) {
    let _ = writeln!(anstream::stderr(), "{GOOD}hint:{GOOD:#} {}", escape(message));
}

/// The columns to fill. They are fixed for a pipe or a file, so that output repeats.
pub(super) fn columns() -> usize {
    let size = terminal_size::terminal_size_of(io::stdout());
    size.map_or(100, |(width, _)| usize::from(width.0).clamp(40, 200))
}

/// A number with its thousands set apart.
pub(super) struct Count(pub u64);

impl Display for Count {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut digits = self.0.to_string();
        let mut place = digits.len();
        while place > 3 {
            place -= 3;
            digits.insert(place, ',');
        }
        out.pad(&digits)
    }
}

/// As in `1 step` and `1,024 steps`.
pub(super) fn counted(count: u64, noun: &str) -> String {
    let ending = if count == 1 { "" } else { "s" };
    format!("{} {noun}{ending}", Count(count))
}
