//! Lowering: from a checked model to plain BNF.
//!
//! Postcondition: every nonterminal is reachable and productive, none derives itself, no item of a
//! sequence without separators can be empty, and the derivations of an input are exactly the trees that the user's
//! grammar gives it. Each production says what it means in terms of the user's rules.

mod adjacency;
mod bnf;
mod characters;
mod climbing;
mod copies;
mod empty_items;
mod groups;
mod restrictions;
mod sequences;
mod slif;
mod spelling;
mod terminals;
mod tidy;

use std::cmp::Reverse;
use std::collections::{HashMap, VecDeque};
use std::sync::Arc;

pub(crate) use adjacency::apply_adjacency;
pub(crate) use bnf::*;
pub(crate) use spelling::Spellings;

use crate::check::Nullable;
use crate::diagnostic::Diagnostic;
use crate::model::{Alternative, Edition, Expression, Form, Model, RuleId};
use crate::options::Limits;
use crate::pattern::Pattern;
use crate::source::{Place, Sources};

/// What lowering reads.
#[derive(Clone, Copy)]
pub(crate) struct Input<'model> {
    pub(crate) model: &'model Model,
    pub(crate) sources: &'model Sources,
    pub(crate) nullable: &'model Nullable,
    pub(crate) spellings: &'model Spellings,
    pub(crate) limits: Limits,
}

/// Lowers the structural rules.
pub(crate) fn lower(input: Input<'_>) -> Result<Bnf, Diagnostic> {
    let mut lowering = Lowering::new(input);
    for rule in input.model.start_rules() {
        lowering.rule = rule;
        let child = lowering.reference(rule, input.model.rule(rule).place(), Style::Tree);
        lowering.add_root(child);
    }
    while let Some((rule, symbol)) = lowering.pending.pop_front() {
        lowering.rule = rule;
        lowering.structural_rule(symbol);
    }
    for rule in input.model.standalone_tokens() {
        lowering.rule_terminal(rule, input.model.rule(rule).place(), false);
    }
    input.model.discards.iter().try_for_each(|discard| lowering.discard(discard))?;
    let mut bnf = lowering.bnf;
    match input.model.edition {
        Edition::First => slif::check_productive(&bnf, input)?,
        Edition::Second => climbing::apply(&mut bnf, input)?,
    }
    restrictions::rewrite(bnf, input)
}

/// Lowers the recursive ones among `terminals` to a grammar of single characters, with a root for each.
pub(crate) fn lower_recursive(input: Input<'_>, terminals: &[Terminal]) -> Result<Bnf, Diagnostic> {
    let mut lowering = Lowering::new(input);
    for terminal in terminals.iter().filter(|terminal| !terminal.pattern.regular) {
        let symbol = lowering.spell(&terminal.pattern, terminal.place);
        lowering.add_root(Child::plain(symbol));
    }
    while let Some((rule, symbol)) = lowering.pending.pop_front() {
        lowering.rule = rule;
        lowering.recursive_rule(symbol);
    }
    restrictions::rewrite(lowering.bnf, input)
}

struct Lowering<'model> {
    input: Input<'model>,
    bnf: Bnf,
    /// The rule being lowered, which owns any new helper.
    rule: RuleId,
    /// The rank of each of its alternatives: by priority, and then in order.
    ranks: Vec<u32>,
    rules: HashMap<RuleId, NonterminalId>,
    /// Rules that have been mentioned and not yet lowered. A queue keeps long chains off the stack.
    pending: VecDeque<(RuleId, NonterminalId)>,
    /// In edition 1, what each occurrence of the rule's own symbol means on its level of precedence.
    operands: HashMap<Place, NonterminalId>,
    terminals: HashMap<terminals::Key, TerminalId>,
    /// Equal helpers are one symbol, which spares the LR automaton from choosing between them.
    helpers: HashMap<Vec<Production>, NonterminalId>,
    sequences: HashMap<sequences::Key, NonterminalId>,
    groups: HashMap<groups::Key, Child>,
    /// Each pattern is kept, so that its address is not used again.
    spelled: HashMap<*const Pattern, (Arc<Pattern>, Symbol)>,
}

impl<'model> Lowering<'model> {
    fn new(input: Input<'model>) -> Self {
        Self {
            input,
            bnf: Bnf::new(),
            rule: RuleId::default(),
            ranks: Vec::new(),
            rules: HashMap::new(),
            pending: VecDeque::new(),
            operands: HashMap::new(),
            terminals: HashMap::new(),
            helpers: HashMap::new(),
            sequences: HashMap::new(),
            groups: HashMap::new(),
            spelled: HashMap::new(),
        }
    }

    fn add_root(&mut self, start: Child) {
        let root = self.nonterminal(false);
        self.bnf.start_values.push(start.value.clone());
        self.add(root, Production::new(vec![start, Child::plain(Symbol::END)], Effect::Pass));
        self.bnf.roots.push(root);
    }

    fn nonterminal(&mut self, is_rule: bool) -> NonterminalId {
        self.bnf.nonterminals.push(Nonterminal { rule: self.rule, is_rule, productions: Vec::new() });
        NonterminalId::new(self.bnf.nonterminals.len() - 1)
    }

    fn add(&mut self, left: NonterminalId, production: Production) {
        self.bnf.nonterminals[left.index()].productions.push(production);
    }

