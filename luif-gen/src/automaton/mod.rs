//! The fast path's tables: an LALR(1) automaton, and a scanner that suits it.
//!
//! Postcondition: every action that does not look further is what the Earley engine would do on every stack
//! that reaches it with an input that goes on to be accepted.

mod actions;
pub(crate) mod lookahead;
mod modes;
mod rivals;
mod scanner;
mod shortcuts;
pub(crate) mod states;

use luif::__internal::{FastTables, ParserState, Tables, Transition};

pub(crate) use shortcuts::add_shortcuts;

use crate::graph::{Components, derivable};
use crate::pattern::Automaton;

/// The table's cells when it is loaded, at four bytes each. A larger grammar runs on Earley alone.
const MOST_CELLS: usize = 1 << 24;

pub(crate) fn build(tables: &Tables, lexer: &Automaton) -> Option<FastTables> {
    if has_huge_empty_tree(tables) {
        return None;
    }
    let states = states::build(tables, MOST_CELLS / (tables.symbol_count as usize + tables.terminals.len()))?;
    let lookaheads = lookahead::Lookaheads::new(tables, &states);
    let scanner = scanner::build(tables, lexer, &states, &lookaheads);
    if states.len() * (scanner.kinds.len() + tables.symbol_count as usize + 18) > MOST_CELLS {
        return None;
    }
    let (actions, choices) = actions::build(
        tables,
        &states,
        &lookaheads,
        &scanner,
        &rivals::Rivals::new(tables, lexer, &states, &lookaheads, &scanner),
    );
    let parser_states = states.iter().zip(&actions).zip(&scanner.modes).map(|((state, row), &mode)| ParserState {
        kernel: state.kernel.clone(),
        mode,
        actions: row.iter().copied().collect(),
        transitions: state
            .transitions
            .iter()
            .map(|&(symbol, next)| Transition { symbol, target: next, shortcut: None })
            .collect(),
    });
    let states = parser_states.collect();
    let mut fast = FastTables {
        kind_count: scanner.kinds.len() as u32,
        terminal_kinds: scanner.terminal_kinds,
        scanner: scanner.states,
        states,
        encoded_states: None,
        shortcuts: Vec::new(),
        choices,
        guards: scanner.guards,
    };
    add_shortcuts(&tables.productions, &mut fast);
    Some(fast)
}

/// Empty symbols that double at each level make a tree exponential in the grammar's size from no
/// input at all. The fast path counts no steps, so only the Earley engine could stop at a limit.
fn has_huge_empty_tree(tables: &Tables) -> bool {
    const MOST_NODES: u64 = 1000;
    let count = tables.symbol_count as usize;
    let clauses = tables
        .productions
        .iter()
        .map(|it| (it.left.index(), Vec::from_iter(it.right.iter().map(|child| child.index()))));
    let nullable = derivable(count, clauses.clone());
    let mut forms: Vec<Vec<Vec<usize>>> = vec![Vec::new(); count];
    for (left, children) in clauses.filter(|(_, children)| children.iter().all(|&child| nullable[child])) {
        forms[left].push(children);
    }
    let mut nodes = vec![0; count];
    for symbol in Components::new(&forms.iter().map(|forms| forms.concat()).collect::<Vec<_>>()).members.concat() {
        nodes[symbol] =
            1 + forms[symbol].iter().map(|form| form.iter().map(|&child| nodes[child]).sum()).max().unwrap_or(0);
        if nodes[symbol] > MOST_NODES {
            return true;
        }
    }
    false
}
