//! The tags that statements can call.

use std::collections::BTreeMap;
use std::ffi::OsStr;
use std::fmt;
use std::fs;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use crate::error::{Error, ErrorKind, quoted};
use crate::syntax::{self, Script};
use crate::{LANGUAGE_LOGGER, Value, lines, suggest};

/// The error of a tag written in Rust: any error type, or a message, converts into it.
pub type TagError = Box<dyn std::error::Error + Send + Sync + 'static>;

pub(crate) type Function = dyn Fn(&Call<'_>) -> Result<Value, TagError> + Send + Sync;

/// What a tag written in Rust is called with.
#[derive(Debug)]
pub struct Call<'call> {
    pub(crate) arguments: &'call [Value],
}

impl<'call> Call<'call> {
    /// Copies of the arguments. There is at least one.
    pub fn arguments(&self) -> &'call [Value] {
        self.arguments
    }
}

#[derive(Clone)]
pub(crate) enum Definition {
    Script(Arc<Script>),
    Rust(Arc<Function>),
    /// A file that fails only the statements that need it.
    Broken(Error),
}

/// A set of tags, each defined by a script or in Rust. Clones share their definitions.
#[derive(Clone, Default)]
pub struct Lexicon {
    tags: BTreeMap<Arc<str>, Definition>,
    /// Scripts that no statement can call.
    misnamed: Vec<Error>,
}

impl Lexicon {
    /// A lexicon with no tags.
    pub fn new() -> Self {
        Self::default()
    }

    /// Defines a tag for each `.ls` file in `directory`. No file is opened afterwards.
    ///
    /// It fails only if the directory cannot be read. A script that is broken, or is a link to a file
    /// outside the directory, is an error when it is called; [`check`](Self::check) lists those.
    pub fn load(directory: impl AsRef<Path>) -> Result<Self, Error> {
        let directory = directory.as_ref();
        let unreadable = |cause| Error::io(format_args!("read the lexicon directory {}", directory.display()), cause);
        let root = directory.canonicalize().map_err(unreadable)?;
        let entries = fs::read_dir(directory).map_err(unreadable)?.map(|entry| entry.map(|entry| entry.path()));
        let mut paths: Vec<PathBuf> = entries.collect::<Result<_, _>>().map_err(unreadable)?;
        paths.sort();

        let mut lexicon = Self::new();
        for path in paths.iter().filter(|path| path.extension() == Some(OsStr::new("ls"))) {
            let tag = path.file_stem().unwrap_or_default().to_string_lossy();
            // Editors and file managers keep hidden companions, such as `._Name.ls`.
            if tag.starts_with('.') {
                continue;
            }
            if !syntax::is_tag_name(&tag) {
                lexicon.misnamed.push(bad_name(format!("no statement can call {}: ", path.display()), &tag));
                continue;
            }
            let script = read_script(path, &root);
            tracing::debug!(target: LANGUAGE_LOGGER, %tag, is_broken = script.is_err(), "script read");
            let definition = script.map_or_else(Definition::Broken, |script| Definition::Script(Arc::new(script)));
            lexicon.tags.insert(tag.into(), definition);
        }
        tracing::info!(target: LANGUAGE_LOGGER, directory = %directory.display(), tags = lexicon.tags.len(), "lexicon loaded");
        Ok(lexicon)
    }

    /// Defines `tag` by the text of a script, in place of any earlier definition.
    pub fn define(&mut self, tag: &str, script: &str) -> Result<(), Error> {
        let script = Script::compile(lines::read_all(format!("{tag}.ls").into(), script.as_bytes())?)?;
        self.insert(tag, Definition::Script(Arc::new(script)))
    }

    /// Defines `tag` by a Rust function, in place of any earlier definition.
    ///
    /// Its result goes into the caller's table like that of a script.
    ///
    /// ```
    /// let mut lexicon = lexicomb::Lexicon::new();
    /// lexicon.register("Shout", |call| {
    ///     let word = call.arguments()[0].as_str().ok_or("expected a word")?;
    ///     Ok(word.to_uppercase().into())
    /// })?;
    /// assert_eq!(lexicomb::Interpreter::new(lexicon).run("Shout hey")?.as_str(), Some("HEY"));
    /// # Ok::<(), lexicomb::Error>(())
    /// ```
    pub fn register(
        &mut self,
        tag: &str,
        function: impl Fn(&Call<'_>) -> Result<Value, TagError> + Send + Sync + 'static,
    ) -> Result<(), Error> {
        self.insert(tag, Definition::Rust(Arc::new(function)))
    }

    /// The names of the tags, in order.
    pub fn tags(&self) -> impl Iterator<Item = &str> {
        self.tags.keys().map(|tag| &**tag)
    }

    /// Every error that shows without running anything: files that cannot be read or called, syntax
    /// errors, and calls of unknown tags.
    pub fn check(&self) -> Vec<Error> {
        let mut errors = self.misnamed.clone();
        for definition in self.tags.values() {
            match definition {
                Definition::Script(script) => errors
                    .extend(script.calls().filter_map(|call| self.find(call.text()).err().map(|error| error.at(call)))),
                Definition::Broken(error) => errors.push(error.clone()),
                Definition::Rust(_) => {}
            }
        }
        errors
    }

    pub(crate) fn find(&self, tag: &str) -> Result<(&Arc<str>, &Definition), Error> {
        self.tags.get_key_value(tag).ok_or_else(|| {
            let help = suggest::did_you_mean(tag, self.tags()).unwrap_or_else(|| self.inventory());
            Error::new(ErrorKind::UnknownTag, format!("unknown tag {}", quoted(tag))).with_help(help)
        })
    }

    fn inventory(&self) -> String {
        const MOST_SHOWN: usize = 10;
        let shown = self.tags().take(MOST_SHOWN).map(quoted).collect::<Vec<_>>().join(", ");
        match self.tags.len() {
            0 => "the lexicon is empty; each tag is a file in its directory, such as `Register.ls`".to_string(),
            1..=MOST_SHOWN => format!("the lexicon has {shown}"),
            count => format!("the lexicon has {shown} and {} more", count - MOST_SHOWN),
        }
    }

    fn insert(&mut self, tag: &str, definition: Definition) -> Result<(), Error> {
        if !syntax::is_tag_name(tag) {
            return Err(bad_name(String::new(), tag));
        }
        self.tags.insert(tag.into(), definition);
        Ok(())
    }
}

impl fmt::Debug for Lexicon {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_set().entries(self.tags()).finish()
    }
}

fn bad_name(context: String, tag: &str) -> Error {
    let help = "a tag is ASCII letters, digits and `_`; it does not start with a digit, and is not `return`";
    Error::new(ErrorKind::Syntax, format!("{context}{} cannot be a tag", quoted(tag))).with_help(help.to_string())
}

fn read_script(path: &Path, root: &Path) -> Result<Script, Error> {
    let unreadable = |cause| Error::io(format_args!("read {}", path.display()), cause);
    let target = path.canonicalize().map_err(unreadable)?;
    if !target.starts_with(root) {
        let message = format!("{} is a link that leads outside the lexicon directory", path.display());
        return Err(Error::new(ErrorKind::Io, message).with_help("copy the script into the directory".to_string()));
    }
    // To open a named pipe would wait for a writer.
    if !target.is_file() {
        return Err(Error::new(ErrorKind::Io, format!("{} is not a regular file", path.display())));
    }
    let file = fs::File::open(&target).map_err(unreadable)?;
    Script::compile(lines::read_all(path.display().to_string().into(), file)?)
}
