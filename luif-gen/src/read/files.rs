//! Reading a file together with the files that it imports.

use std::collections::HashMap;
use std::path::{Path, PathBuf};

use super::cursor::{Cursor, Read};
use super::declarations::Declarations;
use super::edition::Claim;
use super::known::Known;
use super::{Named, ebnf, luif, merge};
use crate::diagnostic::{Diagnostic, Report, UNMARKED_UTF16, has_errors, nearest};
use crate::model::{Model, Word};
use crate::options::Limits;
use crate::source::{Notation, Place, Source, Sources};

impl Source {
    /// Reads a grammar file in UTF-8 or UTF-16. Its extension gives its notation.
    pub fn read(path: impl AsRef<Path>) -> Result<Self, Report> {
        let path = path.as_ref();
        let name = path.display().to_string();
        let failure = |message: String| Report::from(Diagnostic::error(message));
        let bytes = std::fs::read(path).map_err(|error| failure(format!("cannot read {name}: {error}")))?;
        let text = ::luif::decode(bytes).map_err(|error| failure(format!("{name}:{error}")))?;
        let folder = path.parent().map(Path::to_owned);
        Ok(Self { path: Some(path.to_owned()), folder, ..Self::new(name, text, Notation::of_path(path)) })
    }
}

/// A file to take rules from.
#[derive(Clone)]
pub(super) struct Import {
    pub(super) path: Word,
    /// The names to take; all, if there is none. What those are made of comes too, under no name.
    pub(super) names: Vec<Word>,
}

pub(super) struct Loader<'load> {
    sources: &'load mut Sources,
    limits: Limits,
    diagnostics: &'load mut Vec<Diagnostic>,
    /// The files that are being read, outermost first.
    open: Vec<PathBuf>,
    /// A file is read once, so that its rules have the same places by whichever way they come.
    finished: HashMap<PathBuf, Model>,
    claims: Vec<Claim>,
}

impl<'load> Loader<'load> {
    pub(super) fn new(sources: &'load mut Sources, limits: Limits, diagnostics: &'load mut Vec<Diagnostic>) -> Self {
        Self { sources, limits, diagnostics, open: Vec::new(), finished: HashMap::new(), claims: Vec::new() }
    }

    /// The grammars of the source at `place`, and what it and each file under it say of their editions.
    pub(super) fn read_all(mut self, place: Place, known: &Known) -> (Vec<Named>, Vec<Claim>) {
        let grammars = self.read(place, known);
        self.claims.push(Claim::of(&grammars[0].model, None));
        (grammars, self.claims)
    }

    /// The grammars of the source at `place`, of which there is at least one. `known` names are defined elsewhere.
    fn read(&mut self, place: Place, known: &Known) -> Vec<Named> {
        let (source, text) = (self.sources.locate(place).0, self.sources.padded(place));
        let (notation, cursor) = (source.notation, Cursor { text: &text, position: place.start });
        let only = |model: Model| vec![Named { name: luif::STRUCTURAL.to_owned(), model }];
        if let Some(offset) = source.text.bytes().take(4).position(|byte| byte == 0) {
            let start = place.start + offset;
            let error = Diagnostic::error("the grammar has a NUL character").at(Place { start, end: start + 1 });
            self.diagnostics.push(error.with_help(UNMARKED_UTF16));
            return only(Model::new(notation));
        }
        self.open.push(source.path.as_ref().and_then(|path| path.canonicalize().ok()).unwrap_or_default());
        let grammars = match notation {
            Notation::Luif => self.read_luif(cursor, known),
            Notation::Ebnf => only(self.read_ebnf(cursor)),
        };
        self.open.pop();
        self.sources.finished.push(place);
        grammars
    }

