//! What all formats lay out alike: numbers, strings, lists, options and pairs. None of it may change.
//!
//! A list or a string is its length and then its items. An option is 0, or 1 and its value.

use alloc::boxed::Box;
use alloc::string::String;
use alloc::vec::Vec;

use super::digits::{Reader, Writer};
use crate::tables::{Kind, Letter, LexerState, ProductionId, Runs, ShortcutId, StateId, Symbol};

/// A type as the format `F` has it.
pub(super) trait Decode<F>: Sized {
    fn read(reader: &mut Reader) -> Option<Self>;
}

/// A type as the latest format has it. Only the generator writes, and `#[inline]` leaves that code
/// for it to compile.
pub(super) trait Encode {
    fn write(&self, writer: &mut Writer);
}

/// Reads structs as these fields, in this order. The fields after a semicolon are not in the format.
macro_rules! decode_fields {
    ($format:ty: $($name:ident { $($field:ident),* $(; $($absent:ident: $default:expr),*)? })*) => {$(
        impl Decode<$format> for $name {
            #[inline]
            fn read(reader: &mut Reader) -> Option<Self> {
                Some(Self { $($field: Decode::<$format>::read(reader)?,)* $($($absent: $default,)*)? })
            }
        }
    )*};
}
pub(super) use decode_fields;

macro_rules! numbered {
    ($($type:ident),*) => {$(
        impl<F> Decode<F> for $type {
            fn read(reader: &mut Reader) -> Option<Self> {
                reader.number().map(Self)
            }
        }

        impl Encode for $type {
            #[inline]
            fn write(&self, writer: &mut Writer) {
                writer.number(self.0);
            }
        }
    )*};
}

numbered!(Symbol, ProductionId, StateId, Letter, LexerState, Kind, ShortcutId);

impl<F> Decode<F> for u32 {
    fn read(reader: &mut Reader) -> Option<Self> {
        reader.number()
    }
}

impl Encode for u32 {
    #[inline]
    fn write(&self, writer: &mut Writer) {
        writer.number(*self);
    }
}

impl<F> Decode<F> for bool {
    fn read(reader: &mut Reader) -> Option<Self> {
        Some(reader.number()? != 0)
    }
}

impl Encode for bool {
    #[inline]
    fn write(&self, writer: &mut Writer) {
        writer.number(u32::from(*self));
    }
}

impl<F> Decode<F> for String {
    fn read(reader: &mut Reader) -> Option<Self> {
        let length = reader.number()? as usize;
        let mut text = Self::with_capacity(length.min(reader.left()));
        for _ in 0..length {
            text.push(char::from_u32(reader.number()?)?);
        }
        Some(text)
    }
}

impl Encode for String {
    #[inline]
    fn write(&self, writer: &mut Writer) {
        writer.number(self.chars().count() as u32);
        for character in self.chars() {
            writer.number(character.into());
        }
    }
}

impl<F, T: Decode<F>> Decode<F> for Vec<T> {
    fn read(reader: &mut Reader) -> Option<Self> {
        let length = reader.number()? as usize;
        let mut items = Self::with_capacity(length.min(reader.left()));
        for _ in 0..length {
            items.push(T::read(reader)?);
        }
        Some(items)
    }
}

impl<T: Encode> Encode for Vec<T> {
    fn write(&self, writer: &mut Writer) {
        writer.number(self.len() as u32);
        for item in self {
            item.write(writer);
        }
    }
}

impl<F, T: Decode<F>> Decode<F> for Option<T> {
    fn read(reader: &mut Reader) -> Option<Self> {
        Some(if reader.number()? != 0 { Some(T::read(reader)?) } else { None })
    }
}

impl<T: Encode> Encode for Option<T> {
    fn write(&self, writer: &mut Writer) {
        self.is_some().write(writer);
        if let Some(value) = self {
            value.write(writer);
        }
    }
}

impl<F, T: Decode<F>> Decode<F> for Box<T> {
    fn read(reader: &mut Reader) -> Option<Self> {
        T::read(reader).map(Self::new)
    }
}

impl<T: Encode> Encode for Box<T> {
    fn write(&self, writer: &mut Writer) {
        T::write(self, writer);
    }
}

impl<F, T: Decode<F>> Decode<F> for Runs<T> {
    fn read(reader: &mut Reader) -> Option<Self> {
        Decode::<F>::read(reader).map(Self)
    }
}

impl<T: Encode> Encode for Runs<T> {
    fn write(&self, writer: &mut Writer) {
        self.0.write(writer);
    }
}

impl<F, First: Decode<F>, Second: Decode<F>> Decode<F> for (First, Second) {
    fn read(reader: &mut Reader) -> Option<Self> {
        Some((First::read(reader)?, Second::read(reader)?))
    }
}

impl<First: Encode, Second: Encode> Encode for (First, Second) {
    fn write(&self, writer: &mut Writer) {
        self.0.write(writer);
        self.1.write(writer);
    }
}
