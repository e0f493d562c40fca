//! Times luif and full_moon on a folder of Lua files, as a check on the generated input.

use std::error::Error;
use std::hint::black_box;
use std::path::Path;
use std::process::ExitCode;

use luif_benches::harness::{Lineup, measurement_table};
use luif_benches::inputs::lua_files;
use luif_benches::{parsers, peers};

fn main() -> ExitCode {
    match run() {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("error: {error}");
            ExitCode::FAILURE
        }
    }
}

fn run() -> Result<(), Box<dyn Error>> {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let [folder] = &arguments[..] else { return Err("usage: lua-speed FOLDER".into()) };
    let files = lua_files(Path::new(folder))?;
    let texts: Vec<&str> = files
        .iter()
        .filter_map(|(_, bytes)| str::from_utf8(bytes).ok())
        .filter(|text| parsers::lua::parse(text).is_ok() && peers::lua::parse(text).is_ok())
        .collect();
    if texts.is_empty() {
        return Err(format!("{folder} has no file that both parsers accept").into());
    }
    let bytes = texts.iter().map(|text| text.len()).sum();
    println!("Both accept {} of {} files, with {bytes} bytes.\n", texts.len(), files.len());

    // Each file is a parse of its own, so the lineup has no one input.
    let mut lineup = Lineup::new("");
    lineup.add("full_moon", |_| parse_each(&texts, peers::lua::parse));
    lineup.add("luif", |_| parse_each(&texts, parsers::lua::parse));
    println!("{}", measurement_table(&lineup.measure(), bytes));
    Ok(())
}

fn parse_each<'text, Tree, Failure>(
    texts: &[&'text str],
    parse: impl Fn(&'text str) -> Result<Tree, Failure>,
) -> Result<(), Failure> {
    texts.iter().try_for_each(|text| parse(text).map(|tree| drop(black_box(tree))))
}
