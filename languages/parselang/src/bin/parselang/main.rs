//! The `parselang` command.

mod arguments;

use std::io::Write;
use std::process::ExitCode;

use clap::Parser;
use language_command::{Failure, Input, finish, print};

use arguments::{Arguments, Command, Run};

fn main() -> ExitCode {
    let Command::Run(arguments) = Arguments::parse().command;
    finish(run(&arguments))
}

fn run(arguments: &Run) -> Result<(), Failure> {
    let limits = arguments.limits();
    let Input { name, text } = Input::read(arguments.file.as_deref(), limits.max_input)?;
    let value = parselang::run_with(&text, limits).map_err(|error| Failure::Input(error.render(&name, &text)))?;
    print(|output| writeln!(output, "{value}"))
}
