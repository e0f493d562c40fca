//! The fast path's scanner: the lexer's automaton, cut down to a few *modes*.
//!
//! A mode is a set of terminals that covers what some LR states can take. One mode for all would be
//! correct, but a token such as `[^<]+` would then swallow the text meant for others everywhere,
//! and each time the exact lexer would have to step in. States share a mode unless that can happen.

use luif::__internal::{BitMatrix, Kind, Letter, LexerState, Move, ScannerState, Symbol, Tables};

use super::lookahead::Lookaheads;
use super::states::State;
use crate::graph::Interner;
use crate::pattern::{Automaton, equivalence_classes};

/// Each mode copies the automaton. Past this many cells, further states share the mode of all terminals.
const MOST_CELLS: usize = 1 << 20;

pub(super) struct Scanner {
    pub(super) states: Vec<ScannerState>,
    /// For each LR state, the scanner's start.
    pub(super) modes: Vec<LexerState>,
    /// For each kind, its terminals.
    pub(super) kinds: Vec<Vec<Symbol>>,
    pub(super) terminal_kinds: Vec<Kind>,
    /// For each kind, the terminals that can match a shorter start of its text.
    pub(super) shorter: BitMatrix,
}

pub(super) fn build(tables: &Tables, lexer: &Automaton, states: &[State], lookaheads: &Lookaheads) -> Scanner {
    let mut alive = BitMatrix::new(lexer.states.len(), tables.terminals.len());
    let mut flows = vec![Vec::new(); lexer.states.len()];
    for (id, state) in lexer.states.iter().enumerate() {
        alive.extend(id, state.accepts.iter().map(|&terminal| terminal as usize));
        state.next.chunk_by(|left, right| left == right).for_each(|run| flows[run[0] as usize].push(id as u32));
    }
    alive.propagate(&flows);
    let (members, mode_of) = choose_modes(tables, lexer, &alive, states, lookaheads);

    let mut builder = Builder { tables, lexer, alive, members, found: Interner::new(), kinds: Interner::new() };
    // Real kinds are sets of terminals, so these stand-ins only hold the reserved numbers.
    builder.kinds.extend((1..=Kind::RESERVED).map(|length| vec![Symbol::END; length]));
    let starts: Vec<usize> = mode_of.iter().map(|&mode| builder.found.intern((mode, None))).collect();
    let mut rows = Vec::new();
    while let Some(&(mode, state)) = builder.found.values.get(rows.len()) {
        rows.push(builder.row(mode, state));
    }
    // Layout and the user's own stream give tokens that are known to be one terminal.
    let others = (1..tables.terminals.len()).map(Symbol::new).filter(|_| !tables.is_character_level);
    let terminal_kinds = [Kind::END].into_iter().chain(others.map(|terminal| builder.kind(vec![terminal]))).collect();
    let shorter = builder.shorter(&rows);
    let mut kinds = builder.kinds.values;
    kinds[..Kind::RESERVED].iter_mut().for_each(Vec::clear);
    kinds[Kind::END.index()].push(Symbol::END);

    let stop = |next: &Move| if let Move::Stop(kind) = next { Some(*kind) } else { None };
    let target = |next: &Move| if let Move::Next(state) = next { Some(state.0) } else { None };
    let labels = rows.iter().map(|row| (row.kind, row.moves.iter().map(stop).collect::<Vec<_>>()));
    let successors: Vec<Vec<u32>> = rows.iter().map(|row| row.moves.iter().filter_map(target).collect()).collect();
    let classes = equivalence_classes(labels, &successors);
    let mut states = Vec::new();
    for (row, &class) in rows.iter().zip(&classes) {
        if class as usize == states.len() {
            let renumber =
                |next: &Move| target(next).map_or(*next, |state| Move::Next(LexerState(classes[state as usize])));
            states.push(ScannerState { moves: row.moves.iter().map(renumber).collect(), kind: row.kind });
        }
    }
    Scanner {
        states,
        modes: starts.into_iter().map(|start| LexerState(classes[start])).collect(),
        kinds,
        terminal_kinds,
        shorter,
    }
}

