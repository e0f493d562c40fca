//! The fast path's scanner: the lexer's automaton, cut down to each mode, and the kinds that it gives.
//!
//! With the tokens `'>'`, `'>>'`, `'if'` and `Name`, the text `if` has the kind of `'if'` and `Name`
//! together. `>>` has the kind of `'>>'`, which also knows that a `'>'` ends inside it, before a `>`.

use luif::__internal::{BitMatrix, Kind, Letter, LexerState, Move, ScannerState, Symbol, Tables};

use super::lookahead::Lookaheads;
use super::modes::{ModeId, Modes, Spacing};
use super::rivals::{Cut, CutId, Words};
use super::states::State;
use crate::graph::Interner;
use crate::pattern::{Automaton, equivalence_classes};

pub(super) struct Scanner {
    pub(super) states: Vec<ScannerState>,
    /// For each LR state, the scanner's start.
    pub(super) modes: Vec<LexerState>,
    pub(super) kinds: Vec<KindFacts>,
    pub(super) terminal_kinds: Vec<Kind>,
    pub(super) guards: Vec<(Vec<Symbol>, Kind)>,
    pub(super) cuts: Vec<Cut>,
    /// For each state of the lexer, the terminals that can still match.
    pub(super) alive: BitMatrix,
}

#[derive(Clone, Default)]
pub(super) struct KindFacts {
    pub(super) terminals: Vec<Symbol>,
    /// The other terminals that can match a shorter start of its text.
    pub(super) shorter: Vec<Symbol>,
    /// Where those end that are tried even if a longer one fits.
    pub(super) cuts: Vec<CutId>,
    /// Whether a token of it is known to have no other reading.
    pub(super) is_decided: bool,
    /// If its guards have been asked, the terminals that they have refused.
    pub(super) refused: Option<Vec<Symbol>>,
}

/// A state of the scanner.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Position {
    mode: ModeId,
    /// `None` before the first letter.
    state: Option<LexerState>,
    /// Whether the text so far has a cut. Otherwise one name such as `if_x` would put all in doubt.
    has_cut: bool,
}

pub(super) fn build(tables: &Tables, lexer: &Automaton, states: &[State], lookaheads: &Lookaheads) -> Scanner {
    let mut alive = BitMatrix::new(lexer.states.len(), tables.terminals.len());
    let mut flows = vec![Vec::new(); lexer.states.len()];
    for (id, state) in lexer.states.iter().enumerate() {
        alive.extend(id, state.accepts.iter().map(|&terminal| terminal as usize));
        for run in state.next.chunk_by(|left, right| left == right) {
            flows[run[0] as usize].push(id as u32);
        }
    }
    alive.propagate(&flows);
    let modes = Modes::new(tables, lexer, &alive, states, lookaheads);
    let words = tables.tries_other_tokens.then(|| Words::new(tables, lexer));
    let mut graph = Graph {
        tables,
        lexer,
        alive: &alive,
        modes: &modes,
        words,
        positions: Interner::new(),
        moves: Vec::new(),
        cuts: Interner::new(),
        cuts_before: Vec::new(),
    };
    let start = |&mode: &ModeId| graph.positions.intern(Position { mode, state: None, has_cut: false });
    let starts: Vec<usize> = modes.of_state.iter().map(start).collect();
    graph.explore();
    let mut kinds = Kinds::new(&graph);
    let rows: Vec<ScannerRow> = (0..graph.moves.len()).map(|id| kinds.row(&graph, id)).collect();
    let (states, classes) = minimize(&rows);
    let terminal_kinds = kinds.decided(tables);
    let guards = kinds.refined(tables);
    let modes = starts.into_iter().map(|start| LexerState(classes[start])).collect();
    Scanner { states, modes, kinds: kinds.facts, terminal_kinds, guards, cuts: graph.cuts.values, alive }
}

struct ScannerRow {
    moves: Vec<Move>,
    kind: Kind,
}

/// Returns the distinct states, and the number of each row among them.
fn minimize(rows: &[ScannerRow]) -> (Vec<ScannerState>, Vec<u32>) {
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
    (states, classes)
}

/// The scanner's states and moves, before they have kinds.
struct Graph<'tables> {
    tables: &'tables Tables,
    lexer: &'tables Automaton,
    alive: &'tables BitMatrix,
    modes: &'tables Modes,
    /// `None` if shorter tokens are not tried.
    words: Option<Words>,
    positions: Interner<Position>,
    /// For each position and letter, the next position; or the kind that it stops with, where
    /// [`Kind::NONE`] stands for whatever ends there.
    moves: Vec<Vec<Move>>,
    cuts: Interner<Cut>,
    /// Each cut, with a position that it comes just before.
    cuts_before: Vec<(usize, CutId)>,
}

