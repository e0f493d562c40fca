//! `lexicomb repl`.

use std::io::{self, BufRead, IsTerminal, Write};

use lexicomb::{Configuration, Interpreter};

use crate::load;
use crate::output::{Trouble, print_error, print_errors, print_line, print_message, print_report};

const HELP: &str = "\
Type a tag statement, such as `Register Ada`, or one of these:
  :tags     list the lexicon's tags
  :report   print each tag's latest result
  :reload   read the lexicon again, and keep the results
  :reset    forget the results
  :help     print this
  :quit     leave, as the end of the input does";

pub fn run(configuration: &Configuration) -> Result<(), Trouble> {
    let mut interpreter = Interpreter::with_configuration(load(configuration)?, configuration);
    let is_interactive = io::stdin().is_terminal();
    // Prompts go to standard error, so that the results alone can be redirected.
    let prompt = |text: &str| {
        if is_interactive {
            let _ = io::stderr().write_all(text.as_bytes());
        }
    };
    prompt("Lexicomb. Type :help for help.\n> ");
    for line in io::stdin().lock().split(b'\n') {
        let line = line.map_err(|error| Trouble::Message(format!("cannot read the input: {error}")))?;
        let line = String::from_utf8_lossy(&line);
        match line.trim() {
            ":quit" => return Ok(()),
            ":help" => print_line(format_args!("{HELP}"))?,
            ":tags" => print_line(format_args!("{}", interpreter.lexicon().tags().collect::<Vec<_>>().join(" ")))?,
            ":report" => drop(print_report(&interpreter)?),
            ":reset" => interpreter = Interpreter::with_configuration(interpreter.lexicon().clone(), configuration),
            ":reload" => match load(configuration) {
                Ok(lexicon) => {
                    print_errors(&lexicon.check());
                    *interpreter.lexicon_mut() = lexicon;
                }
                Err(trouble) => drop(trouble.report()),
            },
            other if other.starts_with(':') => print_message(&format!("unknown command `{other}`; try `:help`")),
            other if other.is_empty() || other.starts_with('#') => {}
            _ => match interpreter.run(&line) {
                Ok(value) => print_line(format_args!("{value}"))?,
                Err(error) => print_error(&error),
            },
        }
        prompt("> ");
    }
    prompt("\n");
    Ok(())
}
