//! The `ocean` command.

#[cfg(unix)]
mod manual;

use std::io::Write;
use std::process::{Child, Command, Stdio};

const PROGRAM: &str = env!("CARGO_BIN_EXE_ocean");

fn start(arguments: &[&str]) -> Child {
    let mut command = Command::new(PROGRAM);
    command.arg("scan").args(arguments).current_dir(env!("CARGO_MANIFEST_DIR"));
    command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap()
}

/// The exit status, the output and the messages.
fn finish(mut child: Child, input: &[u8]) -> (i32, String, String) {
    // The command does not always read its input.
    let _ = child.stdin.take().unwrap().write_all(input);
    let output = child.wait_with_output().unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    (output.status.code().unwrap(), text(output.stdout), text(output.stderr))
}

#[track_caller]
fn printed(arguments: &[&str], input: &[u8]) -> String {
    let (status, output, messages) = finish(start(arguments), input);
    assert_eq!((status, messages.as_str()), (0, ""));
    output
}

#[track_caller]
fn check_fails(arguments: &[&str], input: &[u8], status: i32, words: &str) {
    let (actual, _, messages) = finish(start(arguments), input);
    assert!(actual == status && messages.contains(words), "status {actual}:\n{messages}");
}

#[test]
fn it_reads_standard_input_or_a_file() {
    assert_eq!(printed(&["--brief"], b"a+1"), "a + 1 NEWLINE\n");
    assert_eq!(printed(&["-"], b"a"), "1:1 identifier a\n1:2 NEWLINE\n");
    assert_eq!(printed(&["--brief"], b""), "");
    assert!(printed(&["tests/samples/tide.ocean"], b"").contains("\n5:14 number 12,42h = 621/50 suffix h\n"));
    check_fails(&["absent.ocean"], b"", 2, "cannot read absent.ocean");
}

#[test]
fn markdown_is_known_by_its_name_or_by_a_flag() {
    let listing = printed(&["tests/samples/tide.md"], b"");
    assert!(listing.starts_with("5:5 identifier func\n"), "{listing}");
    assert_eq!(printed(&["--literate"], include_bytes!("../samples/tide.md")), listing);
}

#[test]
fn bad_input_is_located_after_the_tokens_before_it() {
    let (status, output, messages) = finish(start(&["--brief"]), b"a\n  007");
    assert_eq!((status, output.as_str()), (1, "a INDENT\n"));
    assert!(messages.contains("<stdin>:2:3"), "{messages}");
}

#[test]
fn it_reads_what_windows_saves() {
    let text = "\u{feff}é\r\n '''\r\n a\r\n '''\r\n";
    let expected = printed(&[], "é\n '''\n a\n '''\n".as_bytes());
    assert_eq!(printed(&[], text.as_bytes()), expected);
    for bytes in [u16::to_le_bytes, u16::to_be_bytes] {
        assert_eq!(printed(&[], &text.encode_utf16().flat_map(bytes).collect::<Vec<_>>()), expected);
    }
    check_fails(&[], b"a\ncaf\xe9", 1, "<stdin>:2:4");
}

#[test]
fn the_language_is_configured_by_options() {
    let arguments = ["--brief", "--symbols", "-> --", "--symbols", "==", "--extra-start", "$", "--extra-continue", "?"];
    assert_eq!(printed(&arguments, b"$a?->b==--c"), "$a? -> b == -- c NEWLINE\n");
    check_fails(&["--no-punctuation"], b"a+", 1, "<stdin>:1:2");
    check_fails(&["--symbols", "<<="], b"", 2, "prefix");
    check_fails(&["--reserved", "if,else"], b"", 2, "no identifier");
}

#[test]
fn each_limit_is_an_option_that_its_error_names() {
    for option in ["--max-digits", "--max-exponent", "--max-input"] {
        check_fails(&[option, "1"], b"12e2", 1, option);
        assert_eq!(printed(&["--brief", option, &u32::MAX.to_string()], b"12e2"), "12e2 NEWLINE\n");
    }
}

#[test]
fn a_closed_pipe_is_no_error() {
    let mut child = start(&[]);
    drop(child.stdout.take());
    assert_eq!(finish(child, b"a b"), (0, String::new(), String::new()));

    let mut child = start(&[]);
    drop(child.stderr.take());
    assert_eq!(finish(child, b"'").0, 1);
}

#[test]
fn the_help_has_examples() {
    assert!(printed(&["--help"], b"").contains("Examples:\n  echo"));
}
