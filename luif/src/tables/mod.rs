//! A grammar as the engines need it: what the generator produces.
//!
//! These types are free to change, since `stored` says apart from them how each format is laid out.
//! They hold only what is costly to compute. The engines derive their own indexes when they load them.

mod fast;
mod lexer;

use alloc::boxed::Box;
use alloc::string::String;
use alloc::vec::Vec;

pub use fast::{Action, EncodedStates, FastTables, Move, ParserState, ScannerState, Transition};
pub use lexer::{HelperState, Lexer, TokenState};

use crate::index_type;

index_type!(
    /// A terminal or a nonterminal. Terminals come first.
    pub Symbol
);
index_type!(
    /// A production of the lowered grammar.
    pub ProductionId
);
index_type!(
    /// A state of the LR automaton.
    pub StateId
);
index_type!(
    /// A set of characters that the grammar never tells apart.
    pub Letter
);
index_type!(
    /// A state of a lexer automaton.
    pub LexerState
);
index_type!(
    /// A set of terminals that match the same text, with the shorter readings that it may have.
    pub Kind
);

index_type!(
    /// A row of [`FastTables::shortcuts`].
    pub ShortcutId
);
index_type!(
    /// A list of [`FastTables::choices`].
    pub ChoicesId
);

index_type!(
    /// A state of [`Lexer::helpers`].
    pub HelperId
);

impl HelperId {
    /// The state from which nothing matches.
    pub const DEAD: Self = Self(0);
}

impl ChoicesId {
    /// The empty list, which is an error unless the text can be read another way.
    pub const NONE: Self = Self(0);
}

impl Symbol {
    /// The end of the input.
    pub const END: Self = Self(0);
}

impl Letter {
    /// What follows the last character.
    pub const END: Self = Self(0);
}

impl LexerState {
    /// The state from which nothing matches.
    pub const DEAD: Self = Self(0);
    /// The start state of [`Lexer::states`].
    pub const START: Self = Self(1);
}

impl Kind {
    /// The fast scanner stopped where no token ends.
    pub const NONE: Self = Self(0);
    /// Only the exact lexer can tell, as at the start of a recursive token.
    pub const DOUBT: Self = Self(1);
    /// The end of the input.
    pub const END: Self = Self(2);
    /// Skipped text and nothing else.
    pub const SKIP: Self = Self(3);
    /// The number of the kinds above.
    pub const RESERVED: usize = 4;
}

/// A whole grammar.
///
/// Every symbol is productive, and none derives itself: the generator unrolls cycles.
#[derive(Clone, Debug)]
pub struct Tables {
    /// The terminals, from [`Symbol::END`] on.
    pub terminals: Vec<Terminal>,
    /// The number of terminals and nonterminals.
    pub symbol_count: u32,
    /// The productions; those of one symbol are in order of preference.
    pub productions: Vec<Production>,
    /// For each start rule `S`, the production `S' ::= S END`.
    pub starts: Vec<ProductionId>,
    /// The rules that productions come from, for messages.
    pub rules: Vec<Rule>,
    /// Whether the terminals are single characters rather than tokens.
    pub is_character_level: bool,
    /// The exact lexer.
    pub lexer: Lexer,
    /// The character-level grammar of the recursive tokens.
    pub recursive: Option<Box<Tables>>,
    /// If the grammar has layout, that of each start rule, or of the lexer alone.
    pub layouts: Vec<Layout>,
    /// The events, in the order of the grammar's text.
    pub events: Vec<Event>,
    /// The deterministic engine's tables.
    pub fast: Option<FastTables>,
    /// Whether a token that leads to no parse gives way to a shorter one, or a fixed word to a name.
    pub tries_other_tokens: bool,
}

