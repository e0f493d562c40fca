//! A loaded grammar, and the passes that make one.

use std::fmt;
use std::path::Path;
use std::sync::{Arc, OnceLock};

use luif::__internal::{Machine, Tables};

use crate::check::{self, undeclared_tokens};
use crate::diagnostic::{Diagnostic, Report, has_errors};
use crate::lower::{self, Bnf, Spellings};
use crate::model::{Edition, Model};
use crate::options::{Engine, Limits, Options};
use crate::read::Named;
use crate::source::{Notation, Source, Sources};
use crate::{lexer, read, tables};

/// A grammar that has passed its checks. It can parse at once, or generate a Rust module.
///
/// ```
/// use luif_gen::{Grammar, Notation, Options, Source};
///
/// let source = Source::new("sum.luif", "Sum ::= [0-9] | Sum '+' [0-9]", Notation::Luif);
/// let grammar = Grammar::load(source, &Options::new())?;
/// let tree = grammar.parser()?.parse("1+2")?;
/// assert_eq!(tree.to_string(), r#"(Sum (Sum "1") "+" "2")"#);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub struct Grammar {
    /// The name of its structural grammar, or of a lexer alone.
    pub(crate) name: String,
    pub(crate) sources: Arc<Sources>,
    pub(crate) model: Model,
    /// The model before its templates were expanded, if it has any.
    written: Option<Model>,
    pub(crate) spellings: Spellings,
    pub(crate) limits: Limits,
    engine: Engine,
    pub(crate) bnf: Bnf,
    pub(crate) tables: Tables,
    machine: OnceLock<Machine>,
    /// The same rules in edition 2, if they are of edition 1 and valid in both. Only advice needs them.
    second_edition: OnceLock<Option<Box<Self>>>,
    warnings: Report,
    /// The options that the grammar seems to lack.
    spacing_help: Option<String>,
    /// The other grammars of its file.
    pub(crate) others: Vec<Self>,
}

impl Grammar {
    /// Reads, checks and compiles a grammar. The error holds every problem found, warnings included.
    pub fn load(source: Source, options: &Options) -> Result<Self, Report> {
        let (mut sources, mut diagnostics) = (Sources::default(), Vec::new());
        let grammars = read::read(source, &mut sources, options, &mut diagnostics);
        Self::compile_all(grammars, sources, (options.limits, options.engine), diagnostics)
    }

    /// This grammar with more rules, as if they followed its own: a rule for a symbol that it has adds
    /// alternatives. It takes as long as loading the whole, less the reading.
    ///
    /// ```
    /// use luif_gen::{Grammar, Notation, Options, Source};
    ///
    /// let base = Grammar::load(Source::new("base", "List ::= Item+ % ','  Item ::= 'a'", Notation::Luif), &Options::new())?;
    /// let nested = base.extend(Source::new("more", "Item ::= '(' List ')'", Notation::Luif))?;
    /// assert!(base.parser()?.parse("a,(a)").is_err());
    /// assert!(nested.parser()?.parse("a,(a)").is_ok());
    /// # Ok::<(), luif_gen::Report>(())
    /// ```
    pub fn extend(&self, source: Source) -> Result<Self, Report> {
        let (mut sources, mut model, mut diagnostics) =
            (Sources::clone(&self.sources), self.written().clone(), Vec::new());
        read::extend(&mut model, source, &mut sources, self.limits, &mut diagnostics);
        Self::compile_all(
            vec![Named { name: self.name.clone(), model }],
            sources,
            (self.limits, self.engine),
            diagnostics,
        )
    }

