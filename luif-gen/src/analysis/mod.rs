//! Advice for a grammar's author: where it does not do what it seems to, each time with an input that shows it.
//!
//! Each check proposes short inputs, and warns only of those that the real parser bears out.
//!
//! ```text
//! the checks        tokens  skipping  layout  edition  ambiguity  conflicts
//! their sentences   stacks (by the LR automaton)       surroundings (by the productions)
//! their text        examples  words
//! ```

mod ambiguity;
mod conflicts;
mod edition;
mod examples;
mod layout;
mod skipping;
mod stacks;
mod surroundings;
mod tokens;
mod words;

use std::collections::BTreeSet;

use examples::Shortest;
use luif::__internal::{Production, ProductionId, StateId, Symbol, Tables, Terminal};
use stacks::Way;
use surroundings::Surroundings;
use words::Words;

use crate::Grammar;
use crate::automaton::lookahead::Lookaheads;
use crate::automaton::states::{self, State};
use crate::diagnostic::{Diagnostic, Report};
use crate::lower::{self, Effect};
use crate::model::RuleId;
use crate::source::{Notation, Place};

const MOST_STATES: usize = 20_000;

/// A grammar's LALR automaton, with the shortest ways through it.
struct Analysis<'grammar> {
    grammar: &'grammar Grammar,
    tables: &'grammar Tables,
    states: Vec<State>,
    predecessors: Vec<Vec<StateId>>,
    ways: Vec<Way>,
    lookaheads: Lookaheads,
    origins: Vec<Origin>,
    /// Each terminal that has an adjacent copy with that copy, in both orders.
    twins: Vec<[Symbol; 2]>,
    shortest: Shortest,
    words: Words<'grammar>,
}

/// Where a production comes from.
#[derive(Clone, Copy)]
struct Origin {
    rule: RuleId,
    /// That of its alternative, or else of the rule.
    place: Place,
}

impl Grammar {
    /// Searches the grammar for ambiguity, and says which rules leave the fast path and where tokens, skipped
    /// text, layout or edition 1 may not do what was meant. This is what `luif check` adds to [`Grammar::warnings`].
    ///
    /// If the grammar is meant for Rust and generating its module would fail, the report has those errors instead.
    ///
    /// ```
    /// use luif_gen::{Grammar, Notation, Options, Source};
    ///
    /// let grammar = Grammar::load(Source::new("g.luif", "S ::= S S | 'a'", Notation::Luif), &Options::new())?;
    /// assert!(grammar.analyze().to_string().contains("\"aaa\" has more than one tree"));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn analyze(&self) -> Report {
        #[cfg(feature = "emit")]
        if let Some(errors) = self.errors_in_rust() {
            return errors;
        }
        let mut diagnostics = Vec::new();
        for grammar in [self].into_iter().chain(&self.others).filter(|grammar| !grammar.tables.starts.is_empty()) {
            let mut found = match states::build(&grammar.tables, MOST_STATES) {
                None => vec![Diagnostic::note("the grammar is too large to search for ambiguity")],
                Some(states) => Analysis::new(grammar, states).run(),
            };
            for placeless in found.iter_mut().filter(|it| it.labels.is_empty() && !self.others.is_empty()) {
                placeless.message = format!("`{}`: {}", grammar.name, placeless.message);
            }
            diagnostics.append(&mut found);
        }
        Report { sources: self.sources.clone(), diagnostics }
    }
}

