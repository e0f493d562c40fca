//! The LR table, as the main loop, trials and the chart ask it.

use alloc::boxed::Box;
use alloc::vec;
use alloc::vec::Vec;

use once_cell::race::OnceBox;

use super::precedents::Precedents;
use super::rows::{Decision, Item, MOST_SHORTCUTS, Question, RowLayout, Rows, StateRow, target};
use crate::collections::{BitMatrix, BitRow};
use crate::tables::{FastTables, Kind, ProductionId, StateId, Symbol, Tables};

#[derive(Clone, Copy)]
pub(crate) struct Reduction {
    pub(crate) left: Symbol,
    pub(crate) length: usize,
}

pub(crate) struct LrTable {
    /// Whether the Earley engine does all the work.
    pub(crate) is_absent: bool,
    /// Whether its shortcuts go past productions that an untyped tree has nodes for.
    pub(crate) has_rungs: bool,
    rows: Rows,
    reductions: Vec<Reduction>,
    /// For each production, the column of its symbol.
    columns: Vec<u32>,
    /// For each shortcut and kind, the column of the symbol that it ends with.
    shortcuts: Vec<u32>,
    choices: Vec<Vec<u32>>,
    terminal_kinds: Vec<Kind>,
    /// Made when the first trial is.
    precedents: OnceBox<Precedents>,
    /// For each state that has been asked, the terminals that it may take.
    possible: OnceBox<Vec<OnceBox<BitMatrix>>>,
}

impl LrTable {
    pub(crate) fn new(tables: &Tables, mut fast: FastTables, is_absent: bool) -> Self {
        let rows = Rows::new(tables, &mut fast);
        let (cell_of, column_of) = (|action| rows.layout.cell_of(action), |symbol| rows.layout.column_of(symbol));
        let choices = fast.choices.iter().map(|actions| actions.iter().copied().map(cell_of).collect()).collect();
        let mut shortcuts = vec![0; rows.layout.kind_count];
        for shortcut in fast.shortcuts.iter().take(MOST_SHORTCUTS as usize) {
            for &(symbol, count) in &shortcut.0 {
                shortcuts.resize(shortcuts.len() + count as usize, column_of(symbol));
            }
        }
        let (mut reductions, mut columns) = (Vec::new(), Vec::new());
        for production in &tables.productions {
            columns.push(column_of(production.left));
            let length = production.right.len();
            reductions.push(Reduction { left: production.left, length });
        }
        Self {
            is_absent,
            has_rungs: tables.productions.iter().any(|production| production.is_rung),
            rows,
            reductions,
            columns,
            shortcuts,
            choices,
            terminal_kinds: fast.terminal_kinds,
            precedents: OnceBox::new(),
            possible: OnceBox::new(),
        }
    }

    #[inline]
    pub(super) fn precedents(&self) -> &Precedents {
        self.precedents.get_or_init(|| Box::new(Precedents::new(self.rows.count)))
    }

    pub(crate) fn start_row(&self, start: usize) -> StateRow {
        self.rows.layout.row_of(StateId::new(if self.is_absent { 0 } else { start }))
    }

    #[inline(always)]
    pub(crate) fn mode(&self, row: StateRow) -> u32 {
        self.rows.cell(row, self.rows.layout.kind_count + RowLayout::MODE)
    }

    #[inline(always)]
    pub(crate) fn action(&self, row: StateRow, kind: Kind) -> Decision {
        Decision::of(self.rows.cell(row, kind.index()))
    }

    /// Whether some stack with `row` on top can go on with `terminal`.
    pub(crate) fn may_take(&self, row: StateRow, terminal: Symbol) -> bool {
        !matches!(self.action(row, self.kind_of(terminal)), Decision::Consult(Question::ERROR))
    }