    fn compile_all(
        grammars: Vec<Named>,
        mut sources: Sources,
        settings: (Limits, Engine),
        mut diagnostics: Vec<Diagnostic>,
    ) -> Result<Self, Report> {
        let mut expanded = Vec::new();
        for mut grammar in grammars {
            if !has_errors(&diagnostics) {
                let instances = read::expand(&grammar.model, &mut sources, settings.0, &mut diagnostics);
                let written = instances.map(|model| std::mem::replace(&mut grammar.model, model));
                expanded.push((grammar, written));
            }
        }
        let (sources, mut compiled) = (Arc::new(sources), Vec::new());
        if !has_errors(&diagnostics) {
            for (grammar, written) in expanded {
                let (mut found, instances) = (Vec::new(), written.as_ref().map(|_| grammar.model.clone()));
                compiled
                    .extend(Self::compile(grammar, &sources, settings, &mut found).map(|it| Self { written, ..it }));
                if let Some(instances) = instances {
                    read::point_at_uses(&instances, &mut found);
                }
                diagnostics.append(&mut found);
            }
        }
        let report = Report::new(&sources, diagnostics);
        if has_errors(&report.diagnostics) {
            return Err(report);
        }
        let first = compiled.remove(0);
        Ok(Self { warnings: report, others: compiled, ..first })
    }

    /// The passes after reading, in order. Each module states what holds after its pass.
    fn compile(
        Named { name, model }: Named,
        sources: &Arc<Sources>,
        (limits, engine): (Limits, Engine),
        diagnostics: &mut Vec<Diagnostic>,
    ) -> Option<Self> {
        let passed = |diagnostics: &[Diagnostic]| (!has_errors(diagnostics)).then_some(());
        let nullable = check::check(&model, diagnostics);
        passed(diagnostics)?;
        let spellings = Spellings::new(&model, &nullable, limits, diagnostics);
        passed(diagnostics)?;
        let input = lower::Input { model: &model, sources, nullable: &nullable, spellings: &spellings, limits };
        let compiled = lower::lower(input).and_then(|mut bnf| {
            lexer::apply_keywords(&model, &mut bnf.terminals, limits)?;
            let bnf = lower::apply_adjacency(bnf, input)?;
            let tables = tables::build(&bnf, input, engine)?;
            Ok((bnf, tables))
        });
        let (bnf, tables) = compiled.map_err(|error| diagnostics.push(error)).ok()?;
        let advice = undeclared_tokens(&model);
        diagnostics.extend(advice.as_ref().and_then(|advice| advice.warning.clone()));
        Some(Self {
            name,
            sources: Arc::clone(sources),
            model,
            written: None,
            spellings,
            limits,
            engine,
            bnf,
            tables,
            machine: OnceLock::new(),
            second_edition: OnceLock::new(),
            warnings: Report::default(),
            spacing_help: advice.map(|advice| advice.help),
            others: Vec::new(),
        })
    }

    /// Of a file with several grammars, the one whose rules have the operator `:name:=`.
    ///
    /// ```
    /// use luif_gen::{Grammar, Notation, Options, Source};
    ///
    /// let grammar = Grammar::load(Source::new("g.luif", "S ::= 'a'  S :other:= 'b', lexer = l0", Notation::Luif), &Options::new())?;
    /// assert!(grammar.named("other").unwrap().parser()?.parse("b").is_ok());
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn named(&self, name: &str) -> Option<&Self> {
        [self].into_iter().chain(&self.others).find(|grammar| grammar.name == name)
    }

    /// The files that it was read from: its own, and all that it imports.
    pub fn files(&self) -> impl Iterator<Item = &Path> {
        self.sources.all().filter_map(|source| source.path.as_deref())
    }

    /// What is probably wrong with the grammar, though it works.
    pub fn warnings(&self) -> &Report {
        &self.warnings
    }

    /// A warning if the grammar has `guard` or `taken` functions. Only a generated module can call those.
    ///
    /// ```
    /// use luif_gen::{Grammar, Notation, Options, Source};
    ///
    /// let source = Source::new("g.luif", "S ::= Type  Type ~ [a-z]+, guard = is_type", Notation::Luif);
    /// let grammar = Grammar::load(source, &Options::new())?;
    /// assert!(grammar.parser_warnings().to_string().contains("every guarded token is let through"));
    /// # Ok::<(), luif_gen::Report>(())
    /// ```
    pub fn parser_warnings(&self) -> Report {
        let rules = self.model.defined().into_iter();
        let functions: Vec<_> = rules.flat_map(|(_, rule)| rule.guard().into_iter().chain(rule.taken())).collect();
        let Some(first) = functions.first() else { return Report::default() };
        let label = if functions.len() == 1 { String::new() } else { format!("and {} more", functions.len() - 1) };
        let warning = Diagnostic::warning("the grammar's `guard` and `taken` functions are not run")
            .label(first.place, label)
            .with_note("every guarded token is let through, so trees and errors can differ from a generated parser's")
            .with_help("to run them, generate the module with `luif gen`, build.rs or the macro");
        Report::new(&self.sources, vec![warning])
    }

