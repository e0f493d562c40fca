//! `luif parse`.

use std::path::Path;

use luif_gen::{Grammar, Parser, Report};

use crate::arguments::ParseArguments;
use crate::input::Input;
use crate::messages::{Failure, Messages};
use crate::output::print;
use crate::{forest, format, profile};

pub(crate) fn run(arguments: &ParseArguments, messages: Messages) -> Result<(), Failure> {
    let grammar = arguments.grammar.load(arguments.engine, messages)?;
    if !arguments.quiet {
        messages.show(grammar.warnings());
        messages.show(&grammar.parser_warnings());
    }
    let parser = grammar.parser().map_err(|report| messages.unusable(&report))?.with_options(arguments.options());
    if arguments.profile {
        return profile::run(&arguments.inputs, &grammar, &parser, messages);
    }
    let parse = |path: &Path| parse_one(path, &grammar, &parser, arguments, messages);
    if arguments.inputs.is_empty() {
        return parse(Path::new("-"));
    }
    // Every input is tried, and the worst outcome is the command's.
    arguments.inputs.iter().filter_map(|path| parse(path).err()).max().map_or(Ok(()), Err)
}

fn parse_one(
    path: &Path,
    grammar: &Grammar,
    parser: &Parser<'_>,
    arguments: &ParseArguments,
    messages: Messages,
) -> Result<(), Failure> {
    let input = Input::read(path, messages)?;
    let rejected = |error| input.reject(error, grammar, parser, messages);
    if arguments.recover || arguments.lossless {
        let recovered =
            if arguments.lossless { parser.parse_lossless(&input.text) } else { parser.parse_recovering(&input.text) };
        let mut errors = recovered.errors.into_iter();
        let failure = errors.next().map(rejected);
        // Advice reads the input again, so only the first error gets it.
        for error in errors {
            messages.show(&Report::of_input(&input.name, &input.text, &error));
        }
        if let Some(tree) = recovered.tree.filter(|_| !arguments.quiet) {
            print(messages, |output| format::write(output, tree.root(), arguments.format))?;
        }
        failure.map_or(Ok(()), Err)
    } else if arguments.complete {
        let completion = parser.complete(&input.text).map_err(rejected)?;
        print(messages, |output| {
            writeln!(output, "{}", if completion.is_complete { "complete" } else { "unfinished" })?;
            completion.suggestions.iter().try_for_each(|next| writeln!(output, "{} {}", next.start, next.token))
        })
    } else if arguments.all {
        let all = parser.parse_forest(&input.text).map_err(rejected)?;
        forest::print(all, &input, arguments, rejected, messages)
    } else if arguments.quiet {
        parser.recognize(&input.text).map_err(rejected)
    } else if arguments.count {
        let count = parser.count(&input.text).map_err(rejected)?;
        print(messages, |output| writeln!(output, "{count}"))
    } else {
        let tree = parser.parse(&input.text).map_err(rejected)?;
        print(messages, |output| format::write(output, tree.root(), arguments.format))
    }
}
