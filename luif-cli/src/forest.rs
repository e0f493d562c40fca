//! `luif parse --all`.

use luif::syntax::Tree;
use luif::{Forest, Location};
use luif_gen::Severity;

use crate::arguments::{Format, ParseArguments};
use crate::input::Input;
use crate::messages::{Failure, Messages};
use crate::packed::PackedForest;
use crate::{dot, format, output};

pub(crate) fn print<'input>(
    mut forest: Forest<'input, Tree<'input>>,
    input: &Input,
    arguments: &ParseArguments,
    rejected: impl Fn(luif::Error) -> Failure,
    messages: Messages,
) -> Result<(), Failure> {
    let (mut trees, mut failure, limit) = (forest.trees(), None, arguments.max_trees);
    let mut has_more = false;
    output::print(messages, |output| {
        let shown = trees.by_ref().take(limit).map_while(|tree| tree.map_err(|error| failure = Some(error)).ok());
        if let Format::Dot = arguments.format {
            let mut packed = PackedForest::default();
            shown.for_each(|tree| packed.add(tree.root()));
            dot::write_forest(output, &packed)?;
        } else {
            for (index, tree) in shown.enumerate() {
                if index > 0 && matches!(arguments.format, Format::Tree) {
                    writeln!(output)?;
                }
                format::write(output, tree.root(), arguments.format)?;
            }
        }
        has_more = trees.next().is_some();
        Ok(())
    })?;
    if let Some(error) = failure {
        return Err(rejected(error));
    }
    list_ambiguities(&forest, input, messages);
    if has_more {
        // The trees are good even if counting the rest would pass a limit.
        let count = forest.count().map_or_else(|_| format!("more than {limit}"), |count| count.to_string());
        let message = format!("{} has {count} trees; --max-trees shows more than the first {limit}", input.name);
        messages.say(Severity::Note, message);
    }
    Ok(())
}

fn list_ambiguities<'input>(forest: &Forest<'input, Tree<'input>>, input: &Input, messages: Messages) {
    /// There can be one for every pair of tokens.
    const MOST_LISTED: usize = 5;
    let ambiguities = forest.ambiguities();
    for ambiguity in ambiguities.iter().take(MOST_LISTED) {
        let span = ambiguity.span;
        let cause = format!("`{}` at {span:?} is ambiguous: {ambiguity}", excerpt(&input.text[span.range()]));
        messages.at(Severity::Note, &input.name, Location::of(&input.text, span.start()), &cause);
    }
    if ambiguities.len() > MOST_LISTED {
        let message = format!("these are the first {MOST_LISTED} of {} ambiguous spans", ambiguities.len());
        messages.say(Severity::Note, message);
    }
}

/// `text` on one short line. Both ends are kept, since spans that start together differ only in their ends.
fn excerpt(text: &str) -> String {
    const END: usize = 15;
    let head_end = text.char_indices().nth(END).map_or(text.len(), |(offset, _)| offset);
    let tail_start = text.char_indices().nth_back(END - 1).map_or(0, |(offset, _)| offset);
    let short = match head_end + "...".len() < tail_start {
        true => format!("{}...{}", &text[..head_end], &text[tail_start..]),
        false => text.to_owned(),
    };
    let visible = |character: char| match character.is_control() {
        true => character.escape_debug().to_string(),
        false => character.to_string(),
    };
    short.chars().map(visible).collect()
}
