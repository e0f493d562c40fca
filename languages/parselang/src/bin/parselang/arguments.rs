//! The command line.

use std::path::PathBuf;

use clap::{Args, Parser, Subcommand};
use parselang::Limits;

const AFTER_HELP: &str = "\
Examples:
  echo '[1 + 2, 2.0 / 3]' | parselang run
  echo \"Twice < SimpleExpression = 'twice ' Expression x { 2 * x } twice 21\" | parselang run
  parselang run --max-steps 1000000000 primes.plang

Exit status: 0 for success; 1 for a bad program or a limit; 2 for other trouble.";

/// Runs ParseLang, a language whose programs extend their own grammar
#[derive(Parser)]
#[command(version, after_help = AFTER_HELP)]
pub struct Arguments {
    #[command(subcommand)]
    pub command: Command,
}

#[derive(Subcommand)]
pub enum Command {
    /// Run a program, and print its value
    #[command(after_help = AFTER_HELP)]
    Run(Run),
}

#[derive(Args)]
pub struct Run {
    /// The file that holds the program; standard input by default, or for -
    pub file: Option<PathBuf>,
    /// The length of the program
    #[arg(long, value_name = "BYTES", help_heading = "Limits", default_value_t = Limits::default().max_input)]
    max_input: usize,
    /// The depth of brackets in a pattern
    #[arg(long, value_name = "DEPTH", help_heading = "Limits", default_value_t = Limits::default().max_nesting)]
    max_nesting: u8,
    /// The size of declared rules, counted each time that they are compiled
    #[arg(long, value_name = "SYMBOLS", help_heading = "Limits", default_value_t = Limits::default().max_compiled)]
    max_compiled: usize,
    /// The parser's steps for a head, a body or the final expression
    #[arg(long, value_name = "STEPS", help_heading = "Limits", default_value_t = Limits::default().max_work)]
    max_work: u64,
    /// The size of the parser's chart
    #[arg(long, value_name = "BYTES", help_heading = "Limits", default_value_t = Limits::default().max_memory)]
    max_memory: usize,
    /// The steps of evaluation
    #[arg(long, value_name = "STEPS", help_heading = "Limits", default_value_t = Limits::default().max_steps)]
    max_steps: u64,
    /// The depth of recursion
    #[arg(long, value_name = "DEPTH", help_heading = "Limits", default_value_t = Limits::default().max_depth)]
    max_depth: usize,
    /// The length of a number
    #[arg(long, value_name = "DIGITS", help_heading = "Limits", default_value_t = Limits::default().max_digits)]
    max_digits: usize,
    /// The length of a string, and of the printed value
    #[arg(long, value_name = "BYTES", help_heading = "Limits", default_value_t = Limits::default().max_text)]
    max_text: usize,
}

impl Run {
    pub fn limits(&self) -> Limits {
        let mut limits = Limits::default();
        limits.max_input = self.max_input;
        limits.max_nesting = self.max_nesting;
        limits.max_compiled = self.max_compiled;
        limits.max_work = self.max_work;
        limits.max_memory = self.max_memory;
        limits.max_steps = self.max_steps;
        limits.max_depth = self.max_depth;
        limits.max_digits = self.max_digits;
        limits.max_text = self.max_text;
        limits
    }
}