/// How line breaks and indentation become tokens. Those that a start rule does not use are left out.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Layout {
    /// Whether a line's NEWLINE waits for the end of the block under it, as in Ocean. If not,
    /// it comes at once, and brackets suspend layout, as in Python.
    pub delays_newline: bool,
    /// INDENT.
    pub indent: Option<Symbol>,
    /// UNDENT.
    pub undent: Option<Symbol>,
    /// NEWLINE.
    pub newline: Option<Symbol>,
}

/// A `completed` or `predicted` adverb.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Event {
    /// Which of the two it is.
    pub is_completion: bool,
    /// The productions that its alternative has become.
    pub productions: Vec<ProductionId>,
    /// Its token, if it is on a lexical rule.
    pub terminal: Option<Symbol>,
}

/// A rule that the user wrote.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Rule {
    /// Its name in the grammar.
    pub name: String,
    /// What messages call it.
    pub display: String,
    /// Whether the grammar says so, in which case it always stands for the tokens that start it.
    pub has_display: bool,
}

/// A token, or a kind of skipped text.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Terminal {
    /// Its rule's name, or its text.
    pub name: String,
    /// What messages call it.
    pub display: String,
    /// Whether it is skipped text.
    pub skipped: bool,
    /// On a tie, only the highest priority goes on.
    pub priority: u32,
    /// Its text, if it is one word up to case. On a tie, such a terminal beats an unbounded one.
    pub spelling: Option<String>,
    /// Whether it is a sign that follows the first operand of some rule.
    pub is_operator: bool,
    /// Where its tokens come from.
    pub supplier: Supplier,
    /// Whether a token of it can cover no text.
    pub can_be_empty: bool,
    /// Whether it has infinitely many spellings.
    pub unbounded: bool,
    /// The letters that must not follow it, in order.
    pub boundary: Vec<Letter>,
    /// Its place among the starts of [`Tables::recursive`], if no automaton can match it.
    pub recursive_start: Option<u32>,
    /// The terminal that it is a copy of, if it is one that must touch the token before it.
    pub adjacent_copy_of: Option<Symbol>,
    /// Whether a `guard` function can refuse its tokens.
    pub has_guard: bool,
    /// Whether a `taken` function hears of its tokens.
    pub has_listener: bool,
    /// Whether it is there for that function alone, and matches no text anywhere.
    pub is_marker: bool,
    /// Whether some state of the lexer has a condition on it.
    pub has_conditions: bool,
    /// Its alternatives with `closed_by`.
    pub closings: Vec<Closing>,
    /// The condition on the text after a recursive match, or after a closing. `boundary` is not for those.
    pub lookahead: Option<HelperId>,
    /// Whether a recursive match stops at the first place where it can.
    pub is_shortest: bool,
}

/// A token's alternative that goes from an opening through the first closing that repeats parts of it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Closing {
    /// The start of the opening's automaton.
    pub opening: HelperId,
    /// Those of the segments that the opening is made of.
    pub segments: Vec<HelperId>,
    /// The closing.
    pub parts: Vec<ClosingPart>,
}

/// A part of a closing.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum ClosingPart {
    /// This text.
    Text(String),
    /// The text of the opening's segment at this place.
    Segment(u32),
}

/// A rule of plain BNF.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Production {
    /// The symbol that it derives from.
    pub left: Symbol,
    /// The symbols that it derives.
    pub right: Vec<Symbol>,
    /// Of two derivations of one span the lower rank wins; on a tie, the longer first child.
    pub rank: u32,
    /// Whether it is part of a sequence, so that its items count as the sequence's own.
    pub repeats: bool,
    /// Whether it has one child and builds nothing, so that the fast path may leave it out.
    pub transparent: bool,
    /// Whether its last non-empty symbol can end with the production itself, and no event needs
    /// to see each of its completions.
    pub right_recursive: bool,
    /// Its rule's place in [`Tables::rules`].
    pub rule: u32,
    /// The number of its alternative in that rule, from 1; 0 for a helper.
    pub alternative: u32,
    /// The `name` adverb of its alternative.
    pub variant: Option<String>,
    /// The places of the children that a tree leaves out.
    pub hidden: Vec<u32>,
    /// Whether its characters are one token in a tree.
    pub is_text: bool,
    /// Whether the typed tree makes nothing of it where all but its first child are empty sequences.
    /// The untyped tree has its node all the same.
    pub is_rung: bool,
}