    /// Why `input`, which messages call `name`, was rejected, with a snippet of it. If the grammar is of
    /// edition 1, this parses the input again, to say whether edition 2 accepts it.
    ///
    /// ```
    /// use luif_gen::{Grammar, Notation, Options, Source};
    ///
    /// let grammar = Grammar::load(Source::new("g.luif", "S ::= 'a'", Notation::Luif), &Options::new())?;
    /// let error = grammar.parser()?.parse("b").unwrap_err();
    /// assert!(grammar.explain("input.txt", "b", &error).to_string().contains("--> input.txt:1:1"));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn explain(&self, name: &str, input: &str, error: &luif::Error) -> Report {
        let mut report = Report::of_input(name, input, error);
        if input.get(error.span().start()..).is_some_and(|rest| rest.starts_with(char::is_whitespace)) {
            report.diagnostics[0].help.extend(self.spacing_help.clone());
        }
        if self.is_cured_by_second_edition(input, error) {
            report.diagnostics[0].help.push(format!("edition 2 accepts this input; {}", self.way_to_second_edition()));
        }
        report
    }

    fn is_cured_by_second_edition(&self, input: &str, error: &luif::Error) -> bool {
        if self.model.edition != Edition::First || !is_syntax_error(error) {
            return false;
        }
        // Advice is not worth the cubic time that some inputs take.
        let options = luif::Options::new().max_work(1_000_000 + 500 * input.len() as u64);
        let read = |grammar: &Self, start| grammar.machine().job(start, input, &options).recognize();
        // An error does not say which rule its parse started from.
        let count = self.tables.starts.len();
        let is_its_own = |&start: &usize| {
            read(self, start).is_err_and(|own| own.span() == error.span() && own.expected() == error.expected())
        };
        let mut starts = (0..count).filter(is_its_own).peekable();
        starts.peek().is_some()
            && self.in_second_edition().is_some_and(|second| starts.all(|it| read(second, it).is_ok()))
    }

    pub(crate) fn in_second_edition(&self) -> Option<&Self> {
        let compile = || {
            let mut model = (self.model.edition == Edition::First).then(|| self.model.clone())?;
            model.edition = Edition::Second;
            let (named, settings) = (Named { name: self.name.clone(), model }, (self.limits, Engine::Earley));
            Self::compile(named, &self.sources, settings, &mut Vec::new()).map(Box::new)
        };
        self.second_edition.get_or_init(compile).as_deref()
    }

    /// What to tell an author to do.
    pub(crate) fn way_to_second_edition(&self) -> &'static str {
        match self.model.notation {
            _ if self.model.edition_place.is_some() => "change the grammar's edition to 2",
            Notation::Luif => "start the grammar with `:edition 2`",
            Notation::Ebnf => "start the grammar with `/* luif: edition = 2 */`, or give `--edition 2`",
        }
    }

    /// The model as its author wrote it, with templates in place of their instances.
    pub(crate) fn written(&self) -> &Model {
        self.written.as_ref().unwrap_or(&self.model)
    }

    pub(crate) fn machine(&self) -> &Machine {
        self.machine.get_or_init(|| Machine::new(self.tables.clone()))
    }
}

pub(crate) fn is_syntax_error(error: &luif::Error) -> bool {
    matches!(error.kind(), luif::ErrorKind::UnexpectedText | luif::ErrorKind::UnexpectedEnd)
}

impl fmt::Debug for Grammar {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("Grammar").field("name", &self.sources.main().name).finish_non_exhaustive()
    }
}
