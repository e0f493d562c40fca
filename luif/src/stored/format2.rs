//! Format 2, which the generator writes.

use alloc::vec::Vec;

use super::codec::{Decode, Encode, decode_fields};
use super::digits::{Reader, Writer};
use super::format1::Format1;
use crate::tables::*;

/// The format of the modules that call `luif::__v2`.
pub struct Format2;

/// Reads and writes structs as these fields, in this order.
macro_rules! fields {
    ($($name:ident { $($field:ident),* })*) => {
        decode_fields! { Format2: $($name { $($field),* })* }

        $(impl Encode for $name {
            #[inline]
            fn write(&self, writer: &mut Writer) {
                $(self.$field.write(writer);)*
            }
        })*
    };
}

fields! {
    Tables {
        terminals, symbol_count, productions, starts, rules, is_character_level, lexer, recursive, layouts, events, fast,
        tries_other_tokens
    }
    Layout { delays_newline, indent, undent, newline }
    Event { is_completion, productions, terminal }
    Rule { name, display, has_display }
    Terminal {
        name, display, skipped, priority, spelling, is_operator, supplier, can_be_empty, unbounded, boundary,
        recursive_start, adjacent_copy_of, has_guard, has_listener, is_marker, has_conditions, closings, lookahead,
        is_shortest
    }
    Closing { opening, segments, parts }
    Production {
        left, right, rank, repeats, transparent, right_recursive, rule, alternative, variant, hidden, is_text, is_rung
    }
    Lexer { alphabet, letter_count, states, skips_byte_order_mark, helpers }
    HelperState { next, accepts }
    TokenState { next, accepts, opens, conditions }
    ScannerState { moves, kind }
    ParserState { kernel, mode, actions, transitions }
    Transition { symbol, target, shortcut }
}

/// The states come last: the length of each one's text, and then those texts.
impl Decode<Format2> for FastTables {
    fn read(reader: &mut Reader) -> Option<Self> {
        fn field<T: Decode<Format2>>(reader: &mut Reader) -> Option<T> {
            T::read(reader)
        }

        let (kind_count, terminal_kinds, scanner) = (field(reader)?, field(reader)?, field(reader)?);
        let (shortcuts, choices, guards) = (field(reader)?, field(reader)?, field(reader)?);
        let mut texts = Vec::new();
        for length in field::<Vec<u32>>(reader)? {
            texts.push(reader.bytes(length as usize)?);
        }
        let encoded_states = Some(EncodedStates { texts, decode: |text| field(&mut Reader::new(text)) });
        Some(Self {
            kind_count,
            terminal_kinds,
            scanner,
            states: Vec::new(),
            encoded_states,
            shortcuts,
            choices,
            guards,
        })
    }
}

impl Encode for FastTables {
    #[inline]
    fn write(&self, writer: &mut Writer) {
        let fields: [&dyn Encode; 6] =
            [&self.kind_count, &self.terminal_kinds, &self.scanner, &self.shortcuts, &self.choices, &self.guards];
        for field in fields {
            field.write(writer);
        }
        let (mut states, mut lengths) = (Writer::default(), Vec::new());
        for state in &self.states {
            let before = states.len();
            state.write(&mut states);
            lengths.push((states.len() - before) as u32);
        }
        lengths.write(writer);
        writer.append(&states);
    }
}

impl Decode<Format2> for HelperId {
    fn read(reader: &mut Reader) -> Option<Self> {
        reader.number().map(Self)
    }
}

impl Encode for HelperId {
    #[inline]
    fn write(&self, writer: &mut Writer) {
        writer.number(self.0);
    }
}

/// 0 and a text, or a segment's place plus 1.
impl Decode<Format2> for ClosingPart {
    fn read(reader: &mut Reader) -> Option<Self> {
        Some(match reader.number()?.checked_sub(1) {
            Some(place) => Self::Segment(place),
            None => Self::Text(Decode::<Format2>::read(reader)?),
        })
    }
}

impl Encode for ClosingPart {
    #[inline]
    fn write(&self, writer: &mut Writer) {
        match self {
            Self::Segment(place) => writer.number(place + 1),
            Self::Text(text) => {
                writer.number(0);
                text.write(writer);
            }
        }
    }
}

impl Decode<Format2> for Supplier {
    fn read(reader: &mut Reader) -> Option<Self> {
        Decode::<Format1>::read(reader)
    }
}

impl Encode for Supplier {
    #[inline]
    fn write(&self, writer: &mut Writer) {
        writer.number(match self {
            Self::Lexer => 0,
            Self::Matcher => 1,
            Self::Layout => 2,
            Self::Stream => 3,
        });
    }
}

impl Decode<Format2> for Move {
    fn read(reader: &mut Reader) -> Option<Self> {
        Decode::<Format1>::read(reader)
    }
}

impl Encode for Move {
    #[inline]
    fn write(&self, writer: &mut Writer) {
        writer.number(match self {
            Self::Stop(kind) => kind.0 * 2,
            Self::Next(state) => state.0 * 2 + 1,
        });
    }
}

/// The actions with no argument, by their arguments under the tag 3.
const PLAIN_ACTIONS: [Action; 4] = [Action::Skip, Action::Accept, Action::Doubt, Action::Mark];

/// An argument, times 4, plus a tag.
impl Decode<Format2> for Action {
    fn read(reader: &mut Reader) -> Option<Self> {
        let number = reader.number()?;
        Some(match number % 4 {
            0 => Self::Consult(ChoicesId(number / 4)),
            1 => Self::Shift(StateId(number / 4)),
            2 => Self::Reduce(ProductionId(number / 4)),
            _ => *PLAIN_ACTIONS.get(number as usize / 4)?,
        })
    }
}

impl Encode for Action {
    #[inline]
    fn write(&self, writer: &mut Writer) {
        writer.number(match self {
            Self::Consult(choices) => choices.0 * 4,
            Self::Shift(state) => state.0 * 4 + 1,
            Self::Reduce(production) => production.0 * 4 + 2,
            plain => PLAIN_ACTIONS.iter().position(|listed| listed == plain).expect("it is listed") as u32 * 4 + 3,
        });
    }
}
