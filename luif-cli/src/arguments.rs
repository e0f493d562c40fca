//! The command line.

use std::path::PathBuf;

use clap::builder::RangedU64ValueParser;
use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{Args, Parser, Subcommand, ValueEnum, ValueHint};
use clap_complete::Shell;
use luif_gen::{Engine, Grammar, Options};

use crate::messages::{Failure, Messages};

const AFTER_HELP: &str = "\
Examples:
  luif check json.luif
  luif parse json.luif data.json
  luif gen json.luif -o src/json.rs

Exit status: 0 on success; 1 for a rejected or undecodable input, or a stale file; 2 for a bad grammar or call.
Messages are in colour only on a terminal, and never if NO_COLOR is set.";

const GENERATE_EXAMPLES: &str = "\
Examples:
  luif gen json.luif -o src/json.rs
  luif gen json.luif --emit ir                # the lowered grammar, as JSON
  luif gen grammars -o src/parsers            # a module for each grammar in the directory
  luif gen grammars -o src/parsers --check    # fail if any is stale";

const CHECK_EXAMPLES: &str = r"Examples:
  luif check json.luif --message-format json
  luif check turtle.ebnf --tokens '[A-Z_]+' --skip '\s+'";

const PARSE_EXAMPLES: &str = "\
Examples:
  echo '1 + 2' | luif parse calculator.luif --format sexp
  luif parse json.luif data.json --recover --quiet
  echo '1 + 2 + 3' | luif parse calculator.luif --all --max-trees 5
  luif parse json.luif data.json --format dot > tree.dot    # for Graphviz: dot -Tsvg tree.dot";

const RUN_EXAMPLES: &str = "\
Examples:
  echo '1 + 2' | luif run calculator.luif

The grammar's Lua can do all that you can, such as write files. No other subcommand runs it.";

const DOCUMENT_EXAMPLES: &str = "\
Examples:
  luif doc json.luif -o json.html";

const SAMPLE_EXAMPLES: &str = "\
Examples:
  luif sample json.luif -n 5 --size 40
  luif sample json.luif -n 100 --seed 7 --format json    # one JSON string a line
  luif sample json.luif -n 100 -o corpus                 # one file each";

const COMPLETIONS_EXAMPLES: &str = "\
Examples:
  luif completions bash > luif.bash    # then source it from ~/.bashrc
  luif completions zsh > _luif         # then move it to a directory in $fpath
  luif completions fish > luif.fish    # then move it to ~/.config/fish/completions";

/// A parser generator for Rust: any context-free grammar, in LUIF or W3C EBNF.
#[derive(Parser)]
#[command(name = "luif", version, after_help = AFTER_HELP)]
pub(crate) struct Arguments {
    #[command(subcommand)]
    pub(crate) command: Command,
    /// How to write messages on standard error: for people, or as one JSON object a line
    #[arg(long, global = true, value_enum, value_name = "FORMAT", default_value = "human", display_order = 100)]
    pub(crate) message_format: MessageFormat,
}

#[derive(Subcommand)]
pub(crate) enum Command {
    /// Generate a Rust module from a grammar, or from each one in a directory
    #[command(after_help = GENERATE_EXAMPLES)]
    Gen(GenerateArguments),
    /// Report a grammar's errors and warnings, and search it for ambiguity
    #[command(after_help = CHECK_EXAMPLES)]
    Check(GrammarArguments),
    /// Parse input with a grammar, without compiling; actions are ignored
    #[command(after_help = PARSE_EXAMPLES)]
    Parse(ParseArguments),
    /// Parse input with a grammar's Lua actions and events, and print its value as JSON
    #[command(after_help = RUN_EXAMPLES, hide = cfg!(not(feature = "lua")))]
    Run(RunArguments),
    /// Write one HTML page with a railroad diagram of each rule
    #[command(after_help = DOCUMENT_EXAMPLES)]
    Doc(DocumentArguments),
    /// Print random sentences that a grammar accepts
    #[command(after_help = SAMPLE_EXAMPLES)]
    Sample(SampleArguments),
    /// Print a script that completes this command in a shell
    #[command(after_help = COMPLETIONS_EXAMPLES)]
    Completions {
        /// The shell
        shell: Shell,
    },
}

#[derive(Clone, Copy, ValueEnum)]
pub(crate) enum MessageFormat {
    Human,
    Json,
}

#[derive(Args)]
pub(crate) struct GrammarArguments {
    /// The grammar: W3C EBNF if its name ends in .ebnf or .bnf, and otherwise LUIF
    pub(crate) grammar: PathBuf,
    /// Read the grammar in this edition, as if it declared so [default: its own, or 1]
    #[arg(long, value_name = "NUMBER", value_parser = editions())]
    edition: Option<u32>,
    /// Of a file with several named grammars, take this one alone
    #[arg(long = "grammar", value_name = "NAME")]
    name: Option<String>,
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
    /// The file for the module, in place of standard output, or the directory for a directory's modules
    #[arg(short, long, value_name = "PATH")]
    pub(crate) output: Option<PathBuf>,
    /// Write nothing, and fail if a module is stale
    #[arg(long, requires = "output")]
    pub(crate) check: bool,
    /// What to write
    #[arg(long, value_enum, value_name = "KIND", default_value = "rust")]
    pub(crate) emit: Emit,
    /// Derive this trait, such as serde::Serialize, for each node
    #[arg(long, value_name = "PATH")]
    pub(crate) derive: Vec<String>,
    /// The engine
    #[arg(long, default_value = "auto", value_parser = engines())]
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
    /// The engine
    #[arg(long, default_value = "auto", value_parser = engines())]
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
    /// Print which rules took the inputs off the fast path, and at what cost, in place of trees
    #[arg(long, conflicts_with_all = ["count", "quiet", "recover", "lossless", "complete", "all"])]
    pub(crate) profile: bool,
    /// Report an input with several trees as an error
    #[arg(long, conflicts_with = "count")]
    strict: bool,
    /// Print every tree, the preferred one first; with --format dot, draw them as one forest
    #[arg(long, conflicts_with_all = ["count", "quiet", "recover", "lossless", "complete", "strict"])]
    pub(crate) all: bool,
    /// The trees that --all prints
    #[arg(long, value_name = "COUNT", default_value = "10", requires = "all", value_parser = RangedU64ValueParser::<usize>::new().range(1..), help_heading = "Limits")]
    pub(crate) max_trees: usize,
    #[command(flatten)]
    limits: InputLimits,
    /// The tokens that recovery may try [default: 10000000]
    #[arg(long, value_name = "STEPS", help_heading = "Limits")]
    max_recovery: Option<u64>,
}

