//! Grammars of single characters: patterns as productions, and runs of characters as tokens.

use std::collections::HashMap;
use std::sync::Arc;

use super::terminals::Key;
use super::{Child, Effect, Lowering, NonterminalId, Origin, Production, Symbol, Terminal, Value};
use crate::model::{Bounds, Expression, Form};
use crate::pattern::{ClassAutomaton, Construct, Marked, Pattern, ranges_of};
use crate::source::Place;

impl Lowering<'_> {
    /// Whether, in a grammar of characters, an expression is one token rather than a structure.
    pub(super) fn is_text(&self, expression: &Expression) -> bool {
        let is_optional = matches!(&expression.form, Form::Sequence(sequence) if sequence.bounds == Bounds::OPTIONAL);
        self.input.model.character_level && !is_optional && self.input.spellings.spells(expression)
    }

    pub(super) fn text(&mut self, expression: &Expression) -> Child {
        let pattern = self.input.spellings.expression(self.input, expression);
        let name = match &expression.form {
            Form::Sequence(sequence) => sequence.item.symbol(),
            _ => None,
        };
        let value =
            pattern.fixed_spelling().filter(|_| !pattern.ignores_case()).map_or(Value::Text(name), Value::Literal);
        Child::new(self.spell_as_text(&pattern, expression.place), value)
    }

    /// A symbol that matches `pattern` and is one token in a tree.
    pub(super) fn spell_as_text(&mut self, pattern: &Arc<Pattern>, place: Place) -> Symbol {
        match self.spell_in_line(pattern, place).as_slice() {
            [only] if only.symbol.nonterminal().is_none() => only.symbol,
            children => self.helper(vec![Production::new(children.to_vec(), Effect::Text(None))]),
        }
    }

    /// The symbols that match `pattern` one after the other.
    pub(super) fn spell_in_line(&mut self, pattern: &Arc<Pattern>, place: Place) -> Vec<Child> {
        let mut children = Vec::new();
        match &pattern.construct {
            Construct::Concatenation(parts) if pattern.narrowing.is_none() => {
                for part in parts {
                    // Deeper parts may be shared, and copying them could take exponential space.
                    if part.depth <= 1 {
                        children.append(&mut self.spell_in_line(part, place));
                    } else {
                        children.push(Child::plain(self.spell(part, place)));
                    }
                }
            }
            _ => children.push(Child::plain(self.spell(pattern, place))),
        }
        children
    }

    /// A symbol that matches `pattern` in as many ways, and builds nothing.
    pub(super) fn spell(&mut self, pattern: &Arc<Pattern>, place: Place) -> Symbol {
        if let Some((_, symbol)) = self.spelled.get(&Arc::as_ptr(pattern)) {
            return *symbol;
        }
        let symbol = match &pattern.construct {
            Construct::Class(class, name) => self.class_terminal(class, name.as_deref(), place),
            Construct::End => self.terminal(Key::Written("$".to_owned()), place, || {
                Terminal::new(Arc::clone(pattern), Origin::Anonymous, "end of input".to_owned(), place)
            }),
            Construct::Concatenation(_) => match &pattern.narrowing {
                Some(narrowing) => self.spell_marked(&narrowing.marked, place),
                None => self.spell_choice(std::slice::from_ref(pattern), place),
            },
            Construct::Choice(parts) => self.spell_choice(parts, place),
            Construct::Repetition(item, bounds) => {
                let mut symbol = self.spell(item, place);
                if matches!(item.construct, Construct::Repetition(..)) {
                    symbol = self.helper(vec![Production::new(vec![Child::plain(symbol)], Effect::Discard)]);
                }
                let bounds = if item.nullable { Bounds { least: 0, ..*bounds } } else { *bounds };
                self.repeat(Child::plain(symbol), bounds, None)
            }
            Construct::Automaton(automaton, name) => self.spell_automaton(automaton, name, place),
            Construct::Recursion(rule, _) => Symbol::Nonterminal(self.rule_symbol(*rule)),
        };
        self.spelled.insert(Arc::as_ptr(pattern), (Arc::clone(pattern), symbol));
        symbol
    }

    fn spell_choice(&mut self, parts: &[Arc<Pattern>], place: Place) -> Symbol {
        let productions = parts.iter().zip(0..).map(|(part, rank)| Production {
            children: self.spell_in_line(part, place),
            effect: Effect::Discard,
            rank,
        });
        let productions = productions.collect();
        self.helper(productions)
    }

    /// Each state is a left-recursive symbol for the non-empty text that leads to it.
    fn spell_automaton(&mut self, automaton: &ClassAutomaton, name: &str, place: Place) -> Symbol {
        let states: Vec<NonterminalId> = automaton.states.iter().map(|_| self.nonterminal(false)).collect();
        let mut endings = Vec::new();
        for (index, state) in automaton.states.iter().enumerate() {
            let before = Child::plain(Symbol::Nonterminal(states[index]));
            for (class, target) in &state.edges {
                let character = Child::plain(self.class_terminal(class, Some(name), place));
                if index == 0 {
                    self.add(states[*target], Production::new(vec![character.clone()], Effect::Discard));
                }
                self.add(states[*target], Production::new(vec![before.clone(), character], Effect::Discard));
            }
            if state.accepting {
                endings.extend((index == 0).then(Vec::new));
                endings.push(vec![before]);
            }
        }
        self.helper(endings.into_iter().map(|children| Production::new(children, Effect::Discard)).collect())
    }

    /// As for any automaton; but where it ends under a condition, its last character is a terminal that has that.
    fn spell_marked(&mut self, marked: &Marked, place: Place) -> Symbol {
        let states = marked.text_states();
        let symbols: Vec<NonterminalId> = states.iter().map(|_| self.nonterminal(false)).collect();
        let (mut endings, mut last_characters) = (Vec::new(), HashMap::new());
        for (index, state) in states.iter().enumerate() {
            let mut ways_here = vec![vec![Child::plain(Symbol::Nonterminal(symbols[index]))]];
            if index == 0 {
                ways_here.push(Vec::new());
            }
            let ways_through =
                |last: Symbol| ways_here.iter().map(move |way| [&way[..], &[Child::plain(last)]].concat());
            for (class, target) in &state.edges {
                for children in ways_through(self.class_terminal(class, None, place)) {
                    self.add(symbols[*target], Production::new(children, Effect::Discard));
                }
                let condition = states[*target].ending;
                if condition != Marked::DEAD && !marked.holds(condition) {
                    let last = last_characters.entry((ranges_of(class), condition)).or_insert_with(|| {
                        let pattern = marked.character_before(class, condition);
                        let terminal = || Terminal::new(pattern, Origin::Anonymous, "a character".to_owned(), place);
                        self.terminal(Key::Narrowed(self.bnf.terminals.len()), place, terminal)
                    });
                    endings.extend(ways_through(*last));
                }
            }
            if state.takes_end {
                endings.extend(ways_through(self.spell(&Pattern::new(Construct::End), place)));
            }
            if marked.holds(state.ending) {
                endings.extend(ways_here);
            } else if index == 0 && state.ending != Marked::DEAD {
                // An empty match has no character to carry its condition.
                endings.push(Vec::new());
            }
        }
        self.helper(endings.into_iter().map(|children| Production::new(children, Effect::Discard)).collect())
    }

    /// Lowers a lexical rule that contains itself.
    pub(super) fn recursive_rule(&mut self, symbol: NonterminalId) {
        let (id, place) = (self.rule, self.input.model.rule(self.rule).place());
        let body = self.input.spellings.body(id);
        let parts = if let Construct::Choice(parts) = &body.construct { parts } else { std::slice::from_ref(body) };
        for (index, part) in parts.iter().enumerate() {
            let children = self.spell_in_line(part, place);
            self.add(symbol, Production::new(children, Effect::Alternative(id, index)));
        }
    }
}
