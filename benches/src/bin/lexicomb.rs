//! Runs a million statements through the Lexicomb engine, and a tenth as many.
//!
//! The engine allocates on several threads, so memory is the peak resident size of a process for each
//! run, not the heap of one thread. That figure comes from `/proc`, so this needs Linux.

use std::error::Error;
use std::io::{self, Cursor, Read, Write};
use std::process::{Command, ExitCode, Stdio};
use std::time::Instant;
use std::{env, fs};

use lexicomb::{Configuration, Interpreter, Lexicon, Stream};

const USAGE: &str = "usage: lexicomb [CONFIGURATION.toml]";
const LEXICON: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../languages/lexicomb/example/lexicon");
const STATEMENTS: u64 = 1_000_000;
const PEOPLE: u64 = 200;
const RUNS: usize = 5;
const MOST_GROWTH: f64 = 0.10;

type Outcome<T> = Result<T, Box<dyn Error>>;

fn main() -> ExitCode {
    let arguments: Vec<String> = env::args().skip(1).collect();
    let arguments: Vec<&str> = arguments.iter().map(String::as_str).collect();
    let outcome = match arguments[..] {
        ["--once", statements, ref rest @ ..] => run_once(statements, rest.first().copied()),
        [] => compare(None),
        [configuration] if !configuration.starts_with('-') => compare(Some(configuration)),
        _ => Err(USAGE.into()),
    };
    outcome.map_or_else(
        |error| {
            eprintln!("error: {error}");
            ExitCode::FAILURE
        },
        |()| ExitCode::SUCCESS,
    )
}

fn compare(configuration: Option<&str>) -> Outcome<()> {
    if cfg!(debug_assertions) {
        eprintln!("warning: this is a debug build; run with --release for figures that count");
    }
    println!("| Statements | Statements a second | Peak memory |\n|---:|---:|---:|");
    let tenth = print_row(STATEMENTS / 10, configuration)?;
    let growth = print_row(STATEMENTS, configuration)? / tenth - 1.0;
    println!("\nTen times the stream changes peak memory by {:+.1}%.", 100.0 * growth);
    if growth > MOST_GROWTH {
        return Err(format!("that is more than {:.0}%", 100.0 * MOST_GROWTH).into());
    }
    Ok(())
}

/// Returns the peak memory, in bytes.
fn print_row(statements: u64, configuration: Option<&str>) -> Outcome<f64> {
    let (mut times, mut peaks) = (Vec::new(), Vec::new());
    for _ in 0..RUNS {
        let mut command = Command::new(env::current_exe()?);
        let output =
            command.args(["--once", &statements.to_string()]).args(configuration).stderr(Stdio::inherit()).output()?;
        let printed = String::from_utf8(output.stdout)?;
        let (seconds, bytes) = printed.trim().split_once(' ').ok_or("a run failed")?;
        times.push(seconds.parse()?);
        peaks.push(bytes.parse()?);
    }
    let (seconds, bytes) = (median(times), median(peaks));
    println!("| {statements} | {:.0} | {:.2} MB |", statements as f64 / seconds, bytes / 1e6);
    Ok(bytes)
}

fn median(mut samples: Vec<f64>) -> f64 {
    samples.sort_by(f64::total_cmp);
    samples[samples.len() / 2]
}

/// Prints the seconds and the peak bytes of one run.
fn run_once(statements: &str, configuration: Option<&str>) -> Outcome<()> {
    let count = statements.parse()?;
    let configuration = configuration.map(Configuration::load).transpose()?.unwrap_or_default();
    let mut interpreter = Interpreter::with_configuration(Lexicon::load(LEXICON)?, &configuration);
    let input = Statements { next: 0, count, pending: Cursor::default() };

    let start = Instant::now();
    let summary = interpreter.run_stream(Stream::new("benchmark", input).json_lines(io::sink()))?;
    let seconds = start.elapsed().as_secs_f64();
    if summary.succeeded != count {
        return Err(format!("{} of {count} statements ran", summary.succeeded).into());
    }
    println!("{seconds} {}", peak_resident_bytes()?);
    Ok(())
}

fn peak_resident_bytes() -> Outcome<u64> {
    let status =
        fs::read_to_string("/proc/self/status").map_err(|error| format!("this needs Linux's /proc: {error}"))?;
    let line = status.lines().find_map(|line| line.strip_prefix("VmHWM:")).ok_or("/proc has no peak size")?;
    Ok(1024 * line.trim_end_matches("kB").trim().parse::<u64>()?)
}

/// A stream that is made as it is read, so that it takes no memory itself.
struct Statements {
    next: u64,
    count: u64,
    pending: Cursor<Vec<u8>>,
}

impl Read for Statements {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.pending.position() == self.pending.get_ref().len() as u64 {
            self.pending.set_position(0);
            let text = self.pending.get_mut();
            text.clear();
            while text.len() < buffer.len() && self.next < self.count {
                write_statement(text, self.next)?;
                self.next += 1;
            }
        }
        self.pending.read(buffer)
    }
}

/// Everyone registers first. Then half of the statements are workouts, and the rest call the other tags.
fn write_statement(text: &mut Vec<u8>, number: u64) -> io::Result<()> {
    let (person, minute) = (number / 8 % PEOPLE, number % 60);
    let activity = ["squats", "lunges", "rowing"][(number % 3) as usize];
    match number % 8 {
        _ if number < PEOPLE => writeln!(text, "Register member{number}"),
        0 => writeln!(text, "CreateString lap {number} of {activity}"),
        1 => writeln!(text, "CreateHash last:member{person} at:{number}"),
        2 => writeln!(text, "ChangeSign {number}.5"),
        3 => writeln!(text, "CreateBoolean yes"),
        _ => writeln!(text, "Exercise member{person} {activity} {} 07:{minute:02} 08:15", number % 50),
    }
}
