//! Actions and events for a grammar that is loaded at run time.
//!
//! Values are found as in generated code (see `emit/builder.rs`), but they are all of one type, and so
//! share one stack.

use luif::__v1::{Builder, Frames, Site, context, table_scanner};
use luif::{ActionError, Context, Error, Span, Token};

use super::Parser;
use crate::Grammar;
use crate::lower::{Child, Effect, Production, Value};
use crate::model::{Event, RuleId};

/// What gives a parse its value when the grammar is loaded at run time: the counterpart of actions and events.
///
/// ```
/// use luif::{ActionError, Context, Token};
/// use luif_gen::{Grammar, Notation, Options, Semantics, Source};
///
/// struct Calculator;
///
/// impl Semantics<'_> for Calculator {
///     type Value = u64;
///
///     fn token(&mut self, token: Token<'_>) -> Result<u64, ActionError> {
///         Ok(token.parse()?)
///     }
///
///     fn list(&mut self, values: Vec<u64>) -> Result<u64, ActionError> {
///         Ok(values.iter().sum())
///     }
///
///     fn rule(&mut self, context: Context<'_>, values: Vec<u64>) -> Result<u64, ActionError> {
///         Ok(if context.variant() == Some("Product") { values.iter().product() } else { values.iter().sum() })
///     }
/// }
///
/// let text = "E ::= Number || E '*' E, name = Product || E '+' E  Number ~ [0-9]+";
/// let grammar = Grammar::load(Source::new("calculator", text, Notation::Luif), &Options::new())?;
/// assert_eq!(grammar.parser()?.evaluate("2+3*4", &mut Calculator)?, 14);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub trait Semantics<'input> {
    /// What every symbol's value is.
    type Value;

    /// The value of a token. Literals have none, unless they are labelled, repeated or chosen from.
    fn token(&mut self, token: Token<'input>) -> Result<Self::Value, ActionError>;

    /// The value of a sequence, `?` included, or of a group that has not just one value.
    fn list(&mut self, values: Vec<Self::Value>) -> Result<Self::Value, ActionError>;

    /// The value of an alternative of the chosen tree, from those of its children; and of a token that
    /// has an `action` adverb, from that of its text.
    fn rule(&mut self, context: Context<'input>, values: Vec<Self::Value>) -> Result<Self::Value, ActionError>;

    /// An alternative or a token that has the `completed` adverb has matched.
    fn completed(&mut self, _context: Context<'input>) -> Result<(), ActionError> {
        Ok(())
    }

    /// An alternative or a token that has the `predicted` adverb could start.
    fn predicted(&mut self, _context: Context<'input>) -> Result<(), ActionError> {
        Ok(())
    }
}

impl<'grammar> Parser<'grammar> {
    /// The value that `semantics` gives the preferred tree of `input`.
    pub fn evaluate<'input, S: Semantics<'input>>(
        &self,
        input: &'input str,
        semantics: &mut S,
    ) -> Result<S::Value, Error>
    where
        'grammar: 'input,
    {
        match self.grammar.tables.events.is_empty() {
            true => Evaluator::<S, false>::run(self, input, semantics),
            false => Evaluator::<S, true>::run(self, input, semantics),
        }
    }
}

struct Evaluator<'input, 'run, S: Semantics<'input>, const HAS_EVENTS: bool> {
    grammar: &'input Grammar,
    input: &'input str,
    semantics: &'run mut S,
    productions: Vec<&'input Production>,
    sites: Vec<Vec<Site<'input>>>,
    events: Vec<Event>,
    values: Vec<S::Value>,
}

