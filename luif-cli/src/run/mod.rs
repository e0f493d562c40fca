//! `luif run`, the only part of luif that executes a grammar's code.

mod fault;
mod interpreter;
mod json;
mod semantics;

use luif_gen::Severity;

use self::fault::Fault;
use self::interpreter::Interpreter;
use self::json::Document;
use self::semantics::Actions;
use crate::arguments::RunArguments;
use crate::input::Input;
use crate::messages::{Failure, Messages};
use crate::output;

pub(crate) fn run(arguments: &RunArguments, messages: Messages) -> Result<(), Failure> {
    let grammar = arguments.grammar.load(arguments.engine, messages)?;
    messages.show(grammar.warnings());
    messages.show(&grammar.parser_warnings());
    let parser = grammar.parser().map_err(|report| messages.unusable(&report))?;
    let parser = parser.with_options(arguments.limits.options().strict(arguments.strict));
    let program = grammar.lua_program().map_err(|report| messages.unusable(&report))?;
    let unusable = |fault: Fault| messages.unusable(&fault.report(&program));
    let broken = |error: mlua::Error| unusable(error.into());

    // The input comes first: a call that is mistyped should have no effects, and Lua must not read it away.
    let input = Input::read(&arguments.input, messages)?;
    let interpreter = Interpreter::new(&program, grammar.files(), &input.text).map_err(broken)?;
    let outcome = Actions::new(&interpreter, &program).map(|mut actions| parser.evaluate(&input.text, &mut actions));
    interpreter.flush();
    let value = outcome.map_err(unusable)?.map_err(|error| {
        let Some(fault) = error.action_error().and_then(|cause| cause.downcast_ref::<Fault>()) else {
            return input.reject(error, &grammar, &parser, messages);
        };
        messages.show(&program.with_input(fault.report(&program), &input.name, &input.text, error.span()));
        Failure::Rejected
    })?;

    let document = Document::read(&interpreter, interpreter.lua().pack(value).map_err(broken)?).map_err(unusable)?;
    document.warnings().for_each(|warning| messages.say(Severity::Warning, warning));
    output::print(messages, |output| {
        document.write(output)?;
        writeln!(output)
    })
}
