//! A lexicon and the state that statements build up.

use std::fmt;
use std::sync::Arc;

use crate::engine::{self, Stream, Summary};
use crate::error::Error;
use crate::lines::Line;
use crate::runtime::State;
use crate::syntax::{self, Statement};
use crate::{Configuration, Lexicon, Value};

/// Runs statements, and keeps the table of results that later statements and the report read.
///
/// A statement that fails adds nothing to the table, though what it had already written into a hash
/// there stays written. The interpreter can go on being used.
pub struct Interpreter {
    lexicon: Lexicon,
    configuration: Configuration,
    state: State,
    /// The lines given to [`run`](Self::run), which errors are numbered by.
    lines: usize,
}

impl Interpreter {
    /// An interpreter with the default configuration.
    pub fn new(lexicon: Lexicon) -> Self {
        Self::with_configuration(lexicon, &Configuration::default())
    }

    /// An interpreter with the limits, workers and queue size of `configuration`.
    ///
    /// A setting outside its documented range is taken as the nearest within it.
    pub fn with_configuration(lexicon: Lexicon, configuration: &Configuration) -> Self {
        Self { lexicon, configuration: configuration.clone(), state: State::new(&configuration.limits), lines: 0 }
    }

    /// The tags that statements can call.
    pub fn lexicon(&self) -> &Lexicon {
        &self.lexicon
    }

    /// The same, to add or replace tags. The table of results is kept.
    pub fn lexicon_mut(&mut self) -> &mut Lexicon {
        &mut self.lexicon
    }

    /// Runs one line of a stream on this thread. A blank line or a comment gives [`Value::None`].
    pub fn run(&mut self, statement: &str) -> Result<Value, Error> {
        self.lines += 1;
        let name = Arc::from("<statement>");
        let text = statement.trim_start_matches('\u{feff}').trim_end_matches(['\r', '\n']).to_string();
        let Some(line) = syntax::scan(&name, Line { number: self.lines, text })? else { return Ok(Value::None) };
        let Some(statement) = Statement::parse(&name, line)? else { return Ok(Value::None) };
        self.state.run_and_copy(&self.lexicon, &name, &statement).map(|copy| copy.value)
    }

    /// Runs a stream through the engine's four stages, and returns when it ends.
    ///
    /// The error is that of the first statement that fails, unless the stream is to
    /// [keep going](Stream::keep_going); or that of reading the input or writing the results. The
    /// results of the statements before it have been delivered, and are in the table.
    pub fn run_stream(&mut self, stream: Stream<'_>) -> Result<Summary, Error> {
        engine::run(stream, &self.lexicon, &mut self.state, &self.configuration)
    }

    /// The table: each tag that has returned a value, in order, with its latest result.
    ///
    /// An entry is an error if its result contains itself, or is beyond the limits of a [`Value`].
    ///
    /// ```
    /// # use std::collections::BTreeMap;
    /// # let mut lexicon = lexicomb::Lexicon::new();
    /// # lexicon.define("Double", "return 2 * arg0;")?;
    /// # let mut interpreter = lexicomb::Interpreter::new(lexicon);
    /// interpreter.run("Double 21")?;
    /// let report: BTreeMap<_, _> = interpreter.report().collect::<Result<_, _>>()?;
    /// assert_eq!(report["Double"].as_i64(), Some(42));
    /// # Ok::<(), lexicomb::Error>(())
    /// ```
    pub fn report(&self) -> impl Iterator<Item = Result<(String, Value), Error>> {
        self.state.report()
    }
}

impl fmt::Debug for Interpreter {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("Interpreter").field("lexicon", &self.lexicon).finish_non_exhaustive()
    }
}
