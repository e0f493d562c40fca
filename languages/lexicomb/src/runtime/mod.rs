//! Running statements.

mod access;
mod copy;
mod heap;
mod machine;
mod meter;
mod number;
mod operator;

use std::sync::Arc;

pub use copy::Snapshot;
pub use number::Numeral;
pub use operator::Operator;

use crate::error::{Error, Place, quoted};
use crate::syntax::Statement;
use crate::{LANGUAGE_LOGGER, Lexicon, Limits, Value};
use heap::{Datum, Entries, Heap};
use machine::Machine;

/// All that lasts from one statement to the next.
pub struct State {
    heap: Heap,
    /// The table of the stream's scope.
    table: Entries,
}

impl State {
    pub fn new(limits: &Limits) -> Self {
        Self { heap: Heap::new(limits), table: Entries::new() }
    }

    /// Runs a statement of the stream called `name`, for its effects alone.
    pub fn run(&mut self, lexicon: &Lexicon, name: &Arc<str>, statement: &Statement) -> Result<(), Error> {
        self.evaluate(lexicon, name, statement).map(drop)
    }

    /// The same, for its result too.
    pub fn run_and_copy(
        &mut self,
        lexicon: &Lexicon,
        name: &Arc<str>,
        statement: &Statement,
    ) -> Result<Snapshot, Error> {
        let result = self.evaluate(lexicon, name, statement)?;
        copy::export(&self.heap, &result, &"the result").map_err(|error| error.at(tag_place(name, statement)))
    }

    pub fn report(&self) -> impl Iterator<Item = Result<(String, Value), Error>> {
        self.table.iter().map(|(tag, result)| {
            let copy = copy::export(&self.heap, result, &format_args!("the result of {}", quoted(tag)))?;
            Ok((tag.to_string(), copy.value))
        })
    }

    fn evaluate(&mut self, lexicon: &Lexicon, name: &Arc<str>, statement: &Statement) -> Result<Datum, Error> {
        let mut machine = Machine::new(lexicon, &mut self.heap, &mut self.table);
        machine.run(statement).map_err(|error| {
            let error = machine.unwind(error, tag_place(name, statement));
            tracing::info!(target: LANGUAGE_LOGGER, line = statement.line.number, %error, "statement failed");
            error
        })
    }
}

fn tag_place(name: &Arc<str>, statement: &Statement) -> Place {
    statement.line.to_source(name).place(statement.tag)
}
