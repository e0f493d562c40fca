//! The readers: from text to a [`Model`].
//!
//! Postcondition: if no error was reported, the model holds the whole text and its options, and no
//! expression nests deeper than the limit. Names are not yet known to be defined.

mod cursor;
mod declarations;
mod ebnf;
mod luif;
mod regex;

use declarations::Declarations;

use crate::diagnostic::{Diagnostic, has_errors};
use crate::model::Model;
use crate::options::Options;
use crate::source::{Notation, Place, Sources};

pub(crate) const UNMARKED_UTF16: &str = "this looks like UTF-16 without a byte-order mark; save it as UTF-8";

/// Reads the main source, and adds the options' regexes to `sources`.
pub(crate) fn read(sources: &mut Sources, options: &Options, diagnostics: &mut Vec<Diagnostic>) -> Model {
    let source = sources.main();
    if let Some(start) = source.text.bytes().take(4).position(|byte| byte == 0) {
        let error = Diagnostic::error("the grammar has a NUL character").at(Place { start, end: start + 1 });
        diagnostics.push(error.with_help(UNMARKED_UTF16));
        return Model::new(source.notation);
    }
    let mut inside = Declarations::default();
    let mut model = match source.notation {
        Notation::Luif => luif::read(&source.text, options.limits, diagnostics),
        Notation::Ebnf => ebnf::read(&source.text, options.limits, &mut inside, diagnostics),
    };
    if !has_errors(diagnostics) {
        inside.apply(&mut model, options.limits, diagnostics);
        if !options.starts.is_empty() {
            model.replaced_starts = model.start_rules();
        }
        Declarations::of_options(options, sources).apply(&mut model, options.limits, diagnostics);
    }
    model
}
