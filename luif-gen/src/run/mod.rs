//! Parsing with a loaded grammar, with no code generated.

mod evaluate;
mod lexing;
mod lua;
mod profile;

use std::fmt;
use std::ops::Range;
use std::sync::Arc;

pub use evaluate::Semantics;
pub use lexing::LexerState;
pub use lua::{LuaFunction, LuaProgram, LuaRole};
use luif::__v1::Job;
use luif::syntax::Tree;
use luif::{Candidate, Completion, Error, Forest, Match, Recovered, Token, TreeCount};
pub use profile::Profile;

use crate::Grammar;
use crate::diagnostic::{Diagnostic, Report, list_names};

type Equip = dyn for<'job> Fn(Job<'job>) -> Job<'job> + Send + Sync;

/// Parses from one start rule of a [`Grammar`], with the engines that generated code uses.
/// The grammar's own functions are not run.
///
/// ```
/// use luif_gen::{Grammar, Notation, Options, Source};
///
/// let grammar = Grammar::load(Source::new("pairs", "S ::= S S | 'a'", Notation::Luif), &Options::new())?;
/// let parser = grammar.parser()?;
/// assert_eq!(parser.parse("aa")?.to_string(), r#"(S (S "a") (S "a"))"#);
/// assert_eq!(parser.count("aaaa")?.to_u64(), Some(5));
/// assert_eq!(parser.starting_at(1).parse_prefix("-aa-")?.root().span().range(), 1..3);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone)]
pub struct Parser<'grammar> {
    grammar: &'grammar Grammar,
    start: usize,
    options: luif::Options,
    offset: usize,
    /// Gives a job the functions of the custom tokens.
    matchers: Option<Arc<Equip>>,
}

impl Grammar {
    /// A parser for the first start rule. It fails if the grammar is only a lexer.
    pub fn parser(&self) -> Result<Parser<'_>, Report> {
        if self.bnf.roots.is_empty() {
            let place = self.model.defined().first().map(|(_, rule)| rule.place()).unwrap_or_default();
            let error = Diagnostic::error("the grammar has only tokens, and no rule to parse from").at(place);
            return Err(Report::new(&self.sources, vec![error.with_help("add a structural rule, with `::=`")]));
        }
        Ok(Parser { grammar: self, start: 0, options: luif::Options::new(), offset: 0, matchers: None })
    }

    /// A parser for the start rule of this name.
    pub fn parser_from(&self, rule: &str) -> Result<Parser<'_>, Report> {
        let parser = self.parser()?;
        let names: Vec<&str> =
            self.model.start_rules().into_iter().map(|id| self.model.rule(id).name.as_str()).collect();
        let start = names.iter().position(|&name| name == rule).ok_or_else(|| {
            let help =
                format!("the grammar starts from {}; `:start` and `Options::start` name others", list_names(&names));
            Diagnostic::error(format!("`{rule}` is not a start rule")).with_help(help)
        })?;
        Ok(Parser { start, ..parser })
    }

    /// The tokens of `input`, as a generated module's `tokens` gives them. Each comes with the name of
    /// its rule, or else with its literal or class as written.
    ///
    /// ```
    /// use luif_gen::{Grammar, Notation, Options, Source};
    ///
    /// let grammar = Grammar::load(Source::new("g.luif", "S ::= Word '!'  Word ~ [a-z]+", Notation::Luif), &Options::new())?;
    /// let tokens: Vec<_> = grammar.tokens("go!").collect::<Result<_, _>>()?;
    /// assert_eq!((tokens[0].0, tokens[0].1.text(), tokens[1].0), ("Word", "go", "!"));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    #[inline]
    pub fn tokens<'input>(
        &'input self,
        input: &'input str,
    ) -> impl Iterator<Item = Result<(&'input str, Token<'input>), Error>> {
        let tokens = self.machine().job(0, input, &luif::Options::new()).numbered_tokens();
        tokens
            .map(|token| token.map(|(terminal, token)| (self.tables.terminals[terminal as usize].name.as_str(), token)))
    }
}

impl<'grammar> Parser<'grammar> {
    /// The same parser with other options.
    #[must_use]
    pub fn with_options(self, options: luif::Options) -> Self {
        Self { options, ..self }
    }

    /// The same parser, which leaves out the input before `offset`. Spans and errors still count from its start.
    #[must_use]
    pub fn starting_at(self, offset: usize) -> Self {
        Self { offset, ..self }
    }

