//! Editions. A grammar has one, since its tokens are all read by one rule, and no file is read in an
//! edition other than its own without a word.

use super::cursor::Read;
use crate::diagnostic::Diagnostic;
use crate::model::{Edition, Model};
use crate::source::{Notation, Place, Source, Sources};

/// An edition, and where it is asked for.
pub(super) type Declared = (Edition, Place);

/// What a file says of its edition.
pub(super) struct Claim {
    pub(super) declared: Option<Declared>,
    pub(super) notation: Notation,
    /// Its path in the file that imports it, unless it is the one that was asked for.
    pub(super) import: Option<Place>,
}

impl Claim {
    pub(super) fn of(model: &Model, import: Option<Place>) -> Self {
        Self { declared: model.edition_place.map(|place| (model.edition, place)), notation: model.notation, import }
    }
}

fn numbered(number: &str, place: Place) -> Read<Declared> {
    match number {
        "1" => Ok((Edition::First, place)),
        "2" => Ok((Edition::Second, place)),
        _ => Err(Diagnostic::error(format!("unknown edition `{number}`")).at(place).with_help("it is `1` or `2`")),
    }
}

/// Notes a file's own declaration.
pub(super) fn declare(model: &mut Model, number: &str, place: Place) -> Read<()> {
    if let Some(first) = model.edition_place {
        return Err(Diagnostic::error("the edition is declared twice").at(place).label(first, "first here"));
    }
    model.edition = numbered(number, place)?.0;
    model.edition_place = Some(place);
    Ok(())
}

/// The option's value becomes a source of its own, so that messages can point at it.
pub(super) fn of_option(number: u32, sources: &mut Sources) -> Read<Declared> {
    let number = number.to_string();
    numbered(&number, sources.add(Source::new("<edition>", &number, Notation::Luif)))
}

fn declaration(notation: Notation) -> &'static str {
    match notation {
        Notation::Luif => ":edition 2",
        Notation::Ebnf => "/* luif: edition = 2 */",
    }
}

/// Holds the files of a grammar to its `edition`. One that is chosen from outside is meant for all of them.
pub(super) fn check(
    claims: &[Claim],
    edition: Edition,
    is_from_outside: bool,
    notation: Notation,
    diagnostics: &mut Vec<Diagnostic>,
) {
    for claim in claims {
        match (claim.declared, claim.import) {
            (Some((own, place)), import) if own != edition => {
                let (own_number, number) = (own.number(), edition.number());
                let message = format!("this file is of edition {own_number}, but the grammar is of edition {number}");
                let help = match own {
                    _ if is_from_outside => "remove this declaration, or the option `edition`".to_owned(),
                    Edition::Second => format!("a grammar has one edition; start it with `{}`", declaration(notation)),
                    Edition::First => "a grammar has one edition; move this file to edition 2".to_owned(),
                };
                diagnostics.push(Diagnostic::error(message).at(import.unwrap_or(place)).with_help(help));
            }
            (None, Some(import)) if edition == Edition::Second && !is_from_outside => {
                let warning = Diagnostic::warning("this file declares no edition, and is read here in edition 2");
                let help = format!(
                    "start it with `{}`, or leave it untouched and give the option `edition`, as in `--edition 2`",
                    declaration(claim.notation)
                );
                let note = "on its own it is of edition 1, whose precedence and tokens differ";
                diagnostics.push(warning.at(import).with_note(note).with_help(help));
            }
            _ => {}
        }
    }
}
