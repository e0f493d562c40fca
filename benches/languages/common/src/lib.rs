//! The command that measures luif and a peer on one real language. Each language is a crate that describes itself.

mod inputs;
mod probe;
mod report;
#[cfg(feature = "tree-sitter")]
pub mod tree_sitter;

use std::error::Error;
use std::hint::black_box;
use std::process::ExitCode;

pub use inputs::Inputs;

const USAGE: &str = "\
usage: LANGUAGE INPUTS                           speed, memory and the first parse
       LANGUAGE INPUTS --instructions            instructions a byte, by valgrind
       LANGUAGE INPUTS --growth                  what ten times the input costs, by valgrind
       LANGUAGE INPUTS --once CONTESTANT [TEXT]  one pass in `counted_run`, for a profiler

INPUTS is a folder that holds the folders java, c and python, or for postgresql a file of cases.
TEXT is `each` for every input in turn, `small` for the first 100 KB joined, or `large` for ten times that.";

type Outcome<T = ()> = Result<T, Box<dyn Error>>;

pub struct Language<'list> {
    pub inputs: Inputs,
    /// What the first parse of a process is timed on.
    pub short_input: &'static str,
    /// Makes one valid input of several.
    pub join: fn(&[&str]) -> String,
    /// Ratios are taken against the first.
    pub peers: &'list [Contestant],
    pub ours: &'list [Contestant],
}

impl Language<'_> {
    fn contestants(&self) -> impl Iterator<Item = &Contestant> {
        self.peers.iter().chain(self.ours)
    }

    fn contestant(&self, name: &str) -> Outcome<&Contestant> {
        self.contestants().find(|known| known.name == name).ok_or_else(|| {
            let known = Vec::from_iter(self.contestants().map(|known| known.name)).join(", ");
            format!("no contestant is called `{name}`; the choices are [{known}]").into()
        })
    }
}

pub struct Contestant {
    name: &'static str,
    /// Builds the tree, frees it, and says whether the text was valid.
    accepts: fn(&str) -> bool,
    /// Makes the harness see memory that does not come from Rust's allocator. It runs before any parse.
    count_foreign_memory: fn(),
}

impl Contestant {
    pub fn new(name: &'static str, accepts: fn(&str) -> bool) -> Self {
        Self { name, accepts, count_foreign_memory: || {} }
    }

    fn parse_each(&self, texts: &[impl AsRef<str>]) -> Result<(), String> {
        match texts.iter().position(|text| !(self.accepts)(black_box(text.as_ref()))) {
            None => Ok(()),
            Some(index) => Err(format!("{} rejected input {index}", self.name)),
        }
    }
}

/// Frees a tree in a way that the compiler cannot use to skip building it.
pub fn accepts<Tree, Failure>(result: Result<Tree, Failure>) -> bool {
    black_box(result).is_ok()
}

pub fn main(language: &Language) -> ExitCode {
    match run(language) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("error: {error}");
            ExitCode::FAILURE
        }
    }
}

fn run(language: &Language) -> Outcome {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let arguments: Vec<&str> = arguments.iter().map(String::as_str).collect();
    match arguments[..] {
        ["--first", name] => probe::first_parse(language, language.contestant(name)?),
        [path] if !path.starts_with('-') => report::times(language, path),
        [path, "--instructions"] => report::instructions(language, path),
        [path, "--growth"] => report::growth(language, path),
        [path, "--once", name] => probe::once(language, path, language.contestant(name)?, "each"),
        [path, "--once", name, text] => probe::once(language, path, language.contestant(name)?, text),
        [path, "--memory", name, text] => probe::memory(language, path, language.contestant(name)?, text),
        [path, "--accepted"] => probe::accepted(language, path),
        _ => Err(format!("unexpected arguments\n{USAGE}").into()),
    }
}
