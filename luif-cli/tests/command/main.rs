//! The `luif` command, run as a user runs it.

mod check;
mod directory;
mod document;
mod dot;
mod forest;
mod generate;
mod help;
mod ir;
mod messages;
mod options;
mod parse;
#[cfg(feature = "lua")]
mod run;
mod sample;
mod tutorial;

use std::fs;
use std::io::Write;
use std::path::{Path, PathBuf};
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
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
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

    /// Runs a line in a shell that finds `luif`.
    #[cfg(unix)]
    fn shell(&self, line: &str) -> std::process::Output {
        let programs = Path::new(env!("CARGO_BIN_EXE_luif")).parent().unwrap();
        let path = format!("{}:{}", programs.display(), std::env::var("PATH").unwrap());
        let mut shell = Command::new("sh");
        shell.args(["-c", line]).current_dir(self.0.path()).env("PATH", path).env_remove("CLICOLOR_FORCE");
        shell.output().unwrap()
    }

    /// The output of a run on a grammar whose path may hold spaces.
    fn output_for(&self, arguments: &str, grammar: &Path) -> String {
        let finished = self.command(arguments).arg(grammar).output().unwrap();
        assert!(finished.status.success(), "{}", String::from_utf8_lossy(&finished.stderr));
        String::from_utf8(finished.stdout).unwrap()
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

fn repository_path(name: &str) -> PathBuf {
    PathBuf::from(env!("CARGO_MANIFEST_DIR")).join("..").join(name)
}

fn grammars_in_specs() -> Vec<PathBuf> {
    let (mut grammars, mut pending) = (Vec::new(), vec![repository_path("specs")]);
    while let Some(path) = pending.pop() {
        if path.is_dir() {
            pending.extend(fs::read_dir(path).unwrap().map(|entry| entry.unwrap().path()));
        } else if ["luif", "ebnf", "bnf"].iter().any(|known| path.extension().is_some_and(|it| it == *known)) {
            grammars.push(path);
        }
    }
    assert!(!grammars.is_empty());
    grammars
}

fn utf16(text: &str, bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(bytes).collect()
}
