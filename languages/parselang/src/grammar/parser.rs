//! Compiling the grammar that a window needs, and parsing with it.

use std::collections::HashMap;
use std::ops::Range;
use std::rc::Rc;

use luif::Span;
use luif::syntax::Tree;
use luif_gen::{Engine, Grammar, Notation, Options, Report, Source};

use super::extension;
use super::rules::Rules;
use super::selection::Selection;
use crate::code::FunctionId;
use crate::error::Fault;
use crate::{Error, ErrorKind, Limits};

const BASE: &str = include_str!("../../../../specs/parselang.ebnf");
const SAFE: &str = "strings and terminals hold letters, digits, white space and `; { } ( ) . + * / - ! , = \"`";
const MOST_KEPT: usize = 32;

/// What to read in a window.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Goal {
    /// The head that it starts with, or a match of a rule that was added to `Declaration`.
    Opening,
    /// The body that it starts with, in the scope of this declaration's parameters.
    Body(FunctionId),
    /// All of it, as the end of the program.
    Rest,
}

pub(crate) struct Compiler<'program> {
    program: &'program str,
    limits: Limits,
    base: Rc<Grammar>,
    /// Neighbouring declarations often need the same grammar.
    kept: HashMap<Selection, Rc<Grammar>>,
    compiled: usize,
}

impl<'program> Compiler<'program> {
    pub(crate) fn new(program: &'program str, limits: Limits) -> Self {
        let source = Source::new("parselang.ebnf", BASE, Notation::Ebnf);
        let base = Grammar::load(source, &Options::new().engine(Engine::Earley)).expect("the base grammar is valid");
        Self { program, limits, base: Rc::new(base), kept: HashMap::new(), compiled: 0 }
    }

    /// A grammar that gives the text of `window` the trees that all of `rules` would.
    pub(crate) fn grammar_for(
        &mut self,
        rules: &Rules,
        goal: Goal,
        window: Range<usize>,
    ) -> Result<Rc<Grammar>, Error> {
        if goal == Goal::Opening && !rules.changes_heads {
            return Ok(Rc::clone(&self.base));
        }
        let fragments = rules.fragments.found_in(&self.program[window.clone()]);
        self.compile(rules, rules.select(&fragments, parameters(rules, goal)), window.start)
    }

    pub(crate) fn parse<'tree>(
        &self,
        grammar: &'tree Grammar,
        goal: Goal,
        window: Range<usize>,
    ) -> Result<Tree<'tree>, Error>
    where
        'program: 'tree,
    {
        let start = match goal {
            Goal::Opening => "Next",
            Goal::Body(_) => "Body",
            Goal::Rest => "HighLevel",
        };
        let options = luif::Options::new().max_work(self.limits.max_work).max_memory(self.limits.max_memory);
        let parser = grammar.parser_from(start).expect("the base grammar has this start rule");
        let (parser, text) = (parser.with_options(options).starting_at(window.start), &self.program[..window.end]);
        if goal == Goal::Rest { parser.parse(text) } else { parser.parse_prefix(text) }.map_err(Error::of_parser)
    }

    /// Improves the `error` of the text from `start` on. A rule that was left out, since it could not
    /// match, may be the very one that was meant.
    pub(crate) fn explain(&mut self, rules: &Rules, goal: Goal, start: usize, error: Error) -> Error {
        if error.kind() != ErrorKind::Syntax {
            return error;
        }
        let whole = self.compile(rules, rules.select(&rules.fragments.all(), parameters(rules, goal)), start);
        let exact = whole.ok().and_then(|grammar| self.parse(&grammar, goal, start..self.program.len()).err());
        let error = exact.filter(|exact| exact.kind() == ErrorKind::Syntax).unwrap_or(error);
        match rules.undefined_names().first() {
            _ if error.message().contains("a string can hold") && !error.span().is_empty() => error.with_help(SAFE),
            Some(name) => error.with_help(format!("a pattern uses `{name}`, which has no rule so far")),
            None => error,
        }
    }

    fn compile(&mut self, rules: &Rules, selection: Selection, start: usize) -> Result<Rc<Grammar>, Error> {
        if selection == Selection::default() {
            return Ok(Rc::clone(&self.base));
        }
        if let Some(grammar) = self.kept.get(&selection) {
            return Ok(Rc::clone(grammar));
        }
        let located = |fault: Fault| fault.at(self.program, Span::new(start, start));
        let (builder, size) = extension::write(rules, &selection);
        self.compiled += size;
        if self.compiled > self.limits.max_compiled {
            let excess = "the declarations need more compiling";
            return Err(located(Fault::limit(excess, "max_compiled", self.limits.max_compiled)));
        }
        let extended = builder.to_source().and_then(|source| self.base.extend(source));
        let grammar = Rc::new(extended.map_err(|report| located(refusal(&report)))?);
        if self.kept.len() == MOST_KEPT {
            self.kept.clear();
        }
        self.kept.insert(selection, Rc::clone(&grammar));
        Ok(grammar)
    }
}

fn parameters(rules: &Rules, goal: Goal) -> Vec<String> {
    let Goal::Body(function) = goal else { return Vec::new() };
    rules.pattern(function).parameters.iter().map(|parameter| parameter.name.clone()).collect()
}

/// A selection is a valid grammar, so luif refuses it only for its size.
fn refusal(report: &Report) -> Fault {
    let error = report.diagnostics().iter().find(|it| it.severity() == luif_gen::Severity::Error);
    let cause = match error.map_or("", |error| error.message()) {
        cause if cause.contains("entangled") => "too many of them can match just each other",
        cause => cause,
    };
    Fault::fixed_limit(format!("the rules that hold here cannot be compiled: {cause}"))
}
