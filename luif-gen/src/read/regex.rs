//! Regexes, in the syntax of the `regex` crate.

use std::sync::Arc;

use regex_syntax::hir::{Class as HirClass, Hir, HirKind, Look};

use super::cursor::Read;
use crate::diagnostic::Diagnostic;
use crate::model::Bounds;
use crate::options::Limits;
use crate::pattern::{Construct, Pattern, class_of};
use crate::source::Place;

/// Reads the regex `text`, which starts at the offset `start`.
pub(super) fn read(text: &str, start: usize, limits: Limits) -> Read<Arc<Pattern>> {
    let place = Place { start, end: start + text.len() };
    let nesting = u32::try_from(limits.nesting).unwrap_or(u32::MAX);
    let hir = regex_syntax::ParserBuilder::new().nest_limit(nesting).build().parse(text).map_err(|error| {
        let (cause, span) = match &error {
            regex_syntax::Error::Parse(error) => (error.kind().to_string(), Some(error.span())),
            regex_syntax::Error::Translate(error) => (error.kind().to_string(), Some(error.span())),
            other => (other.to_string(), None),
        };
        let place = span.map_or(place, |span| Place { start: start + span.start.offset, end: start + span.end.offset });
        Diagnostic::error(format!("invalid regex: {cause}")).at(place)
    })?;
    convert(&hir, limits).map_err(|error| error.at(place))
}

fn convert(hir: &Hir, limits: Limits) -> Read<Arc<Pattern>> {
    let all = |parts: &[Hir]| parts.iter().map(|part| convert(part, limits)).collect::<Read<Vec<_>>>();
    Ok(match hir.kind() {
        HirKind::Empty => Pattern::concatenation(Vec::new()),
        // The parser has made sure that whatever matches is valid UTF-8.
        HirKind::Literal(literal) => Pattern::literal(&String::from_utf8_lossy(&literal.0), false),
        HirKind::Class(HirClass::Unicode(class)) => Pattern::class(class.clone()),
        HirKind::Class(HirClass::Bytes(class)) => {
            Pattern::class(class_of(class.iter().map(|range| (range.start().into(), range.end().into()))))
        }
        HirKind::Look(Look::End) => Pattern::new(Construct::End),
        HirKind::Look(_) => {
            return Err(Diagnostic::error("a token's regex cannot use `^`, `\\b` or other look-around").with_help(
                "a token starts where the last one ended; to restrict what follows it, use `boundary = [...]`",
            ));
        }
        HirKind::Repetition(repetition) if !repetition.greedy && Some(repetition.min) != repetition.max => {
            return Err(Diagnostic::error("a token's regex cannot be lazy, since the longest match always wins")
                .with_help("give the token `shortest`, as in `Note ~ '/*' Any* '*/', shortest`"));
        }
        HirKind::Repetition(repetition) => {
            let bounds = Bounds { least: repetition.min, most: repetition.max };
            check_bounds(bounds, limits)?;
            Pattern::repetition(convert(&repetition.sub, limits)?, bounds)
        }
        HirKind::Capture(capture) => convert(&capture.sub, limits)?,
        HirKind::Concat(parts) => Pattern::concatenation(all(parts)?),
        HirKind::Alternation(parts) => Pattern::choice(all(parts)?),
    })
}

/// Fails, with no place, if a bound is past the limit.
pub(super) fn check_bounds(bounds: Bounds, limits: Limits) -> Read<()> {
    if bounds.most.unwrap_or(0).max(bounds.least) <= limits.repetition {
        return Ok(());
    }
    Err(Diagnostic::error(format!("this bound is over the `max_repetition` limit of {}", limits.repetition)))
}
