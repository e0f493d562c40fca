//! `skip = none`. The gap between two tokens belongs to the lowest alternative that holds both. Where
//! that forbids skipped text, the second token is an *adjacent copy* of its terminal, and each symbol
//! that starts with it is a copy too. With `^` for what must touch the token before it:
//!
//! ```text
//! before:  Call -> Name Arguments, skip = none    Arguments -> '(' Name ')'
//! after:   Call -> Name ^Arguments                ^Arguments -> ^'(' Name ')'
//! ```
//!
//! Postcondition: as after lowering, and a copy of a terminal differs from it only in `adjacent_copy_of`.

use luif::__internal::Supplier;

use super::copies::Copies;
use super::{Bnf, Child, Effect, Input, NonterminalId, Production, Symbol, Terminal, TerminalId, restrictions};
use crate::diagnostic::Diagnostic;
use crate::graph::Interner;
use crate::model::Alternative;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Key {
    symbol: NonterminalId,
    /// Whether its first token touches the one before.
    touches: bool,
    /// Whether it is a group or a sequence in an alternative with `skip = none`.
    is_inside: bool,
}

struct Adjacency<'bnf> {
    bnf: &'bnf Bnf,
    /// For each rule, which of its alternatives have the adverb.
    is_adjacent: Vec<Vec<bool>>,
    nullable: Vec<bool>,
    copies: Copies<Key>,
    terminals: Interner<TerminalId>,
}

/// It runs when the terminals are final, so that their copies are whole.
pub(crate) fn apply_adjacency(mut bnf: Bnf, input: Input<'_>) -> Result<Bnf, Diagnostic> {
    let is_adjacent: Vec<Vec<bool>> =
        input.model.rules.iter().map(|rule| rule.alternatives().map(Alternative::is_adjacent).collect()).collect();
    if !is_adjacent.iter().flatten().any(|&it| it) || !bnf.terminals.iter().any(|terminal| terminal.skipped) {
        return Ok(bnf);
    }
    let (nullable, copies) = (bnf.nullable(None), Copies::new(&bnf));
    let mut adjacency = Adjacency { bnf: &bnf, is_adjacent, nullable, copies, terminals: Interner::new() };
    let roots: Vec<NonterminalId> =
        bnf.roots.iter().map(|&symbol| adjacency.copy(Key { symbol, touches: false, is_inside: false })).collect();
    while let Some((key, copy)) = adjacency.copies.next_pending() {
        for production in &bnf.nonterminals[key.symbol.index()].productions {
            adjacency.add_forms(copy, production, key);
        }
    }
    let Adjacency { copies, terminals, .. } = adjacency;
    bnf.nonterminals.extend(copies.into_nonterminals());
    bnf.roots = roots;
    for original in terminals.values {
        bnf.terminals.push(Terminal { adjacent_copy_of: Some(original), ..bnf.terminals[original.index()].clone() });
    }
    restrictions::rewrite(bnf, input)
}

impl Adjacency<'_> {
    fn copy(&mut self, key: Key) -> NonterminalId {
        self.copies.of(key, &self.bnf.nonterminals[key.symbol.index()])
    }

    fn add_forms(&mut self, left: NonterminalId, production: &Production, key: Key) {
        let is_tight = match production.effect {
            Effect::Alternative(rule, index) => self.is_adjacent[rule.index()][index],
            _ => key.is_inside,
        };
        let children = &production.children;
        if is_tight == key.touches {
            let children = children.iter().map(|child| self.child(child, is_tight, is_tight)).collect();
            return self.copies.add(left, Production { children, ..*production });
        }
        // The gap before the first child with text is not this production's, so each such child makes a form.
        let optional = children.iter().take_while(|child| child.is_nullable(&self.nullable)).count();
        for first in 0..=optional {
            let mut form = Vec::new();
            for (index, child) in children.iter().enumerate() {
                form.push(match index.cmp(&first) {
                    std::cmp::Ordering::Less => Child { only_empty: true, ..child.clone() },
                    std::cmp::Ordering::Equal => Child { non_empty: true, ..self.child(child, key.touches, is_tight) },
                    std::cmp::Ordering::Greater => self.child(child, is_tight, is_tight),
                });
            }
            self.copies.add(left, Production { children: form, ..*production });
        }
    }

    fn child(&mut self, child: &Child, touches: bool, is_tight: bool) -> Child {
        let symbol = match child.symbol {
            Symbol::Nonterminal(symbol) => {
                let is_inside = is_tight && !self.bnf.nonterminals[symbol.index()].is_rule;
                Symbol::Nonterminal(self.copy(Key { symbol, touches, is_inside }))
            }
            // Layout is made of skipped text, and another lexer's tokens come with none.
            Symbol::Terminal(id)
                if touches
                    && !matches!(self.bnf.terminals[id.index()].supplier, Supplier::Layout | Supplier::Stream) =>
            {
                Symbol::Terminal(TerminalId::new(self.bnf.terminals.len() + self.terminals.intern(id)))
            }
            plain => plain,
        };
        Child { symbol, ..child.clone() }
    }
}
