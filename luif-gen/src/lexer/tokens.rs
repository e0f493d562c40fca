//! The automaton of a grammar's terminals.

use std::sync::Arc;

use luif::__internal::{HelperId, Letter, Lexer, LexerState, Supplier, Symbol, Terminal as StoredTerminal, TokenState};

use super::forms::Form;
use super::helpers::Helpers;
use crate::diagnostic::Diagnostic;
use crate::graph::Interner;
use crate::lower::{Origin, Spellings, Terminal};
use crate::options::Limits;
use crate::pattern::{Alphabet, Automaton, Class, Construct, Marked, Pattern, determinize, only_character};

pub(crate) struct Lexing {
    pub(crate) terminals: Vec<StoredTerminal>,
    pub(crate) lexer: Lexer,
    /// The lexer's automaton, in which a terminal also accepts its openings, and has no conditions.
    pub(crate) automaton: Automaton,
}

/// What a state of the automaton says of a terminal.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Label {
    /// Its pattern ends here.
    Ends(Symbol),
    EndsIf(Symbol, HelperId),
    /// The opening of one of its closings ends here.
    Opens(Symbol),
}

impl Label {
    fn terminal(self) -> Symbol {
        let (Self::Ends(terminal) | Self::EndsIf(terminal, _) | Self::Opens(terminal)) = self;
        terminal
    }
}

pub(crate) fn build(forms: &[Form], spellings: &Spellings, limits: Limits) -> Result<Lexing, Diagnostic> {
    let (mut labels, mut owned) = (Interner::new(), Vec::new());
    for (id, Form { terminal, .. }) in forms.iter().enumerate() {
        labels.intern(Label::Ends(Symbol::new(id)));
        owned.push(if terminal.pattern.regular { Arc::clone(&terminal.pattern) } else { opening(terminal, spellings) });
    }
    for (id, form) in forms.iter().enumerate().filter(|(_, form)| !form.closings.is_empty()) {
        labels.intern(Label::Opens(Symbol::new(id)));
        owned.push(Pattern::choice(form.closings.iter().map(|closing| Arc::clone(&closing.opening)).collect()));
    }
    let patterns: Vec<&Pattern> = owned.iter().map(Arc::as_ref).collect();
    let mut all = patterns.clone();
    for form in forms {
        all.extend(form.closings.iter().map(|closing| &closing.opening).chain(&form.lookahead).map(Arc::as_ref));
    }
    let alphabet = Arc::new(Alphabet::new(&all, &forms.iter().map(|form| &form.terminal.boundary).collect::<Vec<_>>()));
    let too_large_together =
        |error: Diagnostic| error.label(forms[forms.len() - 1].terminal.place, "the tokens are too large together");
    let mut automaton = determinize(&patterns, &alphabet, limits).map_err(|error| {
        match patterns.iter().position(|pattern| determinize(&[pattern], &alphabet, limits).is_err()) {
            Some(culprit) => error.label(
                forms[labels.values[culprit].terminal().index()].terminal.place,
                "this token alone is too large",
            ),
            None => too_large_together(error),
        }
    })?;

    let (mut narrowed, mut lookaheads) = (Vec::new(), Vec::new());
    for (id, Form { terminal, lookahead, .. }) in (0..).zip(forms) {
        if let Some(narrowing) = &terminal.pattern.narrowing {
            narrowed.push((id, narrowing.marked.over(&alphabet)));
        }
        let marked = lookahead.as_ref().map(|pattern| Marked::of(pattern, &alphabet, limits));
        lookaheads.push(marked.transpose().map_err(|error| error.at(terminal.place))?);
    }
    let mut helpers = Helpers::new(&alphabet, limits);
    if !narrowed.is_empty() {
        let label = |terminal, condition| labels.intern(Label::EndsIf(Symbol(terminal), condition)) as u32;
        automaton = helpers.refine(&automaton, &narrowed, label).map_err(too_large_together)?;
    }
    let mut automaton = automaton.minimized();
    let states = token_states(&mut automaton, &labels.values, forms);
    check_matches_text(&automaton, forms)?;

    let (mut terminals, mut recursive_starts) = (Vec::new(), 0..);
    for (form, lookahead) in forms.iter().zip(&lookaheads) {
        let closings = form.closings.iter().map(|closing| helpers.add_closing(closing)).collect::<Result<_, _>>();
        terminals.push(StoredTerminal {
            recursive_start: if form.terminal.pattern.regular { None } else { recursive_starts.next() },
            closings: closings.map_err(|error| error.at(form.terminal.place))?,
            lookahead: lookahead.as_ref().map(|marked| helpers.add_condition(marked, marked.ending(Marked::START))),
            ..stored(form, &alphabet)
        });
    }
    let lexer = Lexer {
        letter_count: alphabet.classes.len() as u32,
        states,
        skips_byte_order_mark: !names_byte_order_mark(&patterns),
        alphabet: alphabet.stretches.clone(),
        helpers: helpers.states,
    };
    Ok(Lexing { terminals, lexer, automaton })
}

