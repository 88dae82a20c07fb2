//! Lines with a label in the margin.

use std::io::{self, Write};

use super::excerpt::{MARGIN, escape, width};
use super::terminal::FAINT;

/// `text` must be ready to print.
pub(super) fn line(out: &mut impl Write, label: &str, text: &str) -> io::Result<()> {
    writeln!(out, "  {FAINT}{label:room$}{FAINT:#} {text}", room = MARGIN - 3)
}

/// Breaks `text` between words.
pub(super) fn prose(
    out: &mut impl Write,
    mut label: &str,
    text: &str,
    columns: usize,
) -> io::Result<()> {
    let mut row = String::new();
    for word in escape(text).split_inclusive(' ') {
        let is_in_quote = row.matches('`').count() % 2 == 1;
        if !row.is_empty() && !is_in_quote && MARGIN + width(&row) + width(word) > columns {
            line(out, std::mem::take(&mut label), std::mem::take(&mut row).trim_end())?;
        }
        row += word;
    }
    line(out, label, &row)
}
