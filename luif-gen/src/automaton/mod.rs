//! The fast path's tables: an LALR(1) automaton, and a scanner that suits it.
//!
//! Postcondition: every action but `Consult` is what the Earley engine would do on every stack
//! that reaches it with an input that goes on to be accepted.

mod actions;
pub(crate) mod lookahead;
mod scanner;
pub(crate) mod states;

use luif::__internal::{FastTables, ParserState, Tables};

use crate::lexer::Automaton;

/// The table's cells when it is loaded, at four bytes each. A larger grammar runs on Earley alone.
const MOST_CELLS: usize = 1 << 24;

pub(crate) fn build(tables: &Tables, lexer: &Automaton) -> Option<FastTables> {
    let states = states::build(tables, MOST_CELLS / (tables.symbol_count as usize + tables.terminals.len()))?;
    let lookaheads = lookahead::Lookaheads::new(tables, &states);
    let scanner = scanner::build(tables, lexer, &states, &lookaheads);
    if states.len() * scanner.kinds.len() > MOST_CELLS {
        return None;
    }
    let (actions, choices) = actions::build(tables, &states, &lookaheads, &scanner);
    let mut shortcuts = actions::Shortcuts::new(tables, &actions);
    let parser_states = states.iter().zip(&actions).zip(&scanner.modes).map(|((state, row), &mode)| ParserState {
        kernel: state.kernel.clone(),
        mode,
        actions: row.iter().copied().collect(),
        transitions: state
            .transitions
            .iter()
            .map(|&(symbol, next)| (symbol, (next, shortcuts.find(state, symbol, tables.terminals.len()))))
            .collect(),
    });
    let states = parser_states.collect();
    Some(FastTables {
        kind_count: scanner.kinds.len() as u32,
        scanner: scanner.states,
        states,
        shortcuts: shortcuts.into_rows(),
        choices,
    })
}