/// The exact lexer's states. The automaton is left to accept terminals in place of labels.
fn token_states(automaton: &mut Automaton, labels: &[Label], forms: &[Form]) -> Vec<TokenState> {
    let mut states = Vec::new();
    for state in &mut automaton.states {
        let (mut accepts, mut opens, mut conditions) = (Vec::new(), Vec::new(), Vec::new());
        for accepted in &mut state.accepts {
            let label = labels[*accepted as usize];
            let Terminal { pattern, supplier, .. } = &forms[label.terminal().index()].terminal;
            match label {
                Label::Opens(terminal) => opens.push(terminal),
                _ if !pattern.regular => {}
                _ if *supplier == Supplier::Matcher => opens.push(label.terminal()),
                _ => accepts.push(label.terminal()),
            }
            if let Label::EndsIf(terminal, condition) = label {
                conditions.push((terminal, condition));
            }
            *accepted = label.terminal().0;
        }
        state.accepts.sort_unstable();
        state.accepts.dedup();
        accepts.sort_unstable();
        opens.sort_unstable();
        let next = state.next.iter().map(|&target| LexerState(target)).collect();
        states.push(TokenState { next, accepts, opens, conditions });
    }
    states
}

fn is_unspelled(terminal: &Terminal) -> bool {
    terminal.is_marker || matches!(terminal.supplier, Supplier::Layout | Supplier::Stream)
}

fn check_matches_text(automaton: &Automaton, forms: &[Form]) -> Result<(), Diagnostic> {
    let mut matches_text: Vec<bool> = forms.iter().map(|form| is_unspelled(&form.terminal)).collect();
    for &terminal in automaton.states.iter().flat_map(|state| &state.accepts) {
        matches_text[terminal as usize] = true;
    }
    match forms.iter().zip(matches_text).skip(1).find(|&(_, matches)| !matches) {
        Some((Form { terminal, .. }, _)) => {
            Err(Diagnostic::error(format!("the token {} can never match any text", terminal.display))
                .at(terminal.place))
        }
        None => Ok(()),
    }
}

/// A terminal without what refers to other tables.
fn stored(form: &Form, alphabet: &Alphabet) -> StoredTerminal {
    let terminal = &form.terminal;
    let mut boundary = alphabet.letters(&terminal.boundary);
    if form.refuses_end {
        boundary.insert(0, Letter::END);
    }
    StoredTerminal {
        name: terminal.name.clone(),
        display: terminal.display.clone(),
        skipped: terminal.skipped,
        priority: terminal.priority,
        spelling: form.spelling.clone(),
        is_operator: false,
        supplier: terminal.supplier,
        can_be_empty: terminal.pattern.mentions_end() || is_unspelled(terminal),
        unbounded: form.unbounded || terminal.supplier == Supplier::Matcher,
        boundary,
        recursive_start: None,
        adjacent_copy_of: terminal.adjacent_copy_of.map(|original| Symbol(original.0)),
        has_guard: false,
        has_listener: false,
        is_marker: terminal.is_marker,
        has_conditions: terminal.pattern.narrowing.is_some(),
        closings: Vec::new(),
        lookahead: None,
        is_shortest: form.is_shortest,
    }
}

fn names_byte_order_mark(patterns: &[&Pattern]) -> bool {
    let mut named = false;
    Pattern::for_each_part(patterns, |part| named |= part.as_class().and_then(only_character) == Some('\u{feff}'));
    named
}

/// A short pattern that every match of a recursive one starts with.
fn opening(terminal: &Terminal, spellings: &Spellings) -> Arc<Pattern> {
    let mut pattern = &terminal.pattern;
    if let Construct::Recursion(rule, _) = pattern.construct {
        pattern = spellings.body(rule);
    }
    // Telling `(*` from `(` keeps every parenthesis on the fast path.
    if let Construct::Concatenation(parts) = &pattern.construct
        && let Some(first) = parts.first().filter(|first| first.regular && !first.nullable && !first.is_unbounded())
    {
        let rest = parts[1..].iter().take_while(|part| part.as_class().is_some());
        let mut opening: Vec<Arc<Pattern>> = [first].into_iter().chain(rest).cloned().collect();
        // And telling `not in` from `note` keeps names there.
        if let (Origin::Literal(_), Some(gap)) = (&terminal.origin, parts.get(opening.len())) {
            opening.push(Pattern::class(first_characters(gap, spellings)));
        }
        return Pattern::concatenation(opening);
    }
    Pattern::class(first_characters(pattern, spellings))
}

/// The characters that a match can start with.
pub(crate) fn first_characters<'pattern>(pattern: &'pattern Pattern, spellings: &'pattern Spellings) -> Class {
    let mut first = Class::empty();
    let mut seen = std::collections::HashSet::new();
    let mut pending = vec![pattern];
    while let Some(pattern) = pending.pop() {
        if !seen.insert(std::ptr::from_ref(pattern)) {
            continue;
        }
        match &pattern.construct {
            Construct::Class(class, _) => first.union(class),
            Construct::End => {}
            Construct::Concatenation(parts) => {
                let optional = parts.iter().take_while(|part| part.nullable).count();
                pending.extend(parts.iter().take(optional + 1).map(Arc::as_ref));
            }
            Construct::Choice(parts) => pending.extend(parts.iter().map(Arc::as_ref)),
            Construct::Repetition(item, _) => pending.push(item),
            Construct::Automaton(automaton, _) => {
                automaton.states[0].edges.iter().for_each(|(class, _)| first.union(class))
            }
            Construct::Recursion(rule, _) => pending.push(spellings.body(*rule)),
        }
    }
    first
}