impl<'input, 'run, S: Semantics<'input>, const HAS_EVENTS: bool> Evaluator<'input, 'run, S, HAS_EVENTS> {
    fn run<'grammar: 'input>(
        parser: &Parser<'grammar>,
        input: &'input str,
        semantics: &'run mut S,
    ) -> Result<S::Value, Error> {
        let grammar = parser.grammar;
        let productions = grammar.bnf.productions().map(|(_, production)| production).collect();
        let (sites, events) = (grammar.model.sites(), grammar.model.events());
        let evaluator = Self { grammar, input, semantics, productions, sites, events, values: Vec::new() };
        let job = parser.job(input);
        let (mut evaluator, span) = job.parse(table_scanner(), evaluator)?;
        let mut values = std::mem::take(&mut evaluator.values).into_iter();
        evaluator
            .value(&grammar.bnf.start_values[parser.start], span, 1, &mut values)
            .map_err(|cause| job.action_error(span, cause))
    }

    fn rule(
        &mut self,
        rule: RuleId,
        alternative: usize,
        span: Span,
        values: Vec<S::Value>,
    ) -> Result<S::Value, ActionError> {
        self.semantics.rule(context(self.input, span, self.sites[rule.index()][alternative]), values)
    }

    fn text(&mut self, rule: Option<RuleId>, span: Span) -> Result<S::Value, ActionError> {
        let text = self.semantics.token(Token::new(&self.input[span.range()], span.start()))?;
        let with_action =
            |id: RuleId| Some((id, self.grammar.model.rule(id).alternatives().position(|it| it.action().is_some())?));
        match rule.and_then(with_action) {
            Some((rule, alternative)) => self.rule(rule, alternative, span, vec![text]),
            None => Ok(text),
        }
    }

    /// The value of a child with so many items and separators, from what it has left on the stack.
    fn value(
        &mut self,
        value: &Value,
        span: Span,
        count: usize,
        stacked: &mut impl Iterator<Item = S::Value>,
    ) -> Result<S::Value, ActionError> {
        match value {
            Value::Nothing | Value::Literal(_) => self.text(None, span),
            Value::Text(rule) => self.text(*rule, span),
            Value::Rule(_) | Value::Group(_) => Ok(stacked.next().expect("each rule and group has left a value")),
            Value::Optional(item) => {
                let item = (count > 0).then(|| self.value(item, span, 1, stacked)).transpose()?;
                self.semantics.list(Vec::from_iter(item))
            }
            Value::List { .. } => self.semantics.list(stacked.take(value.stacked_count(count)).collect()),
        }
    }

    /// Takes the children's values off the stack, and returns those that are `wanted`.
    fn children(
        &mut self,
        children: &[Child],
        frames: &Frames<'_>,
        wanted: fn(&Child) -> bool,
    ) -> Result<Vec<S::Value>, ActionError> {
        let framed = children.iter().enumerate().map(|(index, child)| (child, frames.child(children.len(), index)));
        let total: usize = framed.clone().map(|(child, (_, count))| child.value.stacked_count(count)).sum();
        let mut stacked = self.values.split_off(self.values.len() - total).into_iter();
        let mut values = Vec::new();
        for (child, (span, count)) in framed {
            match wanted(child) {
                true => values.push(self.value(&child.value, span, count, &mut stacked)?),
                false => stacked.by_ref().take(child.value.stacked_count(count)).for_each(drop),
            }
        }
        Ok(values)
    }
}

impl<'input, S: Semantics<'input>, const HAS_EVENTS: bool> Builder for Evaluator<'input, '_, S, HAS_EVENTS> {
    const HAS_EVENTS: bool = HAS_EVENTS;

    fn event(&mut self, event: u32, span: Span) -> Result<(), ActionError> {
        let Event { rule, alternative, is_completion, .. } = self.events[event as usize];
        let context = context(self.input, span, self.sites[rule.index()][alternative]);
        if is_completion { self.semantics.completed(context) } else { self.semantics.predicted(context) }
    }

    fn reduce(&mut self, production: u32, frames: &mut Frames<'_>) -> Result<(), ActionError> {
        let Production { children, effect, .. } = self.productions[production as usize];
        let values = match effect {
            Effect::Pass | Effect::Text(_) => Ok(Vec::new()),
            Effect::Discard => self.children(children, frames, |_| false),
            Effect::Items => {
                let texts = children.iter().enumerate().filter(|(_, child)| child.value.is_text());
                texts
                    .map(|(index, child)| {
                        self.value(&child.value, frames.child(children.len(), index).0, 1, &mut std::iter::empty())
                    })
                    .collect()
            }
            Effect::Convert(_) | Effect::Alternative(..) | Effect::Group(..) => {
                self.children(children, frames, Child::is_informative)
            }
        };
        // A failure is reported at the top frame, so the frames are joined first.
        let span = frames.join(children.len(), *effect == Effect::Items);
        let mut values = values?;
        match *effect {
            Effect::Alternative(rule, alternative) => values = vec![self.rule(rule, alternative, span, values)?],
            Effect::Group(..) if values.len() != 1 => values = vec![self.semantics.list(values)?],
            _ => {}
        }
        self.values.append(&mut values);
        Ok(())
    }
}
