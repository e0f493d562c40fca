use std::io;
use std::path::Path;
use std::process::Command;
use std::time::{Duration, Instant};

/// Times a debug build of the crate in `directory` and all its dependencies, downloads left out.
pub fn clean_debug_build(directory: &Path) -> io::Result<Duration> {
    let target = tempfile::tempdir()?;
    cargo(directory, target.path(), &["fetch"])?;
    let start = Instant::now();
    cargo(directory, target.path(), &["build", "--offline"])?;
    Ok(start.elapsed())
}

fn cargo(directory: &Path, target: &Path, arguments: &[&str]) -> io::Result<()> {
    let failure = |reason: &dyn std::fmt::Display| {
        let (command, directory) = (arguments.join(" "), directory.display());
        io::Error::other(format!("`cargo {command}` failed in {directory}: {reason}"))
    };
    let output = Command::new(env!("CARGO"))
        .args(arguments)
        .current_dir(directory)
        .env("CARGO_TARGET_DIR", target)
        // A shared build directory or a compiler cache would make the build less than clean.
        .env("CARGO_BUILD_BUILD_DIR", target)
        .env("RUSTC_WRAPPER", "")
        // Cargo builds path dependencies incrementally, which it never does for published ones.
        .env("CARGO_INCREMENTAL", "0")
        .output()
        .map_err(|error| failure(&error))?;
    if !output.status.success() {
        return Err(failure(&String::from_utf8_lossy(&output.stderr)));
    }
    Ok(())
}
