//! `luif gen`.

use std::fs;
use std::io::{self, Write};
use std::path::Path;

use crate::arguments::GenerateArguments;
use crate::{Failure, complain, load, print, show, unusable};

pub(crate) fn run(arguments: &GenerateArguments) -> Result<(), Failure> {
    let grammar = load(&arguments.grammar, arguments.engine)?;
    show(grammar.warnings());
    let module = grammar.generate().map_err(unusable)?;
    let Some(path) = &arguments.output else { return print(|output| output.write_all(module.as_bytes())) };
    let name = path.display();
    if is_same_file(path, &arguments.grammar.grammar) {
        return Err(complain(Failure::Unusable, format_args!("{name} is the grammar itself; choose another output")));
    }
    // Git may have checked the file out with CRLF, which changes nothing that matters.
    let is_fresh = path.is_file() && fs::read_to_string(path).is_ok_and(|old| old.replace("\r\n", "\n") == module);
    match (is_fresh, arguments.check) {
        (true, _) => Ok(()),
        (false, true) => {
            let state = if path.exists() { "is stale" } else { "does not exist" };
            Err(complain(Failure::Rejected, format_args!("{name} {state}; run this command without --check")))
        }
        (false, false) => replace(path, &module)
            .map_err(|error| complain(Failure::Unusable, format_args!("cannot write {name}: {error}"))),
    }
}

fn is_same_file(first: &Path, second: &Path) -> bool {
    first.canonicalize().is_ok_and(|first| second.canonicalize().is_ok_and(|second| first == second))
}

/// Writes a file whole or not at all, keeping its permissions and any link that leads to it.
fn replace(path: &Path, text: &str) -> io::Result<()> {
    let old = fs::metadata(path).ok();
    // A device or a pipe cannot be replaced, only written to.
    if old.as_ref().is_some_and(|old| !old.is_file()) {
        return fs::write(path, text);
    }
    let path = path.canonicalize().or_else(|_| std::path::absolute(path))?;
    let folder = path.parent().unwrap_or(Path::new("."));
    fs::create_dir_all(folder)?;
    // Created as an ordinary file would be, rather than for its owner alone.
    let mut file = tempfile::Builder::new().make_in(folder, |path| fs::File::create_new(path))?;
    file.write_all(text.as_bytes())?;
    if let Some(old) = old {
        file.as_file().set_permissions(old.permissions())?;
    }
    file.as_file().sync_all()?;
    file.persist(path)?;
    Ok(())
}