/// Returns each mode's terminals, and each LR state's mode.
fn choose_modes(
    tables: &Tables,
    lexer: &Automaton,
    alive: &BitMatrix,
    states: &[State],
    lookaheads: &Lookaheads,
) -> (BitMatrix, Vec<usize>) {
    let count = tables.terminals.len();
    // For each terminal, those that can run on past its end.
    let mut overrunners = BitMatrix::new(count, count);
    for state in &lexer.states {
        for &terminal in &state.accepts {
            for (letter, &next) in state.next.iter().enumerate() {
                if next != 0 && tables.terminals[terminal as usize].ends_before(Letter::new(letter)) {
                    overrunners.add(terminal as usize, alive.row(next as usize));
                }
            }
        }
    }
    let most = (MOST_CELLS / (lexer.states.len() * tables.lexer.letter_count as usize)).clamp(1, 64);
    let (own, all) = (most + 1, most);
    let (mut members, mut avoided) = (BitMatrix::new(most + 2, count), BitMatrix::new(most + 2, count));
    members.extend(all, 0..count);
    let nothing = BitMatrix::new(1, count);
    let mut mode_of = Vec::new();
    for (id, state) in states.iter().enumerate() {
        // A token is read only at the start and after a shift.
        let (production, offset) = state.kernel[0];
        if offset > 0 && tables.productions[production.index()].right[offset as usize - 1].index() >= count {
            mode_of.push(0);
            continue;
        }
        members.assign(own, lookaheads.possible.row(id));
        members.extend(own, (0..count).filter(|&terminal| tables.terminals[terminal].skipped));
        let mut threats = nothing.clone();
        members.row(own).iter().for_each(|terminal| threats.add(0, overrunners.row(terminal)));
        avoided.assign(own, nothing.row(0));
        // A finite token overruns only on the odd input that has its very spelling.
        for threat in
            threats.row(0).iter().filter(|&threat| tables.terminals[threat].unbounded && !members.contains(own, threat))
        {
            avoided.insert(own, threat);
        }
        let fits = |&mode: &usize| {
            !members.row(own).intersects(avoided.row(mode)) && !members.row(mode).intersects(avoided.row(own))
        };
        let mode = (0..most).find(fits).unwrap_or(all);
        members.merge(mode, own);
        avoided.merge(mode, own);
        mode_of.push(mode);
    }
    (members, mode_of)
}

struct Row {
    moves: Vec<Move>,
    kind: Kind,
}

struct Builder<'tables> {
    tables: &'tables Tables,
    lexer: &'tables Automaton,
    alive: BitMatrix,
    members: BitMatrix,
    /// A mode, and a state of the lexer, or `None` before the first letter.
    found: Interner<(usize, Option<u32>)>,
    kinds: Interner<Vec<Symbol>>,
}

impl Builder<'_> {
    /// The terminals of `mode` that end in `state`.
    fn accepted(&self, mode: usize, state: Option<u32>) -> Vec<Symbol> {
        let accepts = state.iter().flat_map(|&state| &self.lexer.states[state as usize].accepts);
        accepts
            .filter(|&&terminal| self.members.contains(mode, terminal as usize))
            .map(|&terminal| Symbol(terminal))
            .collect()
    }

    fn kind(&mut self, terminals: Vec<Symbol>) -> Kind {
        match terminals.as_slice() {
            [] => Kind::NONE,
            all if all.iter().all(|terminal| self.tables.terminals[terminal.index()].skipped) => Kind::SKIP,
            _ => Kind::new(self.kinds.intern(terminals)),
        }
    }

    fn row(&mut self, mode: usize, state: Option<u32>) -> Row {
        let terminals = &self.tables.terminals;
        let next = &self.lexer.states[state.unwrap_or(LexerState::START.0) as usize].next;
        let accepted = self.accepted(mode, state);
        if accepted.iter().any(|terminal| terminals[terminal.index()].is_irregular()) {
            return Row { moves: vec![Move::Stop(Kind::DOUBT); next.len()], kind: Kind::DOUBT };
        }
        let is_conditional = accepted.iter().any(|terminal| !terminals[terminal.index()].boundary.is_empty());
        let kind = if is_conditional { Kind::DOUBT } else { self.kind(accepted.clone()) };
        let mut moves = Vec::with_capacity(next.len());
        for (letter, &target) in (0..).map(Letter).zip(next) {
            let goes_on = self.alive.row(target as usize).intersects(self.members.row(mode));
            moves.push(match letter {
                Letter::END if goes_on => Move::Stop(Kind::DOUBT),
                Letter::END if state.is_none() => Move::Stop(Kind::END),
                _ if goes_on => Move::Next(LexerState::new(self.found.intern((mode, Some(target))))),
                _ if !is_conditional => Move::Stop(kind),
                _ => {
                    Move::Stop(self.kind(
                        accepted.iter().copied().filter(|it| terminals[it.index()].ends_before(letter)).collect(),
                    ))
                }
            });
        }
        Row { moves, kind }
    }

    fn shorter(&self, rows: &[Row]) -> BitMatrix {
        let terminals = &self.tables.terminals;
        let mut passed = BitMatrix::new(rows.len(), terminals.len());
        let mut flows = vec![Vec::new(); rows.len()];
        for (id, (row, &(mode, state))) in rows.iter().zip(&self.found.values).enumerate() {
            let accepted = self.accepted(mode, state);
            for (letter, next) in (0..).map(Letter).zip(&row.moves) {
                let Move::Next(next) = next else { continue };
                if flows[id].last() != Some(&next.0) {
                    flows[id].push(next.0);
                }
                for terminal in accepted.iter().filter(|terminal| terminals[terminal.index()].ends_before(letter)) {
                    passed.insert(next.index(), terminal.index());
                }
            }
        }
        passed.propagate(&flows);
        let mut shorter = BitMatrix::new(self.kinds.values.len(), terminals.len());
        for (id, row) in rows.iter().enumerate() {
            shorter.add(row.kind.index(), passed.row(id));
            for next in &row.moves {
                if let Move::Stop(kind) = next {
                    shorter.add(kind.index(), passed.row(id));
                }
            }
        }
        shorter
    }
}
