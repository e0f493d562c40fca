//! The command line.

use std::path::PathBuf;

use clap::builder::RangedU64ValueParser;
use clap::{Args, Parser, Subcommand};
use lexicomb::{Configuration, Error};

/// Runs Lexicomb tag streams against a lexicon of scripts
#[derive(Parser)]
#[command(version, after_help = "Exit status: 0 for success, 1 if a statement or a check fails, 2 for other trouble.")]
pub struct Arguments {
    #[command(subcommand)]
    pub command: Command,
}

#[derive(Subcommand)]
pub enum Command {
    /// Run a tag stream, and print the report as JSON
    #[command(after_help = "Example:\n  echo 'Register Ada' | lexicomb run --lexicon lexicon")]
    Run(Run),
    /// Report the errors in a lexicon's scripts, without running them
    Check(Check),
    /// Run statements as you type them
    Repl(Settings),
}

#[derive(Args)]
pub struct Run {
    /// The tag stream; standard input by default, or for -
    pub stream: Option<PathBuf>,
    /// Print each statement's result as a line of JSON, as it arrives, in place of the report
    #[arg(long)]
    pub each: bool,
    /// Go on after a statement fails; the exit status is still 1
    #[arg(long)]
    pub keep_going: bool,
    #[command(flatten)]
    pub settings: Settings,
}

#[derive(Args)]
pub struct Check {
    /// The same as --lexicon
    #[arg(value_name = "DIR", conflicts_with = "lexicon")]
    pub directory: Option<PathBuf>,
    #[command(flatten)]
    pub files: Files,
}

#[derive(Args)]
pub struct Files {
    /// The directory of .ls scripts, in place of the configuration's
    #[arg(long, value_name = "DIR")]
    pub lexicon: Option<PathBuf>,
    /// A TOML file with the lexicon, workers, queue size, limits and loggers
    #[arg(long, value_name = "FILE")]
    config: Option<PathBuf>,
}

#[derive(Args)]
pub struct Settings {
    #[command(flatten)]
    files: Files,
    /// The operations of one statement [default: 50000000]
    #[arg(long, value_name = "STEPS", help_heading = "Limits")]
    max_steps: Option<u64>,
    /// The calls under way at once [default: 10000]
    #[arg(long, value_name = "CALLS", help_heading = "Limits")]
    max_call_depth: Option<usize>,
    /// The size of all live values [default: 256 MiB]
    #[arg(long, value_name = "BYTES", help_heading = "Limits")]
    max_memory: Option<usize>,
    /// The length of an integer [default: 100000]
    #[arg(long, value_name = "DIGITS", help_heading = "Limits")]
    max_integer_digits: Option<usize>,
    /// How deep hashes may nest in a result, up to 1000 [default: 200]
    #[arg(long, value_name = "DEPTH", help_heading = "Limits")]
    #[arg(value_parser = RangedU64ValueParser::<usize>::new().range(1..=1000))]
    max_nesting: Option<usize>,
    /// The length of a line of the stream [default: 16 MiB]
    #[arg(long, value_name = "BYTES", help_heading = "Limits")]
    max_line_length: Option<usize>,
}

impl Files {
    pub fn configuration(&self) -> Result<Configuration, Error> {
        let mut configuration = self.config.as_ref().map(Configuration::load).transpose()?.unwrap_or_default();
        configuration.lexicon = self.lexicon.clone().or(configuration.lexicon);
        Ok(configuration)
    }
}

impl Settings {
    /// That of the file, with the options in place of its keys.
    pub fn configuration(&self) -> Result<Configuration, Error> {
        let mut configuration = self.files.configuration()?;
        let limits = &mut configuration.limits;
        limits.max_steps = self.max_steps.unwrap_or(limits.max_steps);
        limits.max_call_depth = self.max_call_depth.unwrap_or(limits.max_call_depth);
        limits.max_memory = self.max_memory.unwrap_or(limits.max_memory);
        limits.max_integer_digits = self.max_integer_digits.unwrap_or(limits.max_integer_digits);
        limits.max_nesting = self.max_nesting.unwrap_or(limits.max_nesting);
        limits.max_line_length = self.max_line_length.unwrap_or(limits.max_line_length);
        Ok(configuration)
    }
}
