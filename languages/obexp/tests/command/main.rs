//! The `obexp` command.

#[cfg(unix)]
mod manual;

use std::fs;
use std::io::Write;
use std::process::{Child, Command, Stdio};

const PROGRAM: &str = env!("CARGO_BIN_EXE_obexp");

fn start(arguments: &[&str]) -> Child {
    let mut command = Command::new(PROGRAM);
    command.arg("run").args(arguments).env("NO_COLOR", "1");
    command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap()
}

/// The exit status, the output and the messages.
fn finish(mut child: Child, input: &[u8]) -> (i32, String, String) {
    // The command does not read its input once it has failed.
    let _ = child.stdin.take().unwrap().write_all(input);
    let output = child.wait_with_output().unwrap();
    (
        output.status.code().unwrap(),
        String::from_utf8(output.stdout).unwrap(),
        String::from_utf8(output.stderr).unwrap(),
    )
}

#[track_caller]
fn check_prints(arguments: &[&str], input: &[u8], expected: &str) {
    assert_eq!(finish(start(arguments), input), (0, format!("{expected}\n"), String::new()));
}

#[track_caller]
fn check_fails(arguments: &[&str], input: &[u8], status: i32, words: &[&str]) {
    let (actual, output, messages) = finish(start(arguments), input);
    assert_eq!((actual, output.as_str()), (status, ""), "{messages}");
    assert!(words.iter().all(|word| messages.contains(word)), "{words:?} are not all in:\n{messages}");
}

#[test]
fn it_reads_standard_input_or_a_file() {
    check_prints(&[], b"f p", "f :: p");
    check_prints(&["-"], b"f p", "f :: p");

    let directory = tempfile::tempdir().unwrap();
    let path = directory.path().join("sample.ob");
    let arguments = [path.to_str().unwrap()];
    check_fails(&arguments, b"", 2, &["cannot read", "sample.ob"]);
    fs::write(&path, "g q").unwrap();
    check_prints(&arguments, b"f p", "g :: q");
    fs::write(&path, "g\n  ]").unwrap();
    check_fails(&arguments, b"", 1, &["sample.ob:2:3", "found `]`"]);
}

#[test]
fn it_reads_what_windows_saves() {
    let text = "\u{feff}‵é\r\n:: p\r\n";
    check_prints(&[], text.as_bytes(), "`é :: p");
    for bytes in [u16::to_le_bytes, u16::to_be_bytes] {
        check_prints(&[], &text.encode_utf16().flat_map(bytes).collect::<Vec<_>>(), "`é :: p");
    }
    check_fails(&[], b"p\ncaf\xe9", 1, &["<stdin>:2:4", "UTF-8"]);
}

#[test]
fn bindings_are_made_in_order() {
    check_prints(&["--bind", "x=p", "--bind", "y = [^x]", "--bind=x=q"], b"^x :: ^y", "q :: p :: .NIL");
    check_fails(&["--bind", "y=^x", "--bind", "x=p"], b"p", 1, &["<--bind 1>:1:3", "nothing is bound to `^x`"]);
}

#[test]
fn a_bad_binding_is_located() {
    for (binding, column, words) in
        [("x", 2, "NAME=EXP"), ("=p", 1, "NAME=EXP"), ("^x=p", 1, "NAME=EXP"), ("x=[p", 5, "never closed")]
    {
        check_fails(&["--bind", "good=p", "--bind", binding], b"p", 1, &[&format!("<--bind 2>:1:{column}"), words]);
    }
}

#[test]
fn each_limit_is_an_option_that_its_error_names() {
    for option in ["--max-steps", "--max-memory", "--max-input", "--max-output"] {
        check_fails(&[option, "1"], b"f g p", 1, &[option, "limit of 1"]);
        check_prints(&[option, &usize::MAX.to_string()], b"f g p", "f :: g :: p");
        check_fails(&[option, "many"], b"", 2, &[option]);
    }
}

#[test]
fn a_closed_pipe_is_no_error() {
    let mut child = start(&[]);
    drop(child.stdout.take());
    assert_eq!(finish(child, b"f p"), (0, String::new(), String::new()));

    let mut child = start(&[]);
    drop(child.stderr.take());
    assert_eq!(finish(child, b"]").0, 1);
}

#[test]
fn the_help_has_examples() {
    let (status, help, _) = finish(start(&["--help"]), b"");
    assert!(status == 0 && help.contains("Examples:") && help.contains("| obexp run --bind"), "{help}");
}
