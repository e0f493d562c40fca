//! Dropping what cannot take part in a parse, and putting the terminals in their final order.

use super::{Bnf, NonterminalId, Production, Symbol, Terminal, TerminalId};
use crate::graph::{Components, reachable};

pub(super) fn tidy(mut bnf: Bnf) -> Bnf {
    let productive = bnf.productive();
    for nonterminal in &mut bnf.nonterminals {
        nonterminal.productions.retain(|production| production.premises().into_iter().all(|child| productive[child]));
    }
    let nonterminals = drop_unreachable(&mut bnf);
    let terminals = sort_terminals(&mut bnf.terminals);
    for child in bnf.nonterminals.iter_mut().flat_map(|it| &mut it.productions).flat_map(|it| &mut it.children) {
        child.symbol = match child.symbol {
            Symbol::Terminal(id) => Symbol::Terminal(terminals[id.index()]),
            Symbol::Nonterminal(id) => Symbol::Nonterminal(nonterminals[id.index()]),
        };
    }
    for root in &mut bnf.roots {
        *root = nonterminals[root.index()];
    }
    debug_assert!(is_productive(&bnf), "every nonterminal below a root derives some text");
    debug_assert!(!has_cycle(&bnf), "no nonterminal derives itself");
    bnf
}

/// Returns the new number of each nonterminal that is kept.
fn drop_unreachable(bnf: &mut Bnf) -> Vec<NonterminalId> {
    let successors: Vec<Vec<usize>> =
        bnf.nonterminals.iter().map(|it| it.productions.iter().flat_map(Production::premises).collect()).collect();
    let kept = reachable(&successors, bnf.roots.iter().map(|root| root.index()));
    let mut numbers = Vec::new();
    for (nonterminal, is_kept) in std::mem::take(&mut bnf.nonterminals).into_iter().zip(kept) {
        numbers.push(NonterminalId::new(bnf.nonterminals.len()));
        if is_kept {
            bnf.nonterminals.push(nonterminal);
        }
    }
    numbers
}

/// Returns the new number of each terminal.
fn sort_terminals(terminals: &mut Vec<Terminal>) -> Vec<TerminalId> {
    let mut order: Vec<usize> = (0..terminals.len()).collect();
    order[1..]
        .sort_by_key(|&id| (terminals[id].skipped, terminals[id].adjacent_copy_of.is_some(), terminals[id].place));
    let mut numbers = vec![TerminalId::default(); order.len()];
    for (number, &id) in order.iter().enumerate() {
        numbers[id] = TerminalId::new(number);
    }
    *terminals = order.iter().map(|&id| terminals[id].clone()).collect();
    for original in terminals.iter_mut().filter_map(|terminal| terminal.adjacent_copy_of.as_mut()) {
        *original = numbers[original.index()];
    }
    numbers
}

fn is_productive(bnf: &Bnf) -> bool {
    let mut symbols = (0..).map(NonterminalId).zip(bnf.productive());
    symbols.all(|(id, is_productive)| is_productive || bnf.roots.contains(&id))
}

fn has_cycle(bnf: &Bnf) -> bool {
    let nullable = bnf.nullable(None);
    let mut alone = vec![Vec::new(); bnf.nonterminals.len()];
    for (left, production) in bnf.productions() {
        let solid = production.children.iter().filter(|child| !child.is_nullable(&nullable)).count();
        for child in production.children.iter().filter(|child| solid == usize::from(!child.is_nullable(&nullable))) {
            alone[left.index()].extend(child.symbol.nonterminal().map(NonterminalId::index));
        }
    }
    let components = Components::new(&alone);
    (0..alone.len()).any(|symbol| components.is_on_cycle(symbol))
}
