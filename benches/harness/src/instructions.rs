//! Counts instructions, which do not vary with the load on the machine.

use std::process::Command;
use std::{env, io};

/// Runs this program again under callgrind, and counts what [`crate::Contestant::profile`] marks.
pub fn count_instructions(arguments: &[&str]) -> io::Result<u64> {
    let folder = tempfile::tempdir()?;
    let output = Command::new("valgrind")
        .args(["--tool=callgrind", "--toggle-collect=*counted_run*"])
        .arg(format!("--callgrind-out-file={}", folder.path().join("out").display()))
        .arg(env::current_exe()?)
        .args(arguments)
        .output()
        .map_err(|error| io::Error::new(error.kind(), format!("cannot run valgrind: {error}")))?;
    let log = String::from_utf8_lossy(&output.stderr);
    let count = log.lines().find_map(|line| line.split_once("Collected :")?.1.trim().parse().ok());
    count
        .filter(|&count| output.status.success() && count > 0)
        .ok_or_else(|| io::Error::other(format!("callgrind gave no count for `{}`:\n{log}", arguments.join(" "))))
}
