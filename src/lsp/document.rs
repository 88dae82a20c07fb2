//! One version of an open file, and its positions as the editor counts them.

use std::ops::Range;
use std::path::Path;
use std::sync::OnceLock;
use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;
use std::time::Duration;

use gen_lsp_types as lsp;
use lsp::TextDocumentContentChangeEvent as Change;

use crate::lint::{MAX_FILE_BYTES, Problem};
use crate::source::{self, Columns, Edit, Language, Lines, Pattern, Position};

/// The time that the parser gets for one version.
const PATIENCE: Duration = Duration::from_secs(3);

pub(super) struct Snapshot {
    pub uri: lsp::Uri,
    pub version: i32,
    lines: Lines,
    language: Option<Language>,
    columns: Columns,
    /// Made by the thread that first needs them.
    entries: OnceLock<Vec<Entry>>,
    is_outdated: AtomicBool,
}

pub(super) struct Entry {
    pub pattern: Pattern,
    /// Set by the checker.
    pub problems: OnceLock<Vec<Problem>>,
}

impl Snapshot {
    pub fn open(item: lsp::TextDocumentItem, columns: Columns) -> Self {
        // Some editors call every kind of TypeScript by one name.
        let language = Language::from_extension(Path::new(&item.uri.to_string()))
            .or_else(|| Language::from_name(&item.language_id.to_string()))
            .or_else(|| Language::from_first_line(&item.text));
        let (uri, version, lines) = (item.uri, item.version, Lines::new(item.text));
        let (entries, is_outdated) = Default::default();
        Self { uri, version, lines, language, columns, entries, is_outdated }
    }

    pub fn changed(&self, version: i32, changes: Vec<Change>) -> Self {
        let mut lines = None;
        for change in changes {
            let before: &Lines = lines.as_ref().unwrap_or(&self.lines);
            lines = Some(Lines::new(match change {
                Change::TextDocumentContentChangeWholeDocument(whole) => whole.text,
                Change::TextDocumentContentChangePartial(part) => {
                    let range = bytes(before, part.range, self.columns);
                    source::apply(before.text(), [&Edit { range, text: part.text }])
                }
            }));
        }
        Self { version, ..self.with(lines.unwrap_or_else(|| Lines::new(self.text().into()))) }
    }

    /// A copy with `text` at `offset`.
    pub fn with_inserted(&self, offset: usize, text: &str) -> Self {
        let edit = Edit { range: offset..offset, text: text.into() };
        self.with(Lines::new(source::apply(self.text(), [&edit])))
    }

    fn with(&self, lines: Lines) -> Self {
        let (entries, is_outdated) = Default::default();
        Self { uri: self.uri.clone(), lines, entries, is_outdated, ..*self }
    }

    pub fn mark_outdated(&self) {
        self.is_outdated.store(true, Relaxed);
    }

    pub fn is_outdated(&self) -> bool {
        self.is_outdated.load(Relaxed)
    }

    pub fn text(&self) -> &str {
        self.lines.text()
    }

    pub fn entries(&self) -> &[Entry] {
        self.entries.get_or_init(|| {
            let language = self.language.filter(|_| self.text().len() <= MAX_FILE_BYTES);
            let scan = language.and_then(|known| source::scan(self.text(), known, PATIENCE).ok());
            let patterns = scan.unwrap_or_default().patterns.into_iter();
            patterns.map(|pattern| Entry { pattern, problems: OnceLock::new() }).collect()
        })
    }

    /// The pattern that has a character at this byte, and that character's offset in it.
    pub fn pattern_at(&self, offset: usize) -> Option<(&Pattern, usize)> {
        let mut patterns = self.entries().iter().map(|entry| &entry.pattern);
        patterns.find_map(|pattern| Some((pattern, pattern.offset_at(offset)?)))
    }

    pub fn offset(&self, position: lsp::Position) -> usize {
        self.bytes(lsp::Range { start: position, end: position }).start
    }

    pub fn bytes(&self, range: lsp::Range) -> Range<usize> {
        bytes(&self.lines, range, self.columns)
    }

    pub fn range(&self, bytes: Range<usize>) -> lsp::Range {
        let [start, end] = [bytes.start, bytes.end].map(|offset| {
            let Position { line, column } = self.lines.position(offset, self.columns);
            lsp::Position { line: line as u32, character: column as u32 }
        });
        lsp::Range { start, end }
    }

    pub fn location(&self, bytes: Range<usize>) -> lsp::Location {
        lsp::Location { uri: self.uri.clone(), range: self.range(bytes) }
    }

    pub fn workspace_edit(&self, edits: &[Edit]) -> lsp::WorkspaceEdit {
        let edits = edits.iter().map(|Edit { range, text }| lsp::TextEdit {
            range: self.range(range.clone()),
            new_text: text.clone(),
        });
        let changes = Some([(self.uri.clone(), edits.collect())].into());
        lsp::WorkspaceEdit { changes, ..lsp::WorkspaceEdit::default() }
    }
}

fn bytes(lines: &Lines, range: lsp::Range, columns: Columns) -> Range<usize> {
    let [start, end] = [range.start, range.end].map(|lsp::Position { line, character }| {
        lines.offset(Position { line: line as usize, column: character as usize }, columns)
    });
    start.min(end)..end.max(start)
}