    /// The same parser, with one function for all the custom tokens, and the state that it starts with.
    ///
    /// ```
    /// use luif::Match;
    /// use luif_gen::{Grammar, Notation, Options, Source};
    ///
    /// let source = Source::new("counted", "Strings ::= String+  String ~ [0-9] ':', matcher = counted", Notation::Luif);
    /// let grammar = Grammar::load(source, &Options::new())?;
    /// let parser = grammar.parser()?.with_matchers((), |(), it| Match::Through(usize::from(it.opening().as_bytes()[0] - b'0')));
    /// assert_eq!(parser.parse("3:1:a1:b")?.to_string(), r#"(Strings "3:1:a" "1:b")"#);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    #[must_use]
    pub fn with_matchers<State>(
        self,
        state: State,
        function: impl Fn(&mut State, Candidate<'_>) -> Match + Send + Sync + 'static,
    ) -> Self
    where
        State: Clone + PartialEq + Send + Sync + 'static,
    {
        let function = Arc::new(function);
        let matchers: Arc<Equip> = Arc::new(move |job| {
            let function = Arc::clone(&function);
            job.with_matchers(state.clone(), move |_, state, candidate| function(state, candidate))
        });
        Self { matchers: Some(matchers), ..self }
    }

    #[inline]
    fn job<'tree>(&self, input: &'tree str) -> Job<'tree>
    where
        'grammar: 'tree,
    {
        let job = self.grammar.machine().job(self.start, input, &self.options).starting_at(self.offset);
        match &self.matchers {
            Some(equip) => equip(job),
            None => job,
        }
    }

    /// The preferred tree of `input`.
    #[inline]
    pub fn parse<'tree>(&self, input: &'tree str) -> Result<Tree<'tree>, Error>
    where
        'grammar: 'tree,
    {
        self.job(input).tree()
    }

    /// The tree of the longest valid input that `input` starts with, on the Earley engine. With
    /// [`Parser::starting_at`], this lets a program change the grammar between one part and the next.
    #[inline]
    pub fn parse_prefix<'tree>(&self, input: &'tree str) -> Result<Tree<'tree>, Error>
    where
        'grammar: 'tree,
    {
        self.job(input).prefix_tree()
    }

    /// The preferred tree of tokens that another lexer has found in `input`, each named as
    /// [`Grammar::tokens`] names them. A name that the grammar does not have is a syntax error.
    #[inline]
    pub fn parse_tokens<'tree>(
        &self,
        input: &'tree str,
        tokens: impl IntoIterator<Item = (impl AsRef<str>, Range<usize>)>,
    ) -> Result<Tree<'tree>, Error>
    where
        'grammar: 'tree,
    {
        let terminals = self
            .grammar
            .tables
            .terminals
            .iter()
            .zip(0..)
            .skip(1)
            .filter(|(terminal, _)| !terminal.skipped && terminal.adjacent_copy_of.is_none());
        let numbers: std::collections::HashMap<&str, u32> =
            terminals.map(|(terminal, number)| (terminal.name.as_str(), number)).collect();
        self.job(input)
            .with_tokens(tokens.into_iter().map(|(name, range)| (numbers.get(name.as_ref()).copied(), range)))
            .tree()
    }

    /// Every syntax error of `input`, each with a repair, and the tree of the repaired input.
    #[inline]
    pub fn parse_recovering<'tree>(&self, input: &'tree str) -> Recovered<Tree<'tree>>
    where
        'grammar: 'tree,
    {
        self.job(input).recovered_tree()
    }

    /// The same, with a tree that holds every byte of the input.
    #[inline]
    pub fn parse_lossless<'tree>(&self, input: &'tree str) -> Recovered<Tree<'tree>>
    where
        'grammar: 'tree,
    {
        self.job(input).lossless_tree()
    }

    /// All the trees of `input`.
    #[inline]
    pub fn parse_forest<'tree>(&self, input: &'tree str) -> Result<Forest<'tree, Tree<'tree>>, Error>
    where
        'grammar: 'tree,
    {
        self.job(input).untyped_forest()
    }

    /// What can follow `prefix`. It fails if no valid input starts that way.
    #[inline]
    pub fn complete(&self, prefix: &str) -> Result<Completion, Error> {
        self.job(prefix).complete()
    }

    /// Checks `input`, and builds nothing.
    #[inline]
    pub fn recognize(&self, input: &str) -> Result<(), Error> {
        self.job(input).recognize()
    }

    /// The exact number of trees of `input`.
    #[inline]
    pub fn count(&self, input: &str) -> Result<TreeCount, Error> {
        self.parse_forest(input)?.count()
    }
}

impl fmt::Debug for Parser<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter
            .debug_struct("Parser")
            .field("grammar", self.grammar)
            .field("options", &self.options)
            .finish_non_exhaustive()
    }
}
