//! What a caller can choose for one parse.

/// Options for a generated module's `parse_with`.
///
/// ```
/// let options = luif::Options::new().strict(true).max_input(1 << 20);
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Options {
    pub(crate) strict: bool,
    pub(crate) max_input: usize,
    pub(crate) max_work: u64,
    pub(crate) max_memory: usize,
    pub(crate) max_recovery: u64,
}

impl Options {
    /// Spans hold 32-bit offsets.
    const LARGEST_INPUT: usize = u32::MAX as usize;

    /// The options that `parse` uses.
    pub const fn new() -> Self {
        Self {
            strict: false,
            max_input: Self::LARGEST_INPUT,
            max_work: 400_000_000,
            max_memory: 1 << 30,
            max_recovery: 10_000_000,
        }
    }

    /// Reports an input with several trees as an error, instead of giving the preferred tree.
    #[must_use]
    pub const fn strict(mut self, strict: bool) -> Self {
        self.strict = strict;
        self
    }

    /// The longest input, in bytes. The default, one byte short of 4 GiB, is also the most.
    #[must_use]
    pub const fn max_input(mut self, bytes: usize) -> Self {
        self.max_input = if bytes < Self::LARGEST_INPUT { bytes } else { Self::LARGEST_INPUT };
        self
    }

    /// The steps that the Earley engine may take, on top of 64 for each byte of the input.
    /// The default is 400 million, a few seconds' work.
    #[must_use]
    pub const fn max_work(mut self, steps: u64) -> Self {
        self.max_work = steps;
        self
    }

    /// The bytes that the Earley engine's chart may hold. The default is 1 GiB.
    #[must_use]
    pub const fn max_memory(mut self, bytes: usize) -> Self {
        self.max_memory = bytes;
        self
    }

    /// The tokens that recovery may try, over all of an input's errors, for each MiB or part of one that the
    /// input has. The default is 10 million.
    #[must_use]
    pub const fn max_recovery(mut self, steps: u64) -> Self {
        self.max_recovery = steps;
        self
    }
}

impl Default for Options {
    fn default() -> Self {
        Self::new()
    }
}
