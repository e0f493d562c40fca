//! Lists the settings of a file, with a parser that `build.rs` generates.

use std::process::ExitCode;

luif::include_parser!(mod settings);

use settings::Value;

const SAMPLE: &str = "[server]\nport = 8080\nhosts = [\"alpha\", \"beta\"]  # in order\n[log]\ncolour = off\n";

fn describe(value: &Value<'_>) -> String {
    match value {
        Value::Number(text) | Value::Text(text) => text.to_string(),
        Value::On { .. } => "true".to_owned(),
        Value::Off { .. } => "false".to_owned(),
        Value::List { values, .. } => format!("a list of {}", values.len()),
    }
}

fn list(input: &str) -> Result<Vec<String>, luif::Error> {
    let mut lines = Vec::new();
    for section in settings::parse(input)?.sections {
        for setting in &section.settings {
            lines.push(format!("{}.{} = {}", section.name, setting.key, describe(&setting.value)));
        }
    }
    Ok(lines)
}

fn main() -> ExitCode {
    let input = std::env::args().nth(1).map_or(Ok(SAMPLE.to_owned()), std::fs::read_to_string);
    match input.map_err(|error| error.to_string()).and_then(|input| list(&input).map_err(|error| error.to_string())) {
        Ok(lines) => {
            println!("{}", lines.join("\n"));
            ExitCode::SUCCESS
        }
        Err(message) => {
            eprintln!("{message}");
            ExitCode::FAILURE
        }
    }
}

#[test]
fn lists_the_sample() {
    assert_eq!(list(SAMPLE).unwrap(), ["server.port = 8080", "server.hosts = a list of 2", "log.colour = false"]);
}

#[test]
fn says_what_is_missing() {
    assert_eq!(list("[server]\nport 80").unwrap_err().to_string(), "2:6: expected `=`, found `80`");
}
