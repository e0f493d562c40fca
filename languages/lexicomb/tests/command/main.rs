//! The `lexicomb` command, as a user runs it.

#[cfg(unix)]
mod manual;

use std::fs;
use std::io::{BufRead, BufReader, Write};
use std::process::{Child, Command, Stdio};

const PROGRAM: &str = env!("CARGO_BIN_EXE_lexicomb");
const EXAMPLE: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/example");

fn start(arguments: &[&str]) -> Child {
    let mut command = Command::new(PROGRAM);
    command.args(arguments).current_dir(EXAMPLE).env("NO_COLOR", "1");
    command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap()
}

/// The exit status, the output and the messages.
fn run(arguments: &[&str], input: &str) -> (i32, String, String) {
    let mut child = start(arguments);
    // A command that fails early may not read its input.
    let _ = child.stdin.take().unwrap().write_all(input.as_bytes());
    let output = child.wait_with_output().unwrap();
    (
        output.status.code().unwrap(),
        String::from_utf8(output.stdout).unwrap(),
        String::from_utf8(output.stderr).unwrap(),
    )
}

#[test]
fn a_failure_keeps_the_earlier_output() {
    let input = "ChangeSign 1\nChangeSign x\nChangeSign 3\n";
    for (options, expected) in [
        (&[][..], "{\n  \"ChangeSign\": -1\n}\n"),
        (&["--keep-going"], "{\n  \"ChangeSign\": -3\n}\n"),
        (&["--each"], "-1\n"),
        (&["--each", "--keep-going", "-"], "-1\n-3\n"),
    ] {
        let (status, output, messages) = run(&[&["run", "--lexicon", "lexicon"], options].concat(), input);
        assert_eq!((status, output.as_str()), (1, expected));
        assert!(messages.contains("ChangeSign.ls:2:13") && messages.contains("<stdin>:2:1"), "{messages}");
    }
}

#[test]
fn each_result_is_printed_before_the_next_line_is_written() {
    let mut child = start(&["run", "--config", "engine.toml", "--each"]);
    let mut input = child.stdin.take().unwrap();
    let mut results = BufReader::new(child.stdout.take().unwrap()).lines();
    for (number, ending) in [(1, "\n"), (2, "\r"), (3, "\r\n")] {
        input.write_all(format!("ChangeSign {number}{ending}").as_bytes()).unwrap();
        assert_eq!(results.next().unwrap().unwrap(), format!("-{number}"));
    }
    drop(input);
    assert!(child.wait().unwrap().success());
}

#[test]
fn a_closed_output_ends_the_command_quietly() {
    for arguments in [&["run", "--each"][..], &["run"], &["repl"]] {
        let mut child = start(&[arguments, &["--lexicon", "lexicon"]].concat());
        drop(child.stdout.take());
        child.stdin.take().unwrap().write_all(b"ChangeSign 1\n").unwrap();
        let output = child.wait_with_output().unwrap();
        assert_eq!((output.status.code(), &output.stderr[..]), (Some(0), &b""[..]));
    }
}

#[test]
fn trouble_before_any_statement_has_status_2() {
    for (arguments, words) in [
        (&["run"][..], "--lexicon DIR"),
        (&["run", "--lexicon", "absent"], "lexicon directory absent"),
        (&["run", "--lexicon", "lexicon", "absent.tags"], "cannot read absent.tags"),
        (&["run", "--lexicon", "lexicon", "lexicon"], "cannot read lexicon"),
        (&["check", "--config", "gym.tags"], "gym.tags:1:"),
    ] {
        let (status, output, messages) = run(arguments, "");
        assert_eq!((status, output.as_str()), (2, ""));
        assert!(messages.contains(words), "{messages}");
    }
}

#[test]
fn an_option_overrides_the_file() {
    let (status, _, messages) = run(&["run", "--config", "engine.toml", "--max-steps", "3"], "ChangeSign 1");
    assert_eq!(status, 1);
    assert!(messages.contains("`max_steps` limit of 3\n"), "{messages}");
}

#[test]
fn check_lists_every_error() {
    let directory = tempfile::tempdir().unwrap();
    let path = directory.path().to_str().unwrap();
    assert_eq!(run(&["check", path], "").0, 1);
    fs::write(directory.path().join("First.ls"), "{").unwrap();
    fs::write(directory.path().join("Second.ls"), "Frist _").unwrap();
    let (status, _, messages) = run(&["check", "--lexicon", path], "");
    assert_eq!(status, 1);
    assert!(
        ["First.ls:1:2", "did you mean `First`?", "2 errors"].iter().all(|words| messages.contains(words)),
        "{messages}"
    );
}

#[test]
fn the_report_leaves_out_an_entry_that_contains_itself() {
    let directory = tempfile::tempdir().unwrap();
    fs::write(directory.path().join("Knot.ls"), "{ h := {}; h[0] := h; return h; }").unwrap();
    fs::write(directory.path().join("One.ls"), "return 1;").unwrap();
    let (status, output, messages) = run(&["run", "--lexicon", directory.path().to_str().unwrap()], "Knot _\nOne _");
    assert_eq!((status, output.as_str()), (1, "{\n  \"One\": 1\n}\n"));
    assert!(messages.contains("`Knot` has a hash that contains itself"), "{messages}");
}

#[test]
fn the_repl_survives_errors_and_reloads_scripts() {
    let directory = tempfile::tempdir().unwrap();
    let script = directory.path().join("Next.ls");
    fs::write(&script, "return 1;").unwrap();
    let mut child = start(&["repl", "--lexicon", directory.path().to_str().unwrap()]);
    let mut input = child.stdin.take().unwrap();
    let mut results = BufReader::new(child.stdout.take().unwrap()).lines();
    let mut answer = |lines: &str| {
        writeln!(input, "{lines}").unwrap();
        results.next().unwrap().unwrap()
    };
    assert_eq!(answer("Nxet _\n:what\n\nNext _"), "1");
    fs::write(&script, "return Next + 10;").unwrap();
    assert_eq!(answer(":reload\nNext _"), "11");
    assert_eq!(answer(":tags"), "Next");
    assert_eq!(answer(":reset\n:report\n:quit"), "{}");
    assert!(child.wait().unwrap().success());
}

#[test]
fn the_two_loggers_are_set_apart() {
    let directory = tempfile::tempdir().unwrap();
    let path = directory.path().join("engine.toml");
    fs::write(&path, "[logger]\nlanguage = { level = 'debug', file = 'calls.log' }\nengine.level = 'trace'").unwrap();
    let (status, output, messages) =
        run(&["run", "--each", "--lexicon", "lexicon", "--config", path.to_str().unwrap()], "ChangeSign 1");
    assert_eq!((status, output.as_str()), (0, "-1\n"));
    for stage in ["lexical_analyse", "parse", "evaluate", "report"] {
        assert!(messages.contains(&format!("lexicomb::engine: batch stage=\"{stage}\"")), "{messages}");
    }
    let calls = fs::read_to_string(directory.path().join("calls.log")).unwrap();
    assert!(calls.contains("call tag=ChangeSign") && !calls.contains("TRACE"), "{calls}");
    assert!(!calls.contains("lexicomb::engine") && !messages.contains("lexicomb::language"));
}