    /// All the terminals that [`LrTable::may_take`] allows in `row`.
    pub(super) fn possible(&self, row: StateRow, tables: &Tables) -> BitRow<'_> {
        let states = self.possible.get_or_init(|| Box::new((0..self.rows.count).map(|_| OnceBox::new()).collect()));
        let list = || {
            let mut possible = BitMatrix::new(1, tables.symbol_count as usize);
            possible.extend(0, (0..tables.terminals.len()).filter(|&it| self.may_take(row, Symbol::new(it))));
            Box::new(possible)
        };
        states[self.rows.layout.state_of(row).index()].get_or_init(list).row(0)
    }

    /// The kind of a token that is known to be `terminal`.
    #[inline]
    pub(crate) fn kind_of(&self, terminal: Symbol) -> Kind {
        self.terminal_kinds[terminal.index()]
    }

    /// The actions to choose from, unless the question is about the token itself.
    #[inline(always)]
    pub(super) fn choices(&self, Question(cell): Question) -> Option<impl Iterator<Item = Decision>> {
        (cell & 4 == 0).then(|| self.choices[cell as usize >> 3].iter().copied().map(Decision::of))
    }

    /// The productions between which a state must choose at a token of `kind`. If the question is
    /// about the token, they are those that the state is in the middle of.
    #[inline]
    pub(crate) fn contenders(&self, row: StateRow, kind: Kind) -> Vec<ProductionId> {
        let mut productions = Vec::new();
        if let Decision::Consult(question) = self.action(row, kind) {
            for choice in self.choices(question).into_iter().flatten() {
                match choice {
                    Decision::Reduce(production) => productions.push(production),
                    Decision::Shift(next) => productions.extend(self.kernel(next).iter().map(|item| item.0)),
                    _ => {}
                }
            }
        }
        if productions.is_empty() && !self.is_absent {
            productions.extend(self.kernel(row).iter().map(|item| item.0));
        }
        productions
    }

    #[inline(always)]
    pub(crate) fn last_symbol(&self, row: StateRow) -> Symbol {
        Symbol(self.rows.cell(row, self.rows.layout.kind_count + RowLayout::LAST_SYMBOL))
    }

    #[inline(always)]
    pub(crate) fn reduction(&self, production: ProductionId) -> Reduction {
        self.reductions[production.index()]
    }

    /// The state after pushing `symbol`.
    #[inline(always)]
    pub(crate) fn go(&self, row: StateRow, symbol: Symbol) -> StateRow {
        target(self.rows.cell(row, self.rows.layout.column_of(symbol) as usize))
    }

    /// Unless the table `may_be_large`, the main loop has no code for rows that are decoded one by one.
    #[inline(always)]
    pub(crate) fn hot(&self, may_be_large: bool) -> HotTable<'_> {
        debug_assert!(may_be_large || !self.rows.are_decoded_singly());
        HotTable {
            shortcuts: &self.shortcuts,
            cells: &self.rows.cells,
            columns: &self.columns,
            kind_count: self.rows.layout.kind_count,
            large: (may_be_large && self.rows.are_decoded_singly()).then_some(&self.rows),
        }
    }

    #[inline]
    pub(crate) fn kernel(&self, row: StateRow) -> &[Item] {
        self.rows.kernel(row)
    }

    /// The kernel of the state after pushing `symbol`: empty if nothing in `row` waits for it.
    pub(crate) fn kernel_after(&self, row: StateRow, symbol: Symbol) -> &[Item] {
        // No transition leads to a start state, so row 0 marks a missing one.
        match self.go(row, symbol) {
            StateRow(0) => &[],
            next => self.kernel(next),
        }
    }
}

/// What the main loop reads at every step, as a copy that the compiler knows no store can change.
#[derive(Clone, Copy)]
pub(crate) struct HotTable<'path> {
    shortcuts: &'path [u32],
    cells: &'path [u32],
    columns: &'path [u32],
    kind_count: usize,
    large: Option<&'path Rows>,
}

impl HotTable<'_> {
    #[inline(always)]
    fn cell(self, row: StateRow, column: usize) -> u32 {
        match self.large {
            None => self.cells[row.index() + column],
            Some(rows) => rows.cell(row, column),
        }
    }

    #[inline(always)]
    pub(crate) fn mode(self, row: StateRow) -> u32 {
        self.cell(row, self.kind_count + RowLayout::MODE)
    }

    #[inline(always)]
    pub(crate) fn action(self, row: StateRow, kind: Kind) -> Decision {
        Decision::of(self.cell(row, kind.index()))
    }

    #[inline(always)]
    pub(crate) fn last_symbol(self, row: StateRow) -> Symbol {
        Symbol(self.cell(row, self.kind_count + RowLayout::LAST_SYMBOL))
    }

    /// The state after `production`, and after the idle reductions that `kind` then calls for.
    #[inline(always)]
    pub(crate) fn go_after(self, row: StateRow, production: ProductionId, kind: Kind) -> StateRow {
        let cell = self.cell(row, self.columns[production.index()] as usize);
        match (cell & MOST_SHORTCUTS) as usize {
            0 => StateRow(cell >> 8),
            shortcut => target(self.cell(row, self.shortcuts[shortcut * self.kind_count + kind.index()] as usize)),
        }
    }
}
