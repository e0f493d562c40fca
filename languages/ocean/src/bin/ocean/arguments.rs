//! The command line.

use std::path::{Path, PathBuf};

use clap::{Args, Parser, Subcommand};
use ocean::{Configuration, Limits};

const AFTER_HELP: &str = "\
Examples:
  echo 'size = 0x1.8p3 * 1 000,5' | ocean scan
  ocean scan --brief --reserved 'if else while' --symbols '== != <= >=' program.ocean
  ocean scan --extra-start '$' --extra-continue '$?' program.md

Exit status: 0 for success; 1 for bad input, or a limit; 2 for other trouble.";

/// Scans the language Ocean
#[derive(Parser)]
#[command(version, after_help = AFTER_HELP)]
pub struct Arguments {
    #[command(subcommand)]
    pub command: Command,
}

#[derive(Subcommand)]
pub enum Command {
    /// List the tokens of a program, with their positions and values
    #[command(after_help = AFTER_HELP)]
    Scan(Scan),
}

#[derive(Args)]
pub struct Scan {
    /// The program; standard input by default, or for -
    file: Option<PathBuf>,
    /// Print only each token's text, and INDENT, UNDENT and NEWLINE by name
    #[arg(long)]
    pub brief: bool,
    /// Scan the code blocks of a Markdown document; the default for .md and .markdown files
    #[arg(long)]
    literate: bool,
    /// Reserved words, with spaces between
    #[arg(long, value_name = "WORDS", help_heading = "Language")]
    reserved: Vec<String>,
    /// More symbols, with spaces between; a quote among them opens no string
    #[arg(long, value_name = "SYMBOLS", help_heading = "Language", allow_hyphen_values = true)]
    symbols: Vec<String>,
    /// Have only the symbols of --symbols, and not all ASCII punctuation
    #[arg(long, help_heading = "Language")]
    no_punctuation: bool,
    /// More characters that start an identifier
    #[arg(long, value_name = "CHARACTERS", help_heading = "Language", allow_hyphen_values = true)]
    extra_start: Vec<String>,
    /// More characters that continue an identifier
    #[arg(long, value_name = "CHARACTERS", help_heading = "Language", allow_hyphen_values = true)]
    extra_continue: Vec<String>,
    /// The digits of one number
    #[arg(long, value_name = "DIGITS", help_heading = "Limits", default_value_t = Limits::default().max_digits)]
    max_digits: usize,
    /// The size of an exponent, whatever its sign
    #[arg(long, value_name = "SIZE", help_heading = "Limits", default_value_t = Limits::default().max_exponent)]
    max_exponent: u32,
    /// The length of the input
    #[arg(long, value_name = "BYTES", help_heading = "Limits", default_value_t = Limits::default().max_input)]
    pub max_input: u32,
}

impl Scan {
    /// The file, unless the input is standard input.
    pub fn path(&self) -> Option<&Path> {
        self.file.as_deref().filter(|&path| path != Path::new("-"))
    }

    pub fn is_literate(&self) -> bool {
        let extension = self.path().and_then(Path::extension).unwrap_or_default();
        self.literate || extension.eq_ignore_ascii_case("md") || extension.eq_ignore_ascii_case("markdown")
    }

    pub fn configuration(&self) -> Configuration {
        let words = |lists: &[String]| lists.join(" ").split_whitespace().map(str::to_owned).collect();
        let mut configuration = Configuration::default();
        configuration.reserved_words = words(&self.reserved);
        configuration.symbols = words(&self.symbols);
        configuration.punctuation = !self.no_punctuation;
        configuration.extra_start = self.extra_start.concat().chars().collect();
        configuration.extra_continue = self.extra_continue.concat().chars().collect();
        configuration.limits.max_digits = self.max_digits;
        configuration.limits.max_exponent = self.max_exponent;
        configuration.limits.max_input = self.max_input;
        configuration
    }
}
