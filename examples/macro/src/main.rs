//! A calculator with variables, from an inline grammar. Try `x = 6; x * (x + 1)`.

use std::collections::HashMap;
use std::process::ExitCode;

luif_macros::luif! {
    mod calculator {
        :edition 2
        :state -> HashMap<String, f64>

        Script -> f64 ::= Statement+ %% ';', action = |results| { results[results.len() - 1] }

        Statement -> f64 ::= Sum
            | Name '=' Sum, action = |state, name, value| { state.insert(name.to_owned(), value); value }

        Sum -> f64 ::= Number
            | Name, try_action = |state, name| { Ok(*state.get(name).ok_or(format!("`{name}` has no value"))?) }
            | '(' Sum ')'
            || Sum '*' Sum, action = |left, right| { left * right }
            | Sum '/' Sum, action = |left, right| { left / right }
            || Sum '+' Sum, action = |left, right| { left + right }
            | Sum '-' Sum, action = |left, right| { left - right }

        Number -> f64 ~ [0-9]+ ('.' [0-9]+)?, try_action = str::parse::<f64>
        Name ~ [a-z]+
        :discard ~ r"\s+"
    }
}

fn main() -> ExitCode {
    let script = std::env::args().nth(1).unwrap_or_else(|| "x = 6; x * (x + 1)".to_owned());
    match calculator::parse(&script, &mut HashMap::new()) {
        Ok(result) => {
            println!("{result}");
            ExitCode::SUCCESS
        }
        Err(error) => {
            eprintln!("{error}");
            ExitCode::FAILURE
        }
    }
}

#[test]
fn keeps_variables() {
    let mut variables = HashMap::new();
    assert_eq!(calculator::parse("x = 6; x * (x + 1)", &mut variables).unwrap(), 42.0);
    assert_eq!(variables["x"], 6.0);
}

#[test]
fn points_at_an_unknown_variable() {
    let error = calculator::parse("1 + y", &mut HashMap::new()).unwrap_err();
    assert_eq!(error.to_string(), "1:5: `y` has no value");
}
