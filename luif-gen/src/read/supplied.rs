//! The tokens that a grammar has without spelling them: those of layout, and those of the user's own stream.

use crate::diagnostic::Diagnostic;
use crate::model::{Adverb, Alternative, Bounds, Definition, Expression, Form, Model, Setting, Supplied, Word};
use crate::pattern::{Pattern, class_of};
use crate::source::{Notation, Place};

pub(super) fn define(model: &mut Model, name: &str, alternative: Alternative, place: Place) {
    model.define(name, Definition::new(place, true, Notation::Luif, vec![alternative]));
}

/// Defines the tokens of layout that the grammar uses; in a lexer alone, all of them.
pub(super) fn define_layout(model: &mut Model, diagnostics: &mut Vec<Diagnostic>) {
    let Some((_, place)) = model.layout else { return };
    model.character_level = false;
    if model.discards.iter().all(|discard| discard.place != place) {
        let blank = Pattern::class(class_of([('\t', '\n'), ('\x0c', '\r'), (' ', ' ')]));
        model.discards.push(Expression::new(Form::Pattern(Pattern::repetition(blank, Bounds::SOME)), place));
    }
    // Python's own grammar says DEDENT.
    let undent =
        if model.mentioned("UNDENT").is_none() && model.mentioned("DEDENT").is_some() { "DEDENT" } else { "UNDENT" };
    for (name, supplied, display) in [
        ("INDENT", Supplied::Indent, "an indented block"),
        (undent, Supplied::Undent, "the end of the block"),
        ("NEWLINE", Supplied::Newline, "the end of the line"),
    ] {
        match model.find(name).map(|rule| model.rule(rule)) {
            Some(rule) if rule.supplied() == Some(supplied) && rule.definitions.len() == 1 => {}
            Some(rule) => {
                let own = rule.definitions[rule.definitions.len() - 1].name_place;
                let error = Diagnostic::error(format!("`{name}` is a token of layout, so it cannot have a rule"));
                diagnostics.push(error.at(own).label(place, "layout is declared here"));
            }
            None if model.mentioned(name).is_none() && !model.start_rules().is_empty() => {}
            None => {
                let mut alternative = Alternative::supplied(supplied, place);
                let key = Word { text: String::new(), place };
                alternative.adverbs.push(Adverb { key, setting: Setting::Display(display.to_owned()) });
                define(model, name, alternative, place);
            }
        }
    }
}
