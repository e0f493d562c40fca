//! The tables of the fast path: the LR automaton, and its scanner.

use alloc::vec::Vec;

use super::{ChoicesId, Kind, LexerState, ProductionId, Runs, ShortcutId, StateId, Symbol};

/// An LALR(1) automaton whose states, times its kinds and symbols and 18 more, are at most 2^24; and
/// a scanner that reads one token for it without backing up.
#[derive(Clone, Debug)]
pub struct FastTables {
    /// The number of kinds.
    pub kind_count: u32,
    /// For each terminal, the kind of a token that is known to be it, with no other reading.
    pub terminal_kinds: Vec<Kind>,
    /// The scanner's states.
    pub scanner: Vec<ScannerState>,
    /// The parser's states; the first ones are those of [`Tables::starts`](super::Tables::starts).
    pub states: Vec<ParserState>,
    /// The same, in their place, if they come from a format that lets each be decoded alone.
    pub encoded_states: Option<EncodedStates>,
    /// For each kind, the symbol that a run of transparent reductions and rungs would end with.
    pub shortcuts: Vec<Runs<Symbol>>,
    /// The lists of actions to choose from. The first is empty.
    pub choices: Vec<Vec<Action>>,
    /// For each of the first kinds, the terminals whose guards are asked as it is scanned, and the first of the
    /// kinds that it then becomes. Each guard that allows its terminal adds one bit, the first the lowest.
    pub guards: Vec<(Vec<Symbol>, Kind)>,
}

impl FastTables {
    pub(crate) fn state_count(&self) -> usize {
        self.encoded_states.as_ref().map_or(self.states.len(), |encoded| encoded.texts.len())
    }

    /// Whether laying out the whole table would cost a short input more than a few milliseconds.
    pub fn is_large(&self, symbol_count: u32) -> bool {
        self.state_count() * (self.kind_count + symbol_count) as usize > 1 << 20
    }
}

/// The states of the LR automaton, as text.
#[derive(Clone, Debug)]
pub struct EncodedStates {
    pub(crate) texts: Vec<&'static [u8]>,
    pub(crate) decode: fn(&'static [u8]) -> Option<ParserState>,
}

impl EncodedStates {
    pub(crate) fn state(&self, id: StateId) -> ParserState {
        (self.decode)(self.texts[id.index()]).expect("the generated tables were edited; generate them again")
    }
}

/// A state of the fast scanner.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ScannerState {
    /// What to do before each letter.
    pub moves: Runs<Move>,
    /// The kind of the text so far whatever follows: [`Kind::NONE`] if it is no token, and
    /// [`Kind::DOUBT`] if that depends on the next letter.
    pub kind: Kind,
}

/// A state of the LR automaton.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ParserState {
    /// Its kernel items: a production, and how many of its symbols are on the stack.
    pub kernel: Vec<(ProductionId, u32)>,
    /// The scanner's start state for the next token.
    pub mode: LexerState,
    /// What to do for each kind.
    pub actions: Runs<Action>,
    /// Its transitions, on terminals too.
    pub transitions: Vec<Transition>,
}

/// Where pushing a symbol leads.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Transition {
    /// The symbol.
    pub symbol: Symbol,
    /// The next state.
    pub target: StateId,
    /// The row of [`FastTables::shortcuts`], if a run of transparent reductions can start here.
    pub shortcut: Option<ShortcutId>,
}

/// What the fast scanner does before a letter.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Move {
    /// Takes the letter.
    Next(LexerState),
    /// Ends the token before the letter.
    Stop(Kind),
}

/// What the fast path does with a token.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Action {
    /// Looks further, with these candidates: at a conflict, where the lexer's choice is in doubt, or at an error.
    Consult(ChoicesId),
    /// Has the exact lexer read the text again, since it may have other readings than this token.
    Doubt,
    /// Pushes the one marker that the state can, and reads the token again.
    Mark,
    /// Treats it as skipped text.
    Skip,
    /// Ends the parse.
    Accept,
    /// Pushes it.
    Shift(StateId),
    /// Reduces first.
    Reduce(ProductionId),
}
