//! Format 1, which is released: the order of the fields and the numbering here never change.

use alloc::vec::Vec;

use super::codec::{Decode, decode_fields};
use super::digits::Reader;
use crate::tables::*;

/// The format of the modules that call `luif::__v1`.
pub struct Format1;

decode_fields! { Format1:
    Tables {
        terminals, symbol_count, productions, starts, rules, is_character_level, lexer, recursive, layouts, events, fast;
        tries_other_tokens: false
    }
    Layout { delays_newline, indent, undent, newline }
    Event { is_completion, productions, terminal }
    Rule { name, display, has_display }
    Terminal {
        name, display, skipped, priority, spelling, is_operator, supplier, can_be_empty, unbounded, boundary,
        recursive_start;
        adjacent_copy_of: None, has_guard: false, has_listener: false, is_marker: false,
        has_conditions: false, closings: Vec::new(), lookahead: None, is_shortest: false
    }
    Production {
        left, right, rank, repeats, transparent, right_recursive, rule, alternative, variant, hidden, is_text;
        is_rung: false
    }
    Lexer { alphabet, letter_count, states, skips_byte_order_mark; helpers: Vec::new() }
    TokenState { next, accepts, opens; conditions: Vec::new() }
    FastTables { kind_count, terminal_kinds, scanner, states, shortcuts, choices; guards: Vec::new(), encoded_states: None }
    ScannerState { moves, kind }
    ParserState { kernel, mode, actions, transitions }
    Transition { symbol, target, shortcut }
}

impl Decode<Format1> for Supplier {
    #[inline]
    fn read(reader: &mut Reader) -> Option<Self> {
        [Self::Lexer, Self::Matcher, Self::Layout, Self::Stream].get(reader.number()? as usize).copied()
    }
}

impl Decode<Format1> for Move {
    #[inline]
    fn read(reader: &mut Reader) -> Option<Self> {
        let number = reader.number()?;
        Some(if number % 2 == 0 { Self::Stop(Kind(number / 2)) } else { Self::Next(LexerState(number / 2)) })
    }
}

impl Decode<Format1> for Action {
    #[inline]
    fn read(reader: &mut Reader) -> Option<Self> {
        let number = reader.number()?;
        Some(match (number, number % 3) {
            (0, _) => Self::Skip,
            (1, _) => Self::Accept,
            (_, 2) => Self::Consult(ChoicesId(number / 3)),
            (_, 0) => Self::Shift(StateId(number / 3 - 1)),
            _ => Self::Reduce(ProductionId(number / 3 - 1)),
        })
    }
}
