//! Patterns that match less than their spellings say: the shortest text, or only before some text.
//!
//! All that is given must be regular, and an error has no place yet.

use std::sync::Arc;

use luif::__internal::Letter;

use super::marked::Marked;
use super::rivalry::Rivalry;
use super::{Alphabet, Bounds, Class, Construct, Pattern, class_automaton, class_of};
use crate::diagnostic::Diagnostic;
use crate::options::Limits;

/// What a pattern really matches, where that depends on the text after it.
#[derive(Debug)]
pub(crate) struct Narrowing {
    pub(crate) marked: Marked,
    /// The pattern before it was narrowed.
    pub(crate) base: Arc<Pattern>,
}

/// What must, and must not, come after a match.
#[derive(Clone, Default)]
pub(crate) struct Lookahead {
    pub(crate) wanted: Option<Arc<Pattern>>,
    pub(crate) refused: Vec<Arc<Pattern>>,
}

/// The letters that must not come after a token, where that is all there is to its lookahead.
pub(crate) struct Boundary {
    pub(crate) characters: Class,
    pub(crate) has_end: bool,
}

/// Narrows patterns over one alphabet.
pub(crate) struct Narrower<'name> {
    alphabet: Arc<Alphabet>,
    limits: Limits,
    /// What messages call the outcome.
    name: &'name str,
}

type Narrowed = Result<Arc<Pattern>, Diagnostic>;

impl Lookahead {
    pub(crate) fn patterns(&self) -> impl Iterator<Item = &Arc<Pattern>> {
        self.wanted.iter().chain(&self.refused)
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.patterns().next().is_none()
    }
}

impl<'name> Narrower<'name> {
    /// Its methods take only `patterns`, and what they make of those.
    pub(crate) fn new<'pattern>(
        patterns: impl IntoIterator<Item = &'pattern Arc<Pattern>>,
        name: &'name str,
        limits: Limits,
    ) -> Self {
        let patterns: Vec<&Pattern> = patterns.into_iter().map(Arc::as_ref).collect();
        Self { alphabet: Arc::new(Alphabet::new(&patterns, &[])), limits, name }
    }

    fn marked(&self, pattern: &Pattern) -> Result<Marked, Diagnostic> {
        Marked::of(pattern, &self.alphabet, self.limits)
    }

    fn pattern(&self, marked: Marked, base: &Arc<Pattern>) -> Arc<Pattern> {
        let texts = marked.texts(self.name);
        if marked.conditions().is_empty() { texts } else { Pattern::narrowed(texts, marked, Arc::clone(base)) }
    }

    /// The same matches as one automaton, which looks ahead only if the pattern's last parts leave it to.
    pub(crate) fn whole(&self, base: &Arc<Pattern>) -> Narrowed {
        Ok(self.pattern(self.marked(base)?, base))
    }

    pub(crate) fn shortest(&self, base: &Arc<Pattern>) -> Narrowed {
        let marked = self.marked(base)?;
        Ok(self.pattern(marked.unless(Rivalry::Shorter, &marked, self.limits)?, base))
    }

    pub(crate) fn longest(&self, base: &Arc<Pattern>) -> Narrowed {
        Ok(self.pattern(self.marked(base)?.longest(self.limits)?, base))
    }

    pub(crate) fn before(&self, base: &Arc<Pattern>, lookahead: &Lookahead) -> Narrowed {
        let mut marked = self.marked(base)?;
        for refused in &lookahead.refused {
            marked = marked.unless(Rivalry::After, &self.marked(refused)?, self.limits)?;
        }
        if let Some(wanted) = &lookahead.wanted {
            let without = marked.unless(Rivalry::After, &self.marked(wanted)?, self.limits)?;
            marked = marked.unless(Rivalry::Same, &without, self.limits)?;
        }
        Ok(self.pattern(marked, base))
    }

    pub(crate) fn are_alike(&self, first: &Pattern, second: &Pattern) -> Result<bool, Diagnostic> {
        let (first, second) = (self.marked(first)?, self.marked(second)?);
        let is_within = |part: &Marked, whole| part.unless(Rivalry::Same, whole, self.limits).map(|it| it.is_empty());
        Ok(is_within(&first, &second)? && is_within(&second, &first)?)
    }

    /// The matches of `base` that are not matches of `excluded`.
    pub(crate) fn without(&self, base: &Arc<Pattern>, excluded: &Pattern) -> Narrowed {
        if !base.looks_ahead {
            let rest = class_automaton(base, Some(excluded), self.limits)?;
            return Ok(Pattern::new(Construct::Automaton(rest, self.name.to_owned())));
        }
        Ok(self.pattern(self.marked(base)?.unless(Rivalry::Same, &self.marked(excluded)?, self.limits)?, base))
    }

    /// `base - excluded` for a token of edition 2, which does not stop short of what is excluded: neither
    /// inside a word that is, nor inside a terminator. It is `None` if nothing is left.
    pub(crate) fn exception(
        &self,
        base: &Arc<Pattern>,
        excluded: &Arc<Pattern>,
    ) -> Result<Option<Arc<Pattern>>, Diagnostic> {
        let (all, refused) = (self.marked(base)?, self.marked(excluded)?);
        let mut rest = all.unless(Rivalry::Same, &refused, self.limits)?;
        if !excluded.is_unbounded() {
            let words = all.longest(self.limits)?.within(&refused, self.limits)?;
            rest = rest.unless(Rivalry::Longer, &words, self.limits)?;
        } else if let Some(terminator) = terminators(excluded) {
            rest = rest.unless(Rivalry::Across, &self.marked(&terminator)?, self.limits)?;
        }
        Ok((!rest.is_empty()).then(|| self.pattern(rest, base)))
    }
}

