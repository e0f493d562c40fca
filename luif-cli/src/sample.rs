//! `luif sample`.

use std::io::{self, IsTerminal};

use luif_gen::{Engine, Severity};

use crate::arguments::{SampleArguments, SampleFormat};
use crate::messages::{Failure, Messages};
use crate::output;

pub(crate) fn run(arguments: &SampleArguments, messages: Messages) -> Result<(), Failure> {
    let grammar = arguments.grammar.load(Engine::Auto, messages)?;
    messages.show(grammar.warnings());
    let samples = grammar.samples(arguments.seed, arguments.size).map_err(|report| messages.unusable(&report))?;
    let samples = samples.take(arguments.count).map(|sample| sample.map_err(|report| messages.unusable(&report)));
    let Some(directory) = &arguments.output else { return print(samples, arguments, messages) };
    let digits = arguments.count.to_string().len().max(4);
    samples.zip(1_usize..).try_for_each(|(sample, number)| {
        let path = directory.join(format!("sample-{number:0digits$}.txt"));
        output::protect_grammar(&path, &grammar, messages)?;
        output::save(&[(path, sample?)], messages)
    })
}

fn print(
    samples: impl Iterator<Item = Result<String, Failure>>,
    arguments: &SampleArguments,
    messages: Messages,
) -> Result<(), Failure> {
    let is_terminal = io::stdout().is_terminal();
    let (mut outcome, mut has_line_break) = (Ok(()), false);
    output::print(messages, |output| {
        for sample in samples.map_while(|sample| sample.map_err(|failure| outcome = Err(failure)).ok()) {
            match arguments.format {
                SampleFormat::Json => serde_json::to_writer(&mut *output, &sample)?,
                SampleFormat::Text if is_terminal => output.write_all(without_controls(&sample).as_bytes())?,
                SampleFormat::Text => {
                    has_line_break |= sample.contains(['\n', '\r']);
                    output.write_all(sample.as_bytes())?;
                }
            }
            writeln!(output)?;
        }
        Ok(())
    })?;
    if has_line_break && arguments.count > 1 {
        messages
            .say(Severity::Note, "some samples have several lines; to keep them apart, use --format json or -o DIR");
    }
    outcome
}

/// A terminal would obey a sample's control characters, so it gets their pictures, such as ␊.
fn without_controls(sample: &str) -> String {
    let picture = |character: char| match character {
        '\0'..='\x1f' => char::from_u32(0x2400 + u32::from(character)),
        _ => Some(character).filter(|character| !character.is_control()),
    };
    sample.chars().map(|character| picture(character).unwrap_or(char::REPLACEMENT_CHARACTER)).collect()
}