    fn read_luif(&mut self, cursor: Cursor<'_>, known: &Known) -> Vec<Named> {
        let outline = luif::Outline::of(cursor, self.limits);
        let mut imported = self.import_all(&outline.imports);
        let mut known = known.clone();
        for (import, model) in &imported {
            known.add_from(model, |name| import.takes(name));
        }
        let mut grammars = Vec::new();
        for pair in outline.pairs(self.diagnostics) {
            let mut model = outline.read(&pair, &known, self.diagnostics);
            imported.drain(..).for_each(|(import, other)| merge::import(&mut model, other, &import, self.diagnostics));
            if !has_errors(self.diagnostics) {
                pair.check_lexemes(&outline, &mut model, self.diagnostics);
            }
            grammars.push(Named { name: pair.name, model });
        }
        grammars
    }

    fn read_ebnf(&mut self, cursor: Cursor<'_>) -> Model {
        let mut inside = Declarations::default();
        let mut model = ebnf::read(cursor, self.limits, &mut inside, self.diagnostics);
        for (import, other) in self.import_all(&inside.imports) {
            merge::import(&mut model, other, &import, self.diagnostics);
        }
        if !has_errors(self.diagnostics) {
            inside.apply(&mut model, self.limits, self.diagnostics);
            model.derives.extend(inside.derives.iter().map(|path| path.place));
        }
        model
    }

    fn import_all(&mut self, imports: &[Import]) -> Vec<(Import, Model)> {
        let mut imported = Vec::new();
        for import in imports {
            match self.import(&import.path) {
                Ok(model) => {
                    if !has_errors(self.diagnostics) {
                        self.diagnostics.extend(import.missing_names(&model));
                    }
                    imported.push((import.clone(), model));
                }
                Err(error) => self.diagnostics.push(error.at(import.path.place)),
            }
        }
        imported
    }

    /// The first grammar of a file. An error has no place yet.
    fn import(&mut self, written: &Word) -> Read<Model> {
        let importer = self.sources.locate(written.place).0;
        let Some(folder) = &importer.folder else {
            let error = Diagnostic::error("this grammar is not from a file, so it cannot import one");
            return Err(error.with_help("`Source::with_folder` says where to look"));
        };
        let path = folder.join(&written.text);
        let name = match importer.path {
            Some(_) => Path::new(&importer.name).with_file_name(&written.text).display().to_string(),
            None => written.text.clone(),
        };
        if written.text.contains(char::is_control) {
            return Err(Diagnostic::error("this path has a control character")
                .with_help("a backslash starts an escape; write `/`"));
        }
        let identity =
            path.canonicalize().map_err(|error| Diagnostic::error(format!("cannot read {name}: {error}")))?;
        if let Some(model) = self.finished.get(&identity) {
            return Ok(model.clone());
        }
        // A device or a pipe might never end.
        if !identity.is_file() {
            return Err(Diagnostic::error(format!("cannot read {name}: it is not a file")));
        }
        if self.open.contains(&identity) {
            let error = Diagnostic::error(format!("the imports go round in a circle, back to {name}"));
            return Err(error.with_help("a file can use the rules of the file that imports it without importing them"));
        }
        if self.open.len() > self.limits.nesting {
            return Err(Diagnostic::error(format!(
                "imports nest deeper than the `max_nesting` limit of {}",
                self.limits.nesting
            )));
        }
        let source = Source::read(&path).map_err(|mut report| report.diagnostics.swap_remove(0))?;
        let place = self.sources.add(source.with_name(name));
        let model = self.read(place, &Known::default()).swap_remove(0).model;
        self.claims.push(Claim::of(&model, Some(written.place)));
        self.finished.insert(identity, model.clone());
        Ok(model)
    }
}

impl Import {
    pub(super) fn takes(&self, name: &str) -> bool {
        self.names.is_empty() || self.names.iter().any(|taken| taken.text == name)
    }

    fn missing_names(&self, model: &Model) -> Vec<Diagnostic> {
        let missing = self.names.iter().filter(|name| model.find(&name.text).is_none());
        let error = |name: &Word| {
            let mut error = Diagnostic::error(format!("{} has no rule `{}`", self.path.text, name.text)).at(name.place);
            error
                .help
                .extend(nearest(&name.text, model.defined_names()).map(|similar| format!("did you mean `{similar}`?")));
            error
        };
        missing.map(error).collect()
    }
}