impl Marked {
    /// A boundary that leaves its texts with the same longest match everywhere, if there is one.
    ///
    /// `[a-z]+ - 'goto'` must look three letters past `go`. But no longest match ends before a letter,
    /// and to say that is enough.
    pub(crate) fn as_boundary(&self, limits: Limits) -> Option<Boundary> {
        let conditions = self.conditions();
        let longest = self.longest(limits).ok()?;
        let endings: Vec<u32> = longest.text_states().iter().map(|state| state.ending).collect();
        let mut boundary = Boundary { characters: Class::empty(), has_end: false };
        for letter in self.letters() {
            if endings.iter().all(|&ending| longest.step(ending, letter) == Self::DEAD) {
                boundary.characters.union(&self.alphabet.classes[letter.index()]);
                boundary.has_end |= letter == Letter::END;
            } else if !conditions.iter().all(|&condition| self.holds(self.step(condition, letter))) {
                return None;
            }
        }
        // A token that takes the end of the input has that before it still.
        let takes_end = self.text_states().iter().any(|state| state.takes_end);
        (!(takes_end && boundary.has_end)).then_some(boundary)
    }
}

/// The `T` of each alternative that has the form `Any* T Any*`.
fn terminators(excluded: &Arc<Pattern>) -> Option<Arc<Pattern>> {
    let is_any = |part: &Pattern| match &part.construct {
        Construct::Repetition(item, bounds) => *bounds == Bounds::ANY && item.is_single_character(),
        _ => false,
    };
    let (mut found, mut pending, mut seen) = (Vec::new(), vec![excluded], std::collections::HashSet::new());
    while let Some(pattern) = pending.pop() {
        if !seen.insert(Arc::as_ptr(pattern)) {
            continue;
        }
        if let Construct::Choice(parts) = &pattern.construct {
            pending.extend(parts);
        } else if let Some(rest) = without_end(pattern, true, &is_any)
            && let Some(middle) = without_end(&rest, false, &is_any)
        {
            found.push(middle);
        }
    }
    (!found.is_empty()).then(|| Pattern::choice(found))
}

/// A concatenation, however it is bracketed, without its first or last part, if that `is_spare`.
fn without_end(pattern: &Pattern, is_first: bool, is_spare: &impl Fn(&Pattern) -> bool) -> Option<Arc<Pattern>> {
    match &pattern.construct {
        _ if is_spare(pattern) => Some(Pattern::concatenation(Vec::new())),
        Construct::Concatenation(parts) if !parts.is_empty() && pattern.narrowing.is_none() => {
            let (mut parts, end) = (parts.clone(), if is_first { 0 } else { parts.len() - 1 });
            parts[end] = without_end(&parts[end], is_first, is_spare)?;
            Some(Pattern::concatenation(parts))
        }
        _ => None,
    }
}

impl Pattern {
    /// A pattern that matches as `marked` does, and that stands for `texts` wherever lookahead is of no concern.
    pub(super) fn narrowed(texts: Arc<Self>, marked: Marked, base: Arc<Self>) -> Arc<Self> {
        let (nullable, depth, narrowing) = (texts.nullable, texts.depth + 1, Some(Narrowing { marked, base }));
        // Nothing takes a concatenation of one part apart, or merges it with a class.
        let construct = Construct::Concatenation(vec![texts]);
        Arc::new(Self { construct, nullable, regular: true, looks_ahead: true, narrowing, depth })
    }

    /// Its texts, if it is narrowed as a whole.
    pub(crate) fn unnarrowed(self: &Arc<Self>) -> Arc<Self> {
        Arc::clone(if self.narrowing.is_some() { &self.construct.parts()[0] } else { self })
    }

    /// Any text at all.
    pub(crate) fn anything() -> Arc<Self> {
        Self::repetition(Self::class(class_of([('\0', char::MAX)])), Bounds::ANY)
    }
}