    /// A helper that does not refer to itself.
    fn helper(&mut self, productions: Vec<Production>) -> Symbol {
        let known = self.helpers.get(&productions).copied();
        Symbol::Nonterminal(known.unwrap_or_else(|| {
            let helper = self.nonterminal(false);
            self.helpers.insert(productions.clone(), helper);
            self.bnf.nonterminals[helper.index()].productions = productions;
            helper
        }))
    }

    /// The symbol of a rule, which is lowered in its turn.
    fn rule_symbol(&mut self, rule: RuleId) -> NonterminalId {
        self.rules.get(&rule).copied().unwrap_or_else(|| {
            let symbol = self.nonterminal(true);
            self.bnf.nonterminals[symbol.index()].rule = rule;
            self.rules.insert(rule, symbol);
            self.pending.push_back((rule, symbol));
            symbol
        })
    }

    fn structural_rule(&mut self, symbol: NonterminalId) {
        let (id, rule) = (self.rule, self.input.model.rule(self.rule));
        if rule.is_lexical() {
            let token = Child::new(self.rule_terminal(id, rule.place(), false), Value::Text(Some(id)));
            self.bnf.rules.insert(id, vec![Shape::of(vec![token.clone()], &Alternative::default())]);
            return self.add(symbol, Production::new(vec![token], Effect::Convert(id)));
        }
        if let Some(pattern) = self.input.spellings.text_rule(id) {
            let children = self.spell_in_line(pattern, rule.place());
            return self.add(symbol, Production::new(children, Effect::Text(Some(id))));
        }
        self.bnf.rules.insert(id, Vec::new());
        let mut order: Vec<(Reverse<u32>, usize)> =
            rule.alternatives().map(|it| Reverse(it.priority())).zip(0..).collect();
        order.sort_unstable();
        self.ranks.resize(order.len(), 0);
        order.into_iter().zip(1..).for_each(|((_, index), rank)| self.ranks[index] = rank);
        for definition in &rule.definitions {
            if definition.is_precedenced() && self.input.model.edition == Edition::First {
                self.precedenced(definition, symbol);
            } else {
                for alternative in &definition.alternatives {
                    let production = self.alternative(alternative);
                    self.add(symbol, production);
                }
            }
        }
    }

    /// The production of the current rule's next alternative.
    fn alternative(&mut self, alternative: &Alternative) -> Production {
        let rule = self.rule;
        let style = if self.input.model.rule(rule).value_type().is_some() { Style::Action } else { Style::Tree };
        let children = self.children(&alternative.items, style);
        let shapes = self.bnf.rules.entry(rule).or_default();
        shapes.push(Shape::of(children.clone(), alternative));
        let index = shapes.len() - 1;
        Production { children, effect: Effect::Alternative(rule, index), rank: self.ranks[index] }
    }

    fn children(&mut self, items: &[Expression], style: Style) -> Vec<Child> {
        let mut children = Vec::new();
        for item in items {
            match &item.form {
                Form::Group { alternatives, hidden }
                    if alternatives.len() == 1
                        && item.label.is_none()
                        && alternatives[0].name().is_none()
                        && !self.is_text(item) =>
                {
                    children.append(
                        &mut self.children(&alternatives[0].items, if *hidden { Style::Hidden } else { style }),
                    );
                }
                _ => children.push(self.child(item, style)),
            }
        }
        children
    }

    /// An expression as one symbol.
    fn child(&mut self, expression: &Expression, style: Style) -> Child {
        let style = if is_hidden(expression) { Style::Hidden } else { style };
        let place = expression.place;
        let child = match &expression.form {
            Form::Symbol(rule) => self.reference(*rule, place, style),
            Form::Literal { text, ignore_case } => {
                Child::new(self.literal(text, *ignore_case, place), Value::Literal(text.clone()))
            }
            _ if self.is_text(expression) => self.text(expression),
            Form::Pattern(_) | Form::Exception { .. } => self.anonymous_token(expression),
            Form::Group { alternatives, .. } => self.group(alternatives, expression.label.as_ref(), place, style),
            Form::Sequence(sequence) => self.sequence(sequence, expression, style),
        };
        let label = expression.label.clone().map(|label| label.text);
        Child { hidden: style == Style::Hidden, label, ..child }
    }

    fn reference(&mut self, id: RuleId, place: Place, style: Style) -> Child {
        let rule = self.input.model.rule(id);
        if rule.is_layout() || rule.is_marker() && rule.value_type().is_none() {
            return Child::new(self.rule_terminal(id, place, false), Value::Literal(rule.name.to_lowercase()));
        }
        if rule.is_lexical() && (rule.value_type().is_none() || style == Style::Hidden) {
            return Child::new(self.rule_terminal(id, place, false), Value::Text(Some(id)));
        }
        let symbol = self.operands.get(&place).copied().unwrap_or_else(|| self.rule_symbol(id));
        let value = if self.input.spellings.text_rule(id).is_some() { Value::Text(Some(id)) } else { Value::Rule(id) };
        Child::new(Symbol::Nonterminal(symbol), value)
    }
}

/// Whether an expression is a hidden group, or a sequence of them.
fn is_hidden(expression: &Expression) -> bool {
    match &expression.form {
        Form::Group { hidden, .. } => *hidden,
        Form::Sequence(sequence) => is_hidden(&sequence.item),
        _ => false,
    }
}
