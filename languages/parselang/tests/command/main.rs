//! Tests of the `parselang` command.

#[cfg(unix)]
mod manual;

use std::fs;
use std::io::Write;
use std::process::{Child, Command, Stdio};

const PROGRAM: &str = env!("CARGO_BIN_EXE_parselang");

fn start(arguments: &[&str]) -> Child {
    let mut command = Command::new(PROGRAM);
    command.arg("run").args(arguments).stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    command.spawn().unwrap()
}

/// The status, the output and the messages.
fn finish(mut child: Child, input: &[u8]) -> (i32, String, String) {
    child.stdin.take().unwrap().write_all(input).unwrap();
    let output = child.wait_with_output().unwrap();
    let [printed, messages] = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
    (output.status.code().unwrap(), printed, messages)
}

#[track_caller]
fn check_prints(arguments: &[&str], input: &[u8], expected: &str) {
    assert_eq!(finish(start(arguments), input), (0, format!("{expected}\n"), String::new()));
}

#[track_caller]
fn check_fails(arguments: &[&str], input: &[u8], status: i32, words: &str) {
    let (found, printed, messages) = finish(start(arguments), input);
    assert_eq!((found, printed.as_str()), (status, ""));
    assert!(messages.contains(words), "{messages}");
}

#[test]
fn it_reads_standard_input_or_a_file() {
    check_prints(&[], b"1 + 1", "2");
    check_prints(&["-"], b"1 + 1", "2");
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("sum.plang");
    fs::write(&path, "2 + 2\n").unwrap();
    check_prints(&[path.to_str().unwrap()], b"", "4");
    fs::remove_file(&path).unwrap();
    check_fails(&[path.to_str().unwrap()], b"", 2, "cannot read");
}

#[test]
fn it_reads_files_as_windows_saves_them() {
    let program = "\u{feff}A < SimpleExpression = 'a' {\r\n  1\r\n}\r\na\r\n";
    check_prints(&[], program.as_bytes(), "1");
    check_prints(&[], &program.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<_>>(), "1");
    check_prints(&[], "\u{feff}".as_bytes(), "null");
}

#[test]
fn bad_input_gets_its_place_and_status_1() {
    check_fails(&[], b"1 +\n  ?", 1, "<stdin>:2:3");
    check_fails(&[], b"'caf\xe9'", 1, "<stdin>:1:5");
}

#[test]
fn each_limit_is_an_option() {
    let program = format!("A < SimpleExpression = (Expression Expression) {{ 'ab' }} 0 + {}", "9".repeat(100));
    for limit in ["input", "nesting", "compiled", "work", "memory", "steps", "depth", "digits", "text"] {
        check_fails(&[&format!("--max-{limit}=0")], program.as_bytes(), 1, &format!("`max_{limit}`"));
    }
}

#[test]
fn a_closed_pipe_is_no_error() {
    let mut child = start(&[]);
    drop(child.stdout.take());
    assert_eq!(finish(child, b"1"), (0, String::new(), String::new()));
}
