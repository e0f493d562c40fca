//! Holds `specs/lua.luif` to `luac5.1 -p`, on a folder of Lua files and on mutations of them.

use std::collections::BTreeMap;
use std::error::Error;
use std::fs;
use std::path::Path;
use std::process::{Command, ExitCode};

use luif_benches::harness::Table;
use luif_benches::inputs::{LuaMutator, lua_files};
use luif_benches::parsers::lua;
use tempfile::NamedTempFile;

const USAGE: &str = "usage: lua-agreement FOLDER [MUTATIONS_PER_FILE]";
const COMPILER: &str = "luac5.1";

/// Parts of the compiler's messages for what the grammar says that it does not check.
const BEYOND_SYNTAX: &[&str] =
    &["no loop to break", "outside a vararg function", "has more than", "too many syntax levels", "too complex"];

type Outcome<T> = Result<T, Box<dyn Error>>;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Verdict {
    BothAccept,
    BothReject,
    BeyondSyntax,
    Disagreement,
}

const ROWS: [(Verdict, &str); 4] = [
    (Verdict::BothAccept, "Both accept"),
    (Verdict::BothReject, "Both reject"),
    (Verdict::BeyondSyntax, "Only luac rejects: `break`, `...` or a limit"),
    (Verdict::Disagreement, "Any other difference"),
];

fn main() -> ExitCode {
    match run() {
        Ok(true) => ExitCode::SUCCESS,
        Ok(false) => ExitCode::FAILURE,
        Err(error) => {
            eprintln!("error: {error}");
            ExitCode::from(2)
        }
    }
}

/// Prints the counts, and says whether there was no disagreement.
fn run() -> Outcome<bool> {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let (folder, mutations_per_file) = match &arguments[..] {
        [folder] => (folder, 20),
        [folder, count] => (folder, count.parse::<usize>().map_err(|_| USAGE)?),
        _ => return Err(USAGE.into()),
    };
    let (scratch, mut mutator) = (NamedTempFile::new()?, LuaMutator::default());
    let (mut files, mut mutations) = (BTreeMap::new(), BTreeMap::new());
    for (path, bytes) in lua_files(Path::new(folder))? {
        let name = path.display().to_string();
        let Ok(text) = String::from_utf8(bytes) else {
            eprintln!("{name}: left out, since it is not UTF-8");
            continue;
        };
        let verdict = compare(&name, &text, &path)?;
        *files.entry(verdict).or_insert(0) += 1;
        // A file's own error would hide that of a mutation.
        if verdict != Verdict::BothAccept {
            continue;
        }
        for _ in 0..mutations_per_file {
            let (mutated, offset) = mutator.mutate(&text);
            fs::write(&scratch, &mutated)?;
            let changed: String = mutated[offset..].chars().take(20).collect();
            let name = format!("{name}, with {changed:?} at byte {offset}");
            *mutations.entry(compare(&name, &mutated, scratch.path())?).or_insert(0) += 1;
        }
    }
    let mut table = Table::new(["Verdict", "Files", "Mutations"]);
    for (verdict, label) in ROWS {
        let [files, mutations] = [&files, &mutations].map(|counts| counts.get(&verdict).unwrap_or(&0).to_string());
        table.push([label, &files, &mutations]);
    }
    println!("{table}");
    Ok(!files.contains_key(&Verdict::Disagreement) && !mutations.contains_key(&Verdict::Disagreement))
}

/// Gives `text` to luif and its `file` to the compiler, and reports a disagreement under `name`.
fn compare(name: &str, text: &str, file: &Path) -> Outcome<Verdict> {
    let output = Command::new(COMPILER).args(["-p", "--"]).arg(file).output();
    let output = output.map_err(|error| format!("cannot run {COMPILER}: {error}"))?;
    let message = String::from_utf8_lossy(&output.stderr);
    match (lua::parse(text), output.status.success()) {
        (Ok(_), true) => return Ok(Verdict::BothAccept),
        (Err(_), false) => return Ok(Verdict::BothReject),
        (Ok(_), false) if BEYOND_SYNTAX.iter().any(|part| message.contains(part)) => return Ok(Verdict::BeyondSyntax),
        (Ok(_), false) => eprintln!("{name}: only luac rejects it: {}", message.trim_end()),
        (Err(error), true) => eprintln!("{name}: only luif rejects it: {error}"),
    }
    Ok(Verdict::Disagreement)
}