impl Graph<'_> {
    /// The terminals of its mode that end at a position.
    fn accepted(&self, Position { mode, state, .. }: Position) -> Vec<Symbol> {
        let accepts = state.iter().flat_map(|state| &self.lexer.states[state.index()].accepts).copied().map(Symbol);
        accepts.filter(|terminal| self.modes.members(mode).contains(terminal.index())).collect()
    }

    /// Whether only the exact lexer can go on from where these terminals end.
    fn is_doubtful(&self, position: Position, accepted: &[Symbol]) -> bool {
        let is_mixed = self.modes.spacing(position.mode) == Spacing::Mixed;
        let mut terminals = accepted.iter().map(|terminal| &self.tables.terminals[terminal.index()]);
        terminals.any(|terminal| terminal.is_irregular() || terminal.skipped && is_mixed)
    }

    fn explore(&mut self) {
        while let Some(&position) = self.positions.values.get(self.moves.len()) {
            let accepted = self.accepted(position);
            let is_doubtful = self.is_doubtful(position, &accepted);
            let mut moves = Vec::new();
            for (letter, &target) in
                (0..).map(Letter).zip(&self.lexer.states[position.state.unwrap_or(LexerState::START).index()].next)
            {
                let goes_on = self.alive.row(target as usize).intersects(self.modes.members(position.mode));
                moves.push(match letter {
                    _ if is_doubtful => Move::Stop(Kind::DOUBT),
                    Letter::END if goes_on => Move::Stop(Kind::DOUBT),
                    Letter::END if position.state.is_none() => Move::Stop(Kind::END),
                    _ if goes_on => Move::Next(self.step(position, &accepted, letter, LexerState(target))),
                    _ => Move::Stop(Kind::NONE),
                });
            }
            self.moves.push(moves);
        }
    }

    fn step(&mut self, from: Position, accepted: &[Symbol], letter: Letter, target: LexerState) -> LexerState {
        let mut cuts = Vec::new();
        if self.words.as_ref().zip(from.state).is_some_and(|(words, state)| !words.is_inside(state, letter)) {
            for &terminal in accepted {
                let described = &self.tables.terminals[terminal.index()];
                let grows =
                    described.boundary.is_empty() && self.lexer.states[target.index()].accepts.contains(&terminal.0);
                if !described.skipped && described.ends_before(letter) && !grows {
                    cuts.push(CutId::new(self.cuts.intern(Cut { terminal, next: letter })));
                }
            }
        }
        let next =
            self.positions.intern(Position { state: Some(target), has_cut: from.has_cut || !cuts.is_empty(), ..from });
        self.cuts_before.extend(cuts.into_iter().map(|cut| (next, cut)));
        LexerState::new(next)
    }
}

struct Kinds {
    /// A kind's terminals and cuts.
    keys: Interner<(Vec<Symbol>, Vec<CutId>)>,
    facts: Vec<KindFacts>,
    /// For each position, the terminals that have ended before it, and the cuts.
    passed: BitMatrix,
    cuts: BitMatrix,
}

impl Kinds {
    fn new(graph: &Graph<'_>) -> Self {
        let count = graph.moves.len();
        let mut passed = BitMatrix::new(count, graph.tables.terminals.len());
        let mut cuts = BitMatrix::new(count, graph.cuts.values.len());
        let mut flows = vec![Vec::new(); count];
        for (id, (moves, &position)) in graph.moves.iter().zip(&graph.positions.values).enumerate() {
            let accepted = graph.accepted(position);
            for (letter, next) in (0..).map(Letter).zip(moves) {
                let Move::Next(next) = next else { continue };
                if flows[id].last() != Some(&next.0) {
                    flows[id].push(next.0);
                }
                for terminal in accepted.iter().filter(|it| graph.tables.terminals[it.index()].ends_before(letter)) {
                    passed.insert(next.index(), terminal.index());
                }
            }
        }
        for &(position, cut) in &graph.cuts_before {
            cuts.insert(position, cut.index());
        }
        passed.propagate(&flows);
        cuts.propagate(&flows);
        let mut kinds = Self { keys: Interner::new(), facts: Vec::new(), passed, cuts };
        // Real kinds are sets of terminals, so these stand-ins only hold the reserved numbers.
        kinds.keys.extend((1..=Kind::RESERVED).map(|length| (vec![Symbol::END; length], Vec::new())));
        kinds.facts.resize_with(Kind::RESERVED, KindFacts::default);
        kinds.facts[Kind::END.index()].terminals.push(Symbol::END);
        kinds
    }

