//! Where results go: standard output, and files that are written whole or not at all.

use std::fs;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use luif_gen::{Grammar, Severity};
use tempfile::TempPath;

use crate::messages::{Failure, Messages};

/// Writes to standard output. A reader that has gone away, as `head` does, is no failure.
pub(crate) fn print(messages: Messages, write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<(), Failure> {
    let mut output = io::BufWriter::new(io::stdout().lock());
    match write(&mut output).and_then(|()| output.flush()) {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            messages.say(Severity::Error, format_args!("cannot write the output: {error}"));
            Err(Failure::Unusable)
        }
        _ => Ok(()),
    }
}

/// Fails if writing to `output` would destroy the file of `grammar`, or one that it imports.
pub(crate) fn protect_grammar(output: &Path, grammar: &Grammar, messages: Messages) -> Result<(), Failure> {
    let Ok(target) = output.canonicalize() else { return Ok(()) };
    let role = match grammar.files().position(|file| file.canonicalize().is_ok_and(|file| file == target)) {
        None => return Ok(()),
        Some(0) => "the grammar itself",
        Some(_) => "imported by the grammar",
    };
    let name = output.display();
    Err(messages.fail(Failure::Unusable, &name, format_args!("{name} is {role}; choose another output")))
}

/// Writes each text to its file. No file is replaced until every draft is safe on the disk.
pub(crate) fn save(files: &[(PathBuf, String)], messages: Messages) -> Result<(), Failure> {
    let failure = |path: &Path, error: io::Error| {
        messages.fail(Failure::Unusable, path.display(), format_args!("cannot write {}: {error}", path.display()))
    };
    let drafts = files.iter().map(|(path, text)| Draft::new(path, text).map_err(|error| failure(path, error)));
    for (draft, (path, text)) in drafts.collect::<Result<Vec<_>, _>>()?.into_iter().zip(files) {
        let written = match draft {
            Draft::File { draft, target } => draft.persist(target).map_err(io::Error::from),
            Draft::Device => fs::write(path, text),
        };
        written.map_err(|error| failure(path, error))?;
    }
    Ok(())
}

enum Draft {
    /// The new text, in a file beside the one that it will replace.
    File { draft: TempPath, target: PathBuf },
    /// A device or a pipe cannot be replaced, only written to.
    Device,
}

impl Draft {
    /// It keeps the permissions of the file at `path`, and any link that leads to it.
    fn new(path: &Path, text: &str) -> io::Result<Self> {
        let old = fs::metadata(path).ok();
        match &old {
            Some(old) if old.is_dir() => return Err(io::ErrorKind::IsADirectory.into()),
            Some(old) if !old.is_file() => return Ok(Self::Device),
            _ => {}
        }
        let target = path.canonicalize().or_else(|_| std::path::absolute(path))?;
        let folder = target.parent().unwrap_or(Path::new("."));
        fs::create_dir_all(folder)?;
        // Created as an ordinary file would be, rather than for its owner alone.
        let mut file = tempfile::Builder::new().make_in(folder, |path| fs::File::create_new(path))?;
        file.write_all(text.as_bytes())?;
        if let Some(old) = old {
            file.as_file().set_permissions(old.permissions())?;
        }
        file.as_file().sync_all()?;
        Ok(Self::File { draft: file.into_temp_path(), target })
    }
}
