//! Marpa::R2, which runs and measures itself in a Perl process.

use std::process::Command;
use std::time::Duration;
use std::{cmp, fmt, io};

use crate::harness::Measurement;

pub const NAME: &str = "Marpa::R2";

const SCRIPT: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/marpa.pl");
const NOT_INSTALLED_STATUS: i32 = 77;
const RUNS: u32 = 3;

#[derive(Clone, Copy, Debug)]
pub enum Grammar {
    /// `S ::= S S | 'a'`
    Ambiguous,
    /// `S ::= 'a' S | 'a'`
    RightRecursive,
}

impl Grammar {
    fn name(self) -> &'static str {
        match self {
            Self::Ambiguous => "ambiguous",
            Self::RightRecursive => "right-recursive",
        }
    }
}

#[derive(Debug)]
pub enum Error {
    NotInstalled,
    Failed(String),
}

/// Measures creating a recognizer, reading `tokens` tokens and building one tree.
///
/// Starting Perl, compiling the grammar and freeing the tree are left out. The memory is the
/// growth of the peak resident set, which is read in a way that only Linux offers. The process
/// is fresh, so unlike the contestants of a lineup it pays for its page faults.
pub fn measure(grammar: Grammar, tokens: usize) -> Result<Measurement, Error> {
    let output = Command::new("perl").args([SCRIPT, grammar.name(), &tokens.to_string()]).output().map_err(
        |error| match error.kind() {
            io::ErrorKind::NotFound => Error::NotInstalled,
            _ => Error::Failed(format!("cannot start perl: {error}")),
        },
    )?;
    if output.status.code() == Some(NOT_INSTALLED_STATUS) {
        return Err(Error::NotInstalled);
    }
    if !output.status.success() {
        let complaint = String::from_utf8_lossy(&output.stderr);
        return Err(Error::Failed(format!("{}: {}", output.status, complaint.trim())));
    }
    let line = String::from_utf8_lossy(&output.stdout);
    read_figures(&line).ok_or_else(|| Error::Failed(format!("unexpected output {line:?}")))
}

/// The fastest of several calls of [`measure`], since the other contestants get their best too.
pub fn best_of_several(grammar: Grammar, tokens: usize) -> Result<Measurement, Error> {
    let mut best = measure(grammar, tokens)?;
    for _ in 1..RUNS {
        best = cmp::min_by_key(best, measure(grammar, tokens)?, |run| run.time);
    }
    Ok(best)
}

fn read_figures(line: &str) -> Option<Measurement> {
    let (seconds, bytes) = line.trim().split_once(' ')?;
    Some(Measurement {
        name: NAME,
        time: Duration::try_from_secs_f64(seconds.parse().ok()?).ok()?,
        peak_bytes: bytes.parse().ok()?,
    })
}

impl fmt::Display for Error {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::NotInstalled => {
                formatter.write_str("Marpa::R2 is not installed; on Debian, install the package libmarpa-r2-perl")
            }
            Self::Failed(reason) => write!(formatter, "Marpa::R2 failed: {reason}"),
        }
    }
}

impl std::error::Error for Error {}
