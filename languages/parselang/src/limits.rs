//! What a program may spend.

/// The bounds on one program. Past one comes an error that names it.
///
/// ```
/// let mut limits = parselang::Limits::default();
/// limits.max_depth = 100;
/// let error = parselang::run_with("Loop < SimpleExpression = 'loop' { loop } loop", limits).unwrap_err();
/// assert_eq!(error.kind(), parselang::ErrorKind::Limit);
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Limits {
    /// The bytes of the program. The default is 4 MiB.
    pub max_input: usize,
    /// The depth of brackets in a pattern. The default is 100.
    pub max_nesting: u8,
    /// The characters and nonterminals of declared rules, counted each time that they are compiled, and one
    /// for every 32 bytes of text that are searched to choose them. The default is 2 million.
    pub max_compiled: usize,
    /// The parser's steps for a head, a body or the final expression, on top of 64 for each byte.
    /// The default is 50 million.
    pub max_work: u64,
    /// The bytes of the parser's chart. The default is 1 GiB.
    pub max_memory: usize,
    /// The steps of evaluation. Work on large values counts by their size, so this bounds memory too.
    /// The default is 30 million.
    pub max_steps: u64,
    /// The uses of declared rules that are unfinished at one time. The default is 200,000.
    pub max_depth: usize,
    /// The digits of a number. The default is 100,000.
    pub max_digits: usize,
    /// The bytes of a string, and of the printed value. The default is 16 MiB.
    pub max_text: usize,
}

impl Default for Limits {
    fn default() -> Self {
        Self {
            max_input: 4 << 20,
            max_nesting: 100,
            max_compiled: 2_000_000,
            max_work: 50_000_000,
            max_memory: 1 << 30,
            max_steps: 30_000_000,
            max_depth: 200_000,
            max_digits: 100_000,
            max_text: 16 << 20,
        }
    }
}
