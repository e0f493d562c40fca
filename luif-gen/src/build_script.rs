//! The way in from `build.rs`.

use std::path::{Path, PathBuf};
use std::{env, fs, process};

use crate::diagnostic::Diagnostic;
use crate::{Grammar, Options, Report, Source};

/// Generates the parser of a grammar file, from a build script.
///
/// The module is named after the file: for `src/json.luif`, the crate declares it with
/// `luif::include_parser!(mod json);`. A character that a module's name cannot have becomes `_`.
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
/// ```no_run
/// let options = luif_gen::Options::new().tokens("[A-Z_]+").skip(r"\s+");
/// luif_gen::build_with("src/turtle.ebnf", &options);
/// ```
pub fn build_with(grammar: impl AsRef<Path>, options: &Options) {
    if let Err(report) = generate(grammar.as_ref(), options) {
        eprintln!("{report}");
        process::exit(1);
    }
}

fn generate(path: &Path, options: &Options) -> Result<(), Report> {
    let failure = |message: String| Report::from(Diagnostic::error(message));
    let folder = env::var_os("OUT_DIR")
        .ok_or_else(|| failure("OUT_DIR is not set; call `luif_gen::build` from build.rs".to_owned()))?;
    // After a failure, cargo runs the script again whatever has changed.
    let grammar = Grammar::load(Source::read(path)?, options)?;
    for file in grammar.files() {
        println!("cargo::rerun-if-changed={}", file.display().to_string().replace('\n', " "));
    }
    for line in grammar.warnings().to_string().lines() {
        println!("cargo::warning={}", line.strip_prefix("warning: ").unwrap_or(line));
    }
    let module = grammar.generate()?;
    let stem = path.file_stem().unwrap_or_default().to_string_lossy();
    let stem = options.grammar.as_deref().unwrap_or(&stem).replace(|part: char| !part.is_alphanumeric(), "_");
    let output = PathBuf::from(folder).join(format!("{stem}.rs"));
    claim(&output, path).map_err(|other| {
        failure(format!("{} and {} would both be the module `{stem}`; rename one", other.display(), path.display()))
    })?;
    if fs::read(&output).is_ok_and(|old| old == module.as_bytes()) {
        return Ok(());
    }
    let draft = output.with_extension("rs.new");
    let written = fs::write(&draft, module).and_then(|()| fs::rename(&draft, &output));
    written.map_err(|error| failure(format!("cannot write {}: {error}", output.display())))
}

/// Notes that `output` comes from `grammar`. Fails with the other grammar that it already came from.
fn claim(output: &Path, grammar: &Path) -> Result<(), PathBuf> {
    static CLAIMS: std::sync::Mutex<Vec<(PathBuf, PathBuf)>> = std::sync::Mutex::new(Vec::new());
    let mut claims = CLAIMS.lock().unwrap_or_else(std::sync::PoisonError::into_inner);
    if let Some((_, other)) = claims.iter().find(|(claimed, other)| claimed == output && other != grammar) {
        return Err(other.clone());
    }
    claims.push((output.to_owned(), grammar.to_owned()));
    Ok(())
}