    /// The kind of the text that leads to a position, if it ends there as `terminals`.
    fn kind(&mut self, graph: &Graph<'_>, position: usize, terminals: Vec<Symbol>) -> Kind {
        if terminals.iter().all(|terminal| graph.tables.terminals[terminal.index()].skipped) {
            return if terminals.is_empty() { Kind::NONE } else { Kind::SKIP };
        }
        // A terminal's shorter matches do not count.
        let cuts = self.cuts.row(position).iter().filter(|&cut| !terminals.contains(&graph.cuts.values[cut].terminal));
        let cuts: Vec<CutId> = cuts.map(CutId::new).collect();
        let kind = self.keys.intern((terminals.clone(), cuts.clone()));
        if kind == self.facts.len() {
            self.facts.push(KindFacts { terminals, cuts, ..KindFacts::default() });
        }
        let facts = &mut self.facts[kind];
        for terminal in self.passed.row(position).iter().map(Symbol::new) {
            if !facts.terminals.contains(&terminal) && !facts.shorter.contains(&terminal) {
                facts.shorter.push(terminal);
            }
        }
        Kind::new(kind)
    }

    fn row(&mut self, graph: &Graph<'_>, id: usize) -> ScannerRow {
        let (terminals, position) = (&graph.tables.terminals, graph.positions.values[id]);
        let accepted = graph.accepted(position);
        let is_conditional = accepted.iter().any(|terminal| !terminals[terminal.index()].boundary.is_empty());
        let kind = match is_conditional || graph.is_doubtful(position, &accepted) {
            true => Kind::DOUBT,
            false => self.kind(graph, id, accepted.clone()),
        };
        let mut moves = graph.moves[id].clone();
        let mut last: Option<(Vec<Symbol>, Kind)> = None;
        for (letter, next) in (0..).map(Letter).zip(&mut moves).filter(|(_, next)| **next == Move::Stop(Kind::NONE)) {
            *next = Move::Stop(kind);
            if is_conditional {
                let ending: Vec<Symbol> =
                    accepted.iter().copied().filter(|it| terminals[it.index()].ends_before(letter)).collect();
                last.take_if(|(known, _)| *known != ending);
                *next = Move::Stop(last.get_or_insert_with(|| (ending.clone(), self.kind(graph, id, ending))).1);
            }
        }
        ScannerRow { moves, kind }
    }

    /// Adds a kind for each answer that the guards of a kind can give.
    fn refined(&mut self, tables: &Tables) -> Vec<(Vec<Symbol>, Kind)> {
        /// With more, a kind is left to the exact lexer.
        const MOST_GUARDS: usize = 4;
        let mut guards = Vec::new();
        for kind in 0..self.facts.len() {
            let facts = self.facts[kind].clone();
            let guarded: Vec<Symbol> =
                facts.terminals.iter().copied().filter(|it| tables.terminals[it.index()].has_guard).collect();
            if facts.is_decided || !(1..=MOST_GUARDS).contains(&guarded.len()) {
                continue;
            }
            guards.resize(kind, (Vec::new(), Kind::NONE));
            guards.push((guarded.clone(), Kind::new(self.facts.len())));
            for allowed in 0..1 << guarded.len() {
                let refused: Vec<Symbol> =
                    (0..).zip(&guarded).filter(|(bit, _)| allowed >> bit & 1 == 0).map(|(_, &it)| it).collect();
                let terminals = facts.terminals.iter().copied().filter(|it| !refused.contains(it)).collect();
                self.facts.push(KindFacts { terminals, refused: Some(refused), ..facts.clone() });
            }
        }
        guards
    }

    /// For each terminal, the kind of a token that the exact lexer, layout or a stream says is just that.
    fn decided(&mut self, tables: &Tables) -> Vec<Kind> {
        if tables.is_character_level {
            return vec![Kind::END];
        }
        let has_markers = tables.terminals.iter().any(|terminal| terminal.is_marker);
        let mut scanned = vec![None; tables.terminals.len()];
        for (kind, facts) in (0..).map(Kind).zip(&self.facts) {
            if let [only] = *facts.terminals
                && facts.shorter.is_empty()
                && !has_markers
                && !tables.terminals[only.index()].has_guard
            {
                scanned[only.index()] = Some(kind);
            }
        }
        let kind_of = |(terminal, scanned): (usize, Option<Kind>)| {
            scanned.unwrap_or_else(|| {
                self.facts.push(KindFacts {
                    terminals: vec![Symbol::new(terminal)],
                    is_decided: true,
                    ..KindFacts::default()
                });
                Kind::new(self.facts.len() - 1)
            })
        };
        scanned.into_iter().enumerate().map(kind_of).collect()
    }
}
