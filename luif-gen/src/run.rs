//! Parsing with a loaded grammar, with no code generated.

use luif::syntax::Tree;
use luif::{Completion, Error, Recovered, TreeCount};

use crate::Grammar;
use crate::diagnostic::{Diagnostic, Report};

/// Parses from one start rule of a [`Grammar`], with the engines that generated code uses.
/// Actions are ignored.
#[derive(Clone, Debug)]
pub struct Parser<'grammar> {
    grammar: &'grammar Grammar,

    start: usize,
    options: luif::Options,
}

impl Grammar {
    /// A parser for the first start rule. It fails if the grammar is only a lexer.
    pub fn parser(&self) -> Result<Parser<'_>, Report> {
        if self.bnf.roots.is_empty() {
            let place = self.model.defined().first().map(|(_, rule)| rule.place()).unwrap_or_default();
            let error = Diagnostic::error("the grammar has only tokens, and no rule to parse from").at(place);
            return Err(Report::new(&self.sources, vec![error.with_help("add a structural rule, with `::=`")]));
        }

        Ok(Parser { grammar: self, start: 0, options: luif::Options::new() })
    }
}

impl<'grammar> Parser<'grammar> {
    /// The same parser with other options.
    #[must_use]
    pub fn with_options(self, options: luif::Options) -> Self {
        Self { options, ..self }
    }

    /// The preferred tree of `input`.
    #[inline]
    pub fn parse<'tree>(&self, input: &'tree str) -> Result<Tree<'tree>, Error>
    where
        'grammar: 'tree,
    {
        self.grammar.machine().parse(self.start, input, &self.options)
    }

    /// Every syntax error of `input`, each with a repair, and the tree of the repaired input.
    #[inline]
    pub fn parse_recovering<'tree>(&self, input: &'tree str) -> Recovered<Tree<'tree>>
    where
        'grammar: 'tree,
    {
        self.grammar.machine().recover(self.start, input, &self.options, false)
    }

    /// The same, with a tree that holds every byte of the input.
    #[inline]
    pub fn parse_lossless<'tree>(&self, input: &'tree str) -> Recovered<Tree<'tree>>
    where
        'grammar: 'tree,
    {
        self.grammar.machine().recover(self.start, input, &self.options, true)
    }

    /// What can follow `prefix`. It fails if no valid input starts that way.
    #[inline]
    pub fn complete(&self, prefix: &str) -> Result<Completion, Error> {
        self.grammar.machine().complete(self.start, prefix, &self.options)
    }

    /// Checks `input`, and builds nothing.
    #[inline]
    pub fn recognize(&self, input: &str) -> Result<(), Error> {
        self.grammar.machine().recognize(self.start, input, &self.options)
    }

    /// The exact number of trees of `input`.
    #[inline]
    pub fn count(&self, input: &str) -> Result<TreeCount, Error> {
        self.grammar.machine().count(self.start, input, &self.options)
    }
}
