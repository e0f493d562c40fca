//! What is measured in a process of its own, so that nothing a parser keeps from an earlier parse goes uncounted.
//!
//! Each probe prints whole numbers, and [`ask`] reads them.

use std::process::{Command, Stdio};
use std::{env, fs};

use harness::{Lineup, peak_heap, time};

use crate::{Contestant, Language, Outcome};

const SMALL_BYTES: usize = 100_000;

/// Runs this program again, and gives the numbers that it prints.
pub fn ask(arguments: &[&str]) -> Outcome<Vec<usize>> {
    let output = Command::new(env::current_exe()?).args(arguments).stderr(Stdio::inherit()).output()?;
    if !output.status.success() {
        return Err(format!("the run with `{}` ended with {}", arguments.join(" "), output.status).into());
    }
    Ok(String::from_utf8(output.stdout)?.split_whitespace().map(str::parse).collect::<Result<_, _>>()?)
}

/// Prints the index of each input that all contestants accept.
pub fn accepted(language: &Language, path: &str) -> Outcome {
    for (index, text) in language.inputs.read(path)?.iter().enumerate() {
        if language.contestants().all(|contestant| (contestant.accepts)(text)) {
            println!("{index}");
        }
    }
    Ok(())
}

/// The inputs that all contestants accept, or one text made of them. This process parses nothing to find them.
pub fn texts(language: &Language, path: &str, which: &str) -> Outcome<Vec<String>> {
    let all = language.inputs.read(path)?;
    let accepted: Vec<&str> = ask(&[path, "--accepted"])?.into_iter().map(|index| all[index].as_str()).collect();
    if accepted.is_empty() {
        return Err(format!("{path} has no input that all parsers accept").into());
    }
    let mut bytes = 0;
    let mut small = Vec::new();
    for &text in &accepted {
        if bytes < SMALL_BYTES {
            bytes += text.len();
            small.push(text);
        }
    }
    match which {
        "each" => Ok(accepted.into_iter().map(str::to_owned).collect()),
        "small" => Ok(vec![(language.join)(&small)]),
        "large" => Ok(vec![(language.join)(&small.repeat(10))]),
        _ => Err(format!("`{which}` is none of `each`, `small` and `large`").into()),
    }
}

pub fn once(language: &Language, path: &str, contestant: &Contestant, which: &str) -> Outcome {
    let texts = texts(language, path, which)?;
    let mut lineup = Lineup::new("");
    lineup.add(contestant.name, |_| contestant.parse_each(&texts));
    lineup.contestants()[0].profile();
    Ok(())
}

/// Prints the peak heap of a first pass, and then how far a second pass rises above what the first has left.
pub fn memory(language: &Language, path: &str, contestant: &Contestant, which: &str) -> Outcome {
    let texts = texts(language, path, which)?;
    (contestant.count_foreign_memory)();
    for _ in 0..2 {
        let mut outcome = Ok(());
        let peak = peak_heap(|| outcome = contestant.parse_each(&texts));
        outcome?;
        println!("{peak}");
    }
    Ok(())
}

/// Prints the nanoseconds, the peak heap and the growth in resident bytes.
pub fn first_parse(language: &Language, contestant: &Contestant) -> Outcome {
    (contestant.count_foreign_memory)();
    let mut outcome = Ok(());
    let resident = peak_resident_bytes();
    let mut peak = 0;
    let time = time(|| peak = peak_heap(|| outcome = contestant.parse_each(&[language.short_input])));
    outcome?;
    println!("{} {peak}", time.as_nanos());
    if let (Some(before), Some(after)) = (resident, peak_resident_bytes()) {
        println!("{}", after.saturating_sub(before));
    }
    Ok(())
}

/// Only Linux tells.
fn peak_resident_bytes() -> Option<usize> {
    let status = fs::read_to_string("/proc/self/status").ok()?;
    let line = status.lines().find_map(|line| line.strip_prefix("VmHWM:"))?;
    Some(line.split_whitespace().next()?.parse::<usize>().ok()? * 1024)
}
