//! The bounds on an input.

/// What a [`Scanner`](crate::Scanner) accepts at most. Past a limit comes an error that names it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Limits {
    /// The digits of one number, without those of its exponent. The default is 100,000.
    pub max_digits: usize,
    /// The size of an exponent, whatever its sign. The default is 10,000.
    pub max_exponent: u32,
    /// The bytes of the input. The default is 256 MiB, and the most is 4 GiB less a byte.
    pub max_input: u32,
}

impl Default for Limits {
    fn default() -> Self {
        Self { max_digits: 100_000, max_exponent: 10_000, max_input: 256 << 20 }
    }
}
