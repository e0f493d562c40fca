//! A grammar's tables, loaded and ready to parse with.

use alloc::boxed::Box;
use alloc::vec;
use alloc::vec::Vec;

use once_cell::race::OnceBox;

use super::index::Index;
use crate::lex::Lexicon;
use crate::lr::LrTable;
use crate::tables::{FastTables, Kind, LexerState, Move, ParserState, ScannerState, Tables};

/// A loaded grammar. Start rules are named by their place in [`Tables::starts`].
pub struct Machine {
    pub(crate) tables: Tables,
    pub(crate) lexicon: Lexicon,
    pub(crate) lr: LrTable,
    pub(super) recursive: Option<Box<Machine>>,
    /// Built on first use: most programs never leave the fast path.
    index: OnceBox<Index>,
}

impl Machine {
    /// Loads `tables`.
    pub fn new(mut tables: Tables) -> Self {
        let is_absent = tables.fast.is_none();
        let mut fast = tables.fast.take().unwrap_or_else(|| always_consulting(&tables));
        let lexicon = Lexicon::new(&tables, &mut fast);
        let lr = LrTable::new(&tables, fast, is_absent);
        let recursive = tables.recursive.take().map(|recursive| Box::new(Self::new(*recursive)));
        Self { tables, lexicon, lr, recursive, index: OnceBox::new() }
    }

    pub(super) fn index(&self) -> &Index {
        self.index.get_or_init(|| Box::new(Index::new(&self.tables)))
    }
}

/// The fast path of a grammar that has none: one state, which leaves everything to the chart.
fn always_consulting(tables: &Tables) -> FastTables {
    let moves = core::iter::repeat_n(Move::Stop(Kind::DOUBT), tables.lexer.letter_count as usize).collect();
    let state = ParserState {
        kernel: Vec::new(),
        mode: LexerState(0),
        actions: [].into_iter().collect(),
        transitions: Vec::new(),
    };
    FastTables {
        kind_count: Kind::RESERVED as u32,
        terminal_kinds: Vec::new(),
        scanner: vec![ScannerState { moves, kind: Kind::DOUBT }],
        states: vec![state],
        encoded_states: None,
        shortcuts: Vec::new(),
        choices: vec![Vec::new()],
        guards: Vec::new(),
    }
}
