//! The command line.

use std::path::PathBuf;

use clap::{Args, Parser, Subcommand};
use obexp::Limits;

const AFTER_HELP: &str = "\
Examples:
  echo '.B [a, b, c]' | obexp run
  echo '^twice x' | obexp run --bind 'twice=.C :: .ARG :: .ARG'
  obexp run --max-steps 100000000 search.ob

Exit status: 0 for success; 1 for a bad expression or binding, or a limit; 2 for other trouble.";

/// Evaluates ob-exp, the expression language of the Miser Project
#[derive(Parser)]
#[command(version, after_help = AFTER_HELP)]
pub struct Arguments {
    #[command(subcommand)]
    pub command: Command,
}

#[derive(Subcommand)]
pub enum Command {
    /// Evaluate an expression, and print its ob
    #[command(after_help = AFTER_HELP)]
    Run(Run),
}

#[derive(Args)]
pub struct Run {
    /// The file that holds the expression; standard input by default, or for -
    pub file: Option<PathBuf>,
    /// Make ^NAME stand for the ob of EXP, which can use the bindings before it
    #[arg(long = "bind", value_name = "NAME=EXP")]
    pub bindings: Vec<String>,
    /// The steps of one expression
    #[arg(long, value_name = "STEPS", help_heading = "Limits", default_value_t = Limits::default().max_steps)]
    max_steps: u64,
    /// The size of one expression's obs and unfinished applications
    #[arg(long, value_name = "BYTES", help_heading = "Limits", default_value_t = Limits::default().max_memory)]
    max_memory: usize,
    /// The length of an expression
    #[arg(long, value_name = "BYTES", help_heading = "Limits", default_value_t = Limits::default().max_input)]
    max_input: usize,
    /// The length of the printed ob
    #[arg(long, value_name = "BYTES", help_heading = "Limits", default_value_t = Limits::default().max_output)]
    max_output: usize,
}

impl Run {
    pub fn limits(&self) -> Limits {
        let mut limits = Limits::default();
        limits.max_steps = self.max_steps;
        limits.max_memory = self.max_memory;
        limits.max_input = self.max_input;
        limits.max_output = self.max_output;
        limits
    }
}
