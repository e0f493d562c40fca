//! The `keywords` adverb: word boundaries, and reserved words.

use luif::__internal::Supplier;

use crate::diagnostic::Diagnostic;
use crate::lower::{Origin, Terminal};
use crate::model::{Edition, Model, Setting, Word};
use crate::options::Limits;
use crate::pattern::{Class, ClassAutomaton, Narrower, Pattern, class_automaton, class_of};

/// How many characters at the end of a literal are searched for a word.
const LONGEST_WORD: usize = 256;

/// For each token with the adverb, finds the fixed words that it also matches. Those may then not
/// run into more of a word, and the reserved ones are taken out of the token. In edition 2, nor may
/// any fixed text that ends in a word.
pub(crate) fn apply_keywords(model: &Model, terminals: &mut [Terminal], limits: Limits) -> Result<(), Diagnostic> {
    for index in 0..terminals.len() {
        let Origin::Rule(rule) = terminals[index].origin else { continue };
        let adverb = model
            .rule(rule)
            .settings()
            .find_map(|it| if let Setting::Keywords { reserved } = it { Some(*reserved) } else { None });
        let Some(reserves_all) = adverb.filter(|_| !terminals[index].skipped) else { continue };
        let (word, place) = (terminals[index].pattern.clone(), terminals[index].place);
        if !word.regular {
            return Err(Diagnostic::error("a recursive token cannot have `keywords`").at(place));
        }
        if model.rule(rule).has_closing() {
            return Err(Diagnostic::error("a token with `closed_by` cannot have `keywords`").at(place));
        }
        let automaton = class_automaton(&word, None, limits).map_err(|error| error.at(place))?;
        // What the token leaves out, or refuses to stop short of, is a word all the same.
        let mut base = &word;
        while let Some(narrowing) = &base.narrowing {
            base = &narrowing.base;
        }
        let words = match word.narrowing {
            Some(_) => class_automaton(base, None, limits).map_err(|error| error.at(place))?,
            None => automaton.clone(),
        };
        let boundary = continuing_characters(&words, false);
        let mut reserved: Vec<_> =
            model.reserved_words.iter().map(|word| Pattern::literal(&word.text, false)).collect();
        for terminal in
            terminals.iter_mut().filter(|terminal| !terminal.skipped && terminal.supplier == Supplier::Lexer)
        {
            let Some(spelling) = terminal.pattern.fixed_spelling() else { continue };
            // A spelling is in capitals if its case does not matter, and the token may have none.
            let ignores_case = terminal.pattern.ignores_case();
            let matches = |automaton: &ClassAutomaton, text: &str| {
                automaton.matches(text) || ignores_case && automaton.matches(&text.to_lowercase())
            };
            let mut endings = spelling.char_indices().rev().take(LONGEST_WORD).map(|(start, _)| &spelling[start..]);
            if model.edition == Edition::Second && endings.any(|ending| matches(&words, ending)) {
                terminal.boundary.union(&boundary);
            }
            if !matches(&automaton, &spelling) {
                continue;
            }
            terminal.boundary.union(&boundary);
            let is_listed = |words: &[Word]| {
                words.iter().any(|word| {
                    word.text == spelling || ignores_case && word.text.to_lowercase() == spelling.to_lowercase()
                })
            };
            if is_listed(&model.reserved_words) || reserves_all && !is_listed(&model.soft_words) {
                reserved.push(terminal.pattern.clone());
            }
        }
        if !reserved.is_empty() {
            let (token, reserved) =
                (&mut terminals[index], Pattern::choice(reserved.iter().map(Pattern::unnarrowed).collect()));
            let narrower = Narrower::new([&word, &reserved], &token.display, limits);
            token.pattern = narrower.without(&word, &reserved).map_err(|error| error.at(place))?;
            // Or else a reserved `if` would be read as the names `i` and `f`.
            token.boundary.union(&boundary);
        }
    }
    Ok(())
}

/// The characters that make any whole word a longer one. Words that nothing continues, as one that
/// ends in `?`, are passed over unless `of_every_word` is set.
pub(crate) fn continuing_characters(automaton: &ClassAutomaton, of_every_word: bool) -> Class {
    let mut common = class_of([('\0', char::MAX)]);
    for state in automaton.states.iter().filter(|state| state.accepting) {
        let mut continuing = Class::empty();
        state
            .edges
            .iter()
            .filter(|&&(_, next)| automaton.states[next].accepting)
            .for_each(|(class, _)| continuing.union(class));
        if of_every_word || !continuing.ranges().is_empty() {
            common.intersect(&continuing);
        }
    }
    if automaton.states.iter().all(|state| !state.accepting || state.edges.is_empty()) {
        Class::empty()
    } else {
        common
    }
}
