//! The deterministic engine's tables, laid out for speed.

mod runs;
mod scanner;
mod trial;

use alloc::vec;
use alloc::vec::Vec;

pub use runs::{run_of, run_until};
use scanner::ScanTable;
pub(crate) use scanner::{Lexeme, TableScanner};
pub use scanner::{Scanner, Scanning};
pub(crate) use trial::Trial;

use crate::tables::{
    Action, FastTables, Kind, LexerState, Move, ParserState, ProductionId, ScannerState, StateId, Symbol, Tables,
    Transition,
};
use crate::{Span, index_type};

index_type!(
    /// An LR state, as the offset of its row, which saves a multiplication at each step.
    pub(crate) Row
);

/// An [`Action`] as the loop takes it.
pub(crate) enum Cell {
    Consult(u32),
    Skip,
    Accept,
    Shift(Row),
    Reduce(ProductionId),
}

#[derive(Clone, Copy)]
pub(crate) struct Reduction {
    pub(crate) left: Symbol,
    pub(crate) length: usize,
}

/// The LR table. A row has an action for each kind, the scanner's mode, the symbol that leads to the
/// state, and a transition for each symbol. An action is a tag under its argument. A transition is
/// a row above one byte: the number of its shortcut, counted from 1, or else 0.
pub(crate) struct FastPath {
    /// Whether the general engine does all the work.
    pub(crate) is_absent: bool,
    cells: Vec<u32>,
    kind_count: usize,
    width: usize,
    reductions: Vec<Reduction>,
    /// For each production, the column of its symbol.
    columns: Vec<u32>,
    /// For each shortcut and kind, the column of the symbol that it ends with.
    shortcuts: Vec<u32>,
    choices: Vec<Vec<u32>>,
    terminal_kinds: Vec<Kind>,
    kernels: Vec<Vec<(ProductionId, u32)>>,
    scanner: ScanTable,
}

const SHIFT: u32 = 1;
const REDUCE: u32 = 2;
const SKIP: u32 = 4;
const ACCEPT: u32 = 12;

impl Cell {
    #[inline(always)]
    fn of(cell: u32) -> Self {
        match cell {
            _ if cell & SHIFT != 0 => Self::Shift(Row(cell >> 2)),
            _ if cell & REDUCE != 0 => Self::Reduce(ProductionId(cell >> 2)),
            SKIP => Self::Skip,
            ACCEPT => Self::Accept,
            _ => Self::Consult(cell >> 3),
        }
    }
}

impl FastPath {
    /// Without tables, it has one state, which consults on everything.
    pub(crate) fn new(tables: &Tables, fast: Option<FastTables>) -> Self {
        let is_absent = fast.is_none();
        let fast = fast.unwrap_or_else(|| always_consulting(tables));
        let kind_count = fast.kind_count as usize;
        let width = kind_count + 2 + tables.symbol_count as usize;
        let row_of = |state: StateId| Row::new(state.index() * width);
        let cell_of = |action: Action| match action {
            Action::Consult(choices) => choices.0 << 3,
            Action::Skip => SKIP,
            Action::Accept => ACCEPT,
            Action::Shift(next) => row_of(next).0 << 2 | SHIFT,
            Action::Reduce(production) => production.0 << 2 | REDUCE,
        };
        let choices = fast.choices.iter().map(|actions| actions.iter().copied().map(cell_of).collect()).collect();
        let mut cells = vec![0; fast.states.len() * width];
        let column_of = |symbol: Symbol| kind_count as u32 + 2 + symbol.0;
        let mut kernels = Vec::new();
        for (state, row) in fast.states.into_iter().zip(cells.chunks_mut(width)) {
            for (cell, action) in row.iter_mut().zip(state.actions.iter()) {
                *cell = cell_of(action);
            }
            row[kind_count] = state.mode.0;
            if let Some(&(production, offset @ 1..)) = state.kernel.first() {
                row[kind_count + 1] = tables.productions[production.index()].right[offset as usize - 1].0;
            }
            for Transition { symbol, target: next, shortcut } in state.transitions {
                // A shortcut only saves time, so those that do not fit can go.
                let shortcut = shortcut.map(|shortcut| shortcut.0 + 1).filter(|&number| number < 256).unwrap_or(0);
                row[column_of(symbol) as usize] = row_of(next).0 << 8 | shortcut;
            }
            kernels.push(state.kernel);
        }
        let mut shortcuts = vec![0; kind_count];
        for shortcut in fast.shortcuts.iter().take(255) {
            shortcuts.extend(shortcut.iter().map(column_of));
        }
        let (mut reductions, mut columns) = (Vec::new(), Vec::new());
        for production in &tables.productions {
            columns.push(column_of(production.left));
            let length = production.right.len();
            reductions.push(Reduction { left: production.left, length });
        }
        let scanner = ScanTable::new(&fast.scanner, tables.lexer.letter_count as usize);
        let terminal_kinds = fast.terminal_kinds;
        Self {
            is_absent,
            cells,
            kind_count,
            width,
            reductions,
            columns,
            shortcuts,
            choices,
            terminal_kinds,
            kernels,
            scanner,
        }
    }