/// Where a terminal's tokens come from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Supplier {
    /// The lexer matches them.
    Lexer,
    /// The lexer matches their openings, and the user's function the rest.
    Matcher,
    /// They stand for line breaks and indentation.
    Layout,
    /// They come only in the user's own stream of tokens.
    Stream,
}

/// A row of a table, as values with their repeat counts.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Runs<T>(pub(crate) Vec<(T, u32)>);

impl<T: Copy> Runs<T> {
    /// The row's values.
    pub fn iter(&self) -> impl Iterator<Item = T> {
        self.0.iter().flat_map(|&(value, count)| core::iter::repeat_n(value, count as usize))
    }
}

impl<T: PartialEq> FromIterator<T> for Runs<T> {
    fn from_iter<Values: IntoIterator<Item = T>>(values: Values) -> Self {
        let mut runs: Vec<(T, u32)> = Vec::new();
        for value in values {
            match runs.last_mut() {
                Some((last, count)) if *last == value => *count += 1,
                _ => runs.push((value, 1)),
            }
        }
        Self(runs)
    }
}

impl Terminal {
    /// Whether the fast scanner can find only how it starts.
    #[inline]
    pub fn is_irregular(&self) -> bool {
        self.has_conditions || self.outruns_automaton()
    }

    /// Whether the lexer's automaton can find only how some of its tokens start.
    #[inline]
    pub fn outruns_automaton(&self) -> bool {
        self.recursive_start.is_some() || self.supplier == Supplier::Matcher || !self.closings.is_empty()
    }

    /// Whether the terminal can end before `next`.
    #[inline]
    pub fn ends_before(&self, next: Letter) -> bool {
        self.boundary.binary_search(&next).is_err()
    }
}

impl Tables {
    /// The terminal that a user wrote: this one, or the one that it is an adjacent copy of.
    #[inline]
    pub fn original(&self, terminal: Symbol) -> Symbol {
        self.terminals[terminal.index()].adjacent_copy_of.unwrap_or(terminal)
    }

    /// For each symbol, the fewest tokens that it derives, and the production that does it.
    #[inline]
    pub fn shortest_derivations(&self) -> Vec<(u64, Option<ProductionId>)> {
        const UNKNOWN: u64 = u64::MAX;
        let mut shortest = alloc::vec![(UNKNOWN, None); self.symbol_count as usize];
        shortest[..self.terminals.len()].fill((1, None));
        let mut changed = true;
        while core::mem::take(&mut changed) {
            for (id, production) in self.productions.iter().enumerate().rev() {
                let add = |total: u64, child: &Symbol| {
                    Some(shortest[child.index()].0)
                        .filter(|&it| it != UNKNOWN)
                        .map(|it| total.saturating_add(it).min(UNKNOWN - 1))
                };
                if let Some(length) = production
                    .right
                    .iter()
                    .try_fold(0, add)
                    .filter(|&length| length < shortest[production.left.index()].0)
                {
                    (shortest[production.left.index()], changed) = ((length, Some(ProductionId::new(id))), true);
                }
            }
        }
        shortest
    }
}

/// Keeps the terminals that go on when all of `tied`, none of them skipped, match the same text.
pub fn break_tie(terminals: &[Terminal], tied: &mut Vec<Symbol>) {
    let terminal = |symbol: &Symbol| &terminals[symbol.index()];
    let highest = tied.iter().map(|symbol| terminal(symbol).priority).max();
    tied.retain(|symbol| Some(terminal(symbol).priority) == highest);
    if tied.iter().any(|symbol| terminal(symbol).spelling.is_some()) {
        tied.retain(|symbol| !terminal(symbol).unbounded);
    }
}
