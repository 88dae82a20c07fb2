//! Which files to read, and what each holds.

use std::fs;
use std::io::{self, Read};
use std::path::{Component, Path, PathBuf};
use std::sync::mpsc;
use std::time::Duration;

use ignore::{WalkBuilder, WalkState};

use crate::source::{self, Encoding, Language, Lines, Scan};

/// A larger file is skipped, unless the user asks for it: its tree takes some 50 times its size.
pub(crate) const MAX_FILE_BYTES: usize = 4 << 20;
/// The time that the parser gets for one file.
const PATIENCE: Duration = Duration::from_secs(20);
const VERSION_CONTROL: [&str; 4] = [".git", ".hg", ".jj", ".svn"];

/// The files that a user asks for.
pub(crate) struct Selection {
    pub paths: Vec<PathBuf>,
    /// Of named files whose extension tells none.
    pub language: Option<Language>,
    pub max_bytes: u64,
}

pub(super) struct Input {
    pub path: PathBuf,
    /// A link that was met in a folder may lead out of it, so it is never written through.
    is_walked_link: bool,
}

/// What keeps a file from being read or mended in full.
#[derive(Debug)]
pub(crate) struct Notice {
    pub path: PathBuf,
    pub message: String,
}

impl Notice {
    pub(super) fn skipped(path: &Path, cause: impl std::fmt::Display) -> Self {
        Self { path: path.into(), message: format!("skipped: {cause}") }
    }
}

/// A file, and the patterns in it.
pub(crate) struct File {
    pub path: PathBuf,
    /// Empty if it has no pattern.
    pub lines: Lines,
    pub scan: Scan,
    pub(super) language: Language,
    pub(super) encoding: Encoding,
    pub(super) is_walked_link: bool,
}

impl Selection {
    /// Each file once, in the order of the paths. The named paths must exist.
    pub(super) fn inputs(&self, named: &[&PathBuf], notices: &mut Vec<Notice>) -> Vec<Input> {
        let (sender, receiver) = mpsc::channel();
        for &path in named {
            match path.is_dir() {
                true => walk(path, &sender),
                false => _ = sender.send(Ok(Input { path: tidy(path), is_walked_link: false })),
            }
        }
        let mut inputs = Vec::new();
        for found in receiver.try_iter() {
            match found {
                Ok(input) => inputs.push(input),
                Err(notice) => notices.push(notice),
            }
        }
        // Of the names of one file, the first that is no link is kept.
        inputs.sort_by(|a, b| (a.is_walked_link, &a.path).cmp(&(b.is_walked_link, &b.path)));
        if named.len() > 1 || inputs.iter().any(|input| input.is_walked_link) {
            let mut seen = foldhash::HashSet::default();
            inputs.retain(|input| input.path.canonicalize().map_or(true, |real| seen.insert(real)));
            inputs.sort_by(|a, b| a.path.cmp(&b.path));
        }
        inputs
    }

    /// The file, if it can be read, and what to say about it.
    pub(super) fn read(&self, input: &Input) -> (Option<File>, Option<Notice>) {
        match self.try_read(input) {
            Ok((file, remark)) => {
                (Some(file), remark.map(|message| Notice { path: input.path.clone(), message }))
            }
            Err(cause) => (None, Some(Notice::skipped(&input.path, cause))),
        }
    }

    fn try_read(&self, input: &Input) -> Result<(File, Option<String>), String> {
        let bytes = read_at_most(&input.path, self.max_bytes).map_err(|error| describe(&error))?;
        let bytes = bytes.ok_or_else(|| {
            format!("it has more than {} bytes; --max-file-size raises that", self.max_bytes)
        })?;
        let source::Decoded { text, encoding, is_damaged } =
            source::decode(&bytes).ok_or("it is binary")?;
        let language = Language::from_extension(&input.path).or(self.language);
        let language = language
            .or_else(|| Language::from_first_line(&text))
            .ok_or("its language is not known; --language names it")?;
        let mut scan = scan(&text, language)?;
        let remark = (is_damaged && !scan.patterns.is_empty()).then(|| {
            let all = scan.patterns.len();
            let is_whole = |range| !text.get(range).is_some_and(|at: &str| at.contains('\u{fffd}'));
            scan.patterns.retain(|pattern| is_whole(pattern.range()));
            let (name, lost) = (encoding.name(), all - scan.patterns.len());
            format!(
                "some bytes are not {name}, and {lost} of its {all} patterns are skipped for that"
            )
        });
        let lines = Lines::new(if scan.patterns.is_empty() { String::new() } else { text });
        let (path, is_walked_link) = (input.path.clone(), input.is_walked_link);
        Ok((File { path, lines, scan, language, encoding, is_walked_link }, remark))
    }
}

pub(super) fn scan(text: &str, language: Language) -> Result<Scan, String> {
    source::scan(text, language, PATIENCE)
        .map_err(|_| format!("parsing it takes more than {} s", PATIENCE.as_secs()))
}

/// `None` if it has more.
fn read_at_most(path: &Path, most: u64) -> io::Result<Option<Vec<u8>>> {
    let file = fs::File::open(path)?;
    // A pipe has no length.
    let length = file.metadata()?.len();
    if length > most {
        return Ok(None);
    }
    let mut bytes = Vec::with_capacity(length as usize + 1);
    file.take(most + 1).read_to_end(&mut bytes)?;
    Ok((bytes.len() as u64 <= most).then_some(bytes))
}

/// Without the system's number for it.
pub(super) fn describe(error: &io::Error) -> String {
    let text = error.to_string();
    text.split(" (os error").next().unwrap_or_default().to_lowercase()
}

fn walk(folder: &Path, found: &mpsc::Sender<Result<Input, Notice>>) {
    let mut walk = WalkBuilder::new(folder);
    // Only with this does a repository's root stop the `.gitignore` files above it.
    let is_in_repository =
        folder.canonicalize().is_ok_and(|real| real.ancestors().any(|up| up.join(".git").exists()));
    walk.hidden(false).require_git(is_in_repository);
    walk.filter_entry(|entry| !VERSION_CONTROL.iter().any(|name| entry.file_name() == *name));
    walk.build_parallel().run(|| {
        Box::new(|entry| {
            let outcome = match entry {
                Ok(entry) if Language::from_extension(entry.path()).is_none() => None,
                Ok(entry) => {
                    let (path, is_walked_link) = (tidy(entry.path()), entry.path_is_symlink());
                    let is_plain = entry.file_type().is_some_and(|kind| kind.is_file());
                    match is_plain || path.is_file() || !path.exists() {
                        true => Some(Ok(Input { path, is_walked_link })),
                        false if path.is_dir() => None,
                        // Opening a pipe would wait for its writer.
                        false => Some(Err(Notice::skipped(&path, "it is not a regular file"))),
                    }
                }
                Err(error) => Some(Err(walk_notice(folder, &error))),
            };
            _ = outcome.map(|outcome| found.send(outcome));
            WalkState::Continue
        })
    });
}

fn walk_notice(path: &Path, error: &ignore::Error) -> Notice {
    match error {
        ignore::Error::WithPath { path, err } => walk_notice(path, err),
        ignore::Error::WithDepth { err, .. } => walk_notice(path, err),
        ignore::Error::Io(error) => Notice::skipped(&tidy(path), describe(error)),
        other => Notice { path: tidy(path), message: other.to_string() },
    }
}

/// Without `./`, so that a file has one name however it was reached.
fn tidy(path: &Path) -> PathBuf {
    path.components().filter(|part| *part != Component::CurDir).collect()
}
