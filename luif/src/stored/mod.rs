//! The formats in which generated modules hold their tables.
//!
//! Users check those modules in, so a released format never changes. Each has a file that lists its
//! fields in order, and says what a field that it lacks is taken to be. A new field of the working
//! tables therefore does not compile until every format has answered for it.

mod codec;
mod digits;
mod format1;
mod format2;

use alloc::boxed::Box;
use alloc::string::String;
use core::marker::PhantomData;

use codec::{Decode, Encode};
use digits::{Reader, Writer};
pub use format1::Format1;
pub use format2::Format2;
use once_cell::race::OnceBox;

use crate::Options;
use crate::driver::Job;
use crate::earley::Machine;
use crate::tables::Tables;

/// A layout of the tables as text.
pub trait Format {
    /// The tables in `text`, unless it is not in this format.
    fn decode(text: &'static str) -> Option<Tables>;
}

/// A grammar's encoded tables, loaded on first use.
pub struct Parser<F> {
    encoded: &'static str,
    machine: OnceBox<Machine>,
    format: PhantomData<F>,
}

impl<F: Format> Parser<F> {
    /// A parser with these tables.
    pub const fn new(encoded: &'static str) -> Self {
        Self { encoded, machine: OnceBox::new(), format: PhantomData }
    }

    /// A call of the parser for the start rule number `start`.
    #[inline]
    pub fn job<'input>(&'static self, start: usize, input: &'input str, options: &Options) -> Job<'input> {
        load(&self.machine, self.encoded, F::decode).job(start, input, options)
    }
}

fn load<'cell>(
    cell: &'cell OnceBox<Machine>,
    encoded: &'static str,
    decode: fn(&'static str) -> Option<Tables>,
) -> &'cell Machine {
    cell.get_or_init(|| {
        Box::new(Machine::new(decode(encoded).expect("the generated tables were edited; generate them again")))
    })
}

/// Format 1 has no tag. Later ones start with their number and a colon, which is no digit.
impl Format for Format1 {
    // Only a program with such a module has to compile this.
    #[inline]
    fn decode(text: &'static str) -> Option<Tables> {
        <Tables as Decode<Self>>::read(&mut Reader::new(text.as_bytes()))
    }
}

impl Format2 {
    const TAG: &str = "2:";
}

impl Format for Format2 {
    fn decode(text: &'static str) -> Option<Tables> {
        <Tables as Decode<Self>>::read(&mut Reader::new(text.trim_start().strip_prefix(Self::TAG)?.as_bytes()))
    }
}

impl Tables {
    /// The tables in the latest format: printable ASCII that needs no escape in a Rust string.
    #[inline]
    pub fn encode(&self) -> String {
        let mut writer = Writer::default();
        self.write(&mut writer);
        String::from(Format2::TAG) + &writer.finish()
    }
}
