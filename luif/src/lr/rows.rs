//! The rows of the LR table, laid out for speed.
//!
//! ```text
//! a row:  | an action for each kind | scanner mode | last symbol | state | a transition for each symbol |
//!
//!                 31            3   2   1   0
//! an action:     | the next row       | 0 | 1 |   shift
//!                | a production       | 1 | 0 |   reduce
//!                | a list         | 0 | 0 | 0 |   consult on these choices
//!                | 0 to 3         | 1 | 0 | 0 |   skip, accept, doubt, mark
//!
//!                 31              12 11            0
//! a transition:  | the next row / 16 | shortcut + 1 |   0 on the right if there is none
//! ```
//!
//! The rows of most grammars lie end to end. A very large one would take tens of megabytes so, of which
//! a short input needs little, so its rows are decoded one by one as they are first used.

use alloc::boxed::Box;
use alloc::vec;
use alloc::vec::Vec;

use once_cell::race::OnceBox;

use crate::index_type;
use crate::tables::{Action, ChoicesId, EncodedStates, FastTables, ParserState, ProductionId, StateId, Symbol, Tables};

index_type!(
    /// An LR state, as the offset of its row, which saves a multiplication at each step. Rows that
    /// are decoded one by one count as 16 cells.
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
pub(crate) struct Question(pub(super) u32);

impl Question {
    pub(crate) const DOUBT: Self = Self(2 << 3 | 4);
    pub(crate) const MARK: Self = Self(3 << 3 | 4);
    pub(super) const ERROR: Self = Self(ChoicesId::NONE.0 << 3);
}

const ROW_ALIGNMENT: u32 = 16;
pub(super) const MOST_SHORTCUTS: u32 = (1 << 12) - 1;
const SHIFT: u32 = 1;
const REDUCE: u32 = 2;
const SKIP: u32 = 4;
const ACCEPT: u32 = 12;

impl Decision {
    #[inline(always)]
    pub(super) fn of(cell: u32) -> Self {
        match cell {
            _ if cell & SHIFT != 0 => Self::Shift(StateRow(cell >> 2)),
            _ if cell & REDUCE != 0 => Self::Reduce(ProductionId(cell >> 2)),
            SKIP => Self::Skip,
            ACCEPT => Self::Accept,
            _ => Self::Consult(Question(cell)),
        }
    }
}

#[inline(always)]
pub(super) fn target(transition: u32) -> StateRow {
    StateRow(transition >> 8 & !(ROW_ALIGNMENT - 1))
}

/// A production, and how many of its symbols are on the stack.
pub(super) type Item = (ProductionId, u32);

/// Where things are in a row.
pub(super) struct RowLayout {
    pub(super) kind_count: usize,
    width: usize,
    /// From one state's `StateRow` to the next's.
    stride: usize,
    /// The symbols of all productions, and where those of each start.
    symbols: Vec<Symbol>,
    first_symbols: Vec<usize>,
}

impl RowLayout {
    /// The columns after the actions.
    pub(super) const MODE: usize = 0;
    pub(super) const LAST_SYMBOL: usize = 1;
    const STATE: usize = 2;
    pub(super) const TRANSITIONS: usize = 3;

    pub(super) fn row_of(&self, state: StateId) -> StateRow {
        StateRow::new(state.index() * self.stride)
    }

    pub(super) fn state_of(&self, row: StateRow) -> StateId {
        StateId::new(row.index() / self.stride)
    }

    pub(super) fn column_of(&self, symbol: Symbol) -> u32 {
        (self.kind_count + Self::TRANSITIONS) as u32 + symbol.0
    }

    pub(super) fn cell_of(&self, action: Action) -> u32 {
        match action {
            Action::Consult(choices) => choices.0 << 3,
            Action::Doubt => Question::DOUBT.0,
            Action::Mark => Question::MARK.0,
            Action::Skip => SKIP,
            Action::Accept => ACCEPT,
            Action::Shift(next) => self.row_of(next).0 << 2 | SHIFT,
            Action::Reduce(production) => production.0 << 2 | REDUCE,
        }
    }

    fn fill(&self, row: &mut [u32], id: StateId, state: &ParserState) {
        let mut column = 0;
        for &(action, count) in &state.actions.0 {
            row[column..][..count as usize].fill(self.cell_of(action));
            column += count as usize;
        }
        (row[self.kind_count + Self::MODE], row[self.kind_count + Self::STATE]) = (state.mode.0, id.0);
        if let Some(&(production, offset @ 1..)) = state.kernel.first() {
            row[self.kind_count + Self::LAST_SYMBOL] =
                self.symbols[self.first_symbols[production.index()] + offset as usize - 1].0;
        }
        for transition in &state.transitions {
            // A shortcut only saves time, so those that do not fit can go.
            let shortcut = transition.shortcut.map(|it| it.0 + 1).filter(|&number| number <= MOST_SHORTCUTS);
            row[self.column_of(transition.symbol) as usize] =
                self.row_of(transition.target).0 << 8 | shortcut.unwrap_or(0);
        }
    }
}

pub(super) struct Rows {
    pub(super) layout: RowLayout,
    pub(super) count: usize,
    /// These two are empty if the rows are decoded one by one.
    pub(super) cells: Vec<u32>,
    kernels: Vec<Vec<Item>>,
    waiting: Option<(EncodedStates, Vec<OnceBox<DecodedRow>>)>,
}

struct DecodedRow {
    cells: Vec<u32>,
    kernel: Vec<Item>,
}

impl Rows {
    /// Takes the states out of `fast`.
    pub(super) fn new(tables: &Tables, fast: &mut FastTables) -> Self {
        let kind_count = fast.kind_count as usize;
        let width = (kind_count + RowLayout::TRANSITIONS + tables.symbol_count as usize)
            .next_multiple_of(ROW_ALIGNMENT as usize);
        let mut layout = RowLayout { kind_count, width, stride: width, symbols: Vec::new(), first_symbols: Vec::new() };
        for production in &tables.productions {
            layout.first_symbols.push(layout.symbols.len());
            layout.symbols.extend(&production.right);
        }
        let (count, is_large) = (fast.state_count(), fast.is_large(tables.symbol_count));
        let mut rows = Self { layout, count, cells: Vec::new(), kernels: Vec::new(), waiting: None };
        if let Some(encoded) = fast.encoded_states.take_if(|_| is_large) {
            rows.layout.stride = ROW_ALIGNMENT as usize;
            rows.waiting = Some((encoded, (0..count).map(|_| OnceBox::new()).collect()));
            return rows;
        }
        rows.cells = vec![0; count * width];
        let mut decoded = core::mem::take(&mut fast.states).into_iter();
        for (id, row) in (0..).map(StateId).zip(rows.cells.chunks_mut(width)) {
            let state = fast.encoded_states.as_ref().map(|encoded| encoded.state(id)).or_else(|| decoded.next());
            let state = state.expect("the states are either encoded or not");
            rows.layout.fill(row, id, &state);
            rows.kernels.push(state.kernel);
        }
        rows
    }

    pub(super) fn are_decoded_singly(&self) -> bool {
        self.waiting.is_some()
    }

    #[inline(always)]
    fn decoded(&self, row: StateRow) -> Option<&DecodedRow> {
        let (encoded, rows) = self.waiting.as_ref()?;
        let id = StateId(row.0 / ROW_ALIGNMENT);
        Some(rows[id.index()].get().unwrap_or_else(|| self.decode(encoded, &rows[id.index()], id)))
    }

    #[cold]
    fn decode<'row>(&self, encoded: &EncodedStates, slot: &'row OnceBox<DecodedRow>, id: StateId) -> &'row DecodedRow {
        slot.get_or_init(|| {
            let (state, mut cells) = (encoded.state(id), vec![0; self.layout.width]);
            self.layout.fill(&mut cells, id, &state);
            Box::new(DecodedRow { cells, kernel: state.kernel })
        })
    }

    #[inline(always)]
    pub(super) fn cell(&self, row: StateRow, column: usize) -> u32 {
        self.decoded(row).map_or_else(|| self.cells[row.index() + column], |decoded| decoded.cells[column])
    }

    #[inline]
    pub(super) fn kernel(&self, row: StateRow) -> &[Item] {
        match self.decoded(row) {
            Some(decoded) => &decoded.kernel,
            None => &self.kernels[self.cells[row.index() + self.layout.kind_count + RowLayout::STATE] as usize],
        }
    }
}
