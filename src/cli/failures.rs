//! `--failures`: the strings that do not match, grouped by the part of the pattern that is blamed.

use std::cmp::Reverse;
use std::io::{self, Write};

use indexmap::IndexMap;

use super::excerpt::{MARGIN, Text, escape, pad, place, width};
use super::report::Reporter;
use super::terminal::{self, BAD, FAINT, GOOD, Out, WARNING, counted};
use crate::engine::Verdict;
use crate::syntax::Span;

/// The columns for a string, around the place where it fails.
const STRING_COLUMNS: usize = 48;

/// What the strings of a group have in common.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Blame {
    /// The start and end of a part of the pattern.
    Part(u32, u32),
    /// The diagnosis found no place.
    Unknown,
    Undecided,
}

/// One string, ready to print. Only this much of it is kept until the input ends.
struct Row {
    place: String,
    excerpt: String,
    message: String,
}

#[derive(Default)]
pub(super) struct Failures {
    groups: IndexMap<Blame, Vec<Row>>,
}

impl Failures {
    /// Matches `string`, and notes it unless it matches.
    pub(super) fn add(
        &mut self,
        reporter: &mut Reporter,
        string: &str,
        place: impl FnOnce() -> String,
    ) -> Verdict {
        let (verdict, failure) = reporter.blame(string);
        let text = || Text::string(string).read_like(reporter.pattern());
        let start = |text: Text| text.quote(Span::new(0, text.len()), STRING_COLUMNS);
        let (blame, excerpt, message) = match (verdict, failure) {
            (Verdict::Match, _) => return verdict,
            (Verdict::Undecided(limit), _) => (Blame::Undecided, start(text()), limit.to_string()),
            (Verdict::NoMatch, None) => (Blame::Unknown, start(text()), String::new()),
            (Verdict::NoMatch, Some(failure)) => {
                let Span { start, end } = failure.regex_spans[0];
                let excerpt = format!("\"{}\"", text().cursor(failure.position, STRING_COLUMNS));
                (Blame::Part(start, end), excerpt, failure.message)
            }
        };
        self.groups.entry(blame).or_default().push(Row {
            place: escape(&place()),
            excerpt,
            message,
        });
        verdict
    }

    /// The largest group is first, and of equal ones that which was met first.
    pub(super) fn write(&mut self, out: &mut Out, pattern: &Text, noun: &str) -> io::Result<()> {
        if self.groups.is_empty() {
            return writeln!(out, "{GOOD}no {noun} fails{GOOD:#}");
        }
        self.groups.sort_by_cached_key(|_, rows| Reverse(rows.len()));
        for (index, (&blame, rows)) in self.groups.iter().enumerate() {
            let (gap, count) =
                (if index > 0 { "\n" } else { "" }, counted(rows.len() as u64, noun));
            match blame {
                Blame::Part(start, end) => {
                    let span = Span::new(start, end);
                    writeln!(out, "{gap}{count} {BAD}failed{BAD:#} at {}", place(span))?;
                    pattern.underline(out, &[span], BAD, terminal::columns())?;
                }
                Blame::Unknown => {
                    writeln!(out, "{gap}{count} {BAD}failed{BAD:#} at no known part")?
                }
                Blame::Undecided => writeln!(out, "{gap}{count} {WARNING}undecided{WARNING:#}")?,
            }
            let places = rows.iter().map(|row| width(&row.place)).fold(MARGIN - 4, usize::max);
            let excerpts = rows.iter().map(|row| width(&row.excerpt)).fold(0, usize::max);
            for Row { place, excerpt, message } in rows {
                let rest = format!("{}  {message}", pad(excerpt, excerpts));
                writeln!(out, "  {FAINT}{}{FAINT:#}  {}", pad(place, places), rest.trim_end())?;
            }
        }
        Ok(())
    }
}
