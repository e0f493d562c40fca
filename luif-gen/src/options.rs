//! What can be said about a grammar from outside its file.

/// Which engine a parser uses. Both give the same trees and errors.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Engine {
    /// The deterministic fast path, with the Earley engine wherever the input needs it.
    #[default]
    Auto,
    /// The Earley engine alone.
    Earley,
}

impl std::str::FromStr for Engine {
    type Err = String;

    fn from_str(name: &str) -> Result<Self, String> {
        match name {
            "auto" => Ok(Self::Auto),
            "earley" => Ok(Self::Earley),
            _ => Err(format!("unknown engine `{name}`: expected `auto` or `earley`")),
        }
    }
}

/// Options for reading a grammar. The command and the macro have them under the same names.
///
/// ```
/// let options = luif_gen::Options::new().tokens("[A-Z_]+").skip(r"\s+");
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Options {
    pub(crate) edition: Option<u32>,
    pub(crate) pedantic: bool,
    pub(crate) starts: Vec<String>,
    pub(crate) tokens: Vec<String>,
    pub(crate) skips: Vec<String>,
    pub(crate) ignore_case: Vec<String>,
    pub(crate) grammar: Option<String>,
    pub(crate) derives: Vec<String>,
    pub(crate) engine: Engine,
    pub(crate) limits: Limits,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Limits {
    pub(crate) nesting: usize,
    pub(crate) repetition: u32,
    pub(crate) automaton: usize,
}

impl Options {
    /// No start rule, tokens or skipped text beyond the grammar's own, and the default limits.
    pub fn new() -> Self {
        Self {
            edition: None,
            pedantic: false,
            starts: Vec::new(),
            tokens: Vec::new(),
            skips: Vec::new(),
            ignore_case: Vec::new(),
            grammar: None,
            derives: Vec::new(),
            engine: Engine::Auto,
            limits: Limits { nesting: 100, repetition: 1_000_000, automaton: 16 << 20 },
        }
    }

    /// Reads the grammar and its imports in this edition, 1 or 2. A file that declares the other is an error.
    #[must_use]
    pub fn edition(mut self, edition: u32) -> Self {
        self.edition = Some(edition);
        self
    }

    /// Warns in edition 1 too of likely slips, such as `[a-z--aeiou]`. Edition 2 and the command always do.
    #[must_use]
    pub fn pedantic(mut self, pedantic: bool) -> Self {
        self.pedantic = pedantic;
        self
    }

    /// Starts from this rule, in place of the grammar's own start rules. Repeat it for several.
    #[must_use]
    pub fn start(mut self, rule: impl Into<String>) -> Self {
        self.starts.push(rule.into());
        self
    }

    /// Makes a token of each rule whose whole name matches this regex.
    #[must_use]
    pub fn tokens(mut self, regex: impl Into<String>) -> Self {
        self.tokens.push(regex.into());
        self
    }

    /// Skips text that matches this regex, between tokens.
    #[must_use]
    pub fn skip(mut self, regex: impl Into<String>) -> Self {
        self.skips.push(regex.into());
        self
    }

    /// Ignores case in each literal whose whole text matches this regex.
    #[must_use]
    pub fn ignore_case(mut self, regex: impl Into<String>) -> Self {
        self.ignore_case.push(regex.into());
        self
    }

    /// Of a file with several named grammars, takes this one alone.
    #[must_use]
    pub fn grammar(mut self, name: impl Into<String>) -> Self {
        self.grammar = Some(name.into());
        self
    }

    /// Derives this trait, such as `serde::Serialize`, for each generated node. Repeat it for several.
    #[must_use]
    pub fn derive(mut self, path: impl Into<String>) -> Self {
        self.derives.push(path.into());
        self
    }

    /// Chooses the engine.
    #[must_use]
    pub fn engine(mut self, engine: Engine) -> Self {
        self.engine = engine;
        self
    }

    /// How deep groups may nest; tokens may be built from other tokens four times as deep.
    /// The default is 100.
    #[must_use]
    pub fn max_nesting(mut self, depth: usize) -> Self {
        self.limits.nesting = depth;
        self
    }

    /// The largest bound in `** N..M`. The default is a million.
    #[must_use]
    pub fn max_repetition(mut self, bound: u32) -> Self {
        self.limits.repetition = bound;
        self
    }

    /// The bytes that one of the lexer's automata may take while it is built. The default is 16 MiB.
    #[must_use]
    pub fn max_automaton(mut self, bytes: usize) -> Self {
        self.limits.automaton = bytes;
        self
    }
}

impl Default for Options {
    fn default() -> Self {
        Self::new()
    }
}