    pub(crate) fn start_row(&self, start: usize) -> Row {
        Row::new(if self.is_absent { 0 } else { start * self.width })
    }

    #[inline(always)]
    pub(crate) fn mode(&self, row: Row) -> u32 {
        self.table().mode(row)
    }

    #[inline(always)]
    pub(crate) fn action(&self, row: Row, kind: Kind) -> Cell {
        self.table().action(row, kind)
    }

    /// Whether some stack with `row` on top can go on with `terminal`.
    pub(crate) fn may_take(&self, row: Row, terminal: Symbol) -> bool {
        !matches!(self.action(row, self.terminal_kinds[terminal.index()]), Cell::Consult(0))
    }

    /// A token that is known to be `terminal`, as the scanner would give it.
    #[inline]
    pub(crate) fn lexeme(&self, terminal: Symbol, span: Span) -> Lexeme {
        Lexeme { kind: self.terminal_kinds[terminal.index()], start: span.start(), end: span.end() }
    }

    #[inline(always)]
    fn choices(&self, choices: u32) -> &[u32] {
        &self.choices[choices as usize]
    }

    #[inline(always)]
    pub(crate) fn last_symbol(&self, row: Row) -> Symbol {
        Symbol(self.cells[row.index() + self.kind_count + 1])
    }

    #[inline(always)]
    pub(crate) fn reduction(&self, production: ProductionId) -> Reduction {
        self.reductions[production.index()]
    }

    /// The state after pushing `symbol`.
    #[inline(always)]
    pub(crate) fn go(&self, row: Row, symbol: Symbol) -> Row {
        Row(self.cells[row.index() + self.kind_count + 2 + symbol.index()] >> 8)
    }

    #[inline(always)]
    pub(crate) fn table(&self) -> Table<'_> {
        Table { shortcuts: &self.shortcuts, cells: &self.cells, columns: &self.columns, kind_count: self.kind_count }
    }

    pub(crate) fn kernel(&self, row: Row) -> &[(ProductionId, u32)] {
        &self.kernels[row.index() / self.width]
    }

    /// The kernel of the state after pushing `symbol`: empty if nothing in `row` waits for it.
    pub(crate) fn kernel_after(&self, row: Row, symbol: Symbol) -> &[(ProductionId, u32)] {
        // No transition leads to a start state, so row 0 marks a missing one.
        match self.go(row, symbol) {
            Row(0) => &[],
            next => self.kernel(next),
        }
    }
}

/// What the main loop reads at every step, as a copy that the compiler knows no store can change.
#[derive(Clone, Copy)]
pub(crate) struct Table<'path> {
    shortcuts: &'path [u32],
    cells: &'path [u32],
    columns: &'path [u32],
    kind_count: usize,
}

impl Table<'_> {
    #[inline(always)]
    pub(crate) fn mode(self, row: Row) -> u32 {
        self.cells[row.index() + self.kind_count]
    }

    #[inline(always)]
    pub(crate) fn action(self, row: Row, kind: Kind) -> Cell {
        Cell::of(self.cells[row.index() + kind.index()])
    }

    /// The state after `production`, and after the transparent reductions that `kind` then calls for.
    #[inline(always)]
    pub(crate) fn go_after(self, row: Row, production: ProductionId, kind: Kind) -> Row {
        let cell = self.cells[row.index() + self.columns[production.index()] as usize];
        match cell & 255 {
            0 => Row(cell >> 8),
            shortcut => Row(self.cells
                [row.index() + self.shortcuts[shortcut as usize * self.kind_count + kind.index()] as usize]
                >> 8),
        }
    }
}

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
        shortcuts: Vec::new(),
        choices: vec![Vec::new()],
    }
}
