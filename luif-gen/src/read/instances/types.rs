//! A template's Rust type, in which a parameter stands for the type of its argument.

use crate::diagnostic::Diagnostic;
use crate::model::{Expression, Model, RuleId};
use crate::read::cursor::{Read, is_name_part};
use crate::source::{Notation, Place, Source, Sources};

/// Types that each hold the next twice would double at every step.
const LONGEST_TYPE: usize = 10_000;

/// Gives each instance whose type names a parameter a type of its own, as a source of its own.
pub(super) fn substitute(written: &Model, model: &mut Model, sources: &mut Sources) -> Read<()> {
    // An instance comes after its arguments, so their types are final.
    for id in (0..model.rules.len()).map(RuleId::new) {
        let Some(instance) = model.rule(id).instance.clone() else { continue };
        for (index, definition) in written.rule(instance.template).definitions.iter().enumerate() {
            let Some(place) = definition.value_type else { continue };
            let argument = |word: &str| {
                let position = definition.parameters.iter().position(|&it| written.rule(it).name == word)?;
                Some(&instance.arguments[position])
            };
            let (mut text, mut rest) = (String::new(), sources.text(place));
            while let Some(start) = rest.find(is_name_part) {
                let end = rest[start..].find(|it| !is_name_part(it)).map_or(rest.len(), |length| start + length);
                text.push_str(&rest[..start]);
                // The end of a path and a lifetime are no parameters.
                match argument(&rest[start..end]).filter(|_| !text.trim_end().ends_with([':', '\''])) {
                    Some(argument) => text.push_str(type_of(model, argument, sources, place)?),
                    None => text.push_str(&rest[start..end]),
                }
                rest = &rest[end..];
            }
            text.push_str(rest);
            if text.len() > LONGEST_TYPE {
                return Err(Diagnostic::error("this type grows too long")
                    .at(place)
                    .label(instance.place, "by this use"));
            }
            if text != sources.text(place) {
                let source = Source::new(format!("<the type of {}>", model.written_name(id)), text, Notation::Luif);
                model.rules[id.index()].definitions[index].value_type = Some(sources.add(source));
            }
        }
    }
    Ok(())
}

/// What an action receives for an argument.
fn type_of<'sources>(
    model: &Model,
    argument: &Expression,
    sources: &'sources Sources,
    place: Place,
) -> Read<&'sources str> {
    let error = Diagnostic::error("this type names a parameter whose argument has no type").at(place);
    let Some(rule) = argument.symbol().map(|id| model.rule(id)) else {
        return Err(error
            .label(argument.place, "a literal has no value")
            .with_help("give the literal a rule with `~`"));
    };
    match rule.value_type() {
        Some(own) => Ok(sources.text(own)),
        None if rule.is_lexical() => Ok("&'input str"),
        None => Err(error
            .label(argument.place, "this makes a node")
            .with_help(format!("write `{} -> Type ::= ...`, or take the type off this rule", rule.name))),
    }
}
