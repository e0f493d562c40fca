//! The way in from `build.rs`.

use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};
use std::{env, fs, process};

use crate::diagnostic::Diagnostic;
use crate::{Grammar, Options, Report, Source};

/// Generates the parser of a grammar file, from a build script.
///
/// The module is named after the file: for `src/json.luif`, the crate declares it with
/// `luif::include_parser!(mod json);`. [`build_as`] gives it another name.
///
/// | File | Module |
/// |---|---|
/// | `my-language.luif` | `my_language` |
/// | `type.luif`, and other keywords | `r#type` |
/// | `self.luif`; likewise `Self`, `super`, `crate` and `_` | `self_` |
/// | `3d.luif` | `_3d` |
///
/// Cargo runs the script again when the grammar or a file that it imports changes,
/// and shows the grammar's warnings.
///
/// If the grammar has errors, this prints them and ends the script.
///
/// ```no_run
/// luif_gen::build("src/json.luif");
/// ```
pub fn build(grammar: impl AsRef<Path>) {
    build_with(grammar, &Options::new());
}

/// The same as [`build`], with options. With [`Options::grammar`], the module is named after that grammar.
///
/// It is an error to build two different parsers under one name.
///
/// ```no_run
/// let options = luif_gen::Options::new().tokens("[A-Z_]+").skip(r"\s+");
/// luif_gen::build_with("src/turtle.ebnf", &options);
/// ```
pub fn build_with(grammar: impl AsRef<Path>, options: &Options) {
    let path = grammar.as_ref();
    let stem = path.file_stem().unwrap_or_default().to_string_lossy();
    let stem = options.grammar.as_deref().unwrap_or(&stem).replace(|part: char| !part.is_alphanumeric(), "_");
    exit_on_error(generate(path, &stem, options));
}

/// The same as [`build_with`], for a module of the name `module`. So one grammar can give several parsers.
///
/// ```no_run
/// use luif_gen::Options;
///
/// luif_gen::build_as("src/sql.luif", "statements", &Options::new());
/// luif_gen::build_as("src/sql.luif", "expressions", &Options::new().start("Expression"));
/// ```
pub fn build_as(grammar: impl AsRef<Path>, module: &str, options: &Options) {
    let name = module.strip_prefix("r#").unwrap_or(module);
    let nearest = module_name(name);
    exit_on_error(if nearest == name {
        generate(grammar.as_ref(), name, options)
    } else {
        let error = Diagnostic::error(format!("`{}` cannot be the name of a module", module.escape_debug()));
        Err(error.with_help(format!("write `{nearest}`")).into())
    });
}

fn exit_on_error(outcome: Result<(), Report>) {
    if let Err(report) = outcome {
        eprintln!("{report}");
        process::exit(1);
    }
}

/// The nearest name to `stem` that a module can have, if need be with `r#` before it.
fn module_name(stem: &str) -> String {
    let is_identifier = |text: String| syn::parse_str::<syn::Ident>(&text).is_ok_and(|name| name == text);
    let name = stem.replace(|part: char| !is_identifier(format!("_{part}_")), "_");
    match name.as_str() {
        "" => "parser".to_owned(),
        "self" | "Self" | "super" | "crate" | "_" => name + "_",
        _ if is_identifier(format!("{name}_")) => name,
        _ => format!("_{name}"),
    }
}

/// Writes the module to `{stem}.rs`.
fn generate(path: &Path, stem: &str, options: &Options) -> Result<(), Report> {
    let folder = env::var_os("OUT_DIR")
        .map(PathBuf::from)
        .ok_or_else(|| Diagnostic::error("OUT_DIR is not set; call `luif_gen::build` from build.rs"))?;
    // After a failure, cargo runs the script again whatever has changed.
    let grammar = Grammar::load(Source::read(path)?, options)?;
    for file in grammar.files() {
        println!("cargo::rerun-if-changed={}", file.display().to_string().replace('\n', " "));
    }
    for line in grammar.warnings().to_string().lines() {
        println!("cargo::warning={}", line.strip_prefix("warning: ").unwrap_or(line));
    }
    let name = module_name(stem);
    let write = |stem: &str, text: &str| write_once(&folder.join(format!("{stem}.rs")), text, path, &name);
    write(stem, &grammar.generate()?)?;
    // `include_parser!` can only look for the name as it is spelled. Which names need `r#` depends on the
    // edition of the user's crate, so every name gets that spelling too.
    if name != stem {
        write(&name, &format!("::core::include!(\"{stem}.rs\");\n"))?;
    }
    Ok(write(&format!("r#{name}"), &format!("::core::include!(\"{name}.rs\");\n"))?)
}

/// Writes a file of the module `name`, unless that would replace what this run of the script put there.
fn write_once(output: &Path, text: &str, grammar: &Path, name: &str) -> Result<(), Diagnostic> {
    /// Each file, with its grammar. The files' paths are canonical, since some file systems ignore case.
    static WRITTEN: Mutex<Vec<(PathBuf, PathBuf)>> = Mutex::new(Vec::new());
    let mut written = WRITTEN.lock().unwrap_or_else(PoisonError::into_inner);
    let failure = |error| Diagnostic::error(format!("cannot write {}: {error}", output.display()));
    if !fs::read(output).is_ok_and(|old| old == text.as_bytes()) {
        let existing = fs::canonicalize(output).ok();
        if let Some((_, earlier)) = written.iter().rfind(|(file, _)| Some(file) == existing.as_ref()) {
            return Err(clash(earlier, grammar, name));
        }
        let draft = output.with_extension("rs.new");
        fs::write(&draft, text).and_then(|()| fs::rename(&draft, output)).map_err(failure)?;
    }
    written.push((fs::canonicalize(output).unwrap_or_else(|_| output.to_owned()), grammar.to_owned()));
    Ok(())
}

fn clash(earlier: &Path, later: &Path, name: &str) -> Diagnostic {
    let message = if fs::canonicalize(earlier).ok() == fs::canonicalize(later).ok() {
        format!("{} is built twice, and the two parsers would both be the module `{name}`", later.display())
    } else {
        format!("{} and {} would both be the module `{name}`", earlier.display(), later.display())
    };
    Diagnostic::error(message)
        .with_help(format!("name one of them: `luif_gen::build_as({later:?}, \"other_{name}\", &options)`"))
}
