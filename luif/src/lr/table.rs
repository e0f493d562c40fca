//! The LR table, laid out for speed.
//!
//! ```text
//! a row:  | an action for each kind | scanner mode | last symbol | a transition for each symbol |
//!
//!                 31            3   2   1   0
//! an action:     | the next row       | 0 | 1 |   shift
//!                | a production       | 1 | 0 |   reduce
//!                | a list         | 0 | 0 | 0 |   consult on these choices
//!                | 0 to 3         | 1 | 0 | 0 |   skip, accept, doubt, guard
//!
//!                 31              12 11            0
//! a transition:  | the next row / 16 | shortcut + 1 |   0 on the right if there is none
//! ```

use alloc::boxed::Box;
use alloc::vec;
use alloc::vec::Vec;

use once_cell::race::OnceBox;

use super::precedents::Precedents;
use crate::index_type;
use crate::tables::{Action, ChoicesId, FastTables, Kind, ProductionId, StateId, Symbol, Tables, Transition};

index_type!(
    /// An LR state, as the offset of its row, which saves a multiplication at each step.
    pub(crate) StateRow
);

/// An [`Action`] as the loop takes it.
pub(crate) enum Decision {
    Consult(Question),
    Skip,
    Accept,
    Shift(StateRow),
    Reduce(ProductionId),
}

/// What the table leaves open. The main loop has no use for the details, so they stay packed.
#[derive(Clone, Copy, PartialEq)]
pub(crate) struct Question(u32);

impl Question {
    pub(crate) const DOUBT: Self = Self(2 << 3 | 4);
    pub(crate) const GUARD: Self = Self(3 << 3 | 4);
    const ERROR: Self = Self(ChoicesId::NONE.0 << 3);
}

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
    kinds: Vec<Vec<Symbol>>,
    kernels: Vec<Vec<(ProductionId, u32)>>,
    /// Made when the first trial is.
    precedents: OnceBox<Precedents>,
}

const ROW_ALIGNMENT: u32 = 16;
const MOST_SHORTCUTS: u32 = (1 << 12) - 1;
const SHIFT: u32 = 1;
const REDUCE: u32 = 2;
const SKIP: u32 = 4;
const ACCEPT: u32 = 12;

impl Decision {
    #[inline(always)]
    fn of(cell: u32) -> Self {
        match cell {
            _ if cell & SHIFT != 0 => Self::Shift(StateRow(cell >> 2)),
            _ if cell & REDUCE != 0 => Self::Reduce(ProductionId(cell >> 2)),
            SKIP => Self::Skip,
            ACCEPT => Self::Accept,
            _ => Self::Consult(Question(cell)),
        }
    }
}

impl LrTable {
    pub(crate) fn new(tables: &Tables, fast: FastTables, is_absent: bool) -> Self {
        let kind_count = fast.kind_count as usize;
        let width = (kind_count + 2 + tables.symbol_count as usize).next_multiple_of(ROW_ALIGNMENT as usize);
        let row_of = |state: StateId| StateRow::new(state.index() * width);
        let cell_of = |action: Action| match action {
            Action::Consult(choices) => choices.0 << 3,
            Action::Doubt => Question::DOUBT.0,
            Action::Guard => Question::GUARD.0,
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
                let shortcut =
                    shortcut.map(|shortcut| shortcut.0 + 1).filter(|&number| number <= MOST_SHORTCUTS).unwrap_or(0);
                row[column_of(symbol) as usize] = row_of(next).0 << 8 | shortcut;
            }
            kernels.push(state.kernel);
        }
        let mut shortcuts = vec![0; kind_count];
        for shortcut in fast.shortcuts.iter().take(MOST_SHORTCUTS as usize) {
            shortcuts.extend(shortcut.iter().map(column_of));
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
            cells,
            kind_count,
            width,
            reductions,
            columns,
            shortcuts,
            choices,
            terminal_kinds: fast.terminal_kinds,
            kinds: fast.kinds,
            kernels,
            precedents: OnceBox::new(),
        }
    }

    #[inline]
    pub(super) fn precedents(&self) -> &Precedents {
        self.precedents.get_or_init(|| Box::new(Precedents::new(self.kernels.len())))
    }

    pub(crate) fn start_row(&self, start: usize) -> StateRow {
        StateRow::new(if self.is_absent { 0 } else { start * self.width })
    }

    #[inline(always)]
    pub(crate) fn mode(&self, row: StateRow) -> u32 {
        self.hot().mode(row)
    }

    #[inline(always)]
    pub(crate) fn action(&self, row: StateRow, kind: Kind) -> Decision {
        self.hot().action(row, kind)
    }

    /// Whether some stack with `row` on top can go on with `terminal`.
    pub(crate) fn may_take(&self, row: StateRow, terminal: Symbol) -> bool {
        !matches!(self.action(row, self.kind_of(terminal)), Decision::Consult(Question::ERROR))
    }

    /// The kind of a token that is known to be `terminal`.
    #[inline]
    pub(crate) fn kind_of(&self, terminal: Symbol) -> Kind {
        self.terminal_kinds[terminal.index()]
    }

    /// The terminals of a kind for which some state asks the guards.
    pub(crate) fn terminals_of(&self, kind: Kind) -> &[Symbol] {
        &self.kinds[kind.index()]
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
        Symbol(self.cells[row.index() + self.kind_count + 1])
    }

    #[inline(always)]
    pub(crate) fn reduction(&self, production: ProductionId) -> Reduction {
        self.reductions[production.index()]
    }

    /// The state after pushing `symbol`.
    #[inline(always)]
    pub(crate) fn go(&self, row: StateRow, symbol: Symbol) -> StateRow {
        target(self.cells[row.index() + self.kind_count + 2 + symbol.index()])
    }

    #[inline(always)]
    pub(crate) fn hot(&self) -> HotTable<'_> {
        HotTable { shortcuts: &self.shortcuts, cells: &self.cells, columns: &self.columns, kind_count: self.kind_count }
    }

    pub(crate) fn kernel(&self, row: StateRow) -> &[(ProductionId, u32)] {
        &self.kernels[row.index() / self.width]
    }

    /// The kernel of the state after pushing `symbol`: empty if nothing in `row` waits for it.
    pub(crate) fn kernel_after(&self, row: StateRow, symbol: Symbol) -> &[(ProductionId, u32)] {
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
}

impl HotTable<'_> {
    #[inline(always)]
    pub(crate) fn mode(self, row: StateRow) -> u32 {
        self.cells[row.index() + self.kind_count]
    }

    #[inline(always)]
    pub(crate) fn action(self, row: StateRow, kind: Kind) -> Decision {
        Decision::of(self.cells[row.index() + kind.index()])
    }

    /// The state after `production`, and after the idle reductions that `kind` then calls for.
    #[inline(always)]
    pub(crate) fn go_after(self, row: StateRow, production: ProductionId, kind: Kind) -> StateRow {
        let cell = self.cells[row.index() + self.columns[production.index()] as usize];
        match (cell & MOST_SHORTCUTS) as usize {
            0 => StateRow(cell >> 8),
            shortcut => {
                target(self.cells[row.index() + self.shortcuts[shortcut * self.kind_count + kind.index()] as usize])
            }
        }
    }
}

#[inline(always)]
fn target(transition: u32) -> StateRow {
    StateRow(transition >> 8 & !(ROW_ALIGNMENT - 1))
}
