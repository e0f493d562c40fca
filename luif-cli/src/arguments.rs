//! The command line.

use std::path::PathBuf;

use clap::{Args, Parser, ValueEnum};
use luif_gen::{Engine, Options};

const EXIT_STATUS: &str = "Exit status: 0 on success; 1 for a rejected or undecodable input, or a stale file; \
                           2 for a bad grammar or call.";

/// A parser generator for Rust: any context-free grammar, in LUIF or W3C EBNF.
#[derive(Parser)]
#[command(name = "luif", version, after_help = EXIT_STATUS)]
pub(crate) enum Command {
    /// Generate a Rust module from a grammar
    #[command(after_help = "Example:\n  luif gen json.luif -o src/json.rs")]
    Gen(GenerateArguments),
    /// Report a grammar's errors and warnings, and search it for ambiguity
    #[command(after_help = "Example:\n  luif check turtle.ebnf --tokens '[A-Z_]+' --skip '\\s+'")]
    Check(GrammarArguments),
    /// Parse input with a grammar, without compiling; actions are ignored
    #[command(after_help = "Example:\n  echo '1 + 2' | luif parse calculator.luif --format sexp")]
    Parse(ParseArguments),
}

#[derive(Args)]
pub(crate) struct GrammarArguments {
    /// The grammar: W3C EBNF if its name ends in .ebnf or .bnf, and otherwise LUIF
    pub(crate) grammar: PathBuf,
    /// Start from this rule, in place of the grammar's own start rules
    #[arg(long, value_name = "RULE")]
    start: Vec<String>,
    /// Make a token of each rule whose whole name matches
    #[arg(long, value_name = "REGEX", allow_hyphen_values = true)]
    tokens: Vec<String>,
    /// Skip matching text between tokens
    #[arg(long, value_name = "REGEX", allow_hyphen_values = true)]
    skip: Vec<String>,
    /// Ignore case in each literal whose whole text matches
    #[arg(long, value_name = "REGEX", allow_hyphen_values = true)]
    ignore_case: Vec<String>,
    /// How deep groups may nest [default: 100]
    #[arg(long, value_name = "DEPTH", help_heading = "Limits")]
    max_nesting: Option<usize>,
    /// The largest bound in a repetition [default: 1000000]
    #[arg(long, value_name = "BOUND", help_heading = "Limits")]
    max_repetition: Option<u32>,
    /// The size of a lexer automaton [default: 16 MiB]
    #[arg(long, value_name = "BYTES", help_heading = "Limits")]
    max_automaton: Option<usize>,
}

#[derive(Args)]
pub(crate) struct GenerateArguments {
    #[command(flatten)]
    pub(crate) grammar: GrammarArguments,
    /// Write the module here, in place of standard output; an unchanged file is left alone
    #[arg(short, long, value_name = "FILE")]
    pub(crate) output: Option<PathBuf>,
    /// Write nothing, and fail if FILE is stale
    #[arg(long, requires = "output")]
    pub(crate) check: bool,
    /// The engine: auto or earley
    #[arg(long, default_value = "auto")]
    pub(crate) engine: Engine,
}

#[derive(Args)]
pub(crate) struct ParseArguments {
    #[command(flatten)]
    pub(crate) grammar: GrammarArguments,
    /// The files to parse; standard input by default, or for -
    #[arg(value_name = "INPUT")]
    pub(crate) inputs: Vec<PathBuf>,
    /// How to print each tree
    #[arg(long, value_enum, default_value = "tree")]
    pub(crate) format: Format,
    /// Print the exact number of trees in place of a tree
    #[arg(long)]
    pub(crate) count: bool,
    /// Print nothing but errors
    #[arg(short, long)]
    pub(crate) quiet: bool,
    /// The engine: auto or earley
    #[arg(long, default_value = "auto")]
    pub(crate) engine: Engine,
    /// Report every syntax error with a repair, and print the tree of the repaired input
    #[arg(long, conflicts_with = "count")]
    pub(crate) recover: bool,
    /// Keep comments, white space and all else in the tree; implies --recover
    #[arg(long, conflicts_with = "count")]
    pub(crate) lossless: bool,
    /// Take the input as a prefix, and print the tokens that can follow it
    #[arg(long, conflicts_with_all = ["count", "recover", "lossless", "strict"])]
    pub(crate) complete: bool,
    /// Report an input with several trees as an error
    #[arg(long, conflicts_with = "count")]
    strict: bool,
    /// The size of an input [default: 4 GiB]
    #[arg(long, value_name = "BYTES", help_heading = "Limits")]
    max_input: Option<usize>,
    /// The Earley engine's steps, beyond 64 for each byte [default: 400000000]
    #[arg(long, value_name = "STEPS", help_heading = "Limits")]
    max_work: Option<u64>,
    /// The size of the Earley engine's chart [default: 1 GiB]
    #[arg(long, value_name = "BYTES", help_heading = "Limits")]
    max_memory: Option<usize>,
    /// The tokens that recovery may try [default: 10000000]
    #[arg(long, value_name = "STEPS", help_heading = "Limits")]
    max_recovery: Option<u64>,
}

#[derive(Clone, Copy, ValueEnum)]
pub(crate) enum Format {
    /// One node a line, indented, with spans
    Tree,
    /// One line: (Rule child ...), with each token as a JSON string
    Sexp,
    /// One line of JSON, with spans
    Json,
}

impl GrammarArguments {
    pub(crate) fn options(&self) -> Options {
        let mut options = self.start.iter().fold(Options::new(), Options::start);
        options = self.tokens.iter().fold(options, Options::tokens);
        options = self.skip.iter().fold(options, Options::skip);
        options = self.ignore_case.iter().fold(options, Options::ignore_case);
        options = self.max_nesting.into_iter().fold(options, Options::max_nesting);
        options = self.max_repetition.into_iter().fold(options, Options::max_repetition);
        self.max_automaton.into_iter().fold(options, Options::max_automaton)
    }
}

impl ParseArguments {
    pub(crate) fn options(&self) -> luif::Options {
        let mut options = luif::Options::new().strict(self.strict);
        options = self.max_input.into_iter().fold(options, luif::Options::max_input);
        options = self.max_work.into_iter().fold(options, luif::Options::max_work);
        options = self.max_recovery.into_iter().fold(options, luif::Options::max_recovery);
        self.max_memory.into_iter().fold(options, luif::Options::max_memory)
    }
}
