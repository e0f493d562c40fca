//! A loaded grammar, and the passes that make one.

use std::fmt;
use std::sync::{Arc, OnceLock};

use luif::__internal::{Machine, Tables};

use crate::check::{self, undeclared_tokens};
use crate::diagnostic::{Diagnostic, Report, has_errors};
use crate::lower::{self, Bnf, Spellings};
use crate::model::Model;
use crate::options::{Limits, Options};
use crate::source::{Source, Sources};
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
    pub(crate) sources: Arc<Sources>,
    pub(crate) model: Model,
    pub(crate) spellings: Spellings,
    pub(crate) limits: Limits,
    pub(crate) bnf: Bnf,
    pub(crate) tables: Tables,
    machine: OnceLock<Machine>,
    warnings: Report,
    /// The options that the grammar seems to lack.
    spacing_help: Option<String>,
}

impl Grammar {
    /// Reads, checks and compiles a grammar. The error holds every problem found, warnings included.
    pub fn load(source: Source, options: &Options) -> Result<Self, Report> {
        let mut sources = Sources::default();
        sources.add(source);
        let mut diagnostics = Vec::new();
        let model = read::read(&mut sources, options, &mut diagnostics);
        let sources = Arc::new(sources);
        let Some((spellings, bnf, tables)) = compile(&model, &sources, options, &mut diagnostics) else {
            return Err(Report::new(&sources, diagnostics));
        };
        let advice = undeclared_tokens(&model);
        diagnostics.extend(advice.as_ref().and_then(|advice| advice.warning.clone()));
        let warnings = Report::new(&sources, diagnostics);
        Ok(Self {
            sources,
            model,
            spellings,
            limits: options.limits,
            bnf,
            tables,
            machine: OnceLock::new(),
            warnings,
            spacing_help: advice.map(|advice| advice.help),
        })
    }

    /// What is probably wrong with the grammar, though it works.
    pub fn warnings(&self) -> &Report {
        &self.warnings
    }

    /// Why `input`, which messages call `name`, was rejected, with a snippet of it.
    pub fn explain(&self, name: &str, input: &str, error: &luif::Error) -> Report {
        let mut report = Report::of_input(name, input, error);
        if input.get(error.span().start()..).is_some_and(|rest| rest.starts_with(char::is_whitespace)) {
            report.diagnostics[0].help.extend(self.spacing_help.clone());
        }
        report
    }

    pub(crate) fn machine(&self) -> &Machine {
        self.machine.get_or_init(|| Machine::new(self.tables.clone()))
    }
}

impl fmt::Debug for Grammar {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("Grammar").field("name", &self.sources.main().name).finish_non_exhaustive()
    }
}

/// The passes after reading, in order. Each module states what holds after its pass.
fn compile(
    model: &Model,
    sources: &Sources,
    options: &Options,
    diagnostics: &mut Vec<Diagnostic>,
) -> Option<(Spellings, Bnf, Tables)> {
    let passed = |diagnostics: &[Diagnostic]| (!has_errors(diagnostics)).then_some(());
    passed(diagnostics)?;
    let nullable = check::check(model, diagnostics);
    passed(diagnostics)?;
    let spellings = Spellings::new(model, &nullable, options.limits, diagnostics);
    passed(diagnostics)?;
    let input = lower::Input { model, sources, nullable: &nullable, spellings: &spellings, limits: options.limits };
    let compiled = lower::lower(input).and_then(|mut bnf| {
        lexer::apply_keywords(model, &mut bnf.terminals, options.limits)?;
        let tables = tables::build(&bnf, input, options.engine)?;
        Ok((bnf, tables))
    });
    let (bnf, tables) = compiled.map_err(|error| diagnostics.push(error)).ok()?;
    Some((spellings, bnf, tables))
}