impl<'grammar> Analysis<'grammar> {
    fn new(grammar: &'grammar Grammar, states: Vec<State>) -> Self {
        let tables = &grammar.tables;
        let origins = grammar.bnf.productions().map(|(left, production)| match production.effect {
            Effect::Alternative(rule, index) => Origin { rule, place: grammar.bnf.rules[&rule][index].place },
            _ => {
                let rule = grammar.bnf.nonterminals[left.index()].rule;
                Origin { rule, place: grammar.model.rule(rule).place() }
            }
        });
        let mut predecessors = vec![Vec::new(); states.len()];
        for (id, state) in states.iter().enumerate() {
            for (_, next) in &state.transitions {
                predecessors[next.index()].push(StateId::new(id));
            }
        }
        let mut twins = Vec::new();
        for (copy, terminal) in tables.terminals.iter().enumerate() {
            if let Some(original) = terminal.adjacent_copy_of {
                twins.extend([[original, Symbol::new(copy)], [Symbol::new(copy), original]]);
            }
        }
        let words = Words::new(tables);
        let shortest = Shortest::new(tables, &words);
        let (ways, lookaheads) =
            (stacks::ways(&states, tables.starts.len(), &shortest), Lookaheads::new(tables, &states));
        Self {
            grammar,
            tables,
            states,
            predecessors,
            ways,
            lookaheads,
            origins: origins.collect(),
            twins,
            shortest,
            words,
        }
    }

    fn run(&self) -> Vec<Diagnostic> {
        debug_assert_eq!(
            self.origins.len(),
            self.tables.productions.len(),
            "the tables number productions as the BNF does"
        );
        let surroundings = Surroundings::new(self.tables, &self.shortest);
        let mut diagnostics = Vec::new();
        if !self.tables.is_character_level {
            diagnostics.extend(self.token_warnings());
            diagnostics.extend(self.skipping_warnings(&surroundings));
            diagnostics.extend(self.layout_warnings(&surroundings));
        }
        diagnostics.extend(self.edition_warnings(&surroundings));
        diagnostics.extend(self.ambiguity_verdict());
        diagnostics
    }

    /// The terminals that are neither skipped text nor the end of the input.
    fn tokens(&self) -> impl Iterator<Item = Symbol> + Clone {
        (1..self.tables.terminals.len()).map(Symbol::new).filter(|&token| !self.terminal(token).skipped)
    }

    fn is_terminal(&self, symbol: Symbol) -> bool {
        symbol.index() < self.tables.terminals.len()
    }

    fn terminal(&self, terminal: Symbol) -> &'grammar Terminal {
        &self.tables.terminals[terminal.index()]
    }

    /// A terminal with its pattern and its place.
    fn lowered(&self, terminal: Symbol) -> &'grammar lower::Terminal {
        &self.grammar.bnf.terminals[terminal.index()]
    }

    fn nonterminal(&self, symbol: Symbol) -> &'grammar lower::Nonterminal {
        &self.grammar.bnf.nonterminals[symbol.index() - self.tables.terminals.len()]
    }

    fn production(&self, id: ProductionId) -> &'grammar Production {
        &self.tables.productions[id.index()]
    }

    fn origin(&self, id: ProductionId) -> Origin {
        self.origins[id.index()]
    }

    fn name(&self, rule: RuleId) -> &'grammar str {
        &self.grammar.model.rule(rule).name
    }

    fn state(&self, id: StateId) -> &State {
        &self.states[id.index()]
    }

    fn is_possible(&self, state: StateId, terminal: Symbol) -> bool {
        self.lookaheads.possible.contains(state.index(), terminal.index())
    }

    fn pointing_at(&self, diagnostic: Diagnostic, productions: [ProductionId; 2]) -> Diagnostic {
        let places: BTreeSet<Place> = productions.iter().map(|&production| self.origin(production).place).collect();
        places.into_iter().fold(diagnostic, Diagnostic::at)
    }

    /// An adverb as the grammar's notation writes it.
    fn adverb(&self, adverb: &str) -> String {
        match self.grammar.model.notation {
            Notation::Luif => format!("`, {adverb}`"),
            Notation::Ebnf => format!("`/* luif: {adverb} */`"),
        }
    }
}

fn quoted(texts: &[String]) -> String {
    texts.iter().map(|text| format!("{text:?}")).collect::<Vec<_>>().join(", ")
}
