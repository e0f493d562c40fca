//! The `ocean` command.

mod arguments;
mod listing;

use std::process::ExitCode;

use clap::Parser;
use language_command::{Failure, Input, finish, print};
use ocean::{Scanner, Source};

use arguments::{Arguments, Command, Scan};

fn main() -> ExitCode {
    let Command::Scan(arguments) = Arguments::parse().command;
    finish(scan(&arguments))
}

fn scan(arguments: &Scan) -> Result<(), Failure> {
    let scanner = Scanner::new(arguments.configuration()).map_err(|error| Failure::Call(format!("error: {error}")))?;
    let Input { name, text } = Input::read(arguments.path(), arguments.max_input as usize)?;
    let source = if arguments.is_literate() { Source::literate(&text) } else { Source::plain(&text) };

    let mut bad_input = None;
    let tokens = scanner.scan(&source).map_while(|token| token.map_err(|error| bad_input = Some(error)).ok());
    let written =
        print(|output| if arguments.brief { listing::brief(tokens, output) } else { listing::full(tokens, output) });
    bad_input.map_or(written, |error| Err(Failure::Input(error.render(&name, &text))))
}
