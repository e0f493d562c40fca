//! Which terminals the scanner looks for in each LR state.
//!
//! A mode is a set of terminals that covers what some LR states can take. One mode for all would be
//! correct, but a token such as `[^<]+` would then swallow the text meant for others everywhere,
//! and each time the exact lexer would have to step in. States share a mode unless that can happen.

use luif::__internal::{BitMatrix, BitRow, Letter, Tables, index_type};

use super::lookahead::Lookaheads;
use super::states::State;
use crate::pattern::Automaton;

/// Each mode copies the automaton. Past this many cells, further states share a mode of all terminals.
const MOST_CELLS: usize = 1 << 20;

index_type!(pub(super) ModeId);

/// Whether text can be skipped before a state's next token.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Spacing {
    Loose,
    Adjacent,
    /// It depends on the token, or on the stack, so the scanner leaves skipped text to the exact lexer.
    Mixed,
}

pub(super) struct Modes {
    pub(super) of_state: Vec<ModeId>,
    modes: Vec<Mode>,
}

struct Mode {
    spacing: Spacing,
    /// Row 0 has its terminals, and row 1 those that would run on past the end of one of them.
    terminals: BitMatrix,
}

impl Modes {
    pub(super) fn members(&self, mode: ModeId) -> BitRow<'_> {
        self.modes[mode.index()].terminals.row(0)
    }

    pub(super) fn spacing(&self, mode: ModeId) -> Spacing {
        self.modes[mode.index()].spacing
    }

    /// `alive` has, for each state of the lexer, the terminals that can still match.
    pub(super) fn new(
        tables: &Tables,
        lexer: &Automaton,
        alive: &BitMatrix,
        states: &[State],
        lookaheads: &Lookaheads,
    ) -> Self {
        let overrunners = overrunners(tables, lexer, alive);
        let most = (MOST_CELLS / (lexer.states.len() * tables.lexer.letter_count as usize)).clamp(1, 64);
        let (mut modes, mut of_state): (Vec<Mode>, _) = (Vec::new(), Vec::new());
        for (id, state) in states.iter().enumerate() {
            // A token is read only at the start and after a shift.
            let (production, offset) = state.kernel[0];
            let right = &tables.productions[production.index()].right;
            if offset > 0 && right[offset as usize - 1].index() >= tables.terminals.len() {
                of_state.push(ModeId(0));
                continue;
            }
            let own = Mode::of_state(tables, lookaheads.possible.row(id), &overrunners);
            let fits = |place: usize, mode: &Mode| {
                let clash = |first: &Mode, second: &Mode| first.terminals.row(0).intersects(second.terminals.row(1));
                mode.spacing == own.spacing && (place >= most || !clash(mode, &own) && !clash(&own, mode))
            };
            let place = (0..modes.len()).find(|&place| fits(place, &modes[place])).unwrap_or(modes.len());
            match modes.get_mut(place) {
                Some(mode) => {
                    mode.terminals.add(0, own.terminals.row(0));
                    mode.terminals.add(1, own.terminals.row(1));
                }
                None => modes.push(own),
            }
            of_state.push(ModeId::new(place));
        }
        Self { of_state, modes }
    }
}

impl Mode {
    fn of_state(tables: &Tables, possible: BitRow<'_>, overrunners: &BitMatrix) -> Self {
        let count = tables.terminals.len();
        let has =
            |adjacent: bool| possible.iter().any(|it| tables.terminals[it].adjacent_copy_of.is_some() == adjacent);
        let spacing = match (has(true), has(false)) {
            (false, _) => Spacing::Loose,
            (true, false) => Spacing::Adjacent,
            (true, true) => Spacing::Mixed,
        };
        let mut terminals = BitMatrix::new(2, count);
        terminals.add(0, possible);
        if spacing != Spacing::Adjacent {
            terminals.extend(0, (0..count).filter(|&terminal| tables.terminals[terminal].skipped));
        }
        let mut threats = BitMatrix::new(1, count);
        for terminal in terminals.row(0).iter() {
            threats.add(0, overrunners.row(terminal));
        }
        threats.subtract(0, terminals.row(0));
        // A finite token overruns only on the odd input that has its very spelling.
        terminals.extend(1, threats.row(0).iter().filter(|&threat| tables.terminals[threat].unbounded));
        Self { spacing, terminals }
    }
}

/// For each terminal, those that can run on past its end.
fn overrunners(tables: &Tables, lexer: &Automaton, alive: &BitMatrix) -> BitMatrix {
    let mut overrunners = BitMatrix::new(tables.terminals.len(), tables.terminals.len());
    for state in &lexer.states {
        for &terminal in &state.accepts {
            for (letter, &next) in state.next.iter().enumerate() {
                if next != 0 && tables.terminals[terminal as usize].ends_before(Letter::new(letter)) {
                    overrunners.add(terminal as usize, alive.row(next as usize));
                }
            }
        }
    }
    overrunners
}
