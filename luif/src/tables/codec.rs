//! Version 1 of the text in which generated modules store their tables.
//!
//! Everything is a sequence of numbers, written five bits to a character, lowest first. The first
//! 32 digits end a number and the other 32 continue it. A list is its length and then its items.
//! Checked-in modules hold this text, so a released layout never changes: see `v1.rs`.

use alloc::boxed::Box;
use alloc::string::String;
use alloc::vec::Vec;

use super::{Action, Kind, Letter, LexerState, Move, ProductionId, Runs, StateId, Supplier, Symbol};

const DIGITS: &[u8; 64] = b"0123456789abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ+-";

#[derive(Default)]
pub(super) struct Writer(String);

impl Writer {
    fn number(&mut self, mut number: u32) {
        while number >= 32 {
            self.0.push(char::from(DIGITS[32 + number as usize % 32]));
            number /= 32;
        }
        self.0.push(char::from(DIGITS[number as usize]));
    }

    pub(super) fn finish(self) -> String {
        self.0
    }
}

pub(super) struct Reader<'text>(core::str::Bytes<'text>);

impl<'text> Reader<'text> {
    pub(super) fn new(text: &'text str) -> Self {
        Self(text.bytes())
    }

    fn number(&mut self) -> Option<u32> {
        let (mut number, mut shift) = (0, 0);
        loop {
            let digit = match self.0.next()? {
                byte @ b'0'..=b'9' => byte - b'0',
                byte @ b'a'..=b'z' => byte - b'a' + 10,
                byte @ b'A'..=b'Z' => byte - b'A' + 36,
                b'+' => 62,
                b'-' => 63,
                byte if byte.is_ascii_whitespace() => continue,
                _ => return None,
            };
            number |= u32::from(digit % 32).checked_shl(shift)?;
            if digit < 32 {
                return Some(number);
            }
            shift += 5;
        }
    }
}

/// Only the generator writes. `#[inline]` leaves that code for it to compile, and not every user.
pub(super) trait Codec: Sized {
    fn write(&self, writer: &mut Writer);
    fn read(reader: &mut Reader<'_>) -> Option<Self>;
}

/// Declares structs that are stored as their fields, in order.
macro_rules! stored {
    ($(
        $(#[$attribute:meta])*
        pub struct $name:ident { $($(#[$field_attribute:meta])* pub $field:ident: $type:ty,)* }
    )*) => {$(
        $(#[$attribute])*
        #[derive(Clone, Debug, PartialEq, Eq)]
        pub struct $name { $($(#[$field_attribute])* pub $field: $type,)* }

        impl Codec for $name {
            #[inline]
            fn write(&self, writer: &mut Writer) {
                $(self.$field.write(writer);)*
            }

            fn read(reader: &mut Reader<'_>) -> Option<Self> {
                Some(Self { $($field: Codec::read(reader)?,)* })
            }
        }
    )*};
}
pub(super) use stored;

/// Stores a type as one number.
macro_rules! numbered {
    ($($type:ty: |$value:ident| $to_number:expr, |$number:ident| $from_number:expr;)*) => {$(
        impl Codec for $type {
            #[inline]
            fn write(&self, writer: &mut Writer) {
                let $value = *self;
                writer.number($to_number);
            }

            fn read(reader: &mut Reader<'_>) -> Option<Self> {
                let $number = reader.number()?;
                Some($from_number)
            }
        }
    )*};
}

numbered! {
    u32: |value| value, |number| number;
    bool: |value| value.into(), |number| number != 0;
    Symbol: |value| value.0, |number| Self(number);
    ProductionId: |value| value.0, |number| Self(number);
    StateId: |value| value.0, |number| Self(number);
    Letter: |value| value.0, |number| Self(number);
    LexerState: |value| value.0, |number| Self(number);
    Kind: |value| value.0, |number| Self(number);
    Supplier: |value| value as u32, |number| *[Self::Lexer, Self::Matcher, Self::Layout, Self::Stream].get(number as usize)?;
    Move: |value| match value {
        Move::Stop(kind) => kind.0 * 2,
        Move::Next(state) => state.0 * 2 + 1,
    }, |number| if number % 2 == 0 { Move::Stop(Kind(number / 2)) } else { Move::Next(LexerState(number / 2)) };
    Action: |value| match value {
        Action::Skip => 0,
        Action::Accept => 1,
        Action::Consult(choices) => choices * 3 + 2,
        Action::Shift(state) => state.0 * 3 + 3,
        Action::Reduce(production) => production.0 * 3 + 4,
    }, |number| match (number, number % 3) {
        (0, _) => Action::Skip,
        (1, _) => Action::Accept,
        (_, 2) => Action::Consult(number / 3),
        (_, 0) => Action::Shift(StateId(number / 3 - 1)),
        _ => Action::Reduce(ProductionId(number / 3 - 1)),
    };
}

impl Codec for String {
    #[inline]
    fn write(&self, writer: &mut Writer) {
        writer.number(self.chars().count() as u32);
        self.chars().for_each(|character| writer.number(character.into()));
    }

    fn read(reader: &mut Reader<'_>) -> Option<Self> {
        let mut text = Self::new();
        for _ in 0..reader.number()? {
            text.push(char::from_u32(reader.number()?)?);
        }
        Some(text)
    }
}

impl<T: Codec> Codec for Vec<T> {
    #[inline]
    fn write(&self, writer: &mut Writer) {
        writer.number(self.len() as u32);
        for item in self {
            item.write(writer);
        }
    }

    fn read(reader: &mut Reader<'_>) -> Option<Self> {
        let mut items = Self::new();
        for _ in 0..reader.number()? {
            items.push(T::read(reader)?);
        }
        Some(items)
    }
}

impl<T: Codec> Codec for Option<T> {
    #[inline]
    fn write(&self, writer: &mut Writer) {
        self.is_some().write(writer);
        if let Some(value) = self {
            value.write(writer);
        }
    }

    fn read(reader: &mut Reader<'_>) -> Option<Self> {
        Some(if bool::read(reader)? { Some(T::read(reader)?) } else { None })
    }
}

impl<T: Codec> Codec for Box<T> {
    #[inline]
    fn write(&self, writer: &mut Writer) {
        T::write(self, writer);
    }

    fn read(reader: &mut Reader<'_>) -> Option<Self> {
        T::read(reader).map(Self::new)
    }
}

impl<T: Codec> Codec for Runs<T> {
    #[inline]
    fn write(&self, writer: &mut Writer) {
        self.0.write(writer);
    }

    fn read(reader: &mut Reader<'_>) -> Option<Self> {
        Vec::read(reader).map(Self)
    }
}

impl<First: Codec, Second: Codec> Codec for (First, Second) {
    #[inline]
    fn write(&self, writer: &mut Writer) {
        self.0.write(writer);
        self.1.write(writer);
    }

    fn read(reader: &mut Reader<'_>) -> Option<Self> {
        Some((First::read(reader)?, Second::read(reader)?))
    }
}
