//! Applies the safe fixes to a file.

use std::fs;
use std::io::{self, Write};
use std::path::Path;

use super::answers::Answers;
use super::files::{self, File};
use super::problem::Fix;
use super::review::review;
use crate::source::{self, Lines, Pattern};

/// A mended pattern may have a rewrite of its own.
const MAX_ROUNDS: usize = 4;

/// The file as it now is, and how many of its patterns were changed. `None` if none was.
pub(super) fn fix(file: &File, answers: &Answers) -> Result<Option<(File, usize)>, String> {
    let mut mended = None;
    for _ in 0..MAX_ROUNDS {
        match mend(mended.as_ref().unwrap_or(file), answers)? {
            Some(next) => mended = Some(next),
            None => break,
        }
    }
    let Some(mended) = mended else { return Ok(None) };
    if file.is_walked_link {
        return Err("it is a link; name it to write through it".into());
    }
    let encode = |file: &File| {
        let lacking = || format!("{} cannot hold all of its text", file.encoding.name());
        file.encoding.encode(file.lines.text()).ok_or_else(lacking)
    };
    replace(&file.path, &encode(file)?, &encode(&mended)?)
        .map_err(|error| files::describe(&error))?;
    let pairs = file.scan.patterns.iter().zip(&mended.scan.patterns);
    let changed = pairs.filter(|(old, new)| old.regex() != new.regex()).count();
    Ok(Some((mended, changed)))
}

/// One round, in memory. The new text is read again, and must hold just the patterns that are meant.
fn mend(file: &File, answers: &Answers) -> Result<Option<File>, String> {
    let (text, patterns) = (file.lines.text(), &file.scan.patterns);
    let safe_fix = |pattern| -> Option<Fix> {
        let problems = review(pattern, text, answers, &mut || true)?.problems;
        problems.iter().find_map(|problem| problem.safe_fix()).cloned()
    };
    let fixes: Vec<_> = patterns.iter().map(safe_fix).collect();
    if fixes.iter().all(Option::is_none) {
        return Ok(None);
    }
    let text =
        source::apply(text, fixes.iter().flatten().flat_map(|fix| fix.edits.iter().flatten()));
    let scan = files::scan(&text, file.language)?;
    let meant = patterns.iter().zip(&fixes).map(|(pattern, fix)| {
        (fix.as_ref().map_or(pattern.regex(), |fix| &fix.regex), &pattern.letters)
    });
    if !scan.patterns.iter().map(|new: &Pattern| (new.regex(), &new.letters)).eq(meant) {
        return Err("the mended patterns would be read otherwise in its code".into());
    }
    Ok(Some(File { path: file.path.clone(), lines: Lines::new(text), scan, ..*file }))
}

/// Puts `new` in place of the file in one step, if the file still is `old` to the byte.
fn replace(path: &Path, old: &[u8], new: &[u8]) -> io::Result<()> {
    let path = path.canonicalize()?;
    let metadata = fs::metadata(&path)?;
    let folder = path.parent().filter(|_| metadata.is_file());
    let folder = folder.ok_or_else(|| io::Error::other("it is not a regular file"))?;
    let mut temporary = tempfile::Builder::new().prefix(".rxtrace").tempfile_in(folder)?;
    temporary.write_all(new)?;
    #[cfg(unix)]
    {
        use std::os::unix::fs::{MetadataExt, fchown};
        // Only root may give a file away, but its owner may choose among their groups.
        _ = fchown(temporary.as_file(), Some(metadata.uid()), Some(metadata.gid()))
            .or_else(|_| fchown(temporary.as_file(), None, Some(metadata.gid())));
    }
    temporary.as_file().set_permissions(metadata.permissions())?;
    temporary.as_file().sync_all()?;
    if fs::read(&path)? != old {
        return Err(io::Error::other("it changed meanwhile, or has bytes that would not be kept"));
    }
    temporary.persist(&path).map(drop).map_err(|failure| failure.error)
}
