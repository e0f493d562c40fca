//! The `obexp` command.

mod arguments;

use std::io::Write;
use std::process::ExitCode;

use clap::Parser;
use language_command::{Failure, Input, finish, print};
use obexp::Interpreter;

use arguments::{Arguments, Command, Run};

fn main() -> ExitCode {
    let Command::Run(arguments) = Arguments::parse().command;
    finish(run(&arguments))
}

fn run(arguments: &Run) -> Result<(), Failure> {
    let (limits, failure) = (arguments.limits(), |error: obexp::Error| Failure::Input(error.render(true)));
    let mut interpreter = Interpreter::with_limits(limits);
    for (number, binding) in (1..).zip(&arguments.bindings) {
        interpreter.define(&format!("<--bind {number}>"), binding).map_err(failure)?;
    }
    let Input { name, text } = Input::read(arguments.file.as_deref(), limits.max_input)?;
    let ob = interpreter.evaluate(&name, &text).map_err(failure)?;
    let printed = interpreter.print(&ob).map_err(failure)?;
    print(|output| writeln!(output, "{printed}"))
}
