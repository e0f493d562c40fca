//! The `luif` command, run as a user runs it.

mod check;
mod generate;
mod parse;
mod tutorial;

use std::fs;
use std::io::Write;
use std::path::PathBuf;
use std::process::{Command, Stdio};

const SUMS: &str = "Sum ::= Number || Sum '+' Sum\nNumber ~ [0-9é]+\n:discard ~ [%s]+\n";

/// A folder to run the command in, with `sums.luif` in it.
struct Folder(tempfile::TempDir);

#[derive(Debug)]
struct Outcome {
    status: i32,
    output: String,
    errors: String,
}

impl Folder {
    fn new() -> Self {
        let folder = Self(tempfile::tempdir().unwrap());
        folder.write("sums.luif", SUMS);
        folder
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    fn write(&self, name: &str, contents: impl AsRef<[u8]>) {
        fs::write(self.path(name), contents).unwrap();
    }

    fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    fn command(&self, arguments: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_luif"));
        command.args(arguments.split_whitespace()).current_dir(self.0.path()).env_remove("CLICOLOR_FORCE");
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
        command
    }

    fn run(&self, arguments: &str) -> Outcome {
        self.run_on(arguments, "")
    }

    fn run_on(&self, arguments: &str, input: impl AsRef<[u8]>) -> Outcome {
        let mut child = self.command(arguments).spawn().unwrap();
        // A command that fails early does not read its input.
        let _ = child.stdin.take().unwrap().write_all(input.as_ref());
        let finished = child.wait_with_output().unwrap();
        let [output, errors] = [finished.stdout, finished.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
        Outcome { status: finished.status.code().unwrap(), output, errors }
    }
}

impl Outcome {
    /// The output of a run that had nothing to complain of.
    #[track_caller]
    fn success(self) -> String {
        assert_eq!((self.status, self.errors.as_str()), (0, ""));
        self.output
    }

    #[track_caller]
    fn assert_says(&self, status: i32, message: &str) {
        assert!(self.status == status && self.output.is_empty() && self.errors.contains(message), "{self:#?}");
    }
}

fn utf16(text: &str, bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(bytes).collect()
}