#[derive(Args)]
pub(crate) struct RunArguments {
    #[command(flatten)]
    pub(crate) grammar: GrammarArguments,
    /// The file to parse; standard input by default, or for -
    #[arg(default_value = "-", hide_default_value = true)]
    pub(crate) input: PathBuf,
    /// The engine
    #[arg(long, default_value = "auto", value_parser = engines())]
    pub(crate) engine: Engine,
    /// Report an input with several trees as an error
    #[arg(long)]
    pub(crate) strict: bool,
    #[command(flatten)]
    pub(crate) limits: InputLimits,
}

#[derive(Args)]
pub(crate) struct InputLimits {
    /// The size of an input [default: 4 GiB]
    #[arg(long, value_name = "BYTES", help_heading = "Limits")]
    max_input: Option<usize>,
    /// The Earley engine's steps, beyond 64 for each byte [default: 400000000]
    #[arg(long, value_name = "STEPS", help_heading = "Limits")]
    max_work: Option<u64>,
    /// The size of the Earley engine's chart [default: 1 GiB]
    #[arg(long, value_name = "BYTES", help_heading = "Limits")]
    max_memory: Option<usize>,
}

#[derive(Args)]
pub(crate) struct DocumentArguments {
    #[command(flatten)]
    pub(crate) grammar: GrammarArguments,
    /// Write the page here, in place of standard output
    #[arg(short, long, value_name = "FILE")]
    pub(crate) output: Option<PathBuf>,
}

#[derive(Args)]
pub(crate) struct SampleArguments {
    #[command(flatten)]
    pub(crate) grammar: GrammarArguments,
    /// How many samples to make
    #[arg(short = 'n', long, default_value_t = 10)]
    pub(crate) count: usize,
    /// The same seed gives the same samples
    #[arg(long, default_value_t = 0)]
    pub(crate) seed: u64,
    /// About how long the longest samples are; at most 1000000
    #[arg(long, value_name = "CHARACTERS", default_value_t = 120)]
    pub(crate) size: usize,
    /// How to print each sample
    #[arg(long, value_enum, default_value = "text")]
    pub(crate) format: SampleFormat,
    /// Write each sample, exactly, to a file of its own in this directory
    #[arg(short, long, value_name = "DIR", value_hint = ValueHint::DirPath, conflicts_with = "format")]
    pub(crate) output: Option<PathBuf>,
}

#[derive(Clone, Copy, ValueEnum)]
pub(crate) enum Emit {
    /// A Rust module
    Rust,
    /// The lowered grammar as JSON, each rule with its origin
    Ir,
}

#[derive(Clone, Copy, ValueEnum)]
pub(crate) enum SampleFormat {
    /// As it is, and then a line break; a terminal gets pictures of control characters
    Text,
    /// One line: a JSON string
    Json,
}

#[derive(Clone, Copy, ValueEnum)]
pub(crate) enum Format {
    /// One node a line, indented, with spans
    Tree,
    /// One line: (Rule child ...), with each token as a JSON string
    Sexp,
    /// One line of JSON, with spans
    Json,
    /// A picture, for Graphviz
    Dot,
}

/// Listing the names lets a shell complete them.
fn engines() -> impl TypedValueParser<Value = Engine> {
    PossibleValuesParser::new(["auto", "earley"]).try_map(|name| name.parse::<Engine>())
}

fn editions() -> impl TypedValueParser<Value = u32> {
    PossibleValuesParser::new(["1", "2"]).try_map(|number| number.parse::<u32>())
}

impl MessageFormat {
    /// Whether a command line that cannot be parsed wants to hear so in JSON.
    pub(crate) fn is_json_asked_for() -> bool {
        let words: Vec<_> = std::env::args_os().take_while(|word| word != "--").collect();
        words.iter().any(|word| word == "--message-format=json")
            || words.windows(2).any(|pair| pair == ["--message-format", "json"])
    }
}

impl GrammarArguments {
    pub(crate) fn load(&self, engine: Engine, messages: Messages) -> Result<Grammar, Failure> {
        crate::load(&self.grammar, &self.options().engine(engine), messages)
    }

    pub(crate) fn options(&self) -> Options {
        let mut options = self.start.iter().fold(Options::new().pedantic(true), Options::start);
        options = self.edition.into_iter().fold(options, Options::edition);
        options = self.name.iter().fold(options, Options::grammar);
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
        self.max_recovery.into_iter().fold(self.limits.options().strict(self.strict), luif::Options::max_recovery)
    }
}

impl InputLimits {
    pub(crate) fn options(&self) -> luif::Options {
        let mut options = self.max_input.into_iter().fold(luif::Options::new(), luif::Options::max_input);
        options = self.max_work.into_iter().fold(options, luif::Options::max_work);
        self.max_memory.into_iter().fold(options, luif::Options::max_memory)
    }
}
