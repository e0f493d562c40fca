//! Parsing with a loaded grammar, with no code generated.

mod tree;

use luif::__v1::{Builder, Children};
use luif::{ActionError, Error, Span, TreeCount};
use tree::{Element, ElementId};
pub use tree::{Event, Node, Tree};

use crate::Grammar;
use crate::diagnostic::{Diagnostic, Report};
use crate::lower::{Effect, Production};
use crate::model::RuleId;

/// Parses from one start rule of a [`Grammar`], with the engines that generated code uses.
/// Actions are ignored.
#[derive(Clone, Debug)]
pub struct Parser<'grammar> {
    grammar: &'grammar Grammar,
    productions: Vec<&'grammar Production>,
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
        let productions = self.bnf.productions().map(|(_, production)| production).collect();
        Ok(Parser { grammar: self, productions, start: 0, options: luif::Options::new() })
    }
}

impl<'grammar> Parser<'grammar> {
    /// The same parser with other options.
    #[must_use]
    pub fn with_options(self, options: luif::Options) -> Self {
        Self { options, ..self }
    }

    /// The preferred tree of `input`.
    pub fn parse<'tree>(&self, input: &'tree str) -> Result<Tree<'tree>, Error>
    where
        'grammar: 'tree,
    {
        let tree = Tree { model: &self.grammar.model, input, elements: Vec::new(), children: Vec::new() };
        let mut builder = TreeBuilder { productions: &self.productions, tree, waiting: Vec::new(), firsts: Vec::new() };
        self.grammar.machine().parse(self.start, input, &self.options, &mut builder)?;
        Ok(builder.tree)
    }

    /// Checks `input`, and builds nothing.
    pub fn recognize(&self, input: &str) -> Result<(), Error> {
        self.grammar.machine().recognize(self.start, input, &self.options)
    }

    /// The exact number of trees of `input`.
    pub fn count(&self, input: &str) -> Result<TreeCount, Error> {
        self.grammar.machine().count(self.start, input, &self.options)
    }
}

struct TreeBuilder<'parser, 'tree> {
    productions: &'parser [&'parser Production],
    tree: Tree<'tree>,
    /// The elements that have no parent yet.
    waiting: Vec<ElementId>,
    /// For each frame of the parser's stack, where its elements start in `waiting`.
    firsts: Vec<usize>,
}

impl TreeBuilder<'_, '_> {
    /// Makes an element of all that is waiting from `first` on.
    fn add(&mut self, rule: Option<RuleId>, span: Span, first: usize) {
        let start = self.tree.children.len() as u32;
        self.tree.children.extend(self.waiting.drain(first..));
        self.waiting.push(ElementId::new(self.tree.elements.len()));
        self.tree.elements.push(Element { rule, span, children: (start, self.tree.children.len() as u32) });
    }

    fn drop_hidden(&mut self, production: &Production, base: usize) {
        for (index, _) in production.children.iter().enumerate().rev().filter(|(_, child)| child.hidden) {
            let end = self.firsts.get(base + index + 1).map_or(self.waiting.len(), |&end| end.min(self.waiting.len()));
            self.waiting.drain(self.firsts[base + index]..end);
        }
    }
}

impl Builder for TreeBuilder<'_, '_> {
    #[inline]
    fn shift(&mut self, span: Span) {
        self.firsts.push(self.waiting.len());
        self.add(None, span, self.waiting.len());
    }

    #[inline]
    fn reduce(&mut self, production: u32, _: Children<'_>, span: Span) -> Result<(), ActionError> {
        let production = self.productions[production as usize];
        let base = self.firsts.len() - production.children.len();
        let first = self.firsts.get(base).copied().unwrap_or(self.waiting.len());
        self.drop_hidden(production, base);
        match production.effect {
            Effect::Alternative(rule, _) => self.add(Some(rule), span, first),
            Effect::Text(rule) => {
                // Its characters are the newest elements, so they can be taken back.
                let oldest = self.waiting.get(first).map_or(self.tree.elements.len(), |oldest| oldest.index());
                self.tree.elements.truncate(oldest);
                self.waiting.truncate(first);
                self.add(None, span, first);
                if rule.is_some() {
                    self.add(rule, span, first);
                }
            }
            _ => {}
        }
        self.firsts.truncate(base);
        self.firsts.push(first);
        Ok(())
    }
}
