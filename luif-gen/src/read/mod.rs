//! The readers: from text to a [`Model`] for each grammar in it.
//!
//! Postcondition: if no error was reported, each model holds its part of the text with what that
//! imports and its options, and no expression nests deeper than the limit. Names are not yet known
//! to be defined.

mod cursor;
mod declarations;
mod ebnf;
mod edition;
mod files;
mod instances;
mod known;
mod luif;
mod merge;
mod regex;
mod sets;
mod supplied;

use declarations::Declarations;
use edition::Claim;
use files::Loader;
pub(crate) use instances::{expand, point_at_uses};
use known::Known;

use crate::diagnostic::{Diagnostic, has_errors};
use crate::model::{Edition, Model, Word};
use crate::options::{Limits, Options};
use crate::source::{Notation, Place, Source, Sources};

/// A structural grammar with its lexer, or a lexer alone.
pub(crate) struct Named {
    pub(crate) name: String,
    pub(crate) model: Model,
}

/// Reads `source`, and adds it to `sources` with its imports and the options' texts. The grammar that
/// the options apply to comes first.
pub(crate) fn read(
    source: Source,
    sources: &mut Sources,
    options: &Options,
    diagnostics: &mut Vec<Diagnostic>,
) -> Vec<Named> {
    let place = sources.add(source);
    let (mut grammars, claims) = Loader::new(sources, options.limits, diagnostics).read_all(place, &Known::default());
    settle_edition(&mut grammars, &claims, options.edition, sources, diagnostics);
    if has_errors(diagnostics) {
        return grammars;
    }
    if !options.pedantic {
        drop_slips(&grammars[0].model, diagnostics);
    }
    if let Some(name) = &options.grammar {
        let name = Word { text: name.clone(), place: sources.add(Source::new("<grammar>", name, Notation::Luif)) };
        let names: Vec<&str> = grammars.iter().map(|grammar| grammar.name.as_str()).collect();
        match names.iter().position(|&known| known == name.text) {
            Some(chosen) => grammars = vec![grammars.swap_remove(chosen)],
            None => diagnostics.push(luif::unknown("grammar", &name, &names)),
        }
    } else if let Some(start) = options.starts.first() {
        let chosen = grammars.iter().position(|grammar| grammar.model.find(start).is_some());
        grammars[..=chosen.unwrap_or(0)].rotate_right(1);
    }
    let declarations = Declarations::of_options(options, sources);
    if !options.starts.is_empty() {
        grammars[0].model.replaced_starts = grammars[0].model.start_rules();
    }
    declarations.apply(&mut grammars[0].model, options.limits, diagnostics);
    for Named { model, .. } in &mut grammars {
        model.derives.extend(declarations.derives.iter().map(|path| path.place));
        supplied::define_layout(model, diagnostics);
    }
    grammars
}

fn drop_slips(model: &Model, diagnostics: &mut Vec<Diagnostic>) {
    diagnostics.retain(|diagnostic| !diagnostic.is_slip || model.edition > Edition::First);
}

/// Gives all the grammars of a file the edition of the option, or else the file's own.
fn settle_edition(
    grammars: &mut [Named],
    claims: &[Claim],
    option: Option<u32>,
    sources: &mut Sources,
    diagnostics: &mut Vec<Diagnostic>,
) {
    let outside = match option.map(|number| edition::of_option(number, sources)).transpose() {
        Ok(outside) => outside,
        Err(error) => return diagnostics.push(error),
    };
    if let Some((edition, place)) = outside {
        for Named { model, .. } in &mut *grammars {
            (model.edition, model.edition_place) = (edition, Some(place));
        }
    }
    let model = &grammars[0].model;
    edition::check(claims, model.edition, outside.is_some(), model.notation, diagnostics);
}

/// Adds the rules of `source` to `model`, as if they followed its own.
pub(crate) fn extend(
    model: &mut Model,
    source: Source,
    sources: &mut Sources,
    limits: Limits,
    diagnostics: &mut Vec<Diagnostic>,
) {
    let place = sources.add(source);
    let mut known = Known::default();
    known.add_from(model, |_| true);
    let (mut grammars, claims) = Loader::new(sources, limits, diagnostics).read_all(place, &known);
    edition::check(&claims, model.edition, false, model.notation, diagnostics);
    if let Some(other) = grammars.get(1) {
        let message = format!("an extension is one grammar, but this also has `{}`", other.name);
        diagnostics.push(Diagnostic::error(message).at(Place { end: place.start, ..place }));
    }
    if !has_errors(diagnostics) {
        drop_slips(model, diagnostics);
        merge::extend(model, grammars.swap_remove(0).model, diagnostics);
        supplied::define_layout(model, diagnostics);
    }
}
