//! Where statements come from, and where their results go.

use std::fmt;
use std::io::{Read, Write};
use std::sync::Arc;

use crate::{Error, Value};

/// A tag stream to give to [`Interpreter::run_stream`](crate::Interpreter::run_stream), and what to do
/// with its results.
///
/// Results and errors are delivered in the stream's order, as they arrive, on the thread that runs the stream.
///
/// ```
/// use lexicomb::{Interpreter, Lexicon, Stream};
///
/// let mut lexicon = Lexicon::new();
/// lexicon.define("Invert", "return 1 / arg0;")?;
///
/// let (mut output, mut errors) = (Vec::new(), Vec::new());
/// let stream = Stream::new("numbers", "Invert 4\nInvert 0\nInvert 1\n".as_bytes())
///     .json_lines(&mut output)
///     .keep_going(|error| errors.push(error.to_string()));
/// let summary = Interpreter::new(lexicon).run_stream(stream)?;
///
/// assert_eq!(output, b"0.25\n1\n");
/// assert_eq!(errors, ["Invert.ls:1:10: division by zero"]);
/// assert_eq!((summary.succeeded, summary.failed), (2, 1));
/// # Ok::<(), lexicomb::Error>(())
/// ```
#[must_use = "a stream does nothing until it is run"]
pub struct Stream<'sink> {
    pub(super) name: Arc<str>,
    pub(super) input: Box<dyn Read + Send>,
    pub(super) sinks: Sinks<'sink>,
}

#[derive(Default)]
pub(super) struct Sinks<'sink> {
    pub json: Option<Box<dyn Write + 'sink>>,
    pub values: Option<Box<dyn FnMut(usize, Value) + 'sink>>,
    pub errors: Option<Box<dyn FnMut(Error) + 'sink>>,
}

/// How many statements a stream had.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Summary {
    /// Those that ran to their end.
    pub succeeded: u64,
    /// Those that were given to [`keep_going`](Stream::keep_going).
    pub failed: u64,
}

impl<'sink> Stream<'sink> {
    /// The lines of `input`, in UTF-8 or in UTF-16 with a byte-order mark. Errors call it `name`.
    ///
    /// The input is read ahead on another thread. A run that stops early does not wait for a read
    /// that is under way, so that thread has to own the input.
    pub fn new(name: &str, input: impl Read + Send + 'static) -> Self {
        Self { name: name.into(), input: Box::new(input), sinks: Sinks::default() }
    }

    /// Writes each result as a line of JSON, and flushes whenever no more are ready.
    pub fn json_lines(mut self, output: impl Write + 'sink) -> Self {
        self.sinks.json = Some(Box::new(output));
        self
    }

    /// Gives each result to `receive`, with the number of its line.
    pub fn each(mut self, receive: impl FnMut(usize, Value) + 'sink) -> Self {
        self.sinks.values = Some(Box::new(receive));
        self
    }

    /// Gives the error of each statement that fails to `receive`, and goes on with the next.
    pub fn keep_going(mut self, receive: impl FnMut(Error) + 'sink) -> Self {
        self.sinks.errors = Some(Box::new(receive));
        self
    }
}

impl fmt::Debug for Stream<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("Stream").field("name", &self.name).finish_non_exhaustive()
    }
}
