//! Compiling the grammar that a window needs, and parsing with it.

use std::cell::OnceCell;
use std::collections::HashMap;
use std::ops::Range;
use std::rc::Rc;

use luif::Span;
use luif::syntax::Tree;
use luif_gen::builder::Builder;
use luif_gen::{Engine, Grammar, Notation, Options, Parser, Report, Source};

use super::extension;
use super::rivals::{self, Contests};
use super::rules::Rules;
use super::selection::Selection;
use crate::code::FunctionId;
use crate::error::Fault;
use crate::{Error, ErrorKind, Limits};

const BASE: &str = include_str!("../../../../specs/parselang.ebnf");
const SAFE: &str = "strings and terminals hold letters, digits, white space and `; { } ( ) . + * / - ! , = \"`";
const MOST_KEPT: usize = 32;
/// Searching a window counts as compiling, since a program can make every window reach to its end.
const BYTES_SEARCHED_PER_SYMBOL: usize = 32;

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

/// The base grammar with a selection of rules.
pub(crate) struct Dialect {
    pub(crate) contests: Contests,
    grammar: Grammar,
    with_placeholders: OnceCell<Rc<Grammar>>,
    size: usize,
}

/// A goal, the number of rules, and the end of a window.
type Reach = (Goal, usize, usize);

pub(crate) struct Compiler<'program> {
    program: &'program str,
    limits: Limits,
    base: Rc<Dialect>,
    /// Neighbouring declarations often need the same grammar.
    kept: HashMap<Selection, Rc<Dialect>>,
    /// The last dialect, which serves for the rest of its window until a rule is added.
    latest: Option<(Reach, Rc<Dialect>)>,
    compiled: usize,
}

impl<'program> Compiler<'program> {
    pub(crate) fn new(program: &'program str, limits: Limits) -> Self {
        let source = Source::new("parselang.ebnf", BASE, Notation::Ebnf);
        let base = Grammar::load(source, &Options::new().engine(Engine::Earley)).expect("the base grammar is valid");
        let base = Dialect { contests: Contests::new(), grammar: base, with_placeholders: OnceCell::new(), size: 0 };
        Self { program, limits, base: Rc::new(base), kept: HashMap::new(), latest: None, compiled: 0 }
    }

    /// A grammar that gives the text of `window` the trees that all of `rules` would.
    pub(crate) fn dialect_for(
        &mut self,
        rules: &Rules,
        goal: Goal,
        window: Range<usize>,
    ) -> Result<Rc<Dialect>, Error> {
        if goal == Goal::Opening && !rules.changes_heads {
            return Ok(Rc::clone(&self.base));
        }
        let mut text = &self.program[window.clone()];
        if let Goal::Body(_) = goal {
            text = &text[..text.rfind('}').unwrap_or(0)];
        }
        let reach = (goal, rules.rules.len(), window.end);
        if let Some((_, dialect)) = self.latest.as_ref().filter(|(latest, _)| *latest == reach) {
            return Ok(Rc::clone(dialect));
        }
        self.spend(text.len() / BYTES_SEARCHED_PER_SYMBOL, window.start)?;
        let selection = rules.select(&rules.fragments.found_in(text), parameters(rules, goal));
        let dialect = self.compile(rules, selection, window.start)?;
        self.latest = Some((reach, Rc::clone(&dialect)));
        Ok(dialect)
    }

    pub(crate) fn parse<'tree>(
        &self,
        dialect: &'tree Dialect,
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
        let (parser, text) =
            (self.parser(&dialect.grammar, start).starting_at(window.start), &self.program[..window.end]);
        if goal == Goal::Rest { parser.parse(text) } else { parser.parse_prefix(text) }.map_err(Error::of_parser)
    }

    pub(crate) fn parser<'grammar>(&self, grammar: &'grammar Grammar, start: &str) -> Parser<'grammar> {
        let options = luif::Options::new().max_work(self.limits.max_work).max_memory(self.limits.max_memory);
        grammar.parser_from(start).expect("the grammar has this start rule").with_options(options)
    }

    /// The grammar of `dialect`, in which each contested symbol has a placeholder and is a start rule.
    pub(crate) fn with_placeholders(&mut self, dialect: &Dialect, start: usize) -> Result<Rc<Grammar>, Error> {
        if let Some(grammar) = dialect.with_placeholders.get() {
            return Ok(Rc::clone(grammar));
        }
        let placeholders = extension::write_placeholders(&dialect.contests);
        let grammar = self.extend(&dialect.grammar, &placeholders, dialect.size, start)?;
        Ok(Rc::clone(dialect.with_placeholders.get_or_init(|| Rc::new(grammar))))
    }

    /// Improves the `error` of the text from `start` on. A rule that was left out, since it could not
    /// match, may be the very one that was meant.
    pub(crate) fn explain(&mut self, rules: &Rules, goal: Goal, start: usize, error: Error) -> Error {
        if error.kind() != ErrorKind::Syntax {
            return error;
        }
        let whole = self.compile(rules, rules.select(&rules.fragments.all(), parameters(rules, goal)), start);
        let exact = whole.ok().and_then(|dialect| self.parse(&dialect, goal, start..self.program.len()).err());
        let error = exact.filter(|exact| exact.kind() == ErrorKind::Syntax).unwrap_or(error);
        match rules.undefined_names().first() {
            _ if error.message().contains("a string can hold") && !error.span().is_empty() => error.with_help(SAFE),
            Some(name) => error.with_help(format!("a pattern uses `{name}`, which has no rule so far")),
            None => error,
        }
    }

    fn compile(&mut self, rules: &Rules, selection: Selection, start: usize) -> Result<Rc<Dialect>, Error> {
        if selection == Selection::default() {
            return Ok(Rc::clone(&self.base));
        }
        if let Some(dialect) = self.kept.get(&selection) {
            return Ok(Rc::clone(dialect));
        }
        let (builder, size) = extension::write(rules, &selection);
        let grammar = self.extend(&Rc::clone(&self.base).grammar, &builder, size, start)?;
        let contests = rivals::contests(rules, &selection);
        let dialect = Rc::new(Dialect { contests, grammar, with_placeholders: OnceCell::new(), size });
        if self.kept.len() == MOST_KEPT {
            self.kept.clear();
        }
        self.kept.insert(selection, Rc::clone(&dialect));
        Ok(dialect)
    }

    /// `size` is that of all the declared rules in the result, and an error is placed at `start`.
    fn extend(&mut self, grammar: &Grammar, more: &Builder, size: usize, start: usize) -> Result<Grammar, Error> {
        self.spend(size, start)?;
        let extended = more.to_source().and_then(|source| grammar.extend(source));
        extended.map_err(|report| refusal(&report).at(self.program, Span::new(start, start)))
    }

    fn spend(&mut self, size: usize, start: usize) -> Result<(), Error> {
        self.compiled += size;
        if self.compiled > self.limits.max_compiled {
            let fault = Fault::limit("the declarations need more compiling", "max_compiled", self.limits.max_compiled);
            return Err(fault.at(self.program, Span::new(start, start)));
        }
        Ok(())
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
