//! From text to tokens: the fast scanner, the exact lexer, layout, and the user's own tokens and functions.

mod alphabet;
mod closing;
mod custom;
mod exact;
mod exits;
mod feed;
mod fragments;
mod gaps;
mod hooks;
mod index;
mod layout;
mod lookahead;
mod matcher;
mod misfit;
mod readings;
mod runs;
mod scanner;
mod supplied;

use alloc::boxed::Box;
use alloc::vec::Vec;

use alphabet::Alphabet;
pub(crate) use custom::Fault;
pub(crate) use exact::{ExactLexer, RecursiveMatch, RecursiveTokens, Wanted};
pub(crate) use feed::{Bookmark, Feed, Offer, Stream};
pub(crate) use gaps::GapReader;
pub(crate) use hooks::{Hooks, WithState};
use index::LexerIndex;
pub(crate) use index::terminals_where;
pub(crate) use layout::Gap;
pub use matcher::{Candidate, Match};
pub(crate) use misfit::{Misfit, SavedFeed};
use once_cell::race::OnceBox;
pub(crate) use readings::Readings;
pub use runs::{run_of, run_until};
use scanner::ScanTable;
pub(crate) use scanner::{Lexeme, TableScanner};
pub use scanner::{Scanner, Scanning};

use crate::tables::{FastTables, Kind, Symbol, Tables};

/// A grammar's tokens, loaded and ready to scan with.
pub(crate) struct Lexicon {
    alphabet: Alphabet,
    scanner: ScanTable,
    /// As [`FastTables::guards`].
    guards: Vec<(Vec<Symbol>, Kind)>,
    /// Whether some terminal has a `guard` or a `taken` function.
    pub(crate) has_guards: bool,
    /// Whether some terminal must touch the token before it.
    has_adjacent: bool,
    /// Built on first use: most programs need only the scanner.
    index: OnceBox<LexerIndex>,
}

impl Lexicon {
    pub(crate) fn new(tables: &Tables, fast: &mut FastTables) -> Self {
        Self {
            alphabet: Alphabet::new(&tables.lexer),
            scanner: ScanTable::new(&fast.scanner, tables.lexer.letter_count as usize),
            guards: core::mem::take(&mut fast.guards),
            has_guards: tables.terminals.iter().any(|terminal| terminal.has_guard || terminal.has_listener),
            has_adjacent: tables.terminals.iter().any(|terminal| terminal.adjacent_copy_of.is_some()),
            index: OnceBox::new(),
        }
    }

    /// `tables` are those that it was loaded from.
    pub(crate) fn index(&self, tables: &Tables) -> &LexerIndex {
        self.index.get_or_init(|| Box::new(LexerIndex::new(tables)))
    }
}
