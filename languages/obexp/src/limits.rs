//! What an interpreter may spend.

/// The bounds on each evaluation and each printing. Past one comes an error that names it.
///
/// ```
/// let mut limits = obexp::Limits::default();
/// limits.max_steps = 1000;
/// let error = obexp::Interpreter::with_limits(limits).evaluate("loop", "(.SELF :: .ARG) x").unwrap_err();
/// assert_eq!(error.kind(), obexp::ErrorKind::Limit);
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Limits {
    /// The steps of one expression. A step applies an ob, or evaluates one part of a script.
    /// The default is 10 million.
    pub max_steps: u64,
    /// The bytes of the obs that one expression makes, and of its unfinished applications; and, before that,
    /// of the parser's chart, which a long comment fills. Buffers can reserve more than they hold.
    /// The default is 1 GiB.
    pub max_memory: usize,
    /// The bytes of an expression's text, which also bound its syntax tree. The default is 8 MiB.
    pub max_input: usize,
    /// The bytes of a printed ob. The default is 64 MiB.
    pub max_output: usize,
}

impl Default for Limits {
    fn default() -> Self {
        Self { max_steps: 10_000_000, max_memory: 1 << 30, max_input: 8 << 20, max_output: 64 << 20 }
    }
}
